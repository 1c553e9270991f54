"""The one mixture model: resolved once for a list of components, then plain arithmetic.

Its liquids mix by the set's rule, and each solute adds its mass and an apparent volume. Every
number that it takes may be one value or an array over the rows.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from gcpredict.arrays import Ints, Number, blanked, root_sum_square, slope_of, stepped
from gcpredict.engine.mixtures import reactions
from gcpredict.engine.mixtures.group_mixing import GroupMixing
from gcpredict.engine.mixtures.lineup import Blend, Components, Lineup
from gcpredict.engine.mixtures.mixing import Mixed, Mixing
from gcpredict.engine.mixtures.pair_mixing import PairMixing
from gcpredict.engine.mixtures.pairs import PairTable
from gcpredict.engine.mixtures.solutes import SOLUTES
from gcpredict.engine.mixtures.solutes.solute import Dissolved, Solute
from gcpredict.engine.pure import liquid
from gcpredict.engine.pure.catalogue import Catalogue
from gcpredict.findings import Refusal
from gcpredict.model import mlir

# By field of `Loadings`: the loading, and the mol of its carriers in a mol of the liquids.
Loads = Mapping[str, tuple[Number, Number]]


class System(NamedTuple):
    """Different liquids, in a fixed order so that the order given cannot matter."""

    components: Components
    meetings: tuple[reactions.Meeting, ...]
    pairs: PairTable | None  # if the set mixes by pairs, and there are any


class MixtureState(NamedTuple):
    """A mol of the liquids, with what is dissolved in them."""

    blend: Blend
    parts: list[liquid.PureState]
    solutes: list[Dissolved]
    mixed: Mixed  # with the solutes' volumes and findings
    molar_mass_g_mol: Number
    isotherm: mlir.Liquid


class MixtureModel:
    def __init__(
        self, catalogue: Catalogue, systems: Sequence[System], system_of_row: Ints | None = None
    ) -> None:
        """Several systems can share a model if they have as many liquids, and the same meetings."""
        self.catalogue, self.meetings = catalogue, systems[0].meetings
        self.lineup = Lineup([each.components for each in systems], system_of_row)
        self._solutes: dict[str, Solute] = {}
        self.mixing: Mixing
        if catalogue.parameter_set.mixes_by_pairs:
            tables = [each.pairs for each in systems if each.pairs]
            self.mixing = PairMixing(catalogue.method, self.lineup, tables)
        else:
            self.mixing = GroupMixing(catalogue.method, self.lineup, catalogue.parameter_set)

    def density_kg_m3(
        self,
        mole_fractions: Sequence[Number],
        loads: Loads,
        temperature_K: Number,
        pressure_MPa: Number,
    ) -> Number:
        """The first step of `solve` alone. NaN wherever that would lead to a refusal."""
        blend, state = self.lineup.blend(mole_fractions), (temperature_K, pressure_MPa)
        mass, volume = blend.molar_mass_g_mol, self.mixing.volume_L_mol(blend, *state)
        solutes = self.dissolved(blend, loads)
        for solute in solutes:
            mass, volume = mass + solute.mass_g, volume + solute.volume_cm3(*state) / 1000
        for refusal in self.refusals(blend, solutes):
            volume = blanked(volume, refusal.applies)
        return blanked(1 / volume * mass, volume <= 0)

    def solve(
        self,
        mole_fractions: Sequence[Number],
        loads: Loads,
        temperature_K: Number,
        pressure_MPa: Number,
    ) -> MixtureState:
        blend, state = self.lineup.blend(mole_fractions), (temperature_K, pressure_MPa)
        parts = [liquid.solve(self.catalogue.method, table, *state) for table in self.lineup.tables]
        mixed, mass = self.mixing.mix(blend, parts), blend.molar_mass_g_mol
        solutes = self.dissolved(blend, loads)
        for solute in solutes:
            mixed, mass = _with_solute(mixed, solute, *state), mass + solute.mass_g
        if self.meetings:
            widened = mixed.half_width + reactions.half_width(self.meetings, blend)
            mixed = mixed._replace(half_width=widened)
        # The isotherm that has both this density and this compressibility.
        density, RT = 1 / mixed.volume_L_mol, mlir.R * temperature_K
        modulus = 1 / (mixed.compressibility_per_MPa * RT)
        isotherm = mlir.through(mixed.size * density, density, pressure_MPa / RT, modulus)
        return MixtureState(blend, parts, solutes, mixed, mass, isotherm)

    def refusals(self, blend: Blend, solutes: Iterable[Dissolved]) -> Iterator[Refusal]:
        """Those that hold at any state."""
        for solute in solutes:
            yield from solute.refusals()
        yield from reactions.refusals(self.meetings, self.lineup, blend)

    def solute(self, field: str) -> Solute:
        if field not in self._solutes:
            self._solutes[field] = SOLUTES[field](self.catalogue.parameter_set, self.lineup)
        return self._solutes[field]

    def dissolved(self, blend: Blend, loads: Loads) -> list[Dissolved]:
        return [self.solute(field).dissolve(blend, *load) for field, load in loads.items()]


def _with_solute(
    mixed: Mixed, solute: Dissolved, temperature_K: Number, pressure_MPa: Number
) -> Mixed:
    solvent = mixed.volume_L_mol
    volume = solvent + solute.volume_cm3(temperature_K, pressure_MPa) / 1000
    by_kelvin = slope_of(solute.volume_cm3(stepped(temperature_K), pressure_MPa)) / 1000
    by_megapascal = slope_of(solute.volume_cm3(temperature_K, stepped(pressure_MPa))) / 1000
    half_width_cm3, checks = solute.judge(temperature_K, pressure_MPa)
    return mixed._replace(
        volume_L_mol=volume,
        expansion_per_K=(mixed.expansion_per_K * solvent + by_kelvin) / volume,
        compressibility_per_MPa=(mixed.compressibility_per_MPa * solvent - by_megapascal) / volume,
        half_width=root_sum_square(mixed.half_width, half_width_cm3 / (1000 * volume)),
        checks=mixed.checks + checks,
    )
