"""Changing parameter sets. Every route needs a token."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Annotated

from fastapi import APIRouter, Form, Query, UploadFile
from pydantic import Field

from gcpredict.api.dependencies import Label, Store, Writer
from gcpredict.api.errors import blaming
from gcpredict.api.routes.sets import TableName
from gcpredict.api.shapes import Body, Note
from gcpredict.db import drafts, sets
from gcpredict.db.audit import change
from gcpredict.db.loading import load_parameter_set
from gcpredict.db.sets import SetSummary
from gcpredict.errors import DatabaseError
from gcpredict.sets import file as set_file
from gcpredict.upkeep import publishing

router = APIRouter(tags=["Editing parameter sets"])

_REVISION = "The draft's revision as you last saw it. If it has changed since, the answer is 409."
Revision = Annotated[int, Field(description=_REVISION)]
RevisionQuery = Annotated[int, Query(description=_REVISION)]
_ROWS = "/parameter-sets/{label}/tables/{table}"


class Copy(Body):
    name: str = Field(examples=["lab"])
    copy_of: str | None = Field(None, description="Else the default.", examples=["general"])
    description: Note = ""


class RowEdit(Body):
    key: str = Field(examples=["group CH2NH2"])
    values: dict[str, float | str | None] = Field(examples=[{"size": 0.01}])
    revision: Revision


class Publication(Body):
    revision: Revision
    as_default: bool = False


class Choice(Body):
    parameter_set: str = Field(examples=["general@1"])


class Rollback(Body):
    current: str = Field(description="The label of the default that you mean to leave.")


@router.post("/parameter-sets", status_code=201)
def copy_set(body: Copy, database: Store, actor: Writer) -> SetSummary:
    """Copy a version to the draft `name@draft`."""
    with change(database, actor) as current:
        return drafts.copy(current, body.copy_of, body.name, body.description)


@router.post("/parameter-sets/import", status_code=201)
def import_set(
    file: UploadFile, database: Store, actor: Writer, name: Annotated[str | None, Form()] = None
) -> SetSummary:
    """Store an exported file as a draft, under its own name or `name`."""
    with blaming("file"):
        content = set_file.loads(file.file.read())
    with change(database, actor) as current:
        return drafts.create(current, "import set", content, name or content.name)


@router.post(_ROWS, status_code=201)
def add_row(
    label: Label, table: TableName, body: RowEdit, database: Store, actor: Writer
) -> SetSummary:
    """Add a row to a draft. A contribution's fields that are left out add nothing."""
    with change(database, actor) as current:
        return drafts.put_row(current, label, table, **dict(body), is_new=True)


@router.patch(_ROWS)
def edit_row(
    label: Label, table: TableName, body: RowEdit, database: Store, actor: Writer
) -> SetSummary:
    """Change the given fields of a draft's row."""
    with change(database, actor) as current:
        return drafts.put_row(current, label, table, **dict(body), is_new=False)


@router.delete(_ROWS)
def remove_row(
    label: Label,
    table: TableName,
    key: str,
    revision: RevisionQuery,
    database: Store,
    actor: Writer,
) -> SetSummary:
    """Remove a row from a draft."""
    with change(database, actor) as current:
        return drafts.remove_row(current, label, table, key, revision)


@router.delete("/parameter-sets/{label}", status_code=204)
def discard_draft(label: Label, revision: RevisionQuery, database: Store, actor: Writer) -> None:
    """Delete a draft. A published version is never deleted."""
    with change(database, actor) as current:
        drafts.discard(current, label, revision)


@router.post("/parameter-sets/{label}/publish")
def publish(label: Label, body: Publication, database: Store, actor: Writer) -> SetSummary:
    """Validate a draft and make it the next version of its set."""
    with _then_serving_it():
        return publishing.publish(database, actor, label, body.revision, body.as_default)


@router.put("/default-set")
def choose_default(body: Choice, database: Store, actor: Writer) -> SetSummary:
    """Choose the version that answers when a request names none."""
    with _then_serving_it(), change(database, actor) as current:
        return sets.choose_default(current, body.parameter_set)


@router.post("/default-set/rollback")
def roll_back(body: Rollback, database: Store, actor: Writer) -> SetSummary:
    """Go back to the default before this one."""
    with _then_serving_it(), change(database, actor) as current:
        return sets.roll_back(current, body.current)


@contextmanager
def _then_serving_it() -> Iterator[None]:
    """Loads the new default before the reply, so that the caller's next prediction has it."""
    yield
    with suppress(DatabaseError):  # the change is committed, and must be acknowledged
        load_parameter_set()
