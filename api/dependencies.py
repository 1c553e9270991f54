"""What routes ask FastAPI for: the settings, the database, sets, the writer's name and a page."""

import asyncio
from collections.abc import Callable
from typing import Annotated

from fastapi import Depends, Path, Query, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from gcpredict.api.errors import blaming
from gcpredict.api.predictor import Predictor
from gcpredict.api.settings import Settings
from gcpredict.db import tokens
from gcpredict.db.database import Database
from gcpredict.db.opening import open_database
from gcpredict.db.schema import MAX_INTEGER
from gcpredict.errors import GCPredictError
from gcpredict.sets.parameter_set import ParameterSet

_bearer = HTTPBearer(auto_error=False, description="From `gcpredict db token create NAME`.")


async def _settings(request: Request) -> Settings:
    settings: Settings = request.app.state.settings
    return settings


def _database() -> Database:
    return open_database()


async def _set_loader(request: Request) -> Callable[[str | None], ParameterSet]:
    """For a route in a thread, which then waits no longer for the database than /predict does."""
    predictor: Predictor = request.app.state.predictor
    loop = asyncio.get_running_loop()

    def load(name: str | None) -> ParameterSet:
        with blaming("parameter_set"):
            return asyncio.run_coroutine_threadsafe(predictor.parameter_set(name), loop).result()

    return load


SetLoader = Annotated[Callable[[str | None], ParameterSet], Depends(_set_loader)]
Limits = Annotated[Settings, Depends(_settings)]
Store = Annotated[Database, Depends(_database)]


def _writer(
    database: Store, given: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]
) -> str:
    """Looked up at every request, so that a revoked token stops at once."""
    with database.reading() as connection:
        if given and (name := tokens.name_of(connection, given.credentials)):
            return f"token:{name}"
        if all(token.revoked_at for token in tokens.listed(connection)):
            raise GCPredictError(
                "Writing is off until a token exists: run gcpredict db token create NAME "
                "on the server.",
                "writes_disabled",
            )
    message = "The token is unknown or revoked." if given else "Send Authorization: Bearer TOKEN."
    raise GCPredictError(message, "unauthorized")


Writer = Annotated[str, Depends(_writer)]
Label = Annotated[str, Path(description="NAME, NAME@VERSION or NAME@draft.", examples=["general"])]
Limit = Annotated[int, Query(ge=1, le=5000, description="The most rows to return.")]
Offset = Annotated[int, Query(ge=0, le=MAX_INTEGER, description="How many rows to pass over.")]
