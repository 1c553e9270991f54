"""Mixing in sets with tables of pairs: the components' volumes, and an excess for each two."""

from collections.abc import Iterator, Sequence

from gcpredict.arrays import Number, dot, root_sum_square, slope_of, stepped
from gcpredict.engine.mixtures.lineup import Blend, Lineup
from gcpredict.engine.mixtures.mixing import Mixed
from gcpredict.engine.mixtures.pair_states import (
    PairParameters,
    PairState,
    parameters_of,
    states_of,
)
from gcpredict.engine.mixtures.pairs import PairTable
from gcpredict.engine.pure import liquid
from gcpredict.engine.pure.method import Method
from gcpredict.engine.trust import pair_flags
from gcpredict.engine.trust.pair_uncertainty import PairUncertainty, distance_from_data


class PairMixing:
    def __init__(self, method: Method, lineup: Lineup, tables: Sequence[PairTable]) -> None:
        self._method, self._lineup = method, lineup
        self.pairs = parameters_of(lineup, tables) if tables else []
        self.uncertainty = PairUncertainty(lineup)

    def volume_L_mol(self, blend: Blend, temperature_K: Number, pressure_MPa: Number) -> Number:
        state = temperature_K, pressure_MPa
        own = [1 / liquid.molar_density_mol_L(self._method, t, *state) for t in self._lineup.tables]
        return self._volume(blend, states_of(self.pairs, blend), own, *state)

    def mix(self, blend: Blend, parts: Sequence[liquid.PureState]) -> Mixed:
        temperature_K, pressure_MPa = state = parts[0].temperature_K, parts[0].pressure_MPa
        pairs, own = states_of(self.pairs, blend), [1 / each.molar_density_mol_L for each in parts]
        warmed, pressed = [], []
        for volume, part in zip(own, parts, strict=True):
            warmed.append(stepped(volume, volume * part.response.expansion_per_K))
            pressed.append(stepped(volume, -volume * part.response.compressibility_per_MPa))
        volume = self._volume(blend, pairs, own, *state)
        by_kelvin = self._volume(blend, pairs, warmed, stepped(temperature_K), pressure_MPa)
        by_megapascal = self._volume(blend, pairs, pressed, temperature_K, stepped(pressure_MPa))

        distances = [distance_from_data(each, *state) for each in pairs]
        widths = self.uncertainty.half_widths(blend, parts, pairs, distances)
        return Mixed(
            volume,
            slope_of(by_kelvin) / volume,
            -slope_of(by_megapascal) / volume,
            dot(blend.mole_fractions, [each.isotherm.n for each in parts]),
            root_sum_square(*widths),
            widths.unmeasured,
            [
                pair_flags.splitting(self._lineup, pairs, distances, temperature_K),
                pair_flags.unlike_any_measured(pairs),
            ],
            pair_flags.seen_in_solution(self.uncertainty.is_known_dissolved, pairs, distances),
        )

    def excesses(
        self, blend: Blend, volumes_L_mol: Sequence[Number], *state: Number
    ) -> Iterator[tuple[PairParameters, Number]]:
        """The relative change of the volume by each pair, from the liquids' own volumes."""
        free_volumes = self._lineup.free_volumes(volumes_L_mol)
        for each in states_of(self.pairs, blend):
            yield each.pair, dot(each.pair.constants, each.factors(free_volumes, *state))

    def _volume(
        self,
        blend: Blend,
        pairs: Sequence[PairState],
        volumes_L_mol: Sequence[Number],
        temperature_K: Number,
        pressure_MPa: Number,
    ) -> Number:
        free_volumes = self._lineup.free_volumes(volumes_L_mol)
        swelling: Number = 1.0
        for each in pairs:
            factors = each.factors(free_volumes, temperature_K, pressure_MPa)
            swelling = swelling + each.pair.total(dot(each.pair.constants, factors))
        return swelling * dot(blend.mole_fractions, volumes_L_mol)
