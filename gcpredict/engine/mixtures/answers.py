"""The results for mixtures."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np

from gcpredict.arrays import Floats, value_at
from gcpredict.composition import Composition, Loadings
from gcpredict.engine.mixtures.contents import Contents, contents_of
from gcpredict.engine.mixtures.lineup import TRACE
from gcpredict.engine.mixtures.mixer import Mixer
from gcpredict.engine.mixtures.mixing import ideal_volumes_L_mol
from gcpredict.engine.mixtures.model import MixtureState
from gcpredict.engine.mixtures.stacks import Stack, stacks_of
from gcpredict.engine.properties.mixed import fill_mixed_properties
from gcpredict.engine.properties.solved import fill_solved
from gcpredict.engine.pure import liquid
from gcpredict.engine.pure.answers import answer_compounds
from gcpredict.engine.results import Group, Results, gathered
from gcpredict.engine.trust import mixture_flags
from gcpredict.errors import GCPredictError


def answer_mixtures(
    mixer: Mixer, compositions: Sequence[Composition], temperature_K: Floats, pressure_MPa: Floats
) -> Results:
    """For compositions in any scale but molarity."""
    distinct = dict.fromkeys(compositions)
    if len(distinct) > 1:  # reading them together is much quicker
        mixer.catalogue.compounds(text for each in distinct for text in each.smiles)
    found = {each: contents_of(mixer, each) for each in distinct}
    every = [found[composition] for composition in compositions]
    contents = {row: own for row, own in enumerate(every) if isinstance(own, Contents)}

    def alone(rows: list[int], *state: Floats) -> Results:
        texts = [text for row in rows for text in contents[row].liquids]
        part = answer_compounds(mixer.catalogue, texts, *state)
        part.fill(excess_volume_cm3_mol=0 * part.number("density_kg_m3"))
        return part

    mixed = {row: own for row, own in contents.items() if own.loads or len(own.liquids) > 1}
    groups: list[Group] = [
        (stack.rows, partial(_answer, stack)) for stack in stacks_of(mixer, mixed)
    ]
    if rows := [row for row in contents if row not in mixed]:
        groups.append((rows, partial(alone, rows)))
    results = gathered(temperature_K, pressure_MPa, groups)
    _describe_as_given(results, compositions, every)
    if salted := {row: own for row, own in contents.items() if own.reacted.sentence}:
        _put_as_given(results, mixer, salted)
    return results


def _describe_as_given(
    results: Results, compositions: Sequence[Composition], every: list[Contents | GCPredictError]
) -> None:
    smiles, fractions = results.columns["canonical_smiles"], results.columns["mole_fractions"]
    for row, own in enumerate(every):
        if isinstance(own, GCPredictError):
            results.refuse(row, own)
        else:
            smiles[row], fractions[row] = own.canonical_smiles, own.mole_fractions
    for place, field in enumerate(Loadings._fields):
        results.columns[field][:] = [each.loadings[place] for each in compositions]


def _answer(stack: Stack, temperature_K: Floats, pressure_MPa: Floats) -> Results:
    results, model = Results(temperature_K, pressure_MPa), stack.model
    solved = model.solve(stack.mole_fractions, stack.loads, *results.state)
    mixed = solved.mixed
    fill_solved(
        results,
        solved.isotherm,
        1 / mixed.volume_L_mol,
        solved.molar_mass_g_mol,
        mixed.compressibility_per_MPa,
        mixed.expansion_per_K,
        mixed.half_width,
    )
    if not solved.solutes:  # which have no volume of their own to exceed
        ideal = sum(ideal_volumes_L_mol(solved.blend, solved.parts))
        results.fill(excess_volume_cm3_mol=1000 * (mixed.volume_L_mol - ideal))
    of_properties = fill_mixed_properties(model, solved, results)
    results.refuse_where(mixture_flags.refusals(model, solved))
    results.check(mixture_flags.checks(model, solved))
    _describe(results, stack, solved)
    results.check(of_properties)
    return results


def _describe(results: Results, stack: Stack, solved: MixtureState) -> None:
    """Each row's groups and basis, and what holds of its components at any state."""
    columns = results.columns
    for row, components in enumerate(stack.components):
        groups, basis = defaultdict[str, float](float), "anchored"
        for component, x, share, seen in zip(
            components, *solved.blend[:2], solved.mixed.seen, strict=True
        ):
            compound, fraction = component.compound, value_at(x, row)
            for name, count in (compound.groups or {}).items():
                groups[name] += fraction * count
            if value_at(share, row) <= TRACE or row in results.errors:
                continue
            if compound.basis != "anchored" and not value_at(seen.is_anchored, row):
                basis = str(compound.basis)
            for finding in compound.findings:
                is_settled = finding.flag in mixture_flags.SETTLED_BY_DATA
                if not (is_settled and value_at(seen.is_within_data, row)):
                    results.add(row, mixture_flags.naming(component, finding))
        columns["groups"][row] = {name: round(groups[name], 10) for name in sorted(groups)}
        if row not in results.errors:
            columns["basis"][row] = basis


def _put_as_given(results: Results, mixer: Mixer, salted: dict[int, Contents]) -> None:
    """Molar quantities are for a mol of the components as given, whatever they have become."""
    columns, rows = results.columns, list(salted)
    moles = np.array([own.moles for own in salted.values()])
    widths = np.array([own.reacted.half_width for own in salted.values()])
    owners, texts, fractions = zip(
        *((row, *each) for row, own in salted.items() for each in own.given.items()), strict=True
    )
    state = (columns[name][list(owners)] for name in ("temperature_K", "pressure_MPa"))
    own = liquid.molar_density_mol_L(mixer.catalogue.method, mixer.catalogue.table(texts), *state)
    ideal = np.bincount(owners, np.array(fractions) / own)[rows]
    ideal[[bool(own.loads) for own in salted.values()]] = np.nan
    columns["molar_density_mol_L"][rows] /= moles
    columns["molar_mass_g_mol"][rows] *= moles
    columns["n"][rows] *= moles
    columns["excess_volume_cm3_mol"][rows] = 1000 * (
        1 / columns["molar_density_mol_L"][rows] - ideal
    )
    columns["uncertainty_kg_m3"][rows] = np.hypot(
        columns["uncertainty_kg_m3"][rows], widths * columns["density_kg_m3"][rows]
    )
    for row, contents in salted.items():
        if 1 - contents.moles > TRACE:  # the mol of salt
            results.warn(row, "protic_ionic_liquid", contents.reacted.sentence)
