"""Shows a validation: as text for the terminal, or as a Markdown page with its figures."""

from pathlib import Path

import numpy as np
import pandas as pd
from tabulate import tabulate

from gcpredict.figures import new_figure, save_figure
from gcpredict.fitting import scoring
from gcpredict.fitting.validation.report import Tables, as_records

MEASURE = (
    "Only points at 230-480 K and up to 200 MPa are scored, and faulty measurements are not "
    "removed. A compound's error is the mean of |predicted / measured - 1| over its points. The "
    "median, mean and 90th percentile are taken across compounds, in per cent."
)
CROSS_VALIDATED = (
    "The errors of predictions from groups come from a five-fold cross-validation. Compounds are "
    "assigned to folds by the first block of the InChIKey, across all tables at once, so the fit "
    "never sees a test compound's stereoisomers, other sources or boiling point. The kinds of "
    "term, their prior widths and the form of the interval were chosen with all the public tables "
    "in view, so on those tables the figures are slightly optimistic."
)

_SECTIONS = {
    "families": (
        "Density by family",
        "A compound counts as answered if any of its points is answered. It is inside its interval "
        "if its mean error is no larger than its mean half-width. An amine may belong to several "
        "kinds. The rows down to water are scored on measurements from papers, and the rest on "
        "handbooks and a catalogue. Groups do not describe water and other inorganics, which are "
        "answered only from their own anchors, so none of them is answered once it is left out.",
    ),
    "intervals": (
        "Intervals",
        "The interval is for the true density, so judge it by the corroborated rows, whose "
        "compounds were measured in two or more papers. In the other rows a faulty measurement "
        "counts as a miss, and the last column allows for this by adding 1 % to the half-width, in "
        "quadrature. Room conditions are 10-40 °C and under 1 MPa. On the public tables the "
        "coverage is not an independent test: the interval was tuned on the same folds that report "
        "it.",
    ),
    "range": (
        "The whole liquid range",
        "These errors are against the reference equations of state, at all their temperatures and "
        "from saturation to 100 MPa. The anchors were fitted to these same points, so their rows "
        "show only how closely the equation can follow them. In the rows for groups, the critical "
        "temperature is estimated too.",
    ),
    "checks": (
        "Derivatives, intervals and flags",
        "Derivatives are changes of ln ρ between neighbouring states of the reference equations.",
    ),
    "anchors": (
        "Anchored compounds, on a source left out",
        "Each compound is anchored on all its sources but one, and scored on that one. This is not "
        "predictive accuracy: it holds only for compounds that have been measured. The source left "
        "out has errors of its own, which the interval does not cover.",
    ),
    "phase_limits": ("Phase limits from structure alone", ""),
    "liquid_or_solid": (
        "Liquid or solid at 20 °C",
        "The share of answered compounds flagged may_be_solid. Few liquids should be, and most "
        "solids. A few of the catalogue's liquids do melt just above 20 °C.",
    ),
    "mixtures": (
        "Binary mixtures",
        "In a cross-validation the pair is left out, and the components keep their anchors. The "
        "last column adds the components' volumes instead.",
    ),
    "feos": (
        "Beside feos",
        "The feos library has a heterosegmented group-contribution PC-SAFT (Sauer et al. 2014, "
        "Rehner et al. 2023). Both are scored on the points that both answer, and the last two "
        "columns are gcpredict's errors.",
    ),
    "worst": (
        "The worst cases",
        "A positive error means that the prediction is too dense. Where a compound has only one "
        "source, the measurement is often at fault: a solution, a solid or a wrong structure was "
        "entered as the pure liquid.",
    ),
}
_HEADINGS = {
    "answered": "Answered, %",
    "points_answered": "Points answered, %",
    "p90": "90th",
    "in_interval": "Inside interval, %",
    "median_K": "Median, K",
    "mean_K": "Mean, K",
    "p90_K": "90th, K",
    "feos_answered": "feos answers, %",
    "feos_median": "feos median",
    "feos_mean": "feos mean",
    "room_half_width": "Median half-width at room conditions, %",
    "in_interval_allowing": "Allowing for scatter, %",
    "band": "T/Tc",
    "compressibility": "Median error of compressibility, %",
    "flagged": "Flagged, %",
    "error": "Error, %",
    "interval": "Half-width, %",
}
_PLOTTED = ("CRC liquids", "ionic liquids", "organics", "amines")


def as_text(tables: Tables, method: str) -> str:
    sections = [f"{_SECTIONS[name][0]}\n\n{_grid(tables[name], 'simple')}" for name in tables]
    return "\n\n".join([method, MEASURE, *sections])


def write_page(path: Path, tables: Tables, points: pd.DataFrame, method: str, command: str) -> None:
    """The figures go beside the page. `command` is shown as the way to write it again."""
    points = scoring.within_measure(points).dropna(subset="error").reset_index(drop=True)
    parity, trends = (path.with_name(f"{path.stem}-{name}.png") for name in ("parity", "trends"))
    _plot_parity(points, parity)
    _plot_trends(points, trends)
    parts = ["# Accuracy", method, MEASURE, f"This page is written by:\n\n```sh\n{command}\n```"]
    for name, table in tables.items():
        title, explanation = _SECTIONS[name]
        if "compound" in table:
            table = table.assign(compound="`" + table["compound"].str.replace("`", "") + "`")
        parts += [f"## {title}", explanation, _grid(table, "pipe")]
        if name == "families":
            parts.append(f"![Predicted against measured density]({parity.name})")
            parts.append(f"![Error against temperature and pressure]({trends.name})")
    path.write_text("\n\n".join(filter(None, parts)) + "\n", encoding="utf-8")


def _grid(table: pd.DataFrame, style: str) -> str:
    headings = [_HEADINGS.get(name, name.replace("_", " ").capitalize()) for name in table.columns]
    rows = [list(record.values()) for record in as_records(table)]
    decimals = [".1f" if "%" in heading else ".2f" for heading in headings]
    return tabulate(rows, headings, tablefmt=style, floatfmt=decimals)


def _plot_parity(points: pd.DataFrame, path: Path) -> None:
    figure, families = new_figure(6, 5.5), scoring.families(points)
    axes = figure.subplots()
    for name in _PLOTTED:
        columns = ["density_kg_m3", "predicted_density_kg_m3"]
        means = points[families[name]].groupby("compound")[columns].mean()
        if len(means):
            axes.plot(*means.to_numpy().T, ".", markersize=4, alpha=0.7, label=name)
    axes.axline((1000, 1000), slope=1, color="black", linewidth=0.6)
    axes.set(
        xlabel="Measured, kg/m³", ylabel="Predicted, kg/m³", title="One point for each compound"
    )
    axes.legend()
    save_figure(figure, path)


def _plot_trends(points: pd.DataFrame, path: Path) -> None:
    figure, families = new_figure(9, 3.8), scoring.families(points)
    bins = {
        "temperature_K": ("Temperature, K", np.arange(230.0, 481, 25)),
        "pressure_MPa": ("Pressure, MPa", np.array([0.0, 1, 10, 25, 50, 75, 100, 150, 200])),
    }
    for axes, (column, (label, edges)) in zip(figure.subplots(1, 2), bins.items(), strict=True):
        for colour, name in enumerate(_PLOTTED[1:], 1):
            rows = points[families[name]]
            place = np.searchsorted(edges[1:-1], rows[column])
            errors = (100 * rows["error"].abs()).groupby([place, rows["compound"]]).mean()
            by_bin = errors.groupby(level=0)
            medians = by_bin.median()[by_bin.size() >= 5]
            centres = (edges[:-1] + edges[1:])[medians.index.to_numpy(int)] / 2
            axes.plot(centres, medians.to_numpy(), "o-", color=f"C{colour}", label=name)
        axes.set(xlabel=label, ylabel="Median error across compounds, %", ylim=(0, None))
        axes.legend()
    save_figure(figure, path)
