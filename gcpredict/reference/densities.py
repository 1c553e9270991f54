"""Predictions for one liquid metal, each state by the model that suits it."""

import numpy as np

from gcpredict.arrays import Bools, Floats
from gcpredict.engine.results import Results
from gcpredict.prediction.checks import Check, no_root_error
from gcpredict.prediction.pure import raise_flags
from gcpredict.reference import compressed, song_mason
from gcpredict.reference.answer import Refusal
from gcpredict.reference.metal import ROUNDING_K, Metal
from gcpredict.states import is_possible, state_error

MODELS = (song_mason.NAME, *compressed.MODELS)
_SUPERCOOLING = 0.9  # of the melting point


def predict_metal(
    metal: Metal, temperature_K: Floats, pressure_MPa: Floats, model: str | None
) -> Results:
    results = Results(temperature_K, pressure_MPa)
    needs_psp = _needs_psp(metal, temperature_K, pressure_MPa)
    for default, applies in ((song_mason.NAME, ~needs_psp), ("psp", needs_psp)):
        if len(rows := np.flatnonzero(applies)):
            part = _described(metal, temperature_K[rows], pressure_MPa[rows])
            with np.errstate(all="ignore"):  # refused states may overflow
                _answer(part, metal, model or default)
            results.place(rows, part)
    return results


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


def _answer(results: Results, metal: Metal, model: str) -> None:
    columns = results.columns
    temperature_K, _ = state = columns["temperature_K"], columns["pressure_MPa"]
    if model != song_mason.NAME and metal.symbol not in compressed.METALS:
        for row in range(len(results)):
            results.refuse(row, compressed.other_metal_error(model, metal))
        return
    answer = (
        song_mason.answer(metal, *state)
        if model == song_mason.NAME
        else compressed.answer(metal, *state, model)
    )
    density = answer.molar_density_mol_L * metal.molar_mass_g_mol
    columns["basis"].fill(model)
    columns["message"].fill(song_mason.remark(metal))
    results.fill(
        density_kg_m3=density,
        molar_density_mol_L=answer.molar_density_mol_L,
        uncertainty_kg_m3=answer.relative_half_width * density,
        **answer.derivatives,
    )
    refusals = [
        Refusal(~is_possible(*state), lambda row: state_error(*(x[row] for x in state))),
        *metal.no_liquid(*state, _SUPERCOOLING * metal.melting_point_K),
        *answer.refusals,
        Refusal(np.isnan(density), lambda row: no_root_error(*(x[row] for x in state))),
    ]
    for applies, error in refusals:
        for row in applies.nonzero()[0].tolist():
            if row not in results.errors:
                results.refuse(row, error(row))
    supercooled = Check(
        "may_be_solid",
        temperature_K < metal.melting_point_K - ROUNDING_K,
        lambda _: (
            f"It may be solid: the melting point is {metal.melting_point_K:g} K. "
            "The value is for the supercooled liquid."
        ),
    )
    raise_flags(results, [metal.boiling_check(*state), supercooled, *answer.checks])
