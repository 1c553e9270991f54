"""The `gcpredict` command: finds subcommands on demand and turns refusals into exit codes."""

import atexit
import gc
import os
import sys
from importlib import import_module
from typing import Any

import click

from gcpredict.errors import GCPredictError

# Each is the `command` of the module gcpredict.cli.<name>, with hyphens as underscores.
COMMANDS = (
    "predict",
    "explain",
    "groups",
    "evidence",
    "table",
    "screen",
    "solve",
    "correlate",
    "fit",
    "validate",
    "db",
    "serve",
)
REFERENCE_COMMANDS = ("transport", "heavy-water")
# Keys in the context: the innermost command that is running, and its wording once it has one.
RUNNING, WORDING = "gcpredict.command", "gcpredict.wording"
_OBJECTS_IN_A_CHUNK = 100_000


class _LazyGroup(click.Group):
    """Imports only the command that runs, which keeps a single prediction quick."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*COMMANDS, *REFERENCE_COMMANDS]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        module = import_module(f"gcpredict.cli.{cmd_name.replace('-', '_')}")
        command: click.Command = module.command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for heading, names in (
            ("Commands", COMMANDS),
            ("Liquid metals and heavy-water vapour", REFERENCE_COMMANDS),
        ):
            commands = filter(None, (self.get_command(ctx, name) for name in names))
            with formatter.section(heading):
                formatter.write_dl([(str(c.name), c.get_short_help_str(100)) for c in commands])

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        _, command, rest = resolved = super().resolve_command(ctx, args)
        for name in rest:
            if isinstance(command, click.Group):
                command = command.get_command(ctx, name) or command
        ctx.meta[RUNNING] = command
        return resolved

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except GCPredictError as error:
            from gcpredict.cli.wording import say  # not at the start, since it loads the engine

            raise click.ClickException(say(error.sentence)) from error
        except BrokenPipeError:
            raise  # click ends quietly when the reader of a pipe has left
        except OSError as error:
            where = f": {error.filename}" if error.filename else ""
            raise click.ClickException(f"{error.strerror or error}{where}") from error


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="gcpredict")
def cli() -> None:
    """Predict the density of a liquid from its SMILES."""
    if not gc.isenabled():  # `main` has paused it, and the command's modules are now imported
        gc.freeze()
        gc.enable()


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # A legacy code page has no ρ or ν; that must not cost the answer.
            stream.reconfigure(errors="backslashreplace")
    if sys.argv[1:2] == ["screen"]:
        # NumPy starts these threads on import. A screen has no use for them, and forks without.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        gc.set_threshold(_OBJECTS_IN_A_CHUNK)  # they die without a search for cycles
        atexit.register(gc.freeze)  # and the process ends sooner without one
    gc.disable()  # imports make no garbage, and searching them takes a tenth of a short command
    cli(prog_name="gcpredict")
