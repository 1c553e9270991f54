"""Mixing in sets without tables of pairs: one sum over all groups, plus their interactions."""

from itertools import combinations, groupby

import numpy as np

from gcpredict.arrays import Floats, Number
from gcpredict.engine.results import Results
from gcpredict.model import interactions, mlir, sized
from gcpredict.prediction import miscibility, pure
from gcpredict.prediction.checks import Check
from gcpredict.prediction.components import Blend
from gcpredict.prediction.compounds import NO_INTERACTION, Catalogue
from gcpredict.prediction.mixed import Mixed
from gcpredict.sets.parameter_set import Interaction, pair_key

_PAIRS = Interaction._fields.index("pairs")
# An interaction matters when its two characters meet over this much of the mixture.
_NOTABLE_CONTACT = 0.02
# What remains of the groups' doubt for a measured pair, and that of mixture measurements as such.
_MEASURED_SHARE = 0.2
_MEASURED_HALF_WIDTH = 5e-3


def mix(results: Results, catalogue: Catalogue, blend: Blend) -> Mixed:
    temperature_K, pressure_MPa = results.columns["temperature_K"], results.columns["pressure_MPa"]
    shares, columns = blend.bulk_fractions(), blend.solved.columns
    contacts = interactions.new_contacts(blend.mixture, shares, columns.shares)
    level, slope, of_mixing = _mixing(catalogue, blend, contacts)

    def liquid_at(temperature_K: Number) -> mlir.Liquid:
        plain = blend.liquid(catalogue.method, temperature_K)
        swelling = 1 + level + slope * sized.reduced_temperature(temperature_K)
        return plain._replace(n=plain.n * swelling)

    liquid, slopes = liquid_at(temperature_K), mlir.slopes_of(liquid_at, temperature_K)
    molar_density = mlir.molar_density(liquid, temperature_K, pressure_MPa)
    response = mlir.response(liquid, slopes, temperature_K, molar_density)
    molar_mass, state = blend.molar_mass_g_mol(), (temperature_K, pressure_MPa)
    results.fill(**pure.equation_values(liquid, response, molar_density, molar_mass, *state))

    volumes = blend.volumes_L_mol()
    of_parts = blend.total(volumes * blend.half_widths()) / blend.total(volumes)
    is_unfitted = catalogue.interactions[contacts.pair, _PAIRS] == 0
    unfitted = np.abs(contacts.amounts[:, 0]) * is_unfitted
    found = [
        miscibility.by_rule_of_thumb(blend.mixture, shares, columns),
        Check(
            "unfitted_interaction",
            np.bincount(contacts.mixture, unfitted, len(results)) > _NOTABLE_CONTACT,
            lambda _: "No mixture in the fit brings these groups together.",
        ),
    ]
    never = np.zeros(len(shares), bool)
    return Mixed(np.hypot(of_parts, of_mixing), found, np.full(len(shares), np.inf), never, never)


def _mixing(catalogue: Catalogue, blend: Blend, contacts: interactions.Contacts) -> Floats:
    """Three rows: the excess size, its slope in τ, and the half-width that mixing adds.

    A pair that has been measured refines what its groups give, and narrows its share of the doubt.
    """
    parameter_set = catalogue.parameter_set
    mixedness = 1 - blend.total(blend.bulk_fractions() ** 2)
    pairs, names = _anchored_pairs(blend)
    rows = [parameter_set.interactions.get(name, NO_INTERACTION) for name in names]
    own = np.array(rows).reshape(len(rows), len(NO_INTERACTION))
    excess = interactions.excess_size(contacts, catalogue.interactions, len(mixedness))
    excess += interactions.excess_size(pairs, own, len(mixedness))

    # Zero for a pure liquid; largest where unlike groups meet that no measured pair has.
    pairs_fitted = catalogue.interactions[contacts.pair, _PAIRS]
    amount = np.abs(contacts.amounts[:, 0]) * (1 + 4 / np.sqrt(1 + pairs_fitted))
    risk = 0.3 * mixedness + np.bincount(contacts.mixture, amount, len(mixedness))
    is_measured = own[:, _PAIRS] > 0
    measured = np.bincount(pairs.mixture, 2 * pairs.amounts[:, 0] * is_measured, len(mixedness))
    unmeasured_share = 1 - np.divide(measured, np.maximum(mixedness, 1e-12))
    half_width = (
        parameter_set.constant("mixing half-width", 0.05)
        * risk
        * (_MEASURED_SHARE + (1 - _MEASURED_SHARE) * unmeasured_share)
    )
    return np.vstack([excess, np.hypot(half_width, _MEASURED_HALF_WIDTH * measured)])


def _anchored_pairs(blend: Blend) -> tuple[interactions.Contacts, list[str]]:
    """Each two anchored components that meet, and the names that `pair` counts through."""
    parts = sorted(
        (int(mixture), compound.anchor_key, float(fraction))
        for mixture, compound, fraction in zip(
            blend.mixture, blend.solved.compounds, blend.bulk_fractions(), strict=True
        )
        if compound.anchor_key
    )
    pairs = [
        pair for _, own in groupby(parts, lambda part: part[0]) for pair in combinations(own, 2)
    ]
    first, second = (np.array([pair[side][2] for pair in pairs]) for side in (0, 1))
    contacts = interactions.Contacts(
        np.array([pair[0][0] for pair in pairs], np.int64),
        np.arange(len(pairs)),
        interactions.pair_amounts(first, second),
    )
    return contacts, [pair_key(a[1], b[1]) for a, b in pairs]
