"""Measurements of one property, checked and laid out for a fit."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from gcpredict.arrays import Bools, Floats
from gcpredict.engine.properties.curves import Subjects, known_of, prefix_of
from gcpredict.engine.pure.catalogue import Catalogue
from gcpredict.engine.pure.compounds import Traits
from gcpredict.fitting.data import identified
from gcpredict.groups.batch import read_batch
from gcpredict.model.properties import LAWS
from gcpredict.model.properties.law import Law
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.units import ATMOSPHERE_MPA

# `property` is a law's name, and `value` is in its unit. A pressure may be NaN, for saturation.
PROPERTY_COLUMNS = ["smiles", "property", "temperature_K", "pressure_MPa", "value", "source"]

# Tables computed from correlations, and how much further off they are than a laboratory is.
HANDBOOKS = {"perry": 1.5, "landolt": 3.0, "viswanath": 2.0, "jasper": 1.5}
BOILING_POINT = "boiling point"  # the source of the point that a measured one adds
_BOILING_DEVIATION = 0.025  # in ln(vapour pressure), which is about 0.8 K
# Below its melting point, what was measured is the vapour pressure of the solid.
_MEASURED_MELTING_MARGIN_K, _ESTIMATED_MELTING_MARGIN_K = 3.0, 20.0


class Measured(NamedTuple):
    """Compounds are in the order of their keys, and `compound` in `table` counts through them."""

    subjects: Subjects
    traits: Traits
    table: pd.DataFrame
    dropped: pd.DataFrame  # with a `reason`

    @property
    def has_terms(self) -> Bools:
        return self.subjects.batch.grouping.is_organic


def without_properties(parameter_set: ParameterSet) -> ParameterSet:
    prefixes = tuple(prefix_of(law, salts) for law in LAWS.values() for salts in (False, True))
    constants = {k: v for k, v in parameter_set.constants.items() if not k.startswith(prefixes)}
    return replace(parameter_set, property_terms={}, property_anchors={}, constants=constants)


def without_repeats(table: pd.DataFrame) -> pd.DataFrame:
    """Two archives cite one paper on a salt in different ways, which makes no second source."""
    point = table[["property", "key", "value"]].assign(at=table["temperature_K"].round(1))
    return table[~(point.duplicated() & table["key"].str.contains(".", regex=False))]


def measured_of(law: Law, table: pd.DataFrame, catalogue: Catalogue) -> Measured:
    """The points of `table` that the law can take. The catalogue's set has no properties."""
    table = identified(table[table["property"] == law.name]).reset_index(drop=True)
    compounds = catalogue.compounds(sorted(set(table["key"]) - {""}))
    keys = [
        key
        for key, compound in compounds.items()
        if compound.error is None and ("." in key or np.isfinite(compound.table.traits.critical_K))
    ]
    batch = read_batch(keys)
    traits, _, sums = catalogue.table(keys)
    limits = traits.column("boiling_K"), traits.column("critical_K")
    known = known_of(batch, *limits, np.asarray(sums[0]))
    subjects = Subjects(
        batch, batch.description.terms, known, traits.column("boiling_is_measured") > 0, False
    )
    subjects = subjects.for_law(law)

    table["compound"] = pd.Index(keys).get_indexer(pd.Index(table["key"]))
    unknown = table[table["compound"] < 0].assign(reason="the set cannot describe the compound")
    table = table[table["compound"] >= 0]
    reason = _reasons(law, table, subjects, traits)
    dropped = pd.concat([unknown, table.assign(reason=reason)[reason != ""]])
    return Measured(subjects, traits, _weighed(law, table[reason == ""], subjects), dropped)


def _reasons(law: Law, table: pd.DataFrame, subjects: Subjects, traits: Traits) -> Floats:
    compound = table["compound"].to_numpy(np.int64)
    temperature_K, is_salt = (
        table["temperature_K"].to_numpy(float),
        traits.column("is_salt")[compound] > 0,
    )
    margin_K = np.where(
        traits.melting_is_measured, _MEASURED_MELTING_MARGIN_K, _ESTIMATED_MELTING_MARGIN_K
    )
    is_solid = temperature_K < (traits.melting_K - margin_K)[compound]
    reduced = temperature_K / subjects.known.critical_K[compound]
    faults = {
        f"salts have no {law.label}": is_salt & (law.salts is None),
        "outside the range of values that is fitted": ~table["value"].between(*law.values),
        "too near the critical point": reduced > law.max_reduced_temperature,
        "at too high a pressure": table["pressure_MPa"].astype(float) > law.max_pressure_MPa,
        "probably of the solid": is_solid & law.starts_at_boiling_point,
    }
    return np.select([np.asarray(f, bool) for f in faults.values()], list(faults), "")


def _weighed(law: Law, table: pd.DataFrame, subjects: Subjects) -> pd.DataFrame:
    """Adds the deviations, and to a vapour pressure the boiling point where that is measured."""
    is_salt = subjects.batch.description.is_salt[table["compound"].to_numpy(np.int64)]
    salts, difficulty = law.salts or law.molecules, law.difficulty(table["value"].to_numpy(float))
    factor = table["source"].map(HANDBOOKS).astype(float).fillna(1)
    table = table.assign(
        point_deviation=np.where(is_salt, salts.point, law.molecules.point) * difficulty,
        source_deviation=np.where(is_salt, salts.source, law.molecules.source)
        * difficulty
        * factor,
    )
    if not law.starts_at_boiling_point:
        return table
    compounds = np.intersect1d(table["compound"], np.flatnonzero(subjects.boiling_is_measured))
    boiling = pd.DataFrame({"compound": compounds.astype(np.int64)}).assign(
        source=BOILING_POINT,
        temperature_K=subjects.known.boiling_K[compounds.astype(np.int64)],
        value=ATMOSPHERE_MPA,
        point_deviation=law.molecules.point,
        source_deviation=_BOILING_DEVIATION,
    )
    return pd.concat([table, boiling], ignore_index=True)
