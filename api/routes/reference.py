"""Transport estimates for Rb and Cs, and heavy-water vapour."""

from fastapi import APIRouter, Request
from pydantic import ConfigDict, Field

from gcpredict.api.errors import FieldError
from gcpredict.api.shapes import Body
from gcpredict.api.wording import wording_for
from gcpredict.errors import GCPredictError
from gcpredict.reference.heavy_water import HeavyWaterVapour, estimate_vapour
from gcpredict.reference.transport import MetalTransport, estimate_transport
from gcpredict.units import ATMOSPHERE_MPA

router = APIRouter(prefix="/reference", tags=["Reference models"])

# The others, such as a vapour or an impossible state, may be the fault of either of two fields.
_FIELD_BY_CODE = {
    "unknown_model": "model",
    "invalid_smiles": "smiles",
    "unsupported_element": "smiles",
    "metal_in_mixture": "smiles",
    "frozen": "temperature_K",
    "supercritical": "temperature_K",
    "temperature_outside_model": "temperature_K",
    "pressure_outside_model": "pressure_MPa",
    "density_outside_model": "molar_density_mol_L",
}


class TransportRequest(Body):
    model_config = ConfigDict(
        json_schema_extra={"examples": [{"smiles": "[Cs]", "temperature_K": 400}]}
    )
    smiles: str = Field(description="[Rb] or [Cs].")
    temperature_K: float
    pressure_MPa: float | None = Field(None, description="Absolute; 1 atm by default.")
    molar_density_mol_L: float | None = Field(None, description="In place of a pressure.")


class HeavyWaterRequest(Body):
    model_config = ConfigDict(
        json_schema_extra={"examples": [{"temperature_K": 500, "pressure_MPa": 1}]}
    )
    temperature_K: float
    pressure_MPa: float = Field(ATMOSPHERE_MPA, description="Absolute.")
    model: str | None = Field(
        None, description="redlich-kwong (the default), dieterici, or either after 'generalised-'."
    )


@router.post("/transport")
def transport(body: TransportRequest, request: Request) -> MetalTransport:
    """Estimates of the self-diffusion, viscosity and surface tension of liquid Rb or Cs."""
    try:
        return estimate_transport(**body.model_dump(), wording=wording_for(request))
    except GCPredictError as error:
        raise _blamed(error) from None


@router.post("/heavy-water")
def heavy_water(body: HeavyWaterRequest, request: Request) -> HeavyWaterVapour:
    """Estimates of the virial and fugacity coefficients of heavy-water vapour."""
    try:
        return estimate_vapour(**body.model_dump(), wording=wording_for(request))
    except GCPredictError as error:
        raise _blamed(error) from None


def _blamed(error: GCPredictError) -> GCPredictError:
    field = _FIELD_BY_CODE.get(error.code)
    return error if field is None else FieldError(error, field)
