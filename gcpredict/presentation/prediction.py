"""`Prediction`: one row of the results, as the library gives it."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field, make_dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Literal

from gcpredict.engine.properties.fields import BASIS_FIELDS, PROPERTY_FIELDS
from gcpredict.engine.results import FIELDS, Results
from gcpredict.presentation.output_units import Names
from gcpredict.presentation.selection import Column, column_named, records_with, select
from gcpredict.sentences import PLAIN, Wording


@dataclass(frozen=True, kw_only=True)
class Prediction:
    """One answer. A quantity that the answering model does not give is None.

    Each is also there in any output unit, under that unit's name: `density_g_mL`, `temperature_C`.
    """

    _shown: ClassVar[tuple[Column, ...]] = ()  # an answer's own, if `showing` chose them
    _added: ClassVar[tuple[str, ...]] = ()  # likewise, the fields of the properties asked for

    temperature_K: float
    pressure_MPa: float
    density_kg_m3: float
    molar_density_mol_L: float
    uncertainty_kg_m3: float
    status: Literal["ok", "warning"]
    flags: tuple[str, ...]
    message: str
    basis: str
    isothermal_compressibility_per_MPa: float | None
    thermal_expansion_per_K: float | None
    thermal_pressure_MPa_K: float | None
    internal_pressure_MPa: float | None
    excess_volume_cm3_mol: float | None
    melting_point_K: float | None
    boiling_point_K: float | None
    critical_temperature_K: float | None
    measured_limits: tuple[str, ...]
    vapour_pressure_MPa: float | None
    molar_mass_g_mol: float
    canonical_smiles: str
    mole_fractions: tuple[float, ...]
    groups: Mapping[str, float]
    parameter_set: str
    Am: float | None
    Bm: float | None
    n: float | None
    co2_loading_mol_mol: float | None = None
    name: str | None = None

    def showing(self, columns: Names = None, output_units: Names = None) -> "Prediction":
        """The same answer, whose `as_dict` and printed form have these columns in these units."""
        twin = copy(self)
        object.__setattr__(twin, "_shown", select(FIELDS + self._added, columns, output_units))
        return twin

    def as_dict(self) -> dict[str, Any]:
        """As `gcpredict predict --json` gives it."""
        return records_with(self._shown or select(FIELDS + self._added), [vars(self)])[0]

    def __repr__(self) -> str:
        return f"Prediction({', '.join(f'{k}={v!r}' for k, v in self.as_dict().items())})"

    if not TYPE_CHECKING:  # which would then let any misspelt name pass

        def __getattr__(self, name):
            if name in PROPERTY_FIELDS:  # which was not asked for
                return None
            column = None if name in FIELDS else column_named(name, FIELDS + PROPERTY_FIELDS)
            if column is None or column.name != name:  # such as 'density', which has no unit
                raise AttributeError(f"'Prediction' object has no attribute {name!r}")
            return column.cells([getattr(self, column.field)])[0]

    def _repr_html_(self) -> str | None:
        # Only a notebook waits for the drawing code.
        from gcpredict.presentation.card import card_of

        return None if self._shown else card_of(vars(self))


PredictionWithProperties = make_dataclass(
    "PredictionWithProperties",
    [
        (name, str | None if name in BASIS_FIELDS else float | None, field(default=None))
        for name in PROPERTY_FIELDS
    ],
    bases=(Prediction,),
    namespace={"__doc__": "With the fields of `properties`; those not asked for are None."},
    frozen=True,
    kw_only=True,
    repr=False,
)
PredictionWithProperties.__module__ = __name__  # so that it can be pickled


def prediction_of(results: Results, wording: Wording = PLAIN) -> Prediction:
    """The answer of a batch of one. Raises its error if it has none."""
    if results.errors:
        raise results.errors[0].spoken(wording)
    record = results.record(0, wording)
    record["groups"] = dict(record["groups"] or {})  # the original is remembered and shared
    # A frozen class sets its fields slowly, one by one.
    answer: Prediction = object.__new__(PredictionWithProperties if results.added else Prediction)
    vars(answer).update(record)
    if results.added:
        vars(answer)["_added"] = results.added
    return answer
