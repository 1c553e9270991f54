"""What both readers give: checked points, and a reason for each row that is not one."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gcpredict.errors import GCPredictError, MixtureError, TableError, quoted
from gcpredict.measurements.samples import SEPARATOR, Molarities, Sample
from gcpredict.model.properties import LAWS
from gcpredict.model.properties.law import Law
from gcpredict.sentences import PLAIN, Wording, Words
from gcpredict.states import MAX_TEMPERATURE_K, is_possible, state_error
from gcpredict.tables.layouts.unread.accounting import UnreadColumn
from gcpredict.text import storable
from gcpredict.units import STANDARD_TEMPERATURE_K

MAX_LISTED = 100
UNSTATED_SOURCE = "unstated"
DENSITY_RANGE_KG_M3 = (200, 4500)
_MAX_TEXT = 300
_MAX_REASONS = 20
_BEYOND_FITS = 10  # times the largest value of a property that a fit takes
# Within this of 25 °C and below this pressure, a density serves to convert a molarity.
_ROOM_K, _ROOM_MPA = 10.5, 1.0

# Why values are passed over, in either kind of file.
OTHER_PHASE = "for other phases than the liquid"
MIXTURE = "for mixtures"
PROPERTY_OF_MIXTURE = "of a mixture's other properties, which are not predicted"
OTHER_PROPERTY = "of other properties"
SUPERCRITICAL = "above the critical temperature, where there is no liquid"
NOT_MEASURED = "marked as predicted or evaluated, not measured"


class Point(NamedTuple):
    """`uncertainty_kg_m3` is the half-width of a 95 % interval, or NaN.

    `smiles`, the fractions and the loading are those of a `Sample`. A point of another `property`
    has a `value` in its law's unit, and NaN for the density.
    """

    smiles: str
    temperature_K: float
    pressure_MPa: float
    density_kg_m3: float
    source: str
    uncertainty_kg_m3: float
    name: str
    as_given: str
    mole_fractions: tuple[float, ...] = ()
    mass_fractions: tuple[float, ...] = ()
    co2_loading_mol_mol: float = 0.0
    property: str = ""
    value: float = math.nan

    def with_value(self, law: Law, value: float) -> "Point":
        pressure_MPa = value if law.starts_at_boiling_point else self.pressure_MPa
        blank = self._replace(density_kg_m3=math.nan, uncertainty_kg_m3=math.nan)
        return blank._replace(property=law.name, value=value, pressure_MPa=pressure_MPa)

    def of(self, sample: Sample) -> "Point":
        return self._replace(
            smiles=sample.smiles,
            mole_fractions=sample.mole_fractions,
            mass_fractions=sample.mass_fractions,
            co2_loading_mol_mol=sample.co2_loading_mol_mol,
        )


@dataclass(frozen=True)
class RowProblem:
    """`row` is a table's line, or counts the liquid densities of a ThermoML file."""

    row: int
    code: str
    message: str


@dataclass(frozen=True)
class Densities:
    """`points` has the fields of `Point`, which begin with `fitting.data.DENSITY_COLUMNS`."""

    points: pd.DataFrame
    problems: list[RowProblem]
    notes: list[str]
    unread_columns: list[UnreadColumn]

    def __iter__(self) -> Iterator[Any]:
        """Unpacks as what every kind of file gives."""
        return iter((self.points, self.problems, self.notes))


class RefusedRowsError(TableError):
    code = "invalid_rows"

    def __init__(self, problems: list[RowProblem], good: int) -> None:
        remedy = "correct them" + ", or skip bad rows" * bool(good)
        super().__init__(
            f"Nothing was imported, because {len(problems):,} of {len(problems) + good:,} rows "
            f"cannot be used: {remedy}."
        )
        self.rows = problems[:MAX_LISTED]


class Collector:
    """Gathers a file's rows. Without `checked`, any point that has its numbers is kept.

    `critical_K` gives the critical temperature of a SMILES, or NaN.
    """

    def __init__(
        self,
        max_rows: int | None,
        checked: bool,
        takes_mixtures: bool,
        takes_properties: bool,
        critical_K: Callable[[str], float] | None = None,
        wording: Wording = PLAIN,
    ) -> None:
        self._say = wording.say
        self.takes_properties, self._critical_K = takes_properties, critical_K
        self._max_rows, self.is_checked, self.takes_mixtures = max_rows, checked, takes_mixtures
        self._by_molarity: list[tuple[int | None, Point, Molarities]] = []
        self._points: list[Point] = []
        self._problems: list[RowProblem] = []
        self._passed_over: Counter[str] = Counter()

    def add(self, row: int | None, points: list[Point], sample: Sample | Molarities) -> None:
        """All of them or none. `row` is as in `refuse`, for a molarity that is of no use."""
        if points and self._is_supercritical(points[0].temperature_K, sample):
            self._passed_over[SUPERCRITICAL] += len(points)
            return
        for point in points * self.is_checked:
            _check(point)
        for point in points:
            if point.property and not (
                isinstance(sample, Sample)
                and not (sample.mole_fractions or sample.co2_loading_mol_mol)
            ):
                self.pass_over(PROPERTY_OF_MIXTURE)
            elif isinstance(sample, Molarities):
                self._by_molarity.append((row, point, sample))
            else:
                self._points.append(point.of(sample))

    def refuse(self, row: int | None, error: GCPredictError) -> None:
        """With no `row`, the value does not stop the import."""
        if row is not None:
            self._problems.append(RowProblem(row, error.code, self._say(error.sentence)))
        else:
            reason = f"{MIXTURE} that cannot be used: {self._say(error.sentence).removesuffix('.')}"
            self.pass_over(reason if len(self._passed_over) < _MAX_REASONS else MIXTURE)

    def pass_over(self, what: str) -> None:
        self._passed_over[what] += 1

    def require_room(self) -> None:
        rows = len(self._points) + len(self._problems) + len(self._by_molarity)
        if self._max_rows is not None and rows >= self._max_rows:
            raise TableError(
                f"The file is over the limit of {self._max_rows:,} rows: split it.", "too_large"
            )

    def densities(self, notes: Sequence[Words], unread: Sequence[UnreadColumn] = ()) -> Densities:
        if self._by_molarity:
            self._convert_molarities()
            notes = [*notes, "Molarities were converted with their densities nearest to 25 °C."]
        points = pd.DataFrame(self._points, columns=list(Point._fields))
        said = [*map(self._say, notes)] + [
            f"Passed over {count:,} value{'s' * (count > 1)} {what}."
            for what, count in self._passed_over.items()
        ]
        if (points["source"] == UNSTATED_SOURCE).any():
            said = [*said, f"Rows that name no source have the source '{UNSTATED_SOURCE}'."]
        return Densities(points, sorted(self._problems, key=lambda each: each.row), said, [*unread])

    def _is_supercritical(self, temperature_K: float, sample: Sample | Molarities) -> bool:
        """A mixture surely is when all its components are."""
        if self._critical_K is None or isinstance(sample, Molarities):
            return False
        limits = map(self._critical_K, sample.smiles.split(SEPARATOR))
        return all(limit < temperature_K <= MAX_TEMPERATURE_K for limit in limits)

    def _convert_molarities(self) -> None:
        """A solution is made up at room temperature, before it is heated or loaded."""

        def distance_K(point: Point) -> float:
            return abs(point.temperature_K - STANDARD_TEMPERATURE_K)

        at_room = {
            (point.source, *solution[:2]): point.density_kg_m3
            for _, point, solution in sorted(self._by_molarity, key=lambda e: -distance_K(e[1]))
            if distance_K(point) < _ROOM_K
            and point.pressure_MPa < _ROOM_MPA
            and not solution.co2_loading_mol_mol
        }
        for row, point, solution in self._by_molarity:
            try:
                if (density := at_room.get((point.source, *solution[:2]))) is None:
                    raise MixtureError(
                        "A molarity needs the density of that solution at 15-35 °C and no CO2 "
                        "loading: add that row, or give a mass fraction or molality."
                    )
                self._points.append(point.of(solution.sample(density)))
            except GCPredictError as error:
                self.refuse(row, error)


def _check(point: Point) -> None:
    if point.property:  # first, since a vapour pressure is the pressure too
        _check_property(point)
    if not is_possible(np.array(point.temperature_K), np.array(point.pressure_MPa)):
        raise state_error(point.temperature_K, point.pressure_MPa)
    if not point.property:
        _check_density(point)
    if len(point.source) > _MAX_TEXT:
        raise TableError(
            f"The source {quoted(point.source)} is over {_MAX_TEXT} characters.", "invalid_text"
        )
    for text in (point.source, point.name, point.as_given):
        storable(text)


def _check_property(point: Point) -> None:
    law = LAWS[point.property]
    if not 0 < point.value <= _BEYOND_FITS * law.values[1]:
        raise TableError(
            f"A {law.label} of {point.value:g} {law.unit} is impossible here: check the unit.",
            "invalid_property",
        )


def _check_density(point: Point) -> None:
    low, high = DENSITY_RANGE_KG_M3
    if not low <= point.density_kg_m3 <= high:
        raise TableError(
            f"{point.density_kg_m3:g} kg/m³ is outside the {low}-{high} kg/m³ of these liquids: "
            "check the unit.",
            "invalid_density",
        )
    uncertainty = point.uncertainty_kg_m3
    if not (math.isnan(uncertainty) or 0 <= uncertainty < point.density_kg_m3 / 2):
        raise TableError(
            f"An uncertainty of {uncertainty:g} kg/m³ is impossible: check the unit.",
            "invalid_density",
        )
