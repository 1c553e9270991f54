"""The one shape of every error, and the status that each refusal gets."""

import json
import logging
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException

from gcpredict.api.wording import wording_of_refusal
from gcpredict.db.errors import ConflictError, NotFoundError
from gcpredict.errors import (
    DatabaseError,
    GCPredictError,
    MixtureError,
    NoLiquidError,
    StateError,
    quoted,
)
from gcpredict.measurements.points import RefusedRowsError, RowProblem
from gcpredict.sentences import PLAIN, Wording
from gcpredict.tables.table import AmbiguityError

_log = logging.getLogger("gcpredict")
_STATUS_BY_CODE = {
    "unauthorized": 401,
    "writes_disabled": 401,
    "unknown_parameter_set": 404,
    "body_too_large": 413,
    "busy": 429,
}
_UNION_MEMBER = re.compile(r"str|float|int|[a-z-]+\[.*")  # pydantic puts them in a fault's path
_HEADERS = {
    401: {"WWW-Authenticate": "Bearer"},
    429: {"Retry-After": "30"},
    503: {"Retry-After": "5"},
}


class Problem(BaseModel):
    code: str = Field(description="Stable, unlike the message.", examples=["invalid_smiles"])
    message: str = Field(examples=["The SMILES is empty."])
    field: str | None = Field(
        default=None, description="The input at fault, or one that would settle it."
    )
    choices: list[str] = Field(default=[], description="Values of `field` that would settle it.")
    refused: str | None = Field(
        default=None, description="Only with choices of names: the text that one replaces."
    )
    rows: list[RowProblem] = Field(
        default=[], description="The first faulty rows of a refused import."
    )


class ErrorBody(BaseModel):
    error: Problem


ERROR_RESPONSES: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": ErrorBody, "description": "The request was refused; the body says why."},
    503: {"model": ErrorBody, "description": "The database is out. Try again."},
}


class FieldError(GCPredictError):
    """A refusal, with the input that caused it."""

    def __init__(self, cause: GCPredictError, field: str) -> None:
        super().__init__(cause.sentence, cause.code)
        self.cause, self.field = cause, field


@contextmanager
def blaming(field: str) -> Iterator[None]:
    try:
        yield
    except (DatabaseError, FieldError, AmbiguityError, RefusedRowsError):
        raise
    except GCPredictError as error:
        raise FieldError(error, field) from None


def blamed(error: GCPredictError, composition_field: str) -> FieldError:
    """For a refused prediction: names the field that a form should show the error beside."""
    if error.argument:
        field = error.argument
    elif "parameter_set" in error.code:
        field = "parameter_set"
    elif error.code == "unknown_model":
        field = "model"
    elif "pressure" in error.code:
        field = "pressure_MPa"
    elif "loading" in error.code:
        field = "co2_loading_mol_mol"
    elif isinstance(error, MixtureError):
        field = composition_field
    elif isinstance(error, StateError | NoLiquidError) or "temperature" in error.code:
        field = "temperature_K"
    else:
        field = "smiles"
    return FieldError(error, field)


def problem_of(error: GCPredictError, wording: Wording = PLAIN) -> Problem:
    problem = Problem(code=error.code, message=wording.say(error.sentence))
    if isinstance(error, FieldError):
        problem.field = error.field
        problem.choices, problem.refused = list(error.cause.choices), error.cause.refused
    elif isinstance(error, AmbiguityError):
        problem.message, problem.field = wording.say(error.question), error.option
        problem.choices = list(error.choices)
    elif isinstance(error, RefusedRowsError):
        problem.field, problem.rows = "file", error.rows
    return problem


def refusal(error: GCPredictError, wording: Wording = PLAIN) -> Response:
    cause = error.cause if isinstance(error, FieldError) else error
    if isinstance(cause, DatabaseError):
        _log.warning("%s", cause)  # it names the host and the user, which clients need not know
        message = "The database cannot be used at the moment: try again shortly."
        return _response(503, Problem(code=cause.code, message=message))
    by_kind = {NotFoundError: 404, ConflictError: 409}.get(type(cause), 422)
    return _response(_STATUS_BY_CODE.get(cause.code, by_kind), problem_of(error, wording))


def install(app: FastAPI) -> None:
    @app.exception_handler(GCPredictError)
    async def refused(request: Request, error: GCPredictError) -> Response:
        return refusal(error, wording_of_refusal(request))

    @app.exception_handler(RequestValidationError)
    async def invalid(request: Request, error: RequestValidationError) -> Response:
        return _response(422, _first_fault(error))

    @app.exception_handler(HTTPException)
    async def misdirected(request: Request, error: HTTPException) -> Response:
        code = HTTPStatus(error.status_code).phrase.lower().replace(" ", "_")
        code = {400: "invalid_request", 413: "body_too_large"}.get(error.status_code, code)
        problem = Problem(code=code, message=f"{str(error.detail).rstrip('.')}.")
        return _response(error.status_code, problem, error.headers)

    @app.exception_handler(Exception)
    async def failed(request: Request, error: Exception) -> Response:
        message = "The service has a fault; its log has the details."
        return _response(500, Problem(code="internal_error", message=message))


def _first_fault(error: RequestValidationError) -> Problem:
    """Never echoes the input, which may be NaN or huge."""
    fault = max(
        error.errors(), key=lambda each: len(each["loc"])
    )  # the most specific, within a union
    path = [str(part) for part in fault["loc"][1:] if not _UNION_MEMBER.fullmatch(str(part))]
    if fault["type"] == "json_invalid":
        message = f"The body is not valid JSON: {fault['ctx']['error']} at character {path[0]}."
    elif not path:
        message = "The body must be a JSON object, sent with Content-Type: application/json."
    else:
        field = ".".join(path)[:100]
        reason = "There is no such field" if fault["type"] == "extra_forbidden" else fault["msg"]
        return Problem(code="invalid_request", message=f"{quoted(field)}: {reason}.", field=field)
    return Problem(code="invalid_request", message=message)


def _response(status: int, problem: Problem, headers: Mapping[str, str] | None = None) -> Response:
    # ASCII escapes can carry any text that the message quotes, even half a surrogate pair.
    absent = {"refused"} if problem.refused is None else None
    content = json.dumps({"error": problem.model_dump(exclude=absent)})
    return Response(content, status, headers or _HEADERS.get(status), "application/json")
