"""Shows the trials of the fit to mixtures as a Markdown page."""

from pathlib import Path

import pandas as pd
from tabulate import tabulate

_METHOD = (
    "Points lie at 230-480 K and up to 200 MPa. |predicted / measured - 1| is averaged within each "
    "pair of compounds; the median, mean and 90th percentile are across pairs, in per cent. A pair "
    "is inside its interval if its mean error is within its mean half-width, and the half-width "
    "shown is the median. Measurements are scored uncleaned, faulty ones included; only "
    "binaries with a metal or an unreadable structure are not counted. The pure "
    "liquids are the shipped ones, anchors and all. The [model's](mixtures.md) form and prior "
    "widths were chosen with all the public tables in view, so the figures are slightly optimistic."
)
_SECTIONS = {
    "mixtures": (
        "Pairs that were never measured",
        "Five-fold, by pair, across all tables at once. Each fold's intervals are calibrated on "
        "the other folds, but the target of that calibration was tuned on the same folds that "
        "report the coverage, so it is not an independent test. A solid is anchored only "
        "through its other solutions. The salt of an acid with an amine may be anchored as a pure "
        "liquid. The last two rows overlap the others, and the last column adds the components' "
        "volumes instead.",
    ),
    "measured_pairs": (
        "Measured pairs, on isotherms left out",
        "One isotherm in four is left out of each pair that has three or more, the coldest and "
        "warmest in their turn. The others are mostly from the same laboratory. This is not "
        "predictive accuracy: it holds only for pairs that have been measured.",
    ),
    "ternaries": (
        "Ternaries, predicted from binaries",
        "No ternary is in the fit, but what a third component adds to the interval was "
        "chosen with these in view.",
    ),
    "co2_loading": (
        "Aqueous amines loaded with CO2",
        "Mean errors over the loaded points, and those of each amine. The unloaded solvent is "
        "predicted too. DEA and MDEA share their one paper, and leave with it.",
    ),
    "mixture_flags": (
        "Flags",
        "With the pair left out, in the same folds. A pair is flagged if any of its points is; the "
        "last column is the mean share of its points. A pair is seen as one phase if it is not "
        "known to split, and its densities leave no gap of 0.35 in composition. Some mixtures "
        "were measured supercooled.",
    ),
}
_HEADINGS = {
    "answered": "Answered, %",
    "p90": "90th",
    "in_interval": "Inside interval, %",
    "interval": "Half-width",
    "flagged": "Flagged, %",
    "points_flagged": "Points flagged, %",
}


def write_mixture_page(path: Path, tables: dict[str, pd.DataFrame], command: str) -> None:
    """`command` is shown as the way to write it again."""
    parts = [
        "# Accuracy for mixtures",
        _METHOD,
        f"This page is written by:\n\n```sh\n{command}\n```",
    ]
    for name, table in tables.items():
        title, explanation = _SECTIONS[name]
        headings = [
            _HEADINGS.get(column, column[0].upper() + column[1:].replace("_", " "))
            for column in table.columns
        ]
        decimals = [".1f" if "%" in heading else ".3f" for heading in headings]
        rows = table.astype(object).where(table.notna(), None).to_numpy().tolist()
        parts += [f"## {title}", explanation, tabulate(rows, headings, "pipe", floatfmt=decimals)]
    path.write_text("\n\n".join(parts) + "\n", encoding="utf-8")
