"""Updates an existing set with a few new measurements, leaving the rest of it in place.

The set is the prior: each term may move as far as its stored variance allows, so those that
rest on thousands of points barely do. Anchors hold their own sums, and change only for
compounds with new data.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from gcpredict.arrays import Floats
from gcpredict.engine.options import Options
from gcpredict.engine.pure.catalogue import catalogue_of
from gcpredict.engine.pure.liquid import molar_density_mol_L
from gcpredict.errors import ParameterSetError
from gcpredict.fitting import priors
from gcpredict.fitting.build import require_compounds
from gcpredict.fitting.data import LIMIT_COLUMNS, identified
from gcpredict.fitting.outcome import Fitted, Progress, silent
from gcpredict.fitting.pure import anchors, consensus, intervals
from gcpredict.fitting.pure.contributions import Prior, fit_terms
from gcpredict.fitting.pure.curation import Curated, curate, reconciled
from gcpredict.fitting.pure.densities import contribution_rows
from gcpredict.fitting.pure.equations import TERM_SUMS, Equation, equation_of
from gcpredict.fitting.pure.observations import FIXED_SUMS
from gcpredict.fitting.pure.training import Training
from gcpredict.fitting.regression import prior_variances
from gcpredict.groups.batch import read_batch
from gcpredict.model import mlir
from gcpredict.sets.parameter_set import Anchor, Contribution, ParameterSet
from gcpredict.structures.identity import CompoundIndex

_EARLIER = "the earlier anchor"
_CONTRADICTS = "far from the set's prediction, with no second source"


def refit(
    prior: ParameterSet,
    densities: pd.DataFrame,
    *,
    anchors_only: bool = False,
    progress: Progress = silent,
) -> Fitted:
    """`densities` has DENSITY_COLUMNS. With `anchors_only`, no other compound's result changes."""
    if not prior.contributions:
        raise ParameterSetError(f"{prior.label} has no fitted contributions to update.")
    progress("Checking the measurements", 0.0)
    kept, dropped = reconciled(curate(densities, _measured_limits(prior, densities)), prior)
    if not kept.empty:
        is_outlier = _contradicts(prior, kept)
        dropped = pd.concat(
            [dropped, kept[is_outlier].assign(reason=_CONTRADICTS)[dropped.columns]]
        )
        kept = kept[~is_outlier]
    require_compounds(Curated(kept, dropped))

    index = CompoundIndex(prior.anchors)
    molecules = read_batch(sorted(set(kept["key"]))).molecules
    stored = {m.smiles: index.stored_smiles(m.formula, m.canonical_smiles) for m in molecules}
    earlier = {key: prior.anchors[smiles] for key, smiles in stored.items() if smiles}

    updated = prior
    # A compound that has an anchor is already counted in the terms.
    new_compounds = kept[~kept["key"].isin(list(earlier))]
    if not anchors_only and not new_compounds.empty:
        progress("Updating the contributions", 0.3)
        updated = _with_updated_terms(prior, new_compounds, progress)

    progress("Anchoring the compounds", 0.8)
    own = _anchors(updated, kept, earlier)
    others = {key: row for key, row in prior.anchors.items() if key not in stored.values()}
    provenance = {
        "refitted from": prior.label,
        "densities": len(kept),
        "compounds": len(own),
        "sources": sorted(set(kept["source"]))[:100],
        "prior": {key: value for key, value in prior.provenance.items() if key != "prior"},
    }
    progress("Done", 1.0)
    return Fitted(replace(updated, anchors=others | own, provenance=provenance), dropped)


def _measured_limits(parameter_set: ParameterSet, densities: pd.DataFrame) -> pd.DataFrame:
    keys = sorted(set(identified(densities)["key"]) | {""})
    traits = catalogue_of(Options(parameter_set)).table(keys).traits
    limits = [
        np.where(traits.melting_is_measured == 1, traits.melting_K, np.nan),
        np.where(traits.boiling_is_measured == 1, traits.boiling_K, np.nan),
        np.where(traits.critical_is_measured == 1, traits.critical_K, np.nan),
    ]
    return pd.DataFrame(dict(zip(LIMIT_COLUMNS[1:], limits, strict=True)), index=keys)


def _contradicts(parameter_set: ParameterSet, table: pd.DataFrame) -> "pd.Series[bool]":
    """Rows of a lone source that is grossly off, as after a slip of unit or structure.

    The bar is twice a full fit's: these are the user's own measurements.
    """
    catalogue = catalogue_of(Options(parameter_set))
    known = catalogue.table(list(table["key"]))
    state = table["temperature_K"].to_numpy(float), table["pressure_MPa"].to_numpy(float)
    with np.errstate(all="ignore"):
        predicted = molar_density_mol_L(catalogue.method, known, *state)
    ratios = table["molar_density_mol_L"] / predicted
    errors = pd.Series(np.log(ratios)).groupby(table["key"]).median()
    widths = pd.Series(known.traits.half_width, table.index).groupby(table["key"]).first()
    is_gross = anchors.is_gross_outlier(
        table, np.asarray(errors / 2, float), np.asarray(widths, float)
    )
    return table["key"].isin(errors.index[is_gross])


def _stored_coefficients(parameter_set: ParameterSet, names: list[str]) -> Floats:
    absent = (0.0,) * TERM_SUMS
    return np.array([parameter_set.contributions.get(name, absent)[:TERM_SUMS] for name in names])


def _with_updated_terms(
    prior: ParameterSet, table: pd.DataFrame, progress: Progress
) -> ParameterSet:
    training = Training.of(table, prior)
    names, counts, old = training.names, training.counts, prior.contributions
    fresh = prior_variances(names, priors.SIZE)
    variances = np.array(
        [old[name].size_variance if name in old else fresh[i] for i, name in enumerate(names)]
    )
    remaining = np.minimum(variances / np.where(fresh > 0, fresh, np.inf), 1)
    term_prior = Prior(
        _stored_coefficients(prior, names),
        variances,
        remaining * prior_variances(names, priors.SHAPE),
    )
    fit = fit_terms(training, term_prior, lambda: progress("Updating the contributions", 0.5))
    is_used = training.is_in_groups
    rows = contribution_rows(
        training,
        is_used,
        fit.coefficients,
        intervals.narrowed(variances, counts[is_used], training.alone[is_used, 0]),
        np.array([old[name].log_spread if name in old else 0.0 for name in names]),
    )
    merged = {name: _with_support_of(row, old.get(name)) for name, row in rows.items()}
    return replace(prior, contributions={**old, **merged})


def _with_support_of(row: Contribution, earlier: Contribution | None) -> Contribution:
    if earlier is None:
        return row
    return row._replace(
        compounds=row.compounds + earlier.compounds,
        min_temperature_K=min(row.min_temperature_K, earlier.min_temperature_K),
        max_temperature_K=max(row.max_temperature_K, earlier.max_temperature_K),
        max_pressure_MPa=max(row.max_pressure_MPa, earlier.max_pressure_MPa),
    )


def _anchors(
    parameter_set: ParameterSet, table: pd.DataFrame, earlier: dict[str, Anchor]
) -> dict[str, Anchor]:
    """An earlier anchor stands in for the measurements behind it, as one more source."""
    equation = equation_of(parameter_set)
    stored_K = table["key"].map({key: a.critical_K for key, a in earlier.items() if a.critical_K})
    table = table.assign(critical_K=stored_K.astype(float).fillna(table["critical_K"]))
    first_rows = table.drop_duplicates("key").set_index("key")
    earlier_points = [
        _points_on_anchor(key, first_rows, anchor, equation) for key, anchor in earlier.items()
    ]
    training = Training.of(pd.concat([table, *earlier_points], ignore_index=True), parameter_set)
    keys = [molecule.smiles for molecule in training.molecules]
    points_before = [earlier[key].points if key in earlier else 0 for key in keys]
    training.ranges["points"] = table.groupby("key").size() + points_before

    expected = equation.padded(
        training.counts @ _stored_coefficients(parameter_set, training.names)
    )
    found = catalogue_of(Options(parameter_set, structure_only=True)).compounds(keys)
    is_expected = np.array([key in earlier or found[key].error is None for key in keys])
    for row, key in enumerate(keys):
        if key in earlier:
            expected[row] = equation.sums_of(earlier[key])
    flat_prior = consensus.LevelPrior(np.zeros(len(keys)), np.full(len(keys), np.inf))
    own = anchors.fit_anchors(training, expected, is_expected, flat_prior)
    if not parameter_set.is_full_range:
        return own  # without evidence, its file keeps the format version that it had
    sources = anchors.source_lines(table)
    return {key: _with_evidence(row, sources[key], earlier.get(key)) for key, row in own.items()}


def _with_evidence(anchor: Anchor, sources: str, earlier: Anchor | None) -> Anchor:
    if earlier is None:
        return anchor._replace(sources=sources)
    lines = dict.fromkeys([*sources.splitlines(), *earlier.sources.splitlines()])
    return anchor._replace(sources="\n".join(lines), left_out_error=earlier.left_out_error)


def _points_on_anchor(
    key: str, compounds: pd.DataFrame, anchor: Anchor, equation: Equation
) -> pd.DataFrame:
    temperatures = np.unique(np.linspace(anchor.min_temperature_K, anchor.max_temperature_K, 7))
    pressures = np.unique(np.linspace(0.1, max(anchor.max_pressure_MPa, 0.1), 4))
    temperature_K, pressure_MPa = (each.ravel() for each in np.meshgrid(temperatures, pressures))
    rows = compounds.loc[[key] * len(temperature_K), [*FIXED_SUMS, "is_water"]].reset_index()
    sums, fixed = np.array([equation.sums_of(anchor)]), rows[FIXED_SUMS].to_numpy(float)
    liquid = equation.liquid(sums, fixed, temperature_K)
    return rows.assign(
        source=_EARLIER,
        temperature_K=temperature_K,
        pressure_MPa=pressure_MPa,
        molar_density_mol_L=mlir.molar_density(liquid, temperature_K, pressure_MPa),
        deviation=anchor.relative_half_width / 4,
        scatter=anchor.relative_half_width / 4,
    ).dropna()
