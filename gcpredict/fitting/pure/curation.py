"""The rules by which measurements are left out of a fit. Each gives the reason reported."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from gcpredict.engine.pure.liquid_range import FULL_RANGE
from gcpredict.fitting.data import identified
from gcpredict.fitting.pure import sources
from gcpredict.fitting.pure.equations import Equation, equation_of
from gcpredict.fitting.pure.observations import Points, fit_alone, linearise, thinned
from gcpredict.fitting.pure.training import with_fixed_sums
from gcpredict.measurements.points import DENSITY_RANGE_KG_M3
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.states import is_possible

_SERIES = ["key", "source"]
_MAX_SUPERCOOLING_K = 40
_MAX_CRITICAL_GAP = 0.01
_EXPANSIVITY_RANGE_PER_K = (1.5e-4, 3e-3)
_MAX_POINT_SCATTER = 0.01
_MAX_SOURCE_OFFSET = 0.01

Verdicts = dict[str, "pd.Series[bool]"]  # the rows that each reason applies to


class Curated(NamedTuple):
    kept: pd.DataFrame
    dropped: pd.DataFrame  # with a `reason`


def curate(densities: pd.DataFrame, phase_limits: pd.DataFrame) -> Curated:
    """`phase_limits` holds the measured limits, indexed by compound key."""
    table = identified(densities.reset_index(drop=True))
    is_faulty = table["fault"] != ""
    dropped = [table[is_faulty].assign(reason="unusable structure: " + table["fault"][is_faulty])]
    table = sources.with_deviations(table[~is_faulty]).join(phase_limits, on="key")
    table["molar_density_mol_L"] = table["density_kg_m3"] / table["molar_mass_g_mol"]
    table = table.sort_values([*_SERIES, "temperature_K", "pressure_MPa", "density_kg_m3"])
    curated = Curated(table, pd.concat(dropped)[[*densities.columns, "reason"]])
    return _applied(_by_slope, _applied(_by_state, curated))


def reconciled(curated: Curated, parameter_set: ParameterSet) -> Curated:
    """The rules that need the set's equation and phase limits. Adds the fixed sums."""
    if curated.kept.empty:
        return curated
    curated = curated._replace(kept=with_fixed_sums(curated.kept, parameter_set))
    equation = equation_of(parameter_set)
    return _applied(lambda table: _by_agreement(table, equation), _applied(_by_critical, curated))


def _applied(rule: Callable[[pd.DataFrame], Verdicts], curated: Curated) -> Curated:
    table, dropped = curated
    if table.empty:
        return curated
    verdicts = rule(table)
    reasons = np.select(list(verdicts.values()), list(verdicts), "")
    more = table.assign(reason=reasons)[reasons != ""][dropped.columns]
    return Curated(table[reasons == ""], pd.concat([dropped, more]))


def _by_state(table: pd.DataFrame) -> Verdicts:
    return {
        "impossible state or density": _is_impossible(table),
        "far below the melting point": _is_solid(table),
        "a light compound, measured only under pressure": _may_be_dense_gas(table),
        "a single value for a heavy water": _is_lone_heavy_water(table),
        "a handbook value for a gas, at an unknown state": _is_handbook_gas(table),
    }


def _by_slope(table: pd.DataFrame) -> Verdicts:
    return {
        "impossible slope with temperature": _has_impossible_expansion(table),
        "density falls with pressure": _has_impossible_compression(table),
    }


def _by_critical(table: pd.DataFrame) -> Verdicts:
    reduced = table["temperature_K"] / table["critical_K"]
    theirs = table["key"].map(sources.implied_critical_K(table, sources.CORRELATION))
    is_other = (theirs / table["critical_K"] - 1).abs() > _MAX_CRITICAL_GAP
    return {
        "at or above the critical temperature": reduced > FULL_RANGE.max_reduced_temperature,
        "a correlation that ends at another critical temperature": (
            (table["source"] == sources.CORRELATION) & is_other & (reduced > 0.7)
        ),
    }


def _by_agreement(table: pd.DataFrame, equation: Equation) -> Verdicts:
    is_judged = table["source"] != sources.REFERENCE  # there the fault would be the equation's
    scatter, offset = (each * is_judged for each in _departures(table, equation))
    return {
        "a stray point in its series": scatter > _MAX_POINT_SCATTER,
        "disagrees with the other sources": offset > _MAX_SOURCE_OFFSET,
    }


def _is_impossible(table: pd.DataFrame) -> "pd.Series[bool]":
    state = table["temperature_K"].to_numpy(float), table["pressure_MPa"].to_numpy(float)
    return ~(table["density_kg_m3"].between(*DENSITY_RANGE_KG_M3) & np.asarray(is_possible(*state)))


def _is_solid(table: pd.DataFrame) -> "pd.Series[bool]":
    # A handbook's one value below the melting point is the crystal's, or the melt's when warmer.
    allowed_K = np.where(table["source"].isin(sources.SINGLE_VALUES), 15, _MAX_SUPERCOOLING_K)
    return table["temperature_K"] < table["melting_point_K"] - allowed_K


def _may_be_dense_gas(table: pd.DataFrame) -> "pd.Series[bool]":
    """With no critical temperature to go by, nothing shows that it was liquid."""
    lowest_MPa = table.groupby("key")["pressure_MPa"].transform("min")
    is_light = table["molar_mass_g_mol"] < 60
    return is_light & (lowest_MPa > 5) & table["critical_temperature_K"].isna()


def _is_handbook_gas(table: pd.DataFrame) -> "pd.Series[bool]":
    is_gas = table["boiling_point_K"] < table["temperature_K"] - 10
    return table["source"].isin(sources.SINGLE_VALUES) & is_gas


def _is_lone_heavy_water(table: pd.DataFrame) -> "pd.Series[bool]":
    """One point would give it an ordinary liquid's curve. Unanchored, it follows water's."""
    return table["is_water"] & (table["key"] != "O") & ~table["key"].duplicated(keep=False)


def _slopes(table: pd.DataFrame, along: str, by: list["pd.Series[float]"]) -> pd.DataFrame:
    """For each row, the slope of ln ρ within its group, and the span that it rests on."""
    keys = [table["key"], table["source"], *by]
    x, y = table[along], pd.Series(np.log(table["density_kg_m3"]), table.index)
    dx, dy = x - x.groupby(keys).transform("mean"), y - y.groupby(keys).transform("mean")
    slope = (dx * dy).groupby(keys).transform("sum") / (dx * dx).groupby(keys).transform("sum")
    span = x.groupby(keys).transform("max") - x.groupby(keys).transform("min")
    return pd.DataFrame({"slope": slope, "span": span})


def _has_impossible_expansion(table: pd.DataFrame) -> "pd.Series[bool]":
    """Judged at ordinary pressure and temperature. Water may even contract."""
    is_ordinary = (table["pressure_MPa"] < 0.12) & table["temperature_K"].between(260, 400)
    trend = _slopes(table, "temperature_K", [is_ordinary.astype(float)])
    is_odd = ~(-trend["slope"]).between(*_EXPANSIVITY_RANGE_PER_K)
    return is_ordinary & (trend["span"] >= 10) & is_odd & ~table["is_water"]


def _has_impossible_compression(table: pd.DataFrame) -> "pd.Series[bool]":
    trend = _slopes(table, "pressure_MPa", [(table["temperature_K"] * 2).round()])
    return (trend["span"] >= 5) & (trend["slope"] <= 0)


def _departures(
    table: pd.DataFrame, equation: Equation
) -> tuple["pd.Series[float]", "pd.Series[float]"]:
    """From one smooth surface through all of a compound's data: each point's, each series'.

    Both are scaled down where the equation itself is poor. It takes three sources to say
    which one is wrong; with two, the robust fit favours the one that the groups support.
    """
    points = Points.of(table, equation)
    fitted = linearise(points, fit_alone(Points.of(thinned(table), equation)))
    leniency = np.maximum(1, 8 * points.noise / _MAX_POINT_SCATTER)
    scatter = np.abs(fitted.residuals - fitted.offsets) / leniency
    offset = np.abs(fitted.offsets) * (table.groupby("key")["source"].transform("nunique") >= 3)
    return pd.Series(scatter, table.index), pd.Series(offset, table.index)
