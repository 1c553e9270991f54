"""What a worker does with a chunk of records. It needs no database and no file."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from importlib import metadata
from typing import Any, NamedTuple

from gcpredict.errors import UnsupportedError
from gcpredict.screening.answers import Tally, answer
from gcpredict.screening.layout import Layout
from gcpredict.sets.parameter_set import TABLES, ParameterSet
from gcpredict.structures.names import lab
from gcpredict.tables.formats.text_output import Encoder
from gcpredict.tables.table import Record


class Part(NamedTuple):
    """The output for a chunk, ready to be appended."""

    content: bytes
    tally: Tally


def installed_versions() -> dict[str, str]:
    """Of the packages that decide what a row says."""

    def version(package: str) -> str:
        try:
            return metadata.version(package)
        except metadata.PackageNotFoundError:
            return "not installed"

    return {
        package: version(package) for package in ("gcpredict", "rdkit", "chemicals", "py2opsin")
    }


@dataclass(frozen=True)
class Task:
    layout: Layout
    parameter_set: ParameterSet
    encoder: Encoder
    versions: dict[str, str] = field(default_factory=installed_versions)
    lab_names: lab.LabNames | None = None  # for a worker that did not inherit them

    def portable(self) -> "Task":
        """With the set's tables as plain dictionaries, whatever the store made them."""
        tables: dict[str, Any] = {name: dict(getattr(self.parameter_set, name)) for name in TABLES}
        plain = replace(self.parameter_set, provenance={}, **tables)
        return replace(self, parameter_set=plain, lab_names=lab.in_use())

    def check_versions(self) -> None:
        for package, version in installed_versions().items():
            if version != self.versions[package]:
                raise UnsupportedError(
                    f"A worker's {package} is {version}, and here it is {self.versions[package]}: "
                    "install the same on all, or their rows would differ.",
                    "version_mismatch",
                )

    def run(self, records: Sequence[Record]) -> Part:
        if self.lab_names is not None:
            lab.use(self.lab_names)
        record_of_row, results, tally = answer(records, self.layout, self.parameter_set)
        rows = [records[record].cells for record in record_of_row.tolist()]
        if not rows:
            return Part(b"", tally)
        inputs = [*zip(*rows, strict=True)]
        columns = [results[c] if c.place is None else inputs[c.place] for c in self.layout.columns]
        return Part(self.encoder.rows(columns), tally)
