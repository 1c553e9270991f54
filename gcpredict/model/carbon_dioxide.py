"""CO2 bound by aqueous amines adds its mass and little volume.

It binds as carbamate, which takes two basic nitrogens, until half of those that can form one have
done so. The rest binds as bicarbonate, which takes one. When no nitrogen is free, carbamates give
way to bicarbonate. That is bookkeeping at a given loading, and no equilibrium.

Amounts are per mol of solvent.
Stored parameter sets are written in terms of these constants, so they never change.
"""

from gcpredict.arrays import Number, minimum
from gcpredict.units import STANDARD_TEMPERATURE_K

MOLAR_MASS_G_MOL = 44.009
NAMES = ("carbamate", "bicarbonate", "by_loading", "by_strength", "by_temperature")
ANY_AMINE = "any amine"  # the row for those that were not measured

_STRONGEST = 0.65
_TINY = 1e-300


def carbamate(co2: Number, sites: Number, carbamate_sites: Number) -> Number:
    return minimum(minimum(co2, carbamate_sites / 2), sites - co2)


def factors(
    own_sites: Number,
    own_carbamate_sites: Number,
    sites: Number,
    carbamate_sites: Number,
    co2: Number,
    strength: Number,
    temperature_K: Number,
) -> tuple[Number, ...]:
    """One for each of NAMES: what one amine's volumes, in cm³/mol, are multiplied by.

    The sites are basic nitrogens: this amine's, then those of all amines. The strength is the
    mass fraction of all amines in the solvent.
    """
    bound = carbamate(co2, sites, carbamate_sites)
    as_carbamate = bound * own_carbamate_sites / (carbamate_sites + _TINY)
    # The second term keeps the share defined where carbamate has taken every site.
    free, all_free = own_sites - 2 * as_carbamate, sites - 2 * bound
    as_bicarbonate = (co2 - bound) * (free + 1e-9 * own_sites) / (all_free + 1e-9 * sites + _TINY)
    held = as_carbamate + as_bicarbonate
    return (
        as_carbamate,
        as_bicarbonate,
        held * (co2 / (sites + _TINY) - 0.3),
        held
        * (minimum(strength, _STRONGEST) ** 3 - 0.027)
        / 0.27,  # it matters as water runs short
        held * (temperature_K - STANDARD_TEMPERATURE_K) / 100,
    )
