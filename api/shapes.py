"""Bodies that several routes share."""

from dataclasses import fields
from typing import TYPE_CHECKING, Annotated, Any, Generic, Literal, TypeVar

from fastapi import Response
from pydantic import BaseModel, BeforeValidator, Field, WithJsonSchema, create_model
from pydantic_core import to_json

from gcpredict.engine.properties.fields import PROPERTY_FIELDS
from gcpredict.engine.results import TABLE_FIELDS
from gcpredict.presentation.prediction import Prediction, PredictionWithProperties
from gcpredict.units import SATURATION

Item = TypeVar("Item")
Note = Annotated[str, Field(max_length=2000)]
Pressure = Annotated[
    float,
    BeforeValidator(lambda given: SATURATION if given == "saturation" else given),
    WithJsonSchema({"anyOf": [{"type": "number"}, {"type": "string", "const": "saturation"}]}),
]


class Body(BaseModel, extra="forbid", strict=True, allow_inf_nan=False):
    """A misspelt field must not pass for a default, nor true for 1."""


class Page(BaseModel, Generic[Item]):
    total: int = Field(description="How many rows there are in all pages.")
    rows: list[Item]


if TYPE_CHECKING:
    ResultRow = BaseModel
else:
    ResultRow = create_model(
        "ResultRow",
        __doc__="A prediction, or with the status 'error' its reason and no values.",
        **{f.name: (f.type | None, ...) for f in fields(Prediction) if f.name in TABLE_FIELDS}
        | {
            f.name: (f.type, None)
            for f in fields(PredictionWithProperties)
            if f.name in PROPERTY_FIELDS
        }
        | {"status": (Literal["ok", "warning", "error"], ...)},
    )


def as_json(content: Any) -> Response:
    """For the engine's own records, which need no second validation."""
    return Response(to_json(content, inf_nan_mode="null"), media_type="application/json")


def attachment(name: str) -> dict[str, str]:
    """`name` must be ours, never a client's."""
    return {"Content-Disposition": f'attachment; filename="{name}"'}
