"""The figures of a validation, as named tables."""

from pathlib import Path
from typing import Any

import pandas as pd

from gcpredict.fitting import scoring
from gcpredict.fitting.data import LIMIT_COLUMNS
from gcpredict.fitting.validation.coverage import interval_table
from gcpredict.fitting.validation.cross_validation import Validation
from gcpredict.fitting.validation.density_peer import feos_errors
from gcpredict.fitting.validation.liquid_or_solid import flagged_shares
from gcpredict.fitting.validation.liquid_range import range_table
from gcpredict.fitting.validation.mixtures import mixture_table

_WORST_SHOWN = 8
_WORST_FAMILIES = ("organics", "amines", "ionic liquids", "CRC liquids")

Tables = dict[str, pd.DataFrame]


def tables_of(validation: Validation, feos_folder: Path | None = None) -> Tables:
    """Errors and shares are in per cent. A table for which there were no data is left out."""
    points = scoring.within_measure(validation.densities).reset_index(drop=True)
    tables = {
        "families": scoring.by_family(points).reset_index(),
        "intervals": interval_table(points),
        "range": _range(validation),
        "checks": _checks(points),
        "anchors": _anchors(validation.anchored),
        "phase_limits": _phase_limits(validation.phase_limits),
        "liquid_or_solid": flagged_shares(points, validation.phase_limits),
        "mixtures": mixture_table(validation.mixtures),
        "feos": _feos(points, feos_folder) if feos_folder else pd.DataFrame(),
        "worst": _worst(points),
    }
    return {name: table.round(2) for name, table in tables.items() if not table.empty}


def as_records(table: pd.DataFrame) -> list[dict[Any, Any]]:
    """Ready for JSON: None in place of NaN."""
    return table.astype(object).where(table.notna(), None).to_dict("records")


def _range(validation: Validation) -> pd.DataFrame:
    if validation.followed.empty:
        return range_table(validation.densities.assign(asked="the set"))
    parts = validation.followed.assign(asked="anchor"), validation.densities.assign(asked="groups")
    return range_table(pd.concat(parts))


def _checks(points: pd.DataFrame) -> pd.DataFrame:
    organics = points[scoring.families(points)["organics"]]
    pooled, by_compound = scoring.ordinary_states_ok(points)
    figures = {
        "Median error of compressibility, %": scoring.slope_errors(
            points, "pressure_MPa", "temperature_K"
        ).median(),
        "Median error of expansivity, %": scoring.slope_errors(
            points, "temperature_K", "pressure_MPa"
        ).median(),
        "All compounds inside their interval, %": scoring.summary(points)["in_interval"],
        "Error of the widest quarter of intervals over the narrowest, organics": (
            scoring.width_ratio(organics)
        ),
        "The same, all compounds": scoring.width_ratio(points),
        "States of organics at 280-350 K with no flag, %": pooled,
        "The same, each compound counting equally, %": by_compound,
    }
    return pd.DataFrame({"check": list(figures), "value": list(figures.values())}).dropna()


def _anchors(points: pd.DataFrame) -> pd.DataFrame:
    if points.empty:
        return points
    table = scoring.by_family(points.reset_index(drop=True)).reset_index()
    return table[~table["family"].str.contains(":")] if len(table) else table


def _phase_limits(limits: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for name in LIMIT_COLUMNS[1:] if len(limits) else ():
        errors = (limits[f"predicted_{name}"] - limits[name]).abs().dropna()
        if len(errors):
            rows.append(
                {
                    "limit": name.removesuffix("_K").replace("_", " "),
                    "compounds": len(errors),
                    "median_K": errors.median(),
                    "mean_K": errors.mean(),
                    "p90_K": errors.quantile(0.9),
                }
            )
    return pd.DataFrame(rows)


def _feos(points: pd.DataFrame, folder: Path) -> pd.DataFrame:
    theirs = feos_errors(points, folder)
    both = theirs.notna() & points["error"].notna()
    rows = []
    for name, held in scoring.families(points).items():
        if ":" not in name and (held & both).any():
            ours = scoring.summary(points[held & both])
            peer = scoring.summary(points[held & both].assign(error=theirs))
            rows.append(
                {
                    "family": name,
                    "compounds": ours["compounds"],
                    "feos_answered": scoring.summary(points[held].assign(error=theirs))["answered"],
                    "feos_median": peer["median"],
                    "feos_mean": peer["mean"],
                    "median": ours["median"],
                    "mean": ours["mean"],
                }
            )
    return pd.DataFrame(rows)


def _worst(points: pd.DataFrame) -> pd.DataFrame:
    families, tables = scoring.families(points), []
    for name in _WORST_FAMILIES:
        compounds = points[families[name]].dropna(subset="error").groupby("compound")
        table = pd.DataFrame(
            {
                "family": name,
                "error": 100 * compounds["error"].mean(),
                "interval": 100 * compounds["half_width"].mean(),
                "sources": compounds["source"].nunique(),
            }
        )
        worst = table["error"].abs().sort_values(ascending=False, kind="stable").index
        tables.append(table.loc[worst[:_WORST_SHOWN]].reset_index())
    return pd.concat(tables)[["family", "compound", "error", "interval", "sources"]]
