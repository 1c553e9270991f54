"""Shows the trials of the fit to mixtures as a Markdown page."""

from pathlib import Path

import pandas as pd
from tabulate import tabulate

_METHOD = (
    "Only points at 230-480 K and up to 200 MPa are scored. Faulty measurements are not removed, "
    "and only binaries with a metal or an unreadable structure are not counted. A pair's error is "
    "the mean of |predicted / measured - 1| over its points. The median, mean and 90th percentile "
    "are taken across pairs, in per cent. A pair is inside its interval if its mean error is no "
    "larger than its mean half-width, and the half-width shown is the median across pairs. The "
    "pure liquids come from the shipped set, with their anchors. The [model's](mixtures.md) form "
    "and prior widths were chosen with all the public tables in view, so the figures are slightly "
    "optimistic."
)
_SECTIONS = {
    "mixtures": (
        "Pairs that were never measured",
        "This is a five-fold cross-validation over the pairs of all tables at once. Each fold's "
        "intervals are calibrated on the other folds, but the target of that calibration was tuned "
        "on the same folds that report the coverage, so it is not an independent test. A solid "
        "component is anchored only through its solutions in other solvents. The salt of an acid "
        "with an amine may be anchored as a pure liquid. The last two rows overlap the others. For "
        "comparison, the last column gives the error of ideal mixing, which simply adds the "
        "components' volumes.",
    ),
    "measured_pairs": (
        "Measured pairs, on isotherms left out",
        "For each pair with three or more isotherms, one isotherm in four is left out, which is "
        "sometimes the coldest or the warmest. The remaining isotherms are mostly from the same "
        "laboratory. This is not predictive accuracy: it holds only for pairs that have been "
        "measured.",
    ),
    "ternaries": (
        "Ternaries, predicted from binaries",
        "No ternary mixture is in the fit. However, the amount by which a third component widens "
        "the interval was chosen with these data in view.",
    ),
    "co2_loading": (
        "Aqueous amines loaded with CO2",
        "The table gives the mean error over all loaded points, and over those of each amine. The "
        "density of the unloaded solvent is predicted too. The data for DEA and MDEA come from a "
        "single paper, so both amines are left out when that paper is.",
    ),
    "mixture_flags": (
        "Flags",
        "Each pair is left out, in the same folds as above. A pair counts as flagged if any of its "
        "points is, and the last column is the mean share of its points that are flagged. A pair "
        "is seen as one phase if it is not known to split into two liquids, and its measured "
        "densities leave no gap of 0.35 in composition. Some mixtures were measured supercooled.",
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
