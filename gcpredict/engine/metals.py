"""The results for liquid metals, each state by the reference model that suits it."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np

from gcpredict.arrays import Bools, Floats
from gcpredict.composition import Composition, Substance, texts_of
from gcpredict.engine.options import Options
from gcpredict.engine.properties.pure import withhold_from_metal
from gcpredict.engine.pure.liquid_range import no_root_error
from gcpredict.engine.results import Group, Results, gathered
from gcpredict.errors import GCPredictError
from gcpredict.findings import REMARK, Check, Refusal
from gcpredict.reference import compressed, song_mason
from gcpredict.reference.inputs import model_named
from gcpredict.reference.metal import Metal, mixture_error, read_metal
from gcpredict.states import impossible_states
from gcpredict.structures.metal_atoms import metal_atoms
from gcpredict.structures.smiles import written_as_smiles

MODELS = (song_mason.NAME, *compressed.MODELS)
_SUPERCOOLING = 0.9  # of the melting point


def model_for_metals(name: str) -> str:
    return model_named(name, MODELS)


def answer_metals(
    options: Options, substances: Sequence[Substance], temperature_K: Floats, pressure_MPa: Floats
) -> Results:
    """For substances that are a metal, or have one among their components."""
    rows_of = defaultdict[Substance, list[int]](list)
    for row, substance in enumerate(substances):
        rows_of[substance].append(row)
    groups: list[Group] = []
    errors: dict[int, GCPredictError] = {}
    for substance, rows in rows_of.items():
        try:
            metal = _pure_metal(substance)
        except GCPredictError as error:
            errors |= dict.fromkeys(rows, error)
            continue
        needs_psp = _needs_psp(metal, temperature_K[rows], pressure_MPa[rows])
        for default, applies in ((song_mason.NAME, ~needs_psp), ("psp", needs_psp)):
            if own := np.array(rows)[applies].tolist():
                groups.append((own, partial(_answer, metal, options.model or default)))
    results = gathered(temperature_K, pressure_MPa, groups)
    for row, substance in enumerate(substances):
        if row in errors:
            results.refuse(row, errors[row])
        elif isinstance(substance, Composition):
            results.columns["mole_fractions"][row] = substance.amounts
    withhold_from_metal(results, options.properties)
    return results


def _pure_metal(substance: Substance) -> Metal:
    components = texts_of(substance)
    typed = next(text for text in components if metal_atoms(written_as_smiles(text)))
    is_loaded = isinstance(substance, Composition) and any(substance.loadings)
    if len(components) == 1 and not is_loaded and (metal := read_metal(written_as_smiles(typed))):
        return metal
    raise mixture_error(typed)


def _needs_psp(metal: Metal, temperature_K: Floats, pressure_MPa: Floats) -> Bools:
    is_warm = temperature_K >= compressed.MIN_TEMPERATURE_K
    return (metal.symbol in compressed.METALS) & (
        (is_warm & (pressure_MPa > song_mason.NEAR_ATMOSPHERIC_MPA))
        | (pressure_MPa > song_mason.MAX_PRESSURE_MPA)
        | metal.is_past_boiling_point(temperature_K)
    )


def _described(metal: Metal, temperature_K: Floats, pressure_MPa: Floats) -> Results:
    results = Results(temperature_K, pressure_MPa)
    limits = ("melting_point_K", "boiling_point_K")
    for name in ("canonical_smiles", "molar_mass_g_mol", "critical_temperature_K", *limits):
        results.columns[name].fill(getattr(metal, name))
    # They were measured for the natural mixture of isotopes.
    is_natural = metal.canonical_smiles == f"[{metal.symbol}]"
    results.columns["measured_limits"].fill(limits if is_natural else ())
    results.columns["groups"].fill({})
    return results


def _answer(metal: Metal, model: str, temperature_K: Floats, pressure_MPa: Floats) -> Results:
    state = temperature_K, pressure_MPa
    results = _described(metal, *state)
    if model == song_mason.NAME:
        answer = song_mason.answer(metal, *state)
    elif metal.symbol in compressed.METALS:
        answer = compressed.answer(metal, *state, model)
    else:
        results.refuse_where([Refusal(True, lambda _: compressed.other_metal_error(model, metal))])
        return results
    density = answer.molar_density_mol_L * metal.molar_mass_g_mol
    results.columns["basis"].fill(model)
    results.fill(
        density_kg_m3=density,
        molar_density_mol_L=answer.molar_density_mol_L,
        uncertainty_kg_m3=answer.relative_half_width * density,
        **answer.derivatives,
    )
    results.refuse_where(
        [
            impossible_states(*state),
            *metal.no_liquid(*state, _SUPERCOOLING * metal.melting_point_K),
            *answer.refusals,
            Refusal(np.isnan(density), lambda at: no_root_error(at(temperature_K))),
        ]
    )
    origin = Check(REMARK, bool(remark := song_mason.remark(metal)), remark)
    supercooled = metal.melting_check(temperature_K)
    results.check([origin, metal.boiling_check(*state), supercooled, *answer.checks])
    return results
