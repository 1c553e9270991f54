"""Adds the properties to a set that has its phase limits and densities."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from gcpredict.arrays import Bools, Floats
from gcpredict.engine.options import Options
from gcpredict.engine.properties.curves import half_width_name, known_of, prefix_of
from gcpredict.engine.pure.catalogue import Catalogue
from gcpredict.fitting.data import identified
from gcpredict.fitting.properties import anchors, intervals
from gcpredict.fitting.properties.compound_curves import Points
from gcpredict.fitting.properties.contributions import Terms, fit_terms, start_of
from gcpredict.fitting.properties.measured import (
    BOILING_POINT,
    Measured,
    measured_of,
    without_properties,
    without_repeats,
)
from gcpredict.fitting.pure.phase_limits import left_out_boiling_points
from gcpredict.fitting.regression import count_matrix
from gcpredict.model.counts import family_of
from gcpredict.model.properties import LAWS, sums
from gcpredict.model.properties.law import Known, Law, Priors
from gcpredict.sets.parameter_set import Constant, ParameterSet, PropertyAnchor, PropertyTerm
from gcpredict.structures.identity import keys_checksum

_MEASURED_BOILING_K = 0.7  # the deviation of a tabulated boiling point
_NEGLIGIBLE = 0.02  # a term's largest effect on a coefficient, relative to `Priors.unseen`


class _Kind(NamedTuple):
    """The fit to molecules, or to salts."""

    terms: dict[str, PropertyTerm]
    constants: dict[str, float]
    expected: anchors.Expected


@np.errstate(all="ignore")  # a faulty series may lead a curve astray, and then gets no anchor
def with_properties(parameter_set: ParameterSet, table: pd.DataFrame) -> ParameterSet:
    """The set with its properties fitted anew to a table of `measured.PROPERTY_COLUMNS`.

    A property is left out if too few compounds have it. The same input gives the same set.
    """
    fitted = without_properties(parameter_set)
    if table.empty or not fitted.phase_terms:
        return fitted
    catalogue, boiling_K = Catalogue(Options(fitted)), left_out_boiling_points(fitted)
    table = without_repeats(identified(table))
    for law in LAWS.values():
        measured = measured_of(law, table, catalogue)
        if (
            measured.has_terms & (measured.traits.column("is_salt") == 0)
        ).sum() >= intervals.MIN_COMPOUNDS:
            fitted = _with_property(
                fitted, law, measured, _as_if_unmeasured(catalogue, measured, boiling_K)
            )
    return fitted


def _as_if_unmeasured(
    catalogue: Catalogue, measured: Measured, boiling_K: "pd.Series[float]"
) -> Known:
    """What would be known of each compound if nobody had measured it."""
    batch = measured.subjects.batch
    estimated = catalogue.tables.limits.of(batch, structure_only=True).limits
    left_out_K = boiling_K.reindex([molecule.smiles for molecule in batch.molecules]).to_numpy()
    factor = np.nan_to_num(left_out_K / estimated.boiling_K, nan=1.0)
    size = catalogue.method.estimate(batch, estimated.boiling_K, estimated.critical_K).sums[:, 0]
    unmeasured = known_of(batch, estimated.boiling_K * factor, estimated.critical_K * factor, size)
    pairs = zip(unmeasured, measured.subjects.known, strict=True)
    return Known(*(np.where(measured.has_terms, *pair) for pair in pairs))


def _with_property(
    parameter_set: ParameterSet, law: Law, measured: Measured, unmeasured: Known
) -> ParameterSet:
    terms, constants = dict(parameter_set.property_terms), dict(parameter_set.constants)
    expected = None
    for of_salts, priors in ((False, law.molecules), (True, law.salts)):
        is_of_kind = (measured.traits.column("is_salt") > 0) == of_salts
        is_fitted = is_of_kind & measured.has_terms
        if priors is None or is_fitted.sum() < intervals.MIN_COMPOUNDS:
            continue
        kind, prefix = (
            _fit_kind(law, priors, measured, unmeasured, is_fitted),
            prefix_of(law, of_salts),
        )
        terms |= {prefix + name: row for name, row in kind.terms.items()}
        constants |= {prefix + k: Constant(float(f"{v:.4g}")) for k, v in kind.constants.items()}
        pairs = zip(kind.expected, expected or kind.expected, strict=True)
        expected = anchors.Expected(*(np.where(is_of_kind[:, None], *pair) for pair in pairs))
    assert expected is not None

    scale = anchors.calibrated_scale(law, measured, expected)
    constants[prefix_of(law) + anchors.SCALE] = Constant(scale)
    found = anchors.fit_anchors(law, measured, measured.table, expected, scale)
    fitted = replace(parameter_set, property_terms=terms, constants=constants)
    return with_anchors(fitted, law, anchors.anchor_rows(law, measured, measured.table, found))


def with_anchors(
    parameter_set: ParameterSet, law: Law, rows: dict[str, PropertyAnchor], is_current: bool = True
) -> ParameterSet:
    """With these as all the anchors of one property. `is_current` if this RDKit keyed them."""
    prefix = prefix_of(law)
    others = {k: v for k, v in parameter_set.property_anchors.items() if not k.startswith(prefix)}
    checksum = {f"{prefix}checksum of anchors": Constant(keys_checksum(rows) if is_current else -1)}
    return replace(
        parameter_set,
        property_anchors=others | {prefix + key: row for key, row in rows.items()},
        constants={**parameter_set.constants, **checksum},
    )


def _fit_kind(
    law: Law, priors: Priors, measured: Measured, unmeasured: Known, is_fitted: Bools
) -> _Kind:
    subjects, description = measured.subjects, measured.subjects.batch.description
    table = measured.table[is_fitted[measured.table["compound"].to_numpy(np.int64)]]
    fit = fit_terms(law, priors, subjects, Points.of(table))
    shift = sums.trait_counts(unmeasured, description.is_salt) - sums.trait_counts(
        subjects.known, description.is_salt
    )
    unseen = fit.left_out + shift @ fit.traits
    if law.starts_at_boiling_point:
        unseen[:, 0] = unmeasured.boiling_K

    has_data = np.isin(np.arange(len(is_fitted)), table["compound"])
    terms = subjects.terms
    compounds = count_matrix(terms).sign().power(2).T @ has_data.astype(float)
    rows = np.flatnonzero(fit.is_determined)
    found = intervals.fit_interval_model(subjects, compounds, rows, (fit.own - unseen)[rows, 0])
    values = table[table["source"] != BOILING_POINT]
    constants = {
        "rarity exponent": found.rarity_exponent,
        "largest bulk": 1.25 * subjects.known.mcgowan_volume[has_data].max(),
        "lowest temperature": values.groupby("compound")["temperature_K"].min().quantile(0.02),
        "highest temperature": values.groupby("compound")["temperature_K"].max().quantile(0.98),
    }

    def half_widths(
        among: pd.DataFrame, known: Known, level: float, has_critical: Bools, predicted: Floats
    ) -> Floats:
        deviations = np.array([level, *priors.unseen[1:]])
        widths = sums.spread_by_coefficient(found.factor) * deviations
        scaled: Floats = deviations * intervals.calibrated(
            law, Points.of(among), known, has_critical, predicted, widths
        )
        return scaled

    level = 1.5 * found.typical_error
    warm = values["temperature_K"] / unmeasured.critical_K[values["compound"].to_numpy(np.int64)]
    widths = pinned = half_widths(values[warm < 1], unmeasured, level, is_fitted & False, unseen)
    with_boiling = values[subjects.boiling_is_measured[values["compound"].to_numpy(np.int64)]]
    if with_boiling["compound"].nunique() >= intervals.MIN_COMPOUNDS:
        level = _MEASURED_BOILING_K if law.starts_at_boiling_point else level
        has_critical = measured.traits.column("critical_is_measured") > 0
        pinned = half_widths(with_boiling, subjects.known, level, has_critical, fit.left_out)
    for is_measured, row in enumerate((widths, pinned)):
        constants |= {half_width_name(k, bool(is_measured)): w for k, w in enumerate(row.tolist())}

    widening = np.where(measured.has_terms, 1, anchors.WIDENING_WITHOUT_TERMS)[:, None]
    factor = np.where(
        measured.has_terms[:, None], sums.spread_by_coefficient(found.factor), widening
    )
    expected = anchors.Expected(
        np.where(measured.has_terms[:, None], fit.left_out, start_of(law, priors, subjects.known)),
        widening * priors.unseen,
        np.where(subjects.boiling_is_measured[:, None], pinned, widths) * factor,
    )
    return _Kind(_term_rows(priors, measured, fit, found, compounds), constants, expected)


def _term_rows(
    priors: Priors,
    measured: Measured,
    fit: Terms,
    found: intervals.IntervalModel,
    compounds: Floats,
) -> dict[str, PropertyTerm]:
    """Rounded, and without what is negligible, since loading a set is part of every start."""
    subjects = measured.subjects
    terms = subjects.terms
    diluted = terms.count * sums.dilution(subjects.known, subjects.units)[terms.molecule]
    occurrences = np.maximum(np.bincount(terms.term, minlength=len(terms.names)), 1)
    typical = np.bincount(terms.term, diluted, len(terms.names)) / occurrences
    amounts = np.column_stack([*[typical] * len(priors.unseen), np.full(len(typical), 0.5)])
    effects = np.abs(fit.values) * amounts
    matters = (effects > _NEGLIGIBLE * np.array([*priors.unseen, priors.unseen[0]])).any(axis=1)
    tells_rarity = np.array([family_of(name) in sums.RARITY_FAMILIES for name in terms.names])
    is_group = np.array([family_of(name) == "group" for name in terms.names])
    is_kept = matters | (found.of_terms != 0) | (tells_rarity & (compounds + is_group > 1))

    def row(values: list[float], log_spread: float, count: float) -> PropertyTerm:
        numbers = [round(value, 4) + 0.0 for value in values]
        return PropertyTerm._make([*numbers, round(log_spread, 3) + 0.0, int(count)])

    rows = {
        terms.names[term]: row(
            fit.values[term].tolist(), float(found.of_terms[term]), compounds[term]
        )
        for term in np.flatnonzero(is_kept).tolist()
    }
    for name, values, log_spread in zip(sums.TRAITS, fit.traits, found.of_traits, strict=True):
        rows[name] = row([*values.tolist(), 0.0], float(log_spread), compounds.max())
    return rows
