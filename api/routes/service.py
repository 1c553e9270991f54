"""The service itself: its health, what it offers, and its audit log."""

from importlib.metadata import version
from typing import Literal

from fastapi import APIRouter
from pydantic import BaseModel, Field

from gcpredict.api.dependencies import Limit, Limits, Offset, Store, Writer
from gcpredict.api.shapes import Page
from gcpredict.db import audit, loading, set_rows
from gcpredict.db.opening import open_database
from gcpredict.engine.metals import MODELS
from gcpredict.errors import DatabaseError
from gcpredict.presentation.output_units import CHOICES
from gcpredict.presentation.titles import TITLES
from gcpredict.tables.layouts.states import UNIT_CHOICES
from gcpredict.units import PRESSURE, TEMPERATURE

health_router = APIRouter(tags=["Service"])
router = APIRouter(tags=["Service"])


class Health(BaseModel):
    status: Literal["ok", "degraded"] = Field(description="Degraded: only predictions work.")
    parameter_set: str = Field(description="The default.")


class Conversion(BaseModel):
    """In K, absolute MPa or kg/m³, a value is value × scale + offset."""

    scale: float
    offset: float


class About(BaseModel):
    version: str
    name_lookup: bool = Field(description="Names and CAS numbers can be looked up: always true.")
    models: list[str] = Field(description="The values of `model`, for liquid metals.")
    limits: dict[str, float]
    units: dict[str, dict[str, Conversion]] = Field(description="For a form to offer.")
    titles: dict[str, str] = Field(
        description="Flags and error codes in plain words, where their own words will not do."
    )


class Identity(BaseModel):
    actor: str = Field(description="How the audit log names this token.")


@health_router.get("/health")
def health() -> Health:
    """200 while predictions can be answered, from the database or from memory."""
    known = loading.remembered(None)[0]
    try:
        with open_database().reading(is_patient=known is None) as connection:
            return Health(status="ok", parameter_set=set_rows.find(connection, None).label)
    except DatabaseError:
        if known is None:
            raise
        return Health(status="degraded", parameter_set=known.label)


@router.get("/about")
def about(limits: Limits) -> About:
    """The release, its optional parts and its limits."""
    units = {
        quantity.name: {
            name: Conversion(**unit._asdict())
            for name in UNIT_CHOICES[quantity.name]
            if (unit := quantity.unit(name))
        }
        for quantity in (TEMPERATURE, PRESSURE)
    }
    units["density"] = {unit.name: Conversion(**unit._asdict()) for unit in CHOICES["density"]}
    return About(
        version=version("gcpredict"),
        name_lookup=True,
        models=list(MODELS),
        limits=limits.model_dump(),
        units=units,
        titles=TITLES,
    )


@router.get("/token")
def check_token(actor: Writer) -> Identity:
    """Whether the token sent is good, without changing anything."""
    return Identity(actor=actor)


@router.get("/audit")
def audit_log(database: Store, limit: Limit = 100, offset: Offset = 0) -> Page[audit.AuditEntry]:
    """Every change, newest first."""
    with database.reading() as connection:
        total, rows = audit.entries(connection, limit, offset)
    return Page(total=total, rows=rows)
