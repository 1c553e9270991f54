"""Reference models for what groups cannot describe: liquid metals and heavy-water vapour.

The density of a metal needs nothing from here: give its SMILES to `gcpredict.predict`.
"""

from gcpredict.reference.heavy_water import HeavyWaterVapour, heavy_water_vapour
from gcpredict.reference.transport import MetalTransport, metal_transport

__all__ = ["HeavyWaterVapour", "MetalTransport", "heavy_water_vapour", "metal_transport"]
