"""Stored measurements."""

from typing import Annotated

from fastapi import APIRouter, Form, Query, Request, UploadFile
from pydantic import BaseModel, Field

from gcpredict.api.dependencies import Limit, Limits, Offset, Store, Writer
from gcpredict.api.errors import blaming
from gcpredict.api.jobs.uploads import TableFields, name_of
from gcpredict.api.jobs.views import names_in
from gcpredict.api.shapes import Body, Note, Page
from gcpredict.api.wording import wording_for
from gcpredict.db import imports, measurements
from gcpredict.db.audit import change
from gcpredict.db.database import Database
from gcpredict.db.loading import load_lab_names, load_parameter_set
from gcpredict.errors import GCPredictError
from gcpredict.fitting.pure.classic import ClassicFit, fit_classic
from gcpredict.measurements.options import ImportOptions, structures_from
from gcpredict.measurements.reading import read_densities
from gcpredict.measurements.samples import SEPARATOR
from gcpredict.presentation.asked_properties import properties_named
from gcpredict.structures.molecule import read_molecule
from gcpredict.upkeep import importing

router = APIRouter(prefix="/measurements", tags=["Measurements"])


class MeasurementUpload(TableFields):
    file: UploadFile = Field(description="A table, or ThermoML XML.")
    density_column: str | None = None
    density_unit: str | None = None
    properties: list[str] = Field(
        [], max_length=10, description="Beside densities: all, viscosity…"
    )
    source: str | None = Field(None, description="For rows that name none.")
    smiles: str | None = Field(None, description="The compound of rows that name none.")
    compound: list[str] = Field([], description="NAME=SMILES, for a compound given by name only.")
    dry_run: bool = False
    skip_bad_rows: bool = Field(False, description="Store the good rows of a file with bad ones.")


class Ids(Body):
    """Either `ids` or `import_id`."""

    ids: list[int | str] | None = Field(
        None, min_length=1, max_length=5000, examples=[[3, 5, "21-35"]]
    )
    import_id: int | None = None


class Exclusion(Ids):
    reason: Note = Field(examples=["wet sample"])


class Changed(BaseModel):
    changed: int


@router.get("")
def search(
    database: Store,
    smiles: Annotated[
        list[str] | None,
        Query(description="This compound, however spelled. Repeat it for a mixture's components."),
    ] = None,
    source: str | None = None,
    text: Annotated[
        str | None, Query(max_length=200, description="In the name, source, formula or SMILES.")
    ] = None,
    excluded: Annotated[bool | None, Query(description="Both kinds if left out.")] = None,
    mixtures: Annotated[bool | None, Query(description="Both kinds if left out.")] = None,
    import_id: int | None = None,
    properties: Annotated[
        str | None, Query(description="Not densities, but these, or all.")
    ] = None,
    limit: Limit = 100,
    offset: Offset = 0,
) -> Page[measurements.Measurement]:
    """Measurements in the order of their import."""
    substance = None if smiles is None else SEPARATOR.join(smiles)
    with blaming("properties"):
        wanted = properties_named(properties)
    with database.reading() as connection:
        ids = None if import_id is None else imports.find(connection, import_id).ids
        selection = measurements.Selection(substance, source, text, excluded, mixtures, ids, wanted)
        rows = measurements.search(connection, selection, limit, offset)
        return Page(total=measurements.count(connection, selection), rows=rows)


@router.post("")
def import_file(
    upload: Annotated[MeasurementUpload, Form(media_type="multipart/form-data")],
    database: Store,
    limits: Limits,
    actor: Writer,
    request: Request,
) -> importing.ImportReport:
    """Store a file's densities: all of them, or none and the reason for each bad row."""
    load_lab_names()
    with blaming("compound"):
        structures = structures_from(upload.compound)
    if upload.smiles:
        with blaming("smiles"):
            read_molecule(upload.smiles)
    with blaming("properties"):
        properties = properties_named(names_in(upload.properties))
    options = ImportOptions(
        **upload.model_dump(exclude={"file", "compound", "dry_run", "skip_bad_rows", "properties"}),
        properties=properties,
        structures=structures,
        wording=wording_for(request),
        max_rows=limits.max_file_rows,
        max_unpacked_bytes=limits.max_unpacked_bytes,
    )
    name = name_of(upload.file.filename)
    with blaming("file"):
        read = read_densities(
            upload.file.file,
            options,
            name=name,
            mixtures=True,
            properties=True,
            load_set=load_parameter_set,
        )
        return importing.store(database, actor, read, name, upload.dry_run, upload.skip_bad_rows)


@router.get("/imports")
def list_imports(database: Store, limit: Limit = 100, offset: Offset = 0) -> Page[imports.Import]:
    """The imports that stored something, newest first."""
    with database.reading() as connection:
        total, rows = imports.page(connection, limit, offset)
    return Page(total=total, rows=rows)


@router.post("/exclude")
def exclude(body: Exclusion, database: Store, actor: Writer) -> Changed:
    """Keep measurements out of fits and comparisons."""
    return _set_excluded(body, body.reason, database, actor)


@router.post("/include")
def include(body: Ids, database: Store, actor: Writer) -> Changed:
    """Restore excluded measurements."""
    return _set_excluded(body, None, database, actor)


def _set_excluded(body: Ids, reason: str | None, database: Database, actor: str) -> Changed:
    with blaming("ids"):
        if (body.ids is None) == (body.import_id is None):
            raise GCPredictError("Give either ids or import_id.", "invalid_request")
        ids = measurements.ids_in(body.ids) if body.ids else []
    with change(database, actor) as current:
        if body.import_id is not None:
            return Changed(changed=imports.set_excluded(current, body.import_id, reason))
        return Changed(changed=measurements.set_excluded(current, ids, reason))


@router.get("/classic-fit")
def classic_fit(smiles: str, database: Store, source: str | None = None) -> ClassicFit:
    """A compound's four classic constants from its stored isotherms, with each line's R²."""
    with database.reading() as connection:
        points = measurements.included(connection, smiles, source)
    return fit_classic(smiles, points)
