"""Assembles the service."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from importlib.metadata import version

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from gcpredict.api import errors, page
from gcpredict.api.guards import Guards
from gcpredict.api.jobs.runner import Runner
from gcpredict.api.predictor import Predictor
from gcpredict.api.routes import (
    editing,
    engineering,
    explain,
    jobs,
    measurements,
    names,
    predictions,
    reference,
    service,
    sets,
    structures,
)
from gcpredict.api.settings import Settings
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.options import Options
from gcpredict.engine.pure.catalogue import catalogue_of
from gcpredict.errors import DatabaseError

_DESCRIPTION = (
    "Liquid density from a SMILES, a temperature and a pressure. Each name carries its unit. "
    "Changes need a token from `gcpredict db token create NAME`. "
    "Messages are in the `output_units`, or as a header such as "
    "`Gcpredict-Wording: units=C,bar&typed_temperature=C&label.solvent=Solvent` asks."
)
# Routes are tried in order, so the busiest comes first.
_VERSION_1 = (
    predictions,
    structures,
    explain,
    names,
    engineering,
    jobs,
    measurements,
    sets,
    editing,
    service,
    reference,
)


def create_app(settings: Settings | None = None) -> FastAPI:
    """The database is the configured one, as everywhere else in gcpredict."""
    settings = settings or Settings.from_environment()
    app = FastAPIOffline(
        title="gcpredict",
        version=version("gcpredict"),
        description=_DESCRIPTION,
        redoc_url=None,
        static_url="/docs/assets",
        swagger_ui_parameters={"validatorUrl": None},  # it would send our address to another site
        responses=errors.ERROR_RESPONSES,
        lifespan=_running,
    )
    app.state.settings, app.state.predictor = settings, Predictor()
    app.add_middleware(Guards, settings=settings)
    errors.install(app)
    for module in _VERSION_1:
        app.include_router(module.router, prefix="/v1")
    app.include_router(service.health_router)
    page.install(app)
    return app


def load_default_set() -> None:
    """So that the first request does not wait for it."""
    with suppress(DatabaseError):  # the service starts anyway, and heals when the database is back
        catalogue_of(Options(load_parameter_set()))


@asynccontextmanager
async def _running(app: FastAPI) -> AsyncIterator[None]:
    load_default_set()
    runner = Runner(app.state.settings)
    runner.start()
    yield
    await asyncio.to_thread(runner.stop)
