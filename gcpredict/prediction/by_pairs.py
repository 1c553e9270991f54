"""Mixing in sets with tables of pairs: the components' volumes, an excess, and any bound CO2."""

import numpy as np

from gcpredict.arrays import Bools, Floats, Number
from gcpredict.engine.results import Results
from gcpredict.model import carbon_dioxide, excess, mlir
from gcpredict.prediction import loading, miscibility, pair_doubts
from gcpredict.prediction.checks import Check
from gcpredict.prediction.compounds import Catalogue
from gcpredict.prediction.miscibility import TRACE
from gcpredict.prediction.mixed import Mixed
from gcpredict.prediction.pairing import Pairing
from gcpredict.prediction.recipes import WIDTH_TERMS

_STEP = 1e-20  # a complex step gives a derivative to the last digit
_NOTABLE_CONTACT = 0.02
_LEAST_SUPPORT = np.log(0.3 + 1.0)  # all measured pairs together are as like it as one would be
# A wider stretch without a measurement may be where the pair splits.
WIDEST_ONE_PHASE_GAP = 0.35
_SAME_TEMPERATURE_K = 3.0
_MAIN_SOLVENT = 0.3
_NEAR_DATA = 0.3


def mix(results: Results, catalogue: Catalogue, pairing: Pairing, co2: Floats) -> Mixed:
    """`co2` is in mol for each mol of a mixture."""
    blend = pairing.blend
    temperature_K, pressure_MPa = results.columns["temperature_K"], results.columns["pressure_MPa"]
    binding = loading.binding_of(catalogue.parameter_set, pairing, co2) if co2.any() else None
    volumes = 1 / blend.of_parts("molar_density_mol_L")

    def volume_at(volumes: Number, temperature_K: Number, pressure_MPa: Number) -> Number:
        solvent = pairing.volume_L_mol(volumes, temperature_K, pressure_MPa)
        return solvent + binding.volume_L_mol(temperature_K) if binding else solvent

    volume = volume_at(volumes, temperature_K, pressure_MPa)
    warmed = volumes * (1 + 1j * _STEP * blend.of_parts("thermal_expansion_per_K"))
    pressed = volumes * (1 - 1j * _STEP * blend.of_parts("isothermal_compressibility_per_MPa"))
    expansion = volume_at(warmed, temperature_K + 1j * _STEP, pressure_MPa).imag / _STEP / volume
    compression = (
        -volume_at(pressed, temperature_K, pressure_MPa + 1j * _STEP).imag / _STEP / volume
    )
    molar_mass = blend.molar_mass_g_mol() + co2 * carbon_dioxide.MOLAR_MASS_G_MOL
    # Am and Bm are the mixing rule's, and n is the size with which they give this density.
    plain = blend.liquid(catalogue.method, temperature_K)
    size = plain.n * mlir.molar_density(plain, temperature_K, pressure_MPa) * volume
    results.fill(
        density_kg_m3=molar_mass / volume,
        molar_density_mol_L=1 / volume,
        molar_mass_g_mol=molar_mass,
        isothermal_compressibility_per_MPa=compression,
        thermal_expansion_per_K=expansion,
        thermal_pressure_MPa_K=expansion / compression,
        internal_pressure_MPa=temperature_K * expansion / compression - pressure_MPa,
        Am=plain.Am,
        Bm=plain.Bm,
        n=size,
    )

    half_width = np.hypot(*pair_doubts.doubts_of(pairing))
    found = [_splitting(pairing), _unlike_any_measured(pairing)]
    if binding:
        half_width = np.hypot(half_width, binding.half_width_L_mol() / volume)
        found += binding.checks()
    return Mixed(half_width, found, *_evidence(pairing))


def _splitting(pairing: Pairing) -> Check:
    pairs, temperature_K = pairing.pairs, pairing.state("temperature_K")
    data, share = pairs.evidence, (1 + pairing.lean) / 2
    coldest_K, warmest_K = pairs.split.T
    is_known = np.isfinite(coldest_K)
    # Where a density was measured there was one phase, and so there is between that and purity.
    low, high, gap = data("min_share"), data("max_share"), data("gap_to") - data("gap_from")
    is_wide = gap > WIDEST_ONE_PHASE_GAP
    is_seen_whole = (
        (pair_doubts.distance_from_data(pairing).kelvins <= _SAME_TEMPERATURE_K)
        & ((share >= low - TRACE) | (low < WIDEST_ONE_PHASE_GAP / 2))
        & ((share <= high + TRACE) | (high > 1 - WIDEST_ONE_PHASE_GAP / 2))
        & ~(is_wide & (share > data("gap_from") + TRACE) & (share < data("gap_to") - TRACE))
    )
    is_seen_split = (temperature_K >= coldest_K - 1) & (temperature_K <= warmest_K + 1)
    is_disputed = is_seen_split & ~is_wide & (high - low > 1 - WIDEST_ONE_PHASE_GAP)
    splits = (is_known | (pairs.splitting > 0)) & (~is_seen_whole | is_disputed)
    splits &= np.minimum(*pairing.two_shares()) > TRACE
    culprits = np.flatnonzero(splits)
    culprit_of = dict(zip(pairing.mixture[culprits].tolist(), culprits.tolist(), strict=True))

    def sentence(row: int) -> str:
        pair = culprit_of[row]
        two = (pairing.ingredients[part[pair]].smiles for part in (pairs.first, pairs.second))
        return miscibility.sentence(*two, *pairs.split[pair].tolist())

    return Check("may_not_mix", pairing.total(splits * 1.0) > 0, sentence)


def _unlike_any_measured(pairing: Pairing) -> Check:
    pairs, (first, second) = pairing.pairs, pairing.two_shares()
    is_alone = pairs.width_terms[:, WIDTH_TERMS.index("support")] < _LEAST_SUPPORT
    is_alone &= np.isnan(pairs.evidence("points"))
    return Check(
        "unfitted_interaction",
        pairing.total(is_alone * first * second) > _NOTABLE_CONTACT,
        lambda _: "No mixture in the fit is like this one.",
    )


def _evidence(pairing: Pairing) -> tuple[Floats, Bools, Bools]:
    """For each component, from the measured pairs that it makes with its main solvents."""
    pairs, (first, second) = pairing.pairs, pairing.two_shares()
    melts_below_K = np.full(len(pairing.shares), np.inf)
    is_within_data = np.zeros(len(pairing.shares), bool)
    is_anchored = np.array([each.solute_half_width is not None for each in pairing.ingredients])
    is_near = pair_doubts.doubt_of_pairs(pairing) < _NEAR_DATA
    for part, share, other, name in (
        (pairs.first, first, second, "first_melts_below_K"),
        (pairs.second, second, first, "second_melts_below_K"),
    ):
        is_solvent = excess.dissolved(share, other) > _MAIN_SOLVENT
        np.fmin.at(melts_below_K, part[is_solvent], pairs.evidence(name)[is_solvent])
        is_anchored[part[is_solvent & np.isfinite(pairs.evidence("points"))]] = True
        is_within_data[part[is_solvent & is_near]] = True
    return melts_below_K, is_anchored, is_within_data
