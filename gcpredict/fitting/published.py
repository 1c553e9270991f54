"""Assembles the ten-group set: the published constants, with an interval and phase limits."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from gcpredict.chem.batch import read_batch
from gcpredict.fitting import phase_limits, scoring
from gcpredict.fitting.data import FitData
from gcpredict.parameter_set import BasicCompound, Constant, ParameterSet
from gcpredict.prediction.catalogue import catalogue_of


def ten_group_set(name: str, basic: Mapping[str, BasicCompound], data: FitData) -> ParameterSet:
    """The densities set the width of the interval only; no constant is fitted to them."""
    bare = ParameterSet(name, basic_compounds=basic)
    points = scoring.predicted(bare, scoring.within_measure(data.densities), structure_only=True)
    errors = scoring.by_compound(points)["error"].dropna()
    width = Constant(round(float(np.log(errors.quantile(0.95))), 3))
    with_interval = replace(bare, constants={"log half-width": width})

    # The phase model is fitted to every compound, then cut down to those that the method covers.
    limits = phase_limits.measured_limits(data.phase_limits)
    terms = phase_limits.with_phase_model(bare, limits).phase_terms
    found = catalogue_of(bare).compounds(limits.index, structure_only=True)
    covered = read_batch([key for key, compound in found.items() if compound.error is None])
    needed = {name: terms[name] for name in covered.description.terms.names if name in terms}
    keys = [molecule.smiles for molecule in covered.molecules]
    return phase_limits.with_shifts(
        replace(with_interval, phase_terms=needed), limits.loc[keys], covered
    )
