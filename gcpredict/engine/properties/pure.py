"""The properties beside the density, for pure compounds: values, intervals, flags and reasons."""

from collections.abc import Sequence

import numpy as np

from gcpredict.arrays import Bools, Floats
from gcpredict.engine.options import Properties
from gcpredict.engine.properties.curves import CURVE_WIDTH, Curves, curves_of
from gcpredict.engine.properties.fields import fields_of
from gcpredict.engine.pure.catalogue import Catalogue
from gcpredict.engine.pure.compounds import Compound, Traits
from gcpredict.engine.results import Results
from gcpredict.findings import At, Check
from gcpredict.model.properties import LAWS, intervals
from gcpredict.model.properties.law import Known, Law
from gcpredict.sentences import Sentence, Words

NOT_GIVEN = "property_not_given"
_REACH_K = 50.0  # extrapolating this far from the data is validated
_FAR_BEYOND = 50.0  # times the largest value that was fitted; a glass has no useful viscosity
_WIDEST = 20.0  # in ln(value), which keeps a bound finite


def fill_pure_properties(
    catalogue: Catalogue, results: Results, compounds: Sequence[Compound], traits: Traits
) -> None:
    """Those that the catalogue was asked for."""
    properties = catalogue.options.properties
    results.extend(fields_of(properties))
    blank = np.full(len(Known._fields) + CURVE_WIDTH * len(properties), np.nan)
    numbers = np.array([blank if each.curves is None else each.curves for each in compounds])
    known, curves = curves_of(numbers, properties)
    for name in properties:
        results.check(_fill(catalogue, LAWS[name], curves[name], known, traits, results))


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
        np.atleast_1d(traits.critical_is_measured) > 0,
        curves.data_range.T,
        curves.own_half_widths.T,
        temperature_K,
    )
    factor = np.where(is_given & ~is_compressed, np.exp(np.minimum(half_width, _WIDEST)), np.nan)
    low, high = law.bound_fields
    results.fill(**{low: value / factor, high: value * factor})
    if not law.is_in_every_answer:
        results.fill(**{law.field: np.where(is_given, value, np.nan)})
    is_anchored = np.isfinite(curves.own_half_widths[:, 0])
    columns[law.basis_field][is_given] = np.where(is_anchored, "anchored", "groups")[is_given]

    def reason(at: At) -> Words:
        if at(traits.is_salt) and law.salts is None:
            return f"A salt has no {law.label}."
        if at(is_far):
            template = "No {label} is given: it would be over {limit}."
            return Sentence(
                template, label=law.label, limit=_amount(law, _FAR_BEYOND * law.values[1])
            )
        cause = "too few compounds like it were measured"
        if not catalogue.tables.curve_finders[law.name].is_fitted:
            cause = f"the set {catalogue.parameter_set.label} was not fitted to it"
        if law.is_in_every_answer and np.isfinite(at(columns[law.field])):
            return f"The {law.label} is a rough one, with no interval: {cause}."
        return f"No {law.label} is given: {cause}."

    return [
        Check(NOT_GIVEN, ~is_given, reason),
        Check(
            "property_at_high_pressure",
            is_compressed,
            f"The {law.label} is that at low pressure, so it has no interval.",
        ),
        *_range_checks(law, curves, value, temperature_K / known.critical_K, results, is_given),
    ]


def _range_checks(
    law: Law, curves: Curves, value: Floats, reduced: Floats, results: Results, is_given: Bools
) -> list[Check]:
    temperature_K, (coldest_K, warmest_K) = results.columns["temperature_K"], curves.data_range.T
    kelvins = np.maximum(coldest_K - temperature_K, temperature_K - warmest_K)
    lowest, highest = law.values
    causes: list[tuple[Bools, str]] = [
        (kelvins > _REACH_K, "{kelvins:temperature_gap} outside its data"),
        (value < lowest, "below the validated {lowest}"),
        (value > highest, "above the validated {highest}"),
        (reduced > law.max_reduced_temperature, "nearer the critical point than its data"),
        (curves.has_unseen_group > 0, "from data that lack one of the groups"),
    ]

    def sentence(at: At) -> Sentence:
        found = ", and ".join(words for applies, words in causes if at(applies))
        template = f"The {law.label} is {found}: check it against a measurement."
        return Sentence(
            template,
            kelvins=at(kelvins),
            lowest=_amount(law, lowest),
            highest=_amount(law, highest),
        )

    is_outside = np.any([applies for applies, _ in causes], axis=0)
    return [Check("property_outside_data", is_given & is_outside, sentence)]


def _amount(law: Law, value: float) -> Sentence:
    template = "{value:absolute_pressure}" if law.unit == "MPa" else "{value:,.10g} {unit}"
    return Sentence(template, value=value, unit=law.unit)


def withhold_from_metal(results: Results, properties: Properties) -> None:
    labels = " or ".join(LAWS[name].label for name in properties)
    results.check([Check(NOT_GIVEN, bool(labels), f"No {labels} is given for a metal.")])
