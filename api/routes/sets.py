"""Reading parameter sets."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel, Field

from gcpredict.api.dependencies import Label, Limit, Offset, Store
from gcpredict.api.errors import blaming
from gcpredict.api.shapes import Page, attachment
from gcpredict.db import measurements, sets
from gcpredict.db.loading import load_current
from gcpredict.sets import file as set_file
from gcpredict.units import STANDARD_TEMPERATURE_K
from gcpredict.upkeep import comparison, group_values
from gcpredict.upkeep.set_checks import problems_of

router = APIRouter(prefix="/parameter-sets", tags=["Parameter sets"])

Temperature = Annotated[float, Query(allow_inf_nan=False)]
TableName = Literal[
    "contributions",
    "anchors",
    "phase_terms",
    "phase_shifts",
    "interactions",
    "basic_compounds",
    "constants",
    "components",
    "natures",
    "pair_weights",
    "pairs",
    "splits",
    "co2_volumes",
    "property_terms",
    "property_anchors",
]


class GroupDetails(BaseModel):
    group: group_values.Group
    compounds: dict[str, int | None] = Field(description="By SMILES, the points behind each.")


class SetRow(BaseModel):
    key: str
    values: dict[str, Any]


class Validity(BaseModel):
    parameter_set: str
    problems: list[str] = Field(description="Empty if the set can be published.")


@router.get("")
def list_sets(database: Store) -> Page[sets.SetSummary]:
    """Every version and draft."""
    with database.reading() as connection:
        found = sets.summaries(connection)
    return Page(total=len(found), rows=found)


@router.get("/{label}")
def show_set(label: Label, database: Store) -> sets.SetDetails:
    """A version with its provenance and cross-validated accuracy."""
    with database.reading() as connection:
        return sets.details(connection, label)


@router.get("/{label}/groups")
def list_groups(
    label: Label, temperature_K: Temperature = STANDARD_TEMPERATURE_K
) -> Page[group_values.Group]:
    """Each group's ν, A_ii and B_ii at a temperature, and the range of the data behind it."""
    parameter_set = load_current(label)
    with blaming("temperature_K"):
        groups = group_values.groups_of(parameter_set, temperature_K)
    return Page(total=len(groups), rows=groups)


@router.get("/{label}/groups/{name}")
def show_group(
    label: Label, name: str, temperature_K: Temperature = STANDARD_TEMPERATURE_K
) -> GroupDetails:
    """One group, with the compounds behind it."""
    compounds = group_values.compounds_with(load_current(label), name)
    group = next(each for each in list_groups(label, temperature_K).rows if each.name == name)
    return GroupDetails(group=group, compounds=compounds)


@router.get("/{label}/tables/{table}")
def list_rows(
    label: Label, table: TableName, text: str = "", limit: Limit = 100, offset: Offset = 0
) -> Page[SetRow]:
    """The stored rows whose key contains `text`."""
    rows = getattr(load_current(label), table)
    keys = [key for key in rows if text in key]
    page = [SetRow(key=key, values=rows[key]._asdict()) for key in keys[offset:][:limit]]
    return Page(total=len(keys), rows=page)


@router.get("/{label}/diff")
def diff(
    label: Label,
    database: Store,
    against: Annotated[str | None, Query(description="The earlier set; else the default.")] = None,
    limit: Limit = 100,
) -> comparison.Comparison:
    """Changed rows, the shift in predictions, and both sets' errors on the stored measurements."""
    with database.reading() as connection:
        points = measurements.included(connection)
    return comparison.compare(load_current(against), load_current(label), points, limit)


@router.get("/{label}/validation")
def validate(label: Label) -> Validity:
    """The checks that publishing makes."""
    parameter_set = load_current(label)
    return Validity(parameter_set=parameter_set.label, problems=problems_of(parameter_set))


@router.get("/{label}/export")
def export(label: Label) -> Response:
    """The whole set as one readable file."""
    parameter_set = load_current(label)
    name = parameter_set.label.replace("@", "-") + ".json"
    return Response(set_file.dumps(parameter_set), 200, attachment(name), "application/json")
