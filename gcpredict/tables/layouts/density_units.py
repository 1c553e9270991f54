"""Units of density, as people write them."""

import re
import unicodedata
from typing import NamedTuple


class DensityUnit(NamedTuple):
    """`scale` turns a value into kg/m³, or a molar one into mol/L."""

    name: str
    scale: float
    is_molar: bool = False

    def to_kg_m3(self, value: float, molar_mass_g_mol: float) -> float:
        # Rounded, so that 0.7893 g/cm³ and 789.3 kg/m³ are the same measurement.
        return float(f"{value * self.scale * (molar_mass_g_mol if self.is_molar else 1):.12g}")


_SPELLINGS = {
    DensityUnit("kg/m3", 1): "kgm3 gl gdm3 mgml mgcm3",
    DensityUnit("g/cm3", 1000): "gcm3 gml gcc kgl kgdm3",
    DensityUnit("lb/ft3", 0.45359237 / 0.3048**3): "lbft3 lbmft3",
    DensityUnit("mol/L", 1, True): "moll moldm3 kmolm3",
    DensityUnit("mol/m3", 1e-3, True): "molm3",
}
_UNITS = {spelling: unit for unit, text in _SPELLINGS.items() for spelling in text.split()}
UNIT_CHOICES = tuple(unit.name for unit in _SPELLINGS)


def density_unit(spelling: str) -> DensityUnit | None:
    """'kg/m³', 'kg·m-3', 'g mL^-1' and 'kg_m3' are all read."""
    folded = unicodedata.normalize("NFKC", spelling).lower().replace("per", "")
    return _UNITS.get(re.sub(r"[\W_]", "", folded).removesuffix("1"))
