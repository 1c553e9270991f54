"""The unfinished output of a run, kept beside its final name so that the run can resume."""

import json
import os
import shutil
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from filelock import FileLock, Timeout

from gcpredict.errors import TableError
from gcpredict.screening.answers import Tally
from gcpredict.screening.task import Part
from gcpredict.sentences import Sentence

_ROWS, _CHECKPOINT, _FINISHED, _LOCK = "rows", "checkpoint.json", "finished", "lock"


def partial_folder(output: Path) -> Path:
    return output.with_name(f"{output.name}.partial")


def can_resume(output: Path) -> bool:
    return (partial_folder(output.resolve()) / _CHECKPOINT).exists()


@contextmanager
def open_journal(output: Path) -> Iterator["Journal"]:
    folder = partial_folder(output)
    folder.mkdir(exist_ok=True)
    lock = FileLock(folder / _LOCK)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise TableError(f"Another run is writing {output}.", "output_busy") from None
    try:
        # Unbuffered, so that a full disk shows at the write and not again at the close.
        with (folder / _ROWS).open("a+b", buffering=0) as rows:
            yield Journal(folder, rows)
    finally:
        is_kept = (folder / _CHECKPOINT).exists()
        leftovers = [_FINISHED, f"{_CHECKPOINT}.new"] + ([] if is_kept else [_ROWS])
        for name in leftovers:
            (folder / name).unlink(missing_ok=True)
        lock.release()
        with suppress(OSError):  # a folder that holds anything else stays
            (folder / _LOCK).unlink(missing_ok=True)
            folder.rmdir()


class Journal:
    """The checkpoint says how much of `rows` is whole, and is written after the rows are."""

    def __init__(self, folder: Path, rows: IO[bytes]) -> None:
        self._folder, self._rows = folder, rows
        self._run: dict[str, str] = {}
        self.tally = Tally()

    def earlier_run(self) -> dict[str, Any] | None:
        """The checkpoint of an interrupted run, if there is a sound one."""
        with suppress(FileNotFoundError, ValueError, KeyError, TypeError):
            saved: dict[str, Any] = json.loads((self._folder / _CHECKPOINT).read_bytes())
            if saved["bytes"] <= self._rows.seek(0, os.SEEK_END) and "set" in saved["run"]:
                return saved
        return None

    def start(self, run: dict[str, str], opening: bytes) -> None:
        """`run` names everything that the rows depend on."""
        self._run = run
        self.discard()
        self._rows.truncate(0)
        self._write(opening)

    def resume(self, run: dict[str, str], saved: dict[str, Any]) -> None:
        if changed := [what for what in run if run[what] != saved["run"].get(what)]:
            raise TableError(
                Sentence(
                    "Cannot resume: the {changed} changed since the interrupted run. "
                    "Leave out {resume:option} to start again.",
                    changed=" and the ".join(changed),
                ),
                "cannot_resume",
            )
        self._run = run
        self._rows.truncate(saved["bytes"])
        counts: list[Any] = [Counter(n) if isinstance(n, dict) else n for n in saved["tally"]]
        self.tally = Tally(*counts)

    def append(self, part: Part) -> None:
        self._write(part.content)
        self.tally.add(part.tally)
        state = {
            "run": self._run,
            "bytes": self._rows.seek(0, os.SEEK_END),
            "tally": list(vars(self.tally).values()),
        }
        new = self._folder / f"{_CHECKPOINT}.new"
        new.write_text(json.dumps(state), encoding="utf-8")
        new.replace(self._folder / _CHECKPOINT)

    def finish(self, output: Path, convert: Callable[[IO[bytes], IO[bytes]], None] | None) -> None:
        """Put the rows, converted if need be, under the final name in one step."""
        self._rows.close()
        finished = self._folder / (_FINISHED if convert else _ROWS)
        if convert:
            with (self._folder / _ROWS).open("rb") as rows, finished.open("wb") as file:
                convert(rows, file)
                file.flush()
                os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(output, finished)
        finished.replace(output)
        self.discard()

    def discard(self) -> None:
        """Leave nothing to resume."""
        (self._folder / _CHECKPOINT).unlink(missing_ok=True)

    def _write(self, content: bytes) -> None:
        while content:
            content = content[self._rows.write(content) :]
        os.fsync(self._rows.fileno())
