"""What a property is: its names and units, the pure liquid's law, and how it mixes."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Bools, Floats, Ints, Number

COEFFICIENTS = 4  # a law may leave the last ones unused
_STEP = 1e-5


class Known(NamedTuple):
    """What a law may build on, an array of each. A pair of ions counts as one molecule."""

    boiling_K: Floats
    critical_K: Floats  # for a salt, the one that its expansion points to
    mcgowan_volume: Floats  # in 100 cm³/mol
    size: Floats  # that of the density model, in 28 cm³/mol

    def take(self, rows: Ints | Bools) -> "Known":
        return Known(*(column[rows] for column in self))


class Priors(NamedTuple):
    """Standard deviations for one kind of liquid, before any data. Tuples go by coefficient."""

    start: tuple[float, ...]  # not a deviation: a typical liquid's coefficients
    terms: tuple[float, ...]  # of a typical term's contribution; with 0, terms take no part
    presence: float  # the same for the first coefficient, from a term's being there at all
    own: tuple[float, ...]  # of a compound from the sum of its terms
    unseen: tuple[float, ...]  # of a new compound from its prediction
    source: float  # of one laboratory's ln(values) from the truth
    point: float  # of one ln(value) from its laboratory's curve


def _evenly(values: Floats) -> Floats:
    return np.ones_like(values)


@dataclass(frozen=True, eq=False)
class Law:
    """`log_value(coefficients, T, known)` is ln(value), for a row of each coefficient.

    The first coefficient sets the level. Stored sets are written in terms of the function,
    so it never changes.
    """

    name: str
    symbol: str
    units: Mapping[str, float]  # as people write them, with their sizes; the first is its own
    suffix: str  # as it ends a field's name
    thermoml_name: str  # with its unit, which is one of those
    log_value: Callable[[Floats, Floats, Known], Floats]
    molecules: Priors
    salts: Priors | None  # None if salts lack the property
    values: tuple[float, float]  # the range that is fitted and validated
    max_reduced_temperature: float  # T/Tc, likewise
    max_pressure_MPa: float  # above saturation, up to which the pressure hardly matters
    # A mixture's value, from the mole fractions and the pure values; None if there is no rule.
    mixing_rule: Callable[[Sequence[Number], Sequence[Number]], Number] | None = None
    is_in_every_answer: bool = False  # so that asking for it adds only its interval
    starts_at_boiling_point: bool = False  # the first coefficient is the boiling point
    difficulty: Callable[[Floats], Floats] = _evenly  # how a measurement's error grows, by value

    @property
    def label(self) -> str:
        return self.name.replace("_", " ")

    @property
    def unit(self) -> str:
        return next(iter(self.units))

    def scale_of(self, spelling: str) -> float | None:
        """The size of a unit, in its own. Case counts only between two that it has: mPa, MPa."""
        sizes = {_folded(name): size for name, size in self.units.items()}
        in_any_case = {name.lower(): size for name, size in reversed(sizes.items())}
        return sizes.get(_folded(spelling)) or in_any_case.get(_folded(spelling).lower())

    @property
    def field(self) -> str:
        return f"{self.name}_{self.suffix}"

    @property
    def bound_fields(self) -> tuple[str, str]:
        return f"{self.name}_low_{self.suffix}", f"{self.name}_high_{self.suffix}"

    @property
    def basis_field(self) -> str:
        return f"{self.name}_basis"

    def slopes(self, coefficients: Floats, temperature_K: Floats, known: Known) -> Floats:
        """Of ln(value): a row for each coefficient, and a last one for ln(Tc)."""
        value = self.log_value(coefficients, temperature_K, known)
        steps = _STEP * np.eye(COEFFICIENTS)[:, :, None]
        moved = [self.log_value(coefficients + step, temperature_K, known) for step in steps]
        warmer = known._replace(critical_K=known.critical_K * (1 + _STEP))
        moved.append(self.log_value(coefficients, temperature_K, warmer))
        slopes: Floats = (np.array(moved) - value) / _STEP
        return slopes


def _folded(spelling: str) -> str:
    """'mPa·s', 'mPa s' and 'mPa_s' are alike, and so are 'mN/m' and 'mN m-1'."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", spelling)).removesuffix("1")


def reference_temperature(known: Known) -> Floats:
    """Where most measurements are, or lower for a volatile liquid."""
    return np.minimum(308.15, 0.72 * known.critical_K)
