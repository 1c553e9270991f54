"""What `fit` and `validate` share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from gcpredict.cli.reading_options import pure_option
from gcpredict.cli.wording import say
from gcpredict.errors import TableError
from gcpredict.sentences import Words

INPUT = click.Path(exists=True, dir_okay=False, path_type=Path)
OUTPUT = click.Path(dir_okay=False, writable=True, path_type=Path)


def table_arguments(command: Callable[..., Any]) -> Callable[..., Any]:
    """The density tables, and the two optional kinds."""
    for flag, text in (
        ("--mixtures", "A table of binary mixtures' densities."),
        ("--phase-limits", "A table of melting, boiling and critical temperatures."),
    ):
        command = click.option(flag, type=INPUT, help=text)(command)
    return click.argument("tables", nargs=-1, required=True, type=INPUT)(pure_option(command))


def check_output(path: Path | None, *inputs: Path | None) -> None:
    """Fail before the long work, not after it."""
    if path is None:
        return
    if not path.parent.is_dir():
        raise TableError(f"Cannot write {path}: there is no folder {path.parent}.")
    if path.exists() and any(path.samefile(other) for other in inputs if other):
        raise TableError(f"{path} is also an input: choose another name for the output.")


def note(words: Words) -> None:
    click.echo(say(words), err=True)


@contextmanager
def progress_shown() -> Iterator[Callable[[str, float], None]]:
    """A bar on a terminal; elsewhere a line for each stage."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("", total=1.0)

        def show(stage: str, finished: float) -> None:
            if not console.is_terminal and stage != bar.tasks[0].description:
                note(f"{finished:4.0%} {stage}")
            bar.update(task, description=stage, completed=finished)

        yield show
