"""Assembles the ten-group set: the published constants, with an interval and phase limits."""

from collections.abc import Mapping
from dataclasses import replace

from gcpredict.fitting import phase_limits, scoring
from gcpredict.fitting.data import FitData
from gcpredict.groups.batch import read_batch
from gcpredict.groups.ten_groups import count_ten_groups, resembles_basic_compounds, ten_group_of
from gcpredict.parameter_set import BasicCompound, Constant, ParameterSet
from gcpredict.prediction.compounds import catalogue_of


def ten_group_set(
    basic: Mapping[str, BasicCompound], data: FitData, general: ParameterSet
) -> ParameterSet:
    """The densities only set the interval. The phase terms are those of `general` that apply."""
    bare = ParameterSet("published", basic_compounds=basic)
    points = scoring.predicted(bare, scoring.within_measure(data.densities), structure_only=True)
    errors = scoring.by_compound(points)["error"].dropna()
    grouping = read_batch(list(errors.index)).grouping
    is_familiar = resembles_basic_compounds(
        grouping, count_ten_groups(grouping, ten_group_of(grouping))
    )
    constants = {
        f"half-width, {kind}": Constant(round(float(errors[held].quantile(0.95)), 3))
        for kind, held in (("familiar", is_familiar), ("other", ~is_familiar))
    }

    limits = phase_limits.measured_limits(data.phase_limits)
    found = catalogue_of(bare).compounds(limits.index, structure_only=True)
    keys = [key for key, compound in found.items() if compound.error is None]
    covered = read_batch(keys)
    names = set(covered.description.terms.names)
    terms = {name: term for name, term in general.phase_terms.items() if name in names}
    with_terms = replace(bare, constants=constants, phase_terms=terms)
    return phase_limits.with_shifts(with_terms, limits.loc[keys], covered)
