"""The calculation behind one prediction."""

from fastapi import APIRouter, Request, Response
from pydantic import ConfigDict

from gcpredict.api.dependencies import SetLoader
from gcpredict.api.routes.predictions import Sample, blamed_in
from gcpredict.api.shapes import as_json
from gcpredict.api.wording import wording_for
from gcpredict.engine.options import Options
from gcpredict.errors import GCPredictError
from gcpredict.presentation.explanation import PUBLISHED, Explanation, explanation_of

router = APIRouter(tags=["Predictions"])


class ExplainRequest(Sample):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [{"smiles": "CCCCCCN", "temperature_K": 323.15, "pressure_MPa": 50}]
        }
    )
    parameter_set: str | None = None
    structure_only: bool = False


@router.post("/explain", response_model=Explanation)
def explain(body: ExplainRequest, request: Request, load_set: SetLoader) -> Response:
    """A prediction with its calculation, step by step, and the published method's answer."""
    options = Options(load_set(body.parameter_set), body.structure_only)
    state, published = (body.temperature_K, body.pressure_MPa), load_set(PUBLISHED)
    wording = wording_for(request)
    try:
        found = explanation_of(body.substance(), *state, options, published, wording)
        return as_json(found.as_dict())
    except GCPredictError as error:
        raise blamed_in(error, body) from None
