"""File screens and refits, which run in the background."""

import json
import os
import tempfile
import threading
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict
from datetime import UTC, datetime
from functools import partial
from typing import IO, Annotated, Any, Literal

import sqlalchemy as sa
from fastapi import APIRouter, Form, Query, Request, Response, UploadFile
from fastapi.responses import StreamingResponse
from pydantic import BaseModel, Field
from pydantic_core import to_json

from gcpredict.api.dependencies import Limit, Limits, Offset, Store, Writer
from gcpredict.api.errors import Problem, blaming
from gcpredict.api.jobs.uploads import ScreenFields, name_of, require_screenable
from gcpredict.api.jobs.views import Format, View, names_in, upload_format
from gcpredict.api.shapes import Body, Note, Page, attachment
from gcpredict.api.wording import header_of, wording_for
from gcpredict.db import drafts, job_rows, jobs, set_rows
from gcpredict.db.database import Database
from gcpredict.db.errors import ConflictError
from gcpredict.db.loading import load_lab_names
from gcpredict.db.tokens import digest_of
from gcpredict.engine.metals import MODELS
from gcpredict.errors import GCPredictError, TableError, quoted
from gcpredict.presentation.selection import column_named, records_with
from gcpredict.reference.inputs import model_named
from gcpredict.screening.conditions import conditions_of, density_conditions
from gcpredict.screening.inspection import Inspection, inspect_file
from gcpredict.screening.options import ScreenOptions
from gcpredict.screening.run import Summary
from gcpredict.structures.molecule import read_molecule
from gcpredict.tables.writing import OutputFormat
from gcpredict.upkeep import refitting

router = APIRouter(tags=["Jobs"])

_MEDIA_TYPES = {
    "csv": "text/csv",
    "tsv": "text/tab-separated-values",
    "jsonl": "application/jsonl",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "parquet": "application/vnd.apache.parquet",
}
_Bound = Annotated[float | None, Query(allow_inf_nan=False)]
_Names = Annotated[
    list[str] | None, Query(max_length=500, description="As at upload if left out; may be empty.")
]
# A download that differs from the stored one is written while its client waits.
_WRITERS = threading.BoundedSemaphore(2)
_WRITER_WAIT_SECONDS = 5


class ScreenUpload(ScreenFields):
    file: UploadFile


class RefitBody(Body):
    name: str = Field(description="The result is the draft of this set.", examples=["lab"])
    prior: str = Field(set_rows.FIRST_DEFAULT, description="The set to start from.")
    anchors_only: bool = Field(False, description="Leave every other compound as it is.")
    smiles: str | None = Field(None, description="Use this compound's measurements only.")
    source: Note | None = Field(None, description="Use this source's measurements only.")
    description: Note = ""


class Job(BaseModel):
    id: str = Field(description="Whoever holds it can read and delete the job. It is not listed.")
    kind: Literal["screen", "refit"]
    status: Literal["queued", "running", "done", "failed", "cancelled"]
    stage: str
    progress: float = Field(description="From 0 to 1.")
    created_at: datetime
    expires_at: datetime | None = Field(description="Set when the job ends.")
    error: Problem | None
    screen: Summary | None = Field(description="What a finished screen did.")
    upload_format: str | None = Field(description="What the `format` 'upload' is for a screen.")
    refit: refitting.RefitReport | None = Field(description="What a finished refit did.")


class ResultPage(Page[dict[str, Any]]):
    columns: list[str]
    sortable: list[str]


Upload = Annotated[ScreenUpload, Form(media_type="multipart/form-data")]


@router.post("/inspect")
def inspect(upload: Upload, http: Request, limits: Limits) -> Inspection:
    """How `POST /v1/jobs` would read this file with these fields. Nothing is kept."""
    options = _options(upload, http, limits)
    with blaming("file"):
        return inspect_file(upload.file.file, options, source_name=name_of(upload.file.filename))


@router.post("/jobs", status_code=202)
def screen_file(upload: Upload, http: Request, database: Store, limits: Limits) -> Job:
    """Queue a screen of a file, with the version of the set that is current now."""
    options = _options(upload, http, limits)
    name, file = name_of(upload.file.filename), upload.file.file
    if upload.model is not None:
        with blaming("model"):
            model_named(upload.model, MODELS)
    with database.reading() as connection:
        jobs.require_room(connection, limits.capacity())
        with blaming("parameter_set"):
            label = set_rows.find(connection, upload.parameter_set).label
    with blaming("file"):
        found = require_screenable(file, name, options, limits.max_file_rows)
    file.seek(0)
    fields = upload.model_dump(exclude={"file"}) | {"parameter_set": label}
    request = {"name": name, "fields": fields, "wording": header_of(http), **found._asdict()}
    view = View.of(request)
    view.select(found.names)
    OutputFormat.of(None, view.format)
    return show(jobs.submit(database, "screen", request, limits.capacity(), file), database, limits)


@router.post("/refits", status_code=202)
def refit(body: RefitBody, database: Store, limits: Limits, actor: Writer) -> Job:
    """Queue a refit from the stored measurements. It makes a draft, and compares it."""
    request = refitting.RefitRequest(**dict(body))
    with database.reading() as connection:
        with blaming("name"):
            drafts.require_free(connection, body.name)
        with blaming("prior"):
            set_rows.find(connection, body.prior)
    if body.smiles is not None:
        load_lab_names()
        with blaming("smiles"):
            read_molecule(body.smiles)
    refitting.require_possible(database, request)
    queued = {"actor": actor, "refit": asdict(request)}
    return show(jobs.submit(database, "refit", queued, limits.capacity()), database, limits)


@router.get("/jobs/{id}")
def show(id: str, database: Store, limits: Limits) -> Job:
    """A job's progress, and its outcome when it has ended."""
    with database.reading() as connection:
        job = jobs.find(connection, digest_of(id))
    result, expires_s = job.result or {}, job.touched_s + limits.job_keep_seconds
    return Job.model_validate(
        vars(job)
        | {
            "id": id,
            "created_at": _moment(job.created_s),
            "expires_at": None if job.status in jobs.ACTIVE else _moment(expires_s),
            "screen": result.get("screen"),
            "upload_format": upload_format(job.request) if job.kind == "screen" else None,
            "refit": result.get("refit"),
        }
    )


@router.post("/jobs/{id}/cancel")
def cancel(id: str, database: Store, limits: Limits) -> Job:
    """Stop a job. One that has ended stays as it is."""
    with database.writing() as connection:
        jobs.cancel(connection, digest_of(id))
    return show(id, database, limits)


@router.delete("/jobs/{id}", status_code=204)
def delete(id: str, database: Store) -> None:
    """Stop a job, and delete it with its files."""
    with database.writing() as connection:
        jobs.delete(connection, jobs.find(connection, digest_of(id)).digest)


@router.get("/jobs/{id}/rows")
def rows(
    id: str,
    database: Store,
    status: Literal["ok", "warning", "error"] | None = None,
    text: Annotated[str, Query(max_length=200, description="Looked for in the text cells.")] = "",
    min_density_kg_m3: _Bound = None,
    max_density_kg_m3: _Bound = None,
    where: Annotated[
        list[str] | None, Query(max_length=32, description="Such as viscosity < 10 mPa s.")
    ] = None,
    sort_by: Annotated[str | None, Query(description="One of `sortable`.")] = None,
    descending: bool = False,
    columns: _Names = None,
    output_units: _Names = None,
    limit: Limit = 100,
    offset: Offset = 0,
) -> ResultPage:
    """A page of a finished screen, with the cells of its download."""
    with database.reading() as connection:
        job, stored = _finished_screen(connection, id)
        shown = View.of(job.request, None, columns, output_units).select(stored.names)
        sortable = [c.name for c in shown if c.place is None and c.field in stored.sortable]
        key = None if sort_by is None else column_named(sort_by, stored.sortable)
        with blaming("sort_by"):
            if sort_by is not None and key is None:
                message = f"Cannot sort by {quoted(sort_by)}: use {', '.join(sortable)}."
                raise GCPredictError(message, "invalid_request")
        with blaming("where"):
            conditions = conditions_of(where or (), stored.sortable)
        conditions += density_conditions(min_density_kg_m3, max_density_kg_m3)
        limits = tuple(job_rows.Limit(c.field, c.holds, c.admits_salts) for c in conditions)
        view = job_rows.View(status, text, limits, key.field if key else None, descending)
        total, found = job_rows.page(connection, job.digest, stored, view, limit, offset)
    names = [column.name for column in shown]
    return ResultPage(
        total=total, rows=records_with(shown, found), columns=names, sortable=sortable
    )


@router.get(
    "/jobs/{id}/download",
    response_class=Response,
    responses={200: {"content": {kind: {} for kind in _MEDIA_TYPES.values()}}},
)
def download(
    id: str,
    database: Store,
    format: Annotated[Format | None, Query(description="As at upload if left out.")] = None,
    columns: _Names = None,
    output_units: _Names = None,
) -> Response:
    """A finished screen's file, in any format, with any of its columns and in any units."""
    # Copied out first, so that a slow client holds no transaction open.
    file = tempfile.TemporaryFile()  # noqa: SIM115
    try:
        with database.reading() as connection:
            job, _ = _finished_screen(connection, id)
            view = View.of(job.request, format, columns, output_units)
            if is_stored := view == View.of(job.request):
                file.writelines(jobs.file_parts(connection, job.digest, "output"))
        if not is_stored:
            _write_anew(file, view, database, id)
    except BaseException:
        file.close()
        raise
    length = str(file.seek(0, os.SEEK_END))
    headers = attachment(f"results.{view.format}") | {"Content-Length": length}
    return StreamingResponse(_drained(file), 200, headers, _MEDIA_TYPES[view.format])


def _options(upload: ScreenUpload, http: Request, limits: Limits) -> ScreenOptions:
    with suppress(TableError):  # wrong units are refused below, with their field
        wording_for(http, names_in(upload.output_units))
    return upload.options(limits, header_of(http))


def _write_anew(file: IO[bytes], view: View, database: Database, job_id: str) -> None:
    if not _WRITERS.acquire(timeout=_WRITER_WAIT_SECONDS):
        raise GCPredictError("Other downloads are being written: try again shortly.", "busy")
    try:
        with tempfile.TemporaryFile() as lines:
            with database.reading() as connection:
                job, stored = _finished_screen(connection, job_id)
                view.select(stored.names)  # a wrong name is refused before the work
                rows = job_rows.every_row(connection, job.digest, stored)
                lines.writelines(to_json(row) + b"\n" for row in rows)
            lines.seek(0)
            view.write(file, stored.names, map(json.loads, lines))
    finally:
        _WRITERS.release()


def _finished_screen(connection: sa.Connection, job_id: str) -> tuple[jobs.Job, job_rows.Columns]:
    job = jobs.find(connection, digest_of(job_id))
    if job.kind != "screen" or job.result is None:
        raise ConflictError(
            f"Only a screen that is done has rows; this {job.kind} is {job.status}."
        )
    return job, job_rows.Columns(**job.result["columns"])


def _drained(file: IO[bytes]) -> Iterator[bytes]:
    with file:
        file.seek(0)
        yield from iter(partial(file.read, 2**18), b"")


def _moment(seconds: float) -> datetime:
    return datetime.fromtimestamp(round(seconds), UTC)
