"""The models' constants. Each file names its source in its opening comment."""

import csv
from functools import cache
from importlib.resources import files

Constants = dict[str, float]


@cache
def table(name: str) -> dict[str, Constants]:
    """The rows of a file, by their first column."""
    lines = files(__name__).joinpath(f"{name}.csv").read_text("utf-8").splitlines()
    (_, *columns), *rows = csv.reader(line for line in lines if not line.startswith("#"))
    return {key: dict(zip(columns, map(float, values), strict=True)) for key, *values in rows}
