"""The fields that follow from a solved state, for a compound and a mixture alike."""

from gcpredict.arrays import Number
from gcpredict.engine.results import Results
from gcpredict.model.mlir import Liquid


def fill_solved(
    results: Results,
    isotherm: Liquid,
    molar_density_mol_L: Number,
    molar_mass_g_mol: Number,
    compressibility_per_MPa: Number,
    expansion_per_K: Number,
    relative_half_width: Number,
) -> None:
    temperature_K, pressure_MPa = results.state
    density = molar_density_mol_L * molar_mass_g_mol
    thermal_pressure = expansion_per_K / compressibility_per_MPa
    results.fill(
        density_kg_m3=density,
        uncertainty_kg_m3=relative_half_width * density,
        molar_density_mol_L=molar_density_mol_L,
        molar_mass_g_mol=molar_mass_g_mol,
        isothermal_compressibility_per_MPa=compressibility_per_MPa,
        thermal_expansion_per_K=expansion_per_K,
        thermal_pressure_MPa_K=thermal_pressure,
        internal_pressure_MPa=temperature_K * thermal_pressure - pressure_MPa,
        Am=isotherm.Am,
        Bm=isotherm.Bm,
        n=isotherm.n,
    )
