"""The immutable parameter set that the store hands to the engine. docs/model.md has the terms."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

FULL_RANGE = "full range"  # the constant that marks such a set
_JOINT = " + "

Equation = Literal["ten groups", "sized", "full range"]


class Contribution(NamedTuple):
    """What one occurrence of a term adds to a molecule's Σν, Σνs and Σνr.

    `size` is ν, and adds that much of a reference liquid. `s0`… and `r0`… are departures from
    the reference's s and r, in powers of T/298.15 K - 1 (`model.sized`); all are dimensionless.
    The fields after them say how well the term is known, and from what data.
    """

    size: float
    s0: float
    s1: float
    s2: float
    r0: float
    r1: float
    r2: float
    r3: float
    size_variance: float
    log_spread: float
    compounds: int
    min_temperature_K: float
    max_temperature_K: float
    max_pressure_MPa: float


class Anchor(NamedTuple):
    """One compound's own Σν, Σνs and Σνr, refined by its measurements."""

    formula: str
    size: float
    s0: float
    s1: float
    s2: float
    r0: float
    r1: float
    r2: float
    r3: float
    relative_half_width: float
    points: int
    min_temperature_K: float
    max_temperature_K: float
    max_pressure_MPa: float
    # In a set for the full range (`model.full_range`); others leave them at zero.
    curvature: float = 0.0
    cold_s: float = 0.0
    cold_r1: float = 0.0
    cold_r2: float = 0.0
    critical_K: float = 0.0
    # The evidence: predicted / measured - 1 from groups fitted without it, and its data's sources.
    left_out_error: float | None = None
    sources: str = ""  # a line for each

    @property
    def sums(self) -> tuple[float, ...]:
        return self.size, self.s0, self.s1, self.s2, self.r0, self.r1, self.r2, self.r3

    @property
    def data_range(self) -> tuple[float, float, float]:
        return self.min_temperature_K, self.max_temperature_K, self.max_pressure_MPa

    @property
    def own_sums(self) -> tuple[float, ...]:
        """Those that no term has."""
        return self.curvature, self.cold_s, self.cold_r1, self.cold_r2


class PhaseTerm(NamedTuple):
    """What one occurrence of a term adds to the sums behind the phase limits."""

    melting: float
    boiling: float
    critical: float


class PhaseShift(NamedTuple):
    """What brings one compound's estimated phase limits to the measured ones, where known.

    For a compound that has no estimate, it is the measured value itself.
    """

    formula: str
    melting_K: float | None
    boiling_K: float | None
    critical_K: float | None


class Interaction(NamedTuple):
    """The excess size between two kinds of group, or two compounds, in a mixture."""

    strength: float
    asymmetry: float
    curvature: float
    temperature_slope: float
    pairs: int


def pair_key(first: str, second: str) -> str:
    """From two compounds' keys, in sorted order."""
    return f"{first}{_JOINT}{second}"


def members_of(key: str) -> tuple[str, str]:
    first, _, second = key.partition(_JOINT)
    return first, second


class VolumeInSolution(NamedTuple):
    """A compound that was measured in mixtures, and its molar volume as they show it.

    That volume stands in for the pure liquid's where it is the better known, as for a solid.
    """

    formula: str
    volume_cm3_mol: float
    relative_half_width: float


class MixingDescriptors(NamedTuple):
    """What makes two compounds mix alike.

    Up to `polarity`, they are square roots of shares of the McGowan volume.
    """

    alkyl: float
    unsaturated: float
    aromatic: float
    fluoro: float
    halogen: float
    water: float
    hydroxyl: float
    acid: float
    ether: float
    oxo: float
    carbonyl: float
    ester: float
    amide: float
    primary_amine: float
    secondary_amine: float
    tertiary_amine: float
    imine: float
    nitrile: float
    nitro: float
    sulfonyl: float
    ionic: float
    azolium: float
    other: float
    polarity: float
    rings: float
    methyls: float
    basic_nitrogens: float  # this and `methyls` are for each 100 cm³/mol of McGowan volume
    is_salt: float
    log_bulk: float
    log_packing: float
    log_density: float
    log_looseness: float
    expansion_per_kK: float


class PairWeights(NamedTuple):
    """What a measured pair adds to the constants of those like it, and to their wish to split."""

    level0: float
    level1: float
    level2: float
    level3: float
    warm0: float
    warm1: float
    squeeze0: float
    splitting: float


class Pair(NamedTuple):
    """A measured pair's own constants (`model.excess`), and what they rest on.

    Shares are the first component's. The volumes are the pure liquids' at the time of the fit, so
    that a later change of either leaves the pair as measured.
    """

    level0: float
    level1: float
    level2: float
    level3: float
    level4: float
    level5: float
    warm0: float
    warm1: float
    warm2: float
    warm3: float
    bend0: float
    bend1: float
    squeeze0: float
    squeeze1: float
    contrast1: float
    contrast2: float
    first_offset: float
    second_offset: float
    first_volume_cm3_mol: float
    second_volume_cm3_mol: float
    relative_half_width: float
    points: int
    min_temperature_K: float
    max_temperature_K: float
    max_pressure_MPa: float
    min_share: float
    max_share: float
    gap_from: float  # the widest stretch of shares between two measurements
    gap_to: float
    # The highest melting points that would leave every measured mixture liquid.
    first_melts_below_K: float
    second_melts_below_K: float


class Split(NamedTuple):
    """A pair that was seen to form two liquids, and at which temperatures."""

    min_temperature_K: float
    max_temperature_K: float


class CO2Volumes(NamedTuple):
    """What a mole of CO2 adds to one amine's solution, in cm³ (`model.carbon_dioxide`)."""

    carbamate: float
    bicarbonate: float
    by_loading: float
    by_strength: float
    by_temperature: float
    half_width_cm3_mol: float
    points: int
    max_loading: float  # per basic nitrogen
    max_strength: float
    min_temperature_K: float
    max_temperature_K: float


class BasicCompound(NamedTuple):
    """The four classic constants: Am = a2 + a1_over_R / T and Bm = b2 + b1_over_R / T."""

    a2: float
    a1_over_R: float
    b2: float
    b1_over_R: float


class PropertyTerm(NamedTuple):
    """What a term or a trait adds to the coefficients, and to ln(half-width).

    A key begins with the property, as in 'viscosity: group CH3', so one more property needs no
    new table. Each law in `model.properties` says what its c0 to c3 mean.
    """

    c0: float
    c1: float
    c2: float
    c3: float
    c0_if_present: float
    log_spread: float
    compounds: int


class PropertyAnchor(NamedTuple):
    """One compound's own coefficients. The half-widths are in ln(value), at its data's ends."""

    formula: str
    c0: float
    c1: float
    c2: float
    c3: float
    min_temperature_K: float
    max_temperature_K: float
    cold_half_width: float
    warm_half_width: float
    shape_doubt: float  # beyond them; 1 if its data say nothing of the shape
    points: int
    sources: int

    @property
    def coefficients(self) -> tuple[float, ...]:
        return self.c0, self.c1, self.c2, self.c3


class Constant(NamedTuple):
    """A fitted number that belongs to no term, such as the scale of the uncertainty."""

    value: float


@dataclass(frozen=True, eq=False)
class ParameterSet:
    """One version of a set. Nothing changes it: `dataclasses.replace` makes an edited copy.

    A set with `basic_compounds` is the ten-group method, and has no contributions.
    Terms are keyed by name, compounds by SMILES and pairs by `pair_key`.
    """

    name: str
    version: int = 1
    description: str = ""
    provenance: Mapping[str, Any] = field(default_factory=dict)
    contributions: Mapping[str, Contribution] = field(default_factory=dict)
    anchors: Mapping[str, Anchor] = field(default_factory=dict)
    phase_terms: Mapping[str, PhaseTerm] = field(default_factory=dict)
    phase_shifts: Mapping[str, PhaseShift] = field(default_factory=dict)
    interactions: Mapping[str, Interaction] = field(default_factory=dict)
    basic_compounds: Mapping[str, BasicCompound] = field(default_factory=dict)
    constants: Mapping[str, Constant] = field(default_factory=dict)
    components: Mapping[str, VolumeInSolution] = field(default_factory=dict)
    natures: Mapping[str, MixingDescriptors] = field(default_factory=dict)
    pair_weights: Mapping[str, PairWeights] = field(default_factory=dict)
    pairs: Mapping[str, Pair] = field(default_factory=dict)
    splits: Mapping[str, Split] = field(default_factory=dict)
    co2_volumes: Mapping[str, CO2Volumes] = field(default_factory=dict)
    property_terms: Mapping[str, PropertyTerm] = field(default_factory=dict)
    property_anchors: Mapping[str, PropertyAnchor] = field(default_factory=dict)

    def constant(self, name: str, default: float) -> float:
        return self.constants[name].value if name in self.constants else default

    @cached_property
    def equation(self) -> Equation:
        """Which module of `model` turns its sums into Am and Bm."""
        if self.basic_compounds:
            return "ten groups"
        return "full range" if self.constant(FULL_RANGE, 0) == 1 else "sized"

    @property
    def is_full_range(self) -> bool:
        return self.equation == "full range"

    @property
    def mixes_by_pairs(self) -> bool:
        """Whether its mixtures follow `model.excess`, and not `model.interactions`."""
        return bool(self.natures)

    @property
    def label(self) -> str:
        """'general@1': how results name the set, and how a user asks for this very version."""
        return f"{self.name}@{self.version}"


# The row type of each keyed table above, for code that stores or compares them all alike.
TABLES: dict[str, Any] = {
    "contributions": Contribution,
    "anchors": Anchor,
    "phase_terms": PhaseTerm,
    "phase_shifts": PhaseShift,
    "interactions": Interaction,
    "basic_compounds": BasicCompound,
    "constants": Constant,
    "components": VolumeInSolution,
    "natures": MixingDescriptors,
    "pair_weights": PairWeights,
    "pairs": Pair,
    "splits": Split,
    "co2_volumes": CO2Volumes,
    "property_terms": PropertyTerm,
    "property_anchors": PropertyAnchor,
}
