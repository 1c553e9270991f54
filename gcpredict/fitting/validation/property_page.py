"""The accuracy page's last section, on the properties beside the density."""

from pathlib import Path

import pandas as pd
from tabulate import tabulate

from gcpredict.fitting.validation.report import as_records

_TITLE = "## Other properties\n"
_METHOD = """\
The [vapour pressure, viscosity and surface tension](properties.md) are scored for pure liquids
at 260-480 K and low pressure, and vapour pressures only above 100 Pa. Errors are averaged within
each compound, as above, but the share inside the interval counts a compound's points. The folds
are the same as above, so the boiling point, critical temperature and density that these
predictions use also come from a fit without the compound. The rows for organics include the
handbooks' correlations. An anchored compound is scored on a laboratory that was left out, and
keeps its tabulated phase limits and the other laboratories' values. The equations and their
prior widths were chosen with all the tables in view, and the intervals were tuned on the same
folds that report their coverage.

The last three columns compare the estimates that the `thermo` library makes from structure. Its
viscosity is Joback's, which has no groups for amines or salts. Its vapour pressure (Ambrose and
Walton) and surface tension (Sastri and Rao) are corresponding-states methods on Joback's
constants. Its median error and ours beside it are taken on the points that both answer."""
_HEADINGS = (
    "Property", "Family", "Compounds", "Answered, %", "Median", "90th", "Inside interval, %",
    "thermo answers, %", "thermo median", "Ours there",
)  # fmt: skip


def section_of(table: pd.DataFrame, command: str) -> str:
    """From `properties.accuracy_table`."""
    rows = [list(record.values()) for record in as_records(table)]
    grid = tabulate(rows, _HEADINGS, tablefmt="pipe", floatfmt=".1f")
    return (
        f"{_TITLE}\n{_METHOD}\n\n{grid}\n\nThis section is written by:\n\n```sh\n{command}\n```\n"
    )


def read_section(page: Path) -> str:
    text = page.read_text(encoding="utf-8") if page.exists() else ""
    return "".join(text.partition(_TITLE)[1:])


def write_section(page: Path, section: str) -> None:
    rest = page.read_text(encoding="utf-8").partition(_TITLE)[0]
    page.write_text(f"{rest.rstrip()}\n\n{section}".rstrip() + "\n", encoding="utf-8")
