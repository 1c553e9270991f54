"""From a density back to the state or the composition, and coefficients for a simulator."""

from dataclasses import fields
from typing import TYPE_CHECKING, Annotated, Literal

from fastapi import APIRouter, Request, Response
from pydantic import BaseModel, ConfigDict, Field, create_model

from gcpredict.api.dependencies import Limits, SetLoader
from gcpredict.api.errors import FieldError, blamed
from gcpredict.api.routes.predictions import Choices, CompositionBody, Smiles
from gcpredict.api.shapes import Pressure, as_json
from gcpredict.composition import substance_of
from gcpredict.engineering.arguments import ArgumentError, predicting_with
from gcpredict.engineering.correlation import MAX_DEGREE, Correlation, correlation_of
from gcpredict.engineering.solution import SolveResult
from gcpredict.engineering.solver import solve_batch
from gcpredict.engineering.solving import Given
from gcpredict.engineering.unknowns import UNKNOWNS, known_part
from gcpredict.errors import GCPredictError
from gcpredict.units import ATMOSPHERE_MPA

router = APIRouter(tags=["Predictions"])

# Each answer takes a hundred predictions or more of every component.
_MAX_COMPONENTS = 20

Range = Annotated[list[float], Field(min_length=2, max_length=2)]
Numbers = float | list[float] | None
Pressures = Pressure | list[Pressure]


class SolveRequest(Choices, CompositionBody):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "smiles": ["NCCO", "O"],
                    "find": "mass_fraction",
                    "density_kg_m3": 1003.4,
                    "temperature_K": 313.15,
                },
                {"smiles": "CCCCCC", "fill_temperature_K": 293.15, "temperature_K": 318.15},
            ]
        }
    )
    smiles: Smiles
    find: str | None = Field(None, description=f"One of {', '.join(UNKNOWNS)}.")
    density_kg_m3: Numbers = None
    density_uncertainty_kg_m3: Numbers = Field(None, description="The reading's own, at 95 %.")
    temperature_K: Numbers = None
    pressure_MPa: Pressures | None = None
    fill_temperature_K: Numbers = Field(
        None, description="At which a liquid was blocked in; in place of a density."
    )
    fill_pressure_MPa: Pressures | None = None
    between: Range | None = Field(None, description="Look only here, in the unit of the answer.")


class CorrelateRequest(Choices, CompositionBody):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {"smiles": "CCCCO", "temperature_K": [280, 380], "form": "dippr105"},
                {
                    "smiles": "CCCCCC",
                    "temperature_K": [280, 330],
                    "pressure_MPa": [0.1, 100],
                    "form": "tait",
                },
            ]
        }
    )
    smiles: Smiles
    temperature_K: Range
    pressure_MPa: Pressures = Field(ATMOSPHERE_MPA, description="For tait, a range.")
    form: Literal["dippr105", "polynomial", "tait"] = "dippr105"
    degree: int | None = Field(None, ge=1, le=MAX_DEGREE, description="In T; by default 3.")


if TYPE_CHECKING:
    SolvedRow = BaseModel
else:
    SolvedRow = create_model(
        "SolvedRow",
        __doc__="A solution, or with the status 'error' its reason and no value.",
        **{field.name: (field.type | None, ...) for field in fields(SolveResult)},
    )


class SolvedRows(BaseModel):
    rows: list[SolvedRow]


@router.post("/solve", response_model=SolveResult | SolvedRows)
def solve(body: SolveRequest, request: Request, limits: Limits, load_set: SetLoader) -> Response:
    """The pressure, temperature, fraction or CO2 loading that gives a density.

    A fraction is that of the first component. If any of the numbers is a list, the answer is
    `rows`, with a solution or a reason for each reading.
    """
    predict = predicting_with(load_set(body.parameter_set), body.structure_only, body.model)
    wording = body.wording(request)
    given = Given(**{field.name: getattr(body, field.name) for field in fields(Given)})
    try:
        unknown = given.unknown(body.find, body.between)
        readings, shape = given.readings(known_part(unknown, body.smiles, body.composition()))
        if (size := len(readings) * _components(body.smiles)) > limits.max_batch_rows:
            raise ArgumentError(
                f"That is {size:,} readings, counting a mixture once for each component; "
                f"the limit is {limits.max_batch_rows:,}. Send them in several requests.",
                "too_large",
                argument="density_kg_m3",
            )
        answers = solve_batch(unknown, readings, predict, wording)
        if not shape and answers[0].error:
            raise answers[0].error
    except GCPredictError as error:
        raise _blamed(error, body) from None
    solutions = [answer.solution for answer in answers]
    return as_json({"rows": solutions} if shape else solutions[0])


@router.post("/correlate", response_model=Correlation)
def correlate(body: CorrelateRequest, request: Request, load_set: SetLoader) -> Response:
    """Coefficients of DIPPR 105, a polynomial in T, or Tait, fitted to the predictions."""
    predict = predicting_with(load_set(body.parameter_set), body.structure_only, body.model)
    wording = body.wording(request)
    try:
        _components(body.smiles)
        substance = substance_of(body.smiles, **body.composition())
        states = body.temperature_K, body.pressure_MPa
        return as_json(correlation_of(substance, *states, body.form, body.degree, predict, wording))
    except GCPredictError as error:
        raise _blamed(error, body) from None


def _components(smiles: str | list[str]) -> int:
    if (count := 1 if isinstance(smiles, str) else len(smiles)) > _MAX_COMPONENTS:
        message = f"This route takes up to {_MAX_COMPONENTS} components, not {count}."
        raise ArgumentError(message, "too_large", argument="smiles")
    return count


def _blamed(error: GCPredictError, body: SolveRequest | CorrelateRequest) -> FieldError:
    if isinstance(error, ArgumentError) and not error.argument:
        return FieldError(error, "density_kg_m3")
    return blamed(error, next((name for name, own in body.composition().items() if own), "smiles"))
