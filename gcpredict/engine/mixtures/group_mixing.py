"""Mixing in sets without tables of pairs: one sum over all groups, plus their interactions."""

from collections.abc import Sequence
from functools import partial
from itertools import combinations
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import (
    Number,
    Truth,
    blanked,
    dot,
    is_anywhere,
    is_nan,
    magnitude,
    maximum,
    root_sum_square,
)
from gcpredict.engine.mixtures import miscibility
from gcpredict.engine.mixtures.components import Component
from gcpredict.engine.mixtures.lineup import Blend, Lineup
from gcpredict.engine.mixtures.mixing import Mixed, SeenInSolution, ideal_volumes_L_mol
from gcpredict.engine.pure import liquid
from gcpredict.engine.pure.method import Method
from gcpredict.engine.trust.pair_flags import NOTABLE_CONTACT, UNFITTED
from gcpredict.findings import Check
from gcpredict.groups.atom_classes import CHARACTERS
from gcpredict.model import interactions, mlir, sized
from gcpredict.sets.parameter_set import Interaction, ParameterSet, pair_key

_NO_INTERACTION = Interaction(0.0, 0.0, 0.0, 0.0, 0)
# What remains of the groups' half-width for a measured pair, and that of its measurements.
_MEASURED_SHARE = 0.2
_MEASURED_HALF_WIDTH = 5e-3


class _Excess(NamedTuple):
    """The relative change of the size, and what bears on its uncertainty."""

    level: Number
    slope: Number  # in τ
    risk: Number  # largest where unlike groups meet that no measured pair has
    unfitted: Number  # the contact of such groups
    measured: Number  # the contact of compounds that were measured together


class GroupMixing:
    def __init__(self, method: Method, lineup: Lineup, parameter_set: ParameterSet) -> None:
        self._method, self._lineup, self._set = method, lineup, parameter_set
        by_character = zip(*(table.character_shares for table in lineup.tables), strict=True)
        present = [
            (name, shares)
            for name, shares in zip(CHARACTERS, by_character, strict=True)
            if any(is_anywhere(share > 0) for share in shares)
        ]
        self._characters = [
            (firsts, seconds, self._row(interactions.pair_name(first, second)))
            for (first, firsts), (second, seconds) in combinations(present, 2)
        ]
        own = [
            (i, j, lineup.by_row([self._own(each[i], each[j]) for each in lineup.lists]))
            for i, j in combinations(range(lineup.count), 2)
        ]
        self._measured = [(i, j, Interaction(*row)) for i, j, row in own if np.any(row)]

    def volume_L_mol(self, blend: Blend, temperature_K: Number, pressure_MPa: Number) -> Number:
        state = temperature_K, pressure_MPa
        own = sum(liquid.molar_density_mol_L(self._method, t, *state) for t in self._lineup.tables)
        isotherm = self._isotherm(blend, self._excess(blend), temperature_K)
        return blanked(1 / mlir.molar_density(isotherm, *state), is_nan(own))

    def mix(self, blend: Blend, parts: Sequence[liquid.PureState]) -> Mixed:
        temperature_K, excess = parts[0].temperature_K, self._excess(blend)
        isotherm_at = partial(self._isotherm, blend, excess)
        isotherm, slopes = isotherm_at(temperature_K), mlir.slopes_of(isotherm_at, temperature_K)
        density = mlir.molar_density(isotherm, temperature_K, parts[0].pressure_MPa)
        response = mlir.response(isotherm, slopes, temperature_K, density)

        volumes = ideal_volumes_L_mol(blend, parts)
        of_parts = dot(volumes, [part.half_width for part in parts]) / sum(volumes)
        mixedness = 1 - dot(blend.volume_shares, blend.volume_shares)
        unmeasured = 1 - excess.measured / maximum(mixedness, 1e-12)
        of_groups = (
            self._set.constant("mixing half-width", 0.05)
            * (0.3 * mixedness + excess.risk)
            * (_MEASURED_SHARE + (1 - _MEASURED_SHARE) * unmeasured)
        )
        return Mixed(
            1 / density,
            response.expansion_per_K,
            response.compressibility_per_MPa,
            isotherm.n,
            root_sum_square(of_parts, of_groups, _MEASURED_HALF_WIDTH * excess.measured),
            of_groups,
            [
                self._splitting(blend),
                Check("unfitted_interaction", excess.unfitted > NOTABLE_CONTACT, UNFITTED),
            ],
            [SeenInSolution()] * len(parts),
        )

    def _row(self, name: str) -> Interaction:
        return self._set.interactions.get(name, _NO_INTERACTION)

    def _own(self, one: Component, other: Component) -> Interaction:
        """What a measured pair of anchored compounds adds to its groups' interactions."""
        first, second = one.compound.anchor_key, other.compound.anchor_key
        if first is None or second is None:
            return _NO_INTERACTION
        row = self._row(pair_key(*sorted((first, second))))
        return row if first <= second else row._replace(asymmetry=-row.asymmetry)

    def _excess(self, blend: Blend) -> _Excess:
        shares, found = blend.volume_shares, [_Excess(0.0, 0.0, 0.0, 0.0, 0.0)]
        for firsts, seconds, row in self._characters:
            contact = interactions.new_contact(shares, firsts, seconds)
            level, slope, size = (
                dot(contact, row),
                contact[0] * row.temperature_slope,
                magnitude(contact[0]),
            )
            risk = size * (1 + 4 / (1 + row.pairs) ** 0.5)
            found.append(_Excess(level, slope, risk, size * (row.pairs == 0), 0.0))
        for i, j, row in self._measured:
            own = interactions.contact(shares[i], shares[j])
            slope, measured = own[0] * row.temperature_slope, 2 * own[0] * (row.pairs > 0)
            found.append(_Excess(dot(own, row), slope, 0.0, 0.0, measured))
        return _Excess(*map(sum, zip(*found, strict=True)))

    def _isotherm(self, blend: Blend, excess: _Excess, temperature_K: Number) -> mlir.Liquid:
        totals = (self._method.totals(table.sums, temperature_K) for table in self._lineup.tables)
        mixed = [dot(blend.mole_fractions, each) for each in zip(*totals, strict=True)]
        plain = self._method.liquid(mixed, temperature_K)
        swelling = 1 + excess.level + excess.slope * sized.reduced_temperature(temperature_K)
        return plain._replace(n=plain.n * swelling)

    def _splitting(self, blend: Blend) -> Check:
        """By the rule of thumb alone, since the set was fitted to no pairs that split."""
        lineup = self._lineup
        by_rule = lineup.by_row(
            [np.stack([c.repulsions for c in each], -1) for each in lineup.lists]
        )
        applies: Truth = False
        for sides in by_rule:
            one, other = (dot(blend.volume_shares, side) > miscibility.DISSOLVES for side in sides)
            applies = applies | (one & other)
        sentence = f"These liquids may not mix. {miscibility.ONE_PHASE_VALUE}"
        return Check("may_not_mix", applies, sentence)
