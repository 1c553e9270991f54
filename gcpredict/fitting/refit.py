"""Updates an existing set with a few new measurements, leaving the rest of it in place.

The set is the prior: each term may move as far as its stored variance allows, so those that
rest on thousands of points barely do. Anchors hold their own sums, and change only for
compounds with new data.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from gcpredict.arrays import Floats
from gcpredict.errors import ParameterSetError
from gcpredict.fitting import anchors, priors, spread
from gcpredict.fitting.build import require_compounds
from gcpredict.fitting.curation import Curated, curate
from gcpredict.fitting.data import LIMIT_COLUMNS, identified
from gcpredict.fitting.densities import contribution_rows
from gcpredict.fitting.observations import COUNT
from gcpredict.fitting.outcome import Fitted, Progress, silent
from gcpredict.fitting.regression import prior_variances
from gcpredict.fitting.terms import Prior, fit_terms
from gcpredict.fitting.training import Training
from gcpredict.groups.batch import read_batch
from gcpredict.model import mlir, sized
from gcpredict.parameter_set import Anchor, Contribution, ParameterSet
from gcpredict.prediction.compounds import Columns, catalogue_of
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
    kept, dropped = curate(densities, _measured_limits(prior, densities))
    if not kept.empty:
        is_wild = _contradicts(prior, kept)
        dropped = pd.concat([dropped, kept[is_wild].assign(reason=_CONTRADICTS)[dropped.columns]])
        kept = kept[~is_wild]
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


def _known(parameter_set: ParameterSet, keys: list[str]) -> Columns:
    found = catalogue_of(parameter_set).compounds(keys, structure_only=False)
    return Columns.of(np.array([found[key].numbers for key in keys]))


def _measured_limits(parameter_set: ParameterSet, densities: pd.DataFrame) -> pd.DataFrame:
    keys = sorted(set(identified(densities)["key"]) | {""})
    traits = _known(parameter_set, keys).traits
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
    known = _known(parameter_set, list(table["key"]))
    predicted = _densities(known.sums, table) * table["molar_mass_g_mol"]
    errors = pd.Series(np.log(table["density_kg_m3"] / predicted)).groupby(table["key"]).median()
    widths = pd.Series(known.traits.half_width, table.index).groupby(table["key"]).first()
    is_gross = anchors.is_gross_outlier(
        table, np.asarray(errors / 2, float), np.asarray(widths, float)
    )
    return table["key"].isin(errors.index[is_gross])


def _densities(sums: Floats, states: pd.DataFrame) -> Floats:
    temperature_K = states["temperature_K"].to_numpy(float)
    liquid = sized.liquid(tuple(sums.T), temperature_K)
    return mlir.molar_density(liquid, temperature_K, states["pressure_MPa"].to_numpy(float))


def _stored_coefficients(parameter_set: ParameterSet, names: list[str]) -> Floats:
    absent = (0.0,) * COUNT
    return np.array([parameter_set.contributions.get(name, absent)[:COUNT] for name in names])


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
    belief = Prior(
        _stored_coefficients(prior, names),
        variances,
        remaining * prior_variances(names, priors.SHAPE),
    )
    fit = fit_terms(
        training.guided,
        counts,
        belief,
        training.alone,
        lambda: progress("Updating the contributions", 0.5),
    )
    rows = contribution_rows(
        training,
        np.ones(len(fit.sums), bool),
        fit.coefficients,
        spread.narrowed(variances, counts, fit.sums[:, 0]),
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
    echoes = [_echo(key, anchor) for key, anchor in earlier.items()]
    training = Training.of(pd.concat([table, *echoes], ignore_index=True), parameter_set)
    keys = [molecule.smiles for molecule in training.molecules]
    points_before = [earlier[key].points if key in earlier else 0 for key in keys]
    training.ranges["points"] = table.groupby("key").size() + points_before

    expected = training.counts @ _stored_coefficients(parameter_set, training.names)
    found = catalogue_of(parameter_set).compounds(keys, structure_only=True)
    for row, key in enumerate(keys):
        if key in earlier:
            expected[row] = earlier[key].sums
        elif found[key].error is not None:
            expected[row] = training.alone[row]  # the set has no groups for it
    return anchors.fit_anchors(training, training.alone, expected, np.zeros(len(keys)))


def _echo(key: str, anchor: Anchor) -> pd.DataFrame:
    temperatures = np.unique(np.linspace(anchor.min_temperature_K, anchor.max_temperature_K, 7))
    pressures = np.unique(np.linspace(0.1, max(anchor.max_pressure_MPa, 0.1), 4))
    states = pd.DataFrame(
        [(temperature, pressure) for temperature in temperatures for pressure in pressures],
        columns=["temperature_K", "pressure_MPa"],
    )
    return states.assign(
        key=key,
        source=_EARLIER,
        molar_density_mol_L=_densities(np.array([anchor.sums]), states),
        deviation=anchor.relative_half_width / 3,
    ).dropna()
