"""Screens a file into a file: opens both, and refuses what must not begin."""

import hashlib
import os
import stat
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path
from typing import IO

from gcpredict.errors import TableError
from gcpredict.screening.options import ScreenOptions
from gcpredict.screening.run import Progress, Run, Summary
from gcpredict.tables.formats.source import seekable
from gcpredict.tables.reading import open_table
from gcpredict.tables.writing import OutputFormat


def screen_file(
    source: Path | IO[bytes],
    output: Path | IO[bytes],
    options: ScreenOptions | None = None,
    *,
    source_name: str | None = None,
    output_format: str | None = None,
    progress: Callable[[Progress], None] | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    resume: bool = False,
) -> Summary:
    """Predict every record of `source`, and write one row for each to `output`.

    `source_name` gives the extension of a file that was stored under another name.
    `output_format` is one of `writing.OUTPUT_FORMATS`; by default the extension decides.
    `progress` is called after every chunk, about once a second, and may raise to cancel.

    An output path is written in one step, at the end. Until then the rows are in the folder
    '<output>.partial', which outlasts any interruption: the same call with `resume` goes on from
    there, with the same version of the set, or starts afresh if there is nothing to resume.

    Bad records become error rows. A fault of the whole file raises a `GCPredictError`: an
    `AmbiguityError` if an option would settle it, and one with the code 'too_large' beyond
    `options.max_rows` or `options.max_unpacked_bytes`.
    """
    options = options or ScreenOptions()
    format = OutputFormat.of(output if isinstance(output, Path) else None, output_format)
    name = source_name or (source.name if isinstance(source, Path) else "")
    _refuse_overwriting(source, output)
    with ExitStack() as stack:
        file = stack.enter_context(seekable(source))
        digest = hashlib.file_digest(file, "sha256").hexdigest()  # type: ignore[call-overload]
        if options.max_rows is not None:
            _count_rows(file, name, options, options.max_rows)
        file.seek(0)
        table = stack.enter_context(open_table(file, options, name=name))
        run = Run(table, options, format, progress or (lambda _: None), jobs, scheduler)
        if isinstance(output, Path):
            with _naming_write_errors(output):
                if output.is_file() or not output.exists():
                    return run.to_file(output.resolve(), digest, resume)
                output = stack.enter_context(output.open("wb"))  # a device or a named pipe
        return run.to_stream(output)


def _count_rows(file: IO[bytes], name: str, options: ScreenOptions, limit: int) -> None:
    """Reading is far quicker than predicting, so too long a file is refused before any work."""
    file.seek(0)
    with open_table(file, options, name=name, sample_only=True) as table:
        beyond = islice(table.records, limit // options.states_per_record, None)
        if next(beyond, None) is not None:
            raise TableError(
                f"The screen is over the limit of {limit:,} rows (records times states).",
                "too_large",
            )


def _refuse_overwriting(source: Path | IO[bytes], output: Path | IO[bytes]) -> None:
    """Also through a link, or a redirection by the shell."""
    try:
        first, second = (
            end.stat() if isinstance(end, Path) else os.fstat(end.fileno())
            for end in (source, output)
        )
    except OSError:
        return
    if os.path.samestat(first, second) and stat.S_ISREG(first.st_mode):
        raise TableError("The output would overwrite the input: give it another name.", "same_file")


@contextmanager
def _naming_write_errors(output: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise TableError(
            f"Cannot write {output}: {error.strerror or error}.", "cannot_write"
        ) from error
