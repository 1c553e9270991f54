"""Names of compounds: completing one, and keeping a lab's own."""

from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import BaseModel, Field

from gcpredict.api.dependencies import Limit, Offset, SetLoader, Store, Writer
from gcpredict.api.errors import FieldError, blaming
from gcpredict.api.shapes import Body, Note, Page
from gcpredict.db import names
from gcpredict.db.audit import change
from gcpredict.errors import DatabaseError, GCPredictError
from gcpredict.structures.identifiers import MAX_NAME_CHARACTERS
from gcpredict.structures.names.suggestions import completions
from gcpredict.upkeep.naming import add_name

router = APIRouter(tags=["Names"])


class Suggestion(BaseModel):
    name: str = Field(description="To show, and to send as `smiles`.", examples=["2-propanol"])
    matched: str = Field(description="The spelling that fits what was typed.", examples=["IPA"])
    smiles: str = Field(examples=["CC(C)O"])


class Suggestions(BaseModel):
    rows: list[Suggestion]


class NewName(Body):
    name: str = Field(examples=["TEA"])
    smiles: str = Field(description="Or a name, InChI or CAS number.", examples=["OCCN(CCO)CCO"])
    note: Note = ""


@router.get("/names")
def complete_name(
    prefix: Annotated[str, Query(max_length=MAX_NAME_CHARACTERS, examples=["eth"])],
    load_set: SetLoader,
    limit: Annotated[int, Query(ge=1, le=50, description="The most rows to return.")] = 10,
) -> Suggestions:
    """Compounds with a name, abbreviation, formula or CAS number that begins so, likeliest first.

    An ambiguous name, such as TEA, gives its choices.
    """
    with suppress(DatabaseError):
        load_set(None)  # which renews the lab's names, without waiting long for the database
    return Suggestions(rows=[Suggestion(**each._asdict()) for each in completions(prefix, limit)])


@router.get("/lab-names")
def list_lab_names(database: Store, limit: Limit = 100, offset: Offset = 0) -> Page[names.LabName]:
    """The names that were added to this database, oldest first."""
    with database.reading() as connection:
        rows = names.listed(connection)
    return Page(total=len(rows), rows=rows[offset : offset + limit])


@router.post("/lab-names", status_code=201)
def add_lab_name(body: NewName, database: Store, actor: Writer) -> names.LabName:
    """Let a name stand for a compound. It may settle an ambiguous name, but no built-in one."""
    try:
        with change(database, actor) as current:
            return add_name(current, body.name, body.smiles, body.note)
    except DatabaseError:
        raise
    except GCPredictError as error:
        field = "name" if error.code in ("invalid_name", "conflict") else "smiles"
        raise FieldError(error, field) from None


@router.delete("/lab-names")
def remove_lab_name(
    name: Annotated[str, Query(max_length=MAX_NAME_CHARACTERS)], database: Store, actor: Writer
) -> names.LabName:
    """Remove a name that was added."""
    with blaming("name"), change(database, actor) as current:
        return names.remove(current, name)
