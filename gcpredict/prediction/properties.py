"""The properties that were asked for beside the density: values, intervals, flags and reasons."""

from collections.abc import Callable, Sequence

import numpy as np

from gcpredict.arrays import Bools, Floats
from gcpredict.engine.properties.fields import Properties, fields_of
from gcpredict.engine.results import Results
from gcpredict.model.properties import LAWS, intervals
from gcpredict.model.properties.law import Known, Law
from gcpredict.prediction.checks import Check
from gcpredict.prediction.compounds import Catalogue, Compound, Traits
from gcpredict.prediction.property_curves import CURVE_WIDTH, Curves

NOT_GIVEN = "property_not_given"
_REACH_K = 50.0  # extrapolating this far from the data is validated
_FAR_BEYOND = 50.0  # times the largest value that was fitted; a glass has no useful viscosity
_WIDEST = 20.0  # in ln(value), which keeps a bound finite


def fill_properties(
    catalogue: Catalogue, results: Results, compounds: Sequence[Compound], traits: Traits
) -> list[Check]:
    """For pure compounds, from a catalogue that was asked for them. Gives the flags to raise."""
    results.extend(fields_of(catalogue.properties))
    width = len(Known._fields) + CURVE_WIDTH * len(catalogue.properties)
    blank = np.full(width, np.nan)
    numbers = np.array([blank if each.curves is None else each.curves for each in compounds])
    known = Known(*numbers[:, : len(Known._fields)].T)
    blocks = np.split(numbers[:, len(known) :], len(catalogue.properties), axis=1)
    return [
        check
        for name, block in zip(catalogue.properties, blocks, strict=True)
        for check in _fill(catalogue, LAWS[name], Curves.of(block), known, traits, results)
    ]


def _fill(
    catalogue: Catalogue, law: Law, curves: Curves, known: Known, traits: Traits, results: Results
) -> list[Check]:
    columns = results.columns
    temperature_K, is_answered = columns["temperature_K"], columns["status"] != "error"
    value = np.exp(law.log_value(curves.coefficients.T, temperature_K, known))
    is_far = value > _FAR_BEYOND * law.values[1]
    is_given = is_answered & np.isfinite(value) & ~is_far
    excess_MPa = columns["pressure_MPa"] - np.nan_to_num(columns["vapour_pressure_MPa"])
    is_compressed = is_given & (excess_MPa > law.max_pressure_MPa)
    half_width = intervals.half_width(
        law,
        curves.coefficients.T,
        curves.half_widths.T,
        known,
        traits.critical_is_measured > 0,
        curves.data_range.T,
        curves.own_half_widths.T,
        temperature_K,
    )
    factor = np.where(is_given & ~is_compressed, np.exp(np.minimum(half_width, _WIDEST)), np.nan)
    low, high = law.bound_fields
    results.fill(**{low: value / factor, high: value * factor})
    if not law.starts_at_boiling_point:
        results.fill(**{law.field: np.where(is_given, value, np.nan)})
    is_anchored = np.isfinite(curves.own_half_widths[:, 0])
    columns[law.basis_field][is_given] = np.where(is_anchored, "anchored", "groups")[is_given]

    def reason(row: int) -> str:
        if traits.is_salt[row] and law.salts is None:
            return f"A salt has no {law.label}."
        if is_far[row]:
            limit = f"{_FAR_BEYOND * law.values[1]:,.0f} {law.unit}"
            return f"No {law.label} is given: it would be over {limit}."
        cause = "too few compounds like it were measured"
        if not catalogue.curve_finders[law.name].is_fitted:
            cause = f"the set {catalogue.parameter_set.label} was not fitted to it"
        if law.starts_at_boiling_point and np.isfinite(columns[law.field][row]):
            return f"The {law.label} is a rough one, with no interval: {cause}."
        return f"No {law.label} is given: {cause}."

    return [
        Check(NOT_GIVEN, ~is_given, reason),
        Check(
            "property_at_high_pressure",
            is_compressed,
            lambda _: f"The {law.label} is that at low pressure, so it has no interval.",
        ),
        *_range_checks(law, curves, value, temperature_K / known.critical_K, results, is_given),
    ]


def _range_checks(
    law: Law, curves: Curves, value: Floats, reduced: Floats, results: Results, is_given: Bools
) -> list[Check]:
    temperature_K, (coldest_K, warmest_K) = results.columns["temperature_K"], curves.data_range.T
    kelvins = np.maximum(coldest_K - temperature_K, temperature_K - warmest_K)
    lowest, highest = law.values
    causes: list[tuple[Bools, Callable[[int], str]]] = [
        (kelvins > _REACH_K, lambda row: f"{kelvins[row]:.0f} K outside its data"),
        (value < lowest, lambda _: f"below the validated {lowest:g} {law.unit}"),
        (value > highest, lambda _: f"above the validated {highest:g} {law.unit}"),
        (
            reduced > law.max_reduced_temperature,
            lambda _: "nearer the critical point than its data",
        ),
        (curves.has_unseen_group > 0, lambda _: "from data that lack one of the groups"),
    ]

    def sentence(row: int) -> str:
        found = (words(row) for applies, words in causes if applies[row])
        return f"The {law.label} is {', and '.join(found)}."

    is_outside = np.any([applies for applies, _ in causes], axis=0)
    return [Check("property_outside_data", is_given & is_outside, sentence)]


def withhold_from_others(results: Results, properties: Properties) -> None:
    """Gives a reason on each row that is no pure compound, and takes back what it was given."""
    results.extend(fields_of(properties))
    columns, laws = results.columns, [LAWS[name] for name in properties]
    is_loaded = columns["co2_loading_mol_mol"] > 0
    has_nothing = np.all(
        [np.equal(columns[law.basis_field], np.array(None)) for law in laws], axis=0
    )
    for row in np.flatnonzero(has_nothing | is_loaded).tolist():
        if is_loaded[row] or NOT_GIVEN not in columns["flags"][row]:
            results.blank(row, fields_of(properties))
            results.warn(
                row, NOT_GIVEN, _reason(laws, bool(columns["groups"][row]), is_loaded[row])
            )


def _reason(laws: list[Law], is_mixture: bool, is_loaded: bool) -> str:
    if not is_mixture:
        return f"No {' or '.join(law.label for law in laws)} is given for a metal."
    sentences = []
    if others := " or ".join(law.label for law in laws if not law.starts_at_boiling_point):
        sentences.append(
            f"No {others} is given for a mixture: simple mixing rules are far off, "
            "for aqueous amines above all."
        )
    if any(law.starts_at_boiling_point for law in laws):
        sentences.append(
            "The pressure of CO2 over a loaded solvent is not predicted."
            if is_loaded
            else "A mixture's vapour pressure is by Raoult's law, and has no interval."
        )
    return " ".join(sentences)
