"""Predictions that answer directly: one, a grid, or a small batch."""

from collections.abc import Callable, Coroutine, Sequence
from contextlib import suppress
from itertools import product
from typing import Annotated, Any

import numpy as np
from fastapi import APIRouter, Request, Response
from fastapi.routing import APIRoute
from pydantic import BaseModel, ConfigDict, Field, ValidationError
from starlette.requests import ClientDisconnect

from gcpredict.amounts import SCALES, one_scale
from gcpredict.api.dependencies import Limits, SetLoader
from gcpredict.api.errors import FieldError, blamed, blaming
from gcpredict.api.predictor import Predictor, Question
from gcpredict.api.shapes import Body, Pressure, ResultRow, as_json
from gcpredict.api.wording import flags_to_speak_of, wording_for
from gcpredict.composition import Substance, substance_of
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options, Properties
from gcpredict.engine.results import TABLE_FIELDS, Results
from gcpredict.errors import GCPredictError
from gcpredict.presentation.asked_properties import properties_for
from gcpredict.presentation.output_units import OutputUnits
from gcpredict.presentation.prediction import PredictionWithProperties
from gcpredict.presentation.selection import records_with, select
from gcpredict.sentences import Wording
from gcpredict.units import ATMOSPHERE_MPA, STANDARD_TEMPERATURE_K

router = APIRouter(tags=["Predictions"])

Smiles = Annotated[
    str | list[str], Field(description="A SMILES, InChI, name or CAS number; a list for a mixture.")
]
Amounts = list[float | str] | float | str
Numbers = Annotated[list[float], Field(min_length=1)]


class Choices(Body):
    parameter_set: str | None = Field(None, description="NAME or NAME@VERSION; else the default.")
    structure_only: bool = Field(False, description="Ignore what was fitted to this very compound.")
    model: str | None = Field(None, description="The reference model, for a liquid metal.")
    columns: list[str] | str | None = Field(None, description="Answer with only these fields.")
    output_units: list[str] | str | None = Field(
        None, description="Such as 'g/mL,C,bar'. The answer's names and messages change to match."
    )

    def wording(self, request: Request) -> Wording:
        if self.output_units:
            with blaming("output_units"):
                OutputUnits().changed(self.output_units)
        return wording_for(request, self.output_units)

    def shown(self, records: list[dict[str, Any]], fields: Sequence[str]) -> list[dict[str, Any]]:
        if not (self.columns or self.output_units):
            return records
        with blaming("columns"):
            return records_with(select(fields, self.columns, self.output_units), records)


class PredictionChoices(Choices):
    properties: list[str] | str | None = Field(
        None,
        description="Adds their fields: 'all', or vapour_pressure, viscosity, surface_tension.",
    )

    def needed_properties(self) -> Properties:
        if not (self.properties or self.columns):
            return ()
        with blaming("properties"):
            return properties_for(self.properties, self.columns)

    def rows_of(self, results: Results, wording: Wording, flags: Sequence[str]) -> Response:
        fields = TABLE_FIELDS + results.added
        records = results.records(fields, wording)
        for row, record in enumerate(records if flags else ()):
            record["message"] = wording.say(results.sentence(row, only=flags))
        return as_json({"rows": self.shown(records, fields)})


class CompositionBody(Body):
    """A mixture's composition is given in one of five ways."""

    mole_fractions: Amounts | None = Field(
        None, description="0.3 or '30%'. The last may be left out."
    )
    mass_fractions: Amounts | None = Field(None, description="Likewise.")
    mole_ratio: Amounts | None = Field(None, description="'1:2', or [1, 2].")
    molality_mol_kg: Amounts | None = Field(
        None, description="Of each component but the last, which is the solvent."
    )
    molarity_mol_L: Amounts | None = Field(None, description="Likewise, at 25 °C and 1 atm.")
    co2_loading_mol_mol: float | None = Field(
        None, description="Per mol of amine. The composition is that of the CO2-free solvent."
    )

    def composition(self) -> dict[str, Any]:
        """The keywords of `substance_of`."""
        return {name: getattr(self, name) for name in _COMPOSITION_FIELDS}


_COMPOSITION_FIELDS = tuple(CompositionBody.model_fields)


class Sample(CompositionBody):
    smiles: Smiles
    temperature_K: float = STANDARD_TEMPERATURE_K
    pressure_MPa: Pressure = Field(ATMOSPHERE_MPA, description="Absolute, or 'saturation'.")

    def substance(self) -> Substance:
        return substance_of(self.smiles, **self.composition())


class PredictRequest(PredictionChoices, Sample):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {"smiles": "CCCCCCN", "temperature_K": 323.15, "pressure_MPa": 50},
                {"smiles": ["NCCO", "O"], "mass_fractions": [0.3], "temperature_K": 313.15},
            ]
        }
    )


class GridRequest(PredictionChoices):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {"smiles": "CCCCCCN", "temperature_K": [300, 320], "pressure_MPa": [0.1, 50]},
                {"smiles": ["CCO", "O"], "mole_fractions": [[0], [0.5], [1]]},
            ]
        }
    )
    smiles: Smiles
    temperature_K: Numbers = Field([STANDARD_TEMPERATURE_K])
    pressure_MPa: list[Pressure] = Field([ATMOSPHERE_MPA], min_length=1)
    mole_fractions: list[list[float | str]] | None = Field(
        None, min_length=1, description="Compositions."
    )
    mass_fractions: list[list[float | str]] | None = Field(None, min_length=1)
    mole_ratio: list[list[float] | str] | None = Field(None, min_length=1)
    molality_mol_kg: list[list[float]] | None = Field(None, min_length=1)
    molarity_mol_L: list[list[float]] | None = Field(None, min_length=1)
    co2_loading_mol_mol: list[float] | None = Field(None, min_length=1)


class ScreenRequest(PredictionChoices):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [{"rows": [{"smiles": "CCO"}, {"smiles": "C1CC", "temperature_K": 310}]}]
        }
    )
    rows: list[Sample]


class Rows(BaseModel):
    rows: list[ResultRow]


class _PredictRoute(APIRoute):
    """Reads a sound body directly, since FastAPI's general way costs more than the prediction."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        general = super().get_route_handler()

        async def handle(request: Request) -> Response:
            if request.headers.get("content-type") == "application/json":
                with suppress(ValidationError, ClientDisconnect):
                    body = PredictRequest.model_validate_json(await request.body())
                    return await predict(body, request)
            return await general(request)  # which also words the refusals

        return handle


async def predict(body: PredictRequest, request: Request) -> Response:
    """The density of a compound or a mixture at one state. Read `status` and `flags`."""
    predictor: Predictor = request.app.state.predictor
    properties, wording = body.needed_properties(), body.wording(request)
    try:
        substance = body.substance()
        parameter_set = await predictor.parameter_set(body.parameter_set)
        answer = await predictor.answer(
            Question(substance, body.temperature_K, body.pressure_MPa, wording),
            Options(parameter_set, body.structure_only, body.model, properties),
        )
    except GCPredictError as error:
        answer = error
    if isinstance(answer, GCPredictError):
        raise blamed_in(answer, body)
    return as_json(body.shown([answer], list(answer))[0])


router.add_api_route(
    "/predict",
    predict,
    methods=["POST"],
    response_model=PredictionWithProperties,
    route_class_override=_PredictRoute,
)


@router.post("/grid", response_model=Rows)
def grid(body: GridRequest, request: Request, limits: Limits, load_set: SetLoader) -> Response:
    """Every composition at every loading, temperature and pressure, the last changing fastest.

    A state with no answer is an error row. If no state has one, the request is refused.
    """
    wording = body.wording(request)
    scale = next((each for each in SCALES if getattr(body, each)), "mole_fractions")
    amounts: Sequence[Any] = getattr(body, scale) or [None]
    loadings: Sequence[float | None] = body.co2_loading_mol_mol or [None]
    compositions = len(amounts) * len(loadings)
    states = len(body.temperature_K) * len(body.pressure_MPa)
    size = compositions * states * _components(body.smiles)
    _require_within(size, limits.max_grid_states, "temperature_K", "Use larger steps.")
    try:
        one_scale(**{each: getattr(body, each) for each in SCALES})
        substances = [
            substance_of(body.smiles, co2_loading_mol_mol=loading, **{scale: composition})
            for composition, loading in product(amounts, loadings)
        ]
    except GCPredictError as error:
        raise blamed_in(error, body) from None
    results = _predicted(
        body,
        load_set,
        [substance for substance in substances for _ in range(states)],
        [each for each in body.temperature_K for _ in body.pressure_MPa] * compositions,
        body.pressure_MPa * len(body.temperature_K) * compositions,
    )
    if len(results.errors) == len(results):
        raise blamed_in(results.errors[0], body)
    return body.rows_of(results, wording, flags_to_speak_of(request))


@router.post("/screen", response_model=Rows)
def screen(body: ScreenRequest, request: Request, limits: Limits, load_set: SetLoader) -> Response:
    """One result for each row, in order, with a value or a reason."""
    wording = body.wording(request)
    size = sum(_components(row.smiles) for row in body.rows)
    _require_within(size, limits.max_batch_rows, "rows", "Upload a file to /v1/jobs.")
    substances: list[Substance | GCPredictError] = []
    for row in body.rows:
        try:
            substances.append(row.substance())
        except GCPredictError as error:
            substances.append(error)
    temperatures = [row.temperature_K for row in body.rows]
    pressures = [row.pressure_MPa for row in body.rows]
    results = _predicted(body, load_set, substances, temperatures, pressures)
    return body.rows_of(results, wording, flags_to_speak_of(request))


def _predicted(
    choices: PredictionChoices,
    load_set: SetLoader,
    substances: Sequence[Substance | GCPredictError],
    temperatures: list[float],
    pressures: list[float],
) -> Results:
    options = Options(
        load_set(choices.parameter_set),
        choices.structure_only,
        choices.model,
        choices.needed_properties(),
    )
    with blaming("model"):  # the only refusal that is not a row's
        return predict_batch(substances, np.array(temperatures), np.array(pressures), options)


def _components(smiles: str | list[str]) -> int:
    return 1 if isinstance(smiles, str) else max(1, len(smiles))


def _require_within(size: int, limit: int, field: str, remedy: str) -> None:
    if size > limit:
        message = (
            f"That is {size:,} predictions, counting a mixture once for each component; "
            f"the limit is {limit:,}. {remedy}"
        )
        raise FieldError(GCPredictError(message, "too_large"), field)


def blamed_in(error: GCPredictError, body: Sample | GridRequest) -> FieldError:
    given = [scale for scale in SCALES if getattr(body, scale) is not None]
    return blamed(error, given[-1] if given else "mole_fractions")
