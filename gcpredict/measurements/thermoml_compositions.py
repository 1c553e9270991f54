"""The composition of a ThermoML mixture, from its variables and constraints.

Each statement, such as a molality in a mixed solvent, is a linear equation in the moles.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Bools, Floats
from gcpredict.composition import SUM_TOLERANCE
from gcpredict.errors import MixtureError, quoted
from gcpredict.measurements.samples import Molarities, Sample, sample_of
from gcpredict.measurements.structures import Compound

_MOLARITY = "Amount concentration (molarity), mol/dm3"
_OF_SOLVENT = "Solvent: "
# What is counted (in mol or kg), per what, and among which components.
_RATIOS = {
    "Mole fraction": ("mol", "mol", "all"),
    "Mass fraction": ("kg", "kg", "all"),
    "Molality, mol/kg": ("mol", "kg", "rest of solvent"),
    "Ratio of amount of solute to mass of solution, mol/kg": ("mol", "kg", "all"),
    "Amount ratio of solute to solvent": ("mol", "mol", "rest of solvent"),
    "Mass ratio of solute to solvent": ("kg", "kg", "rest of solvent"),
    "Solvent: Mole fraction": ("mol", "mol", "solvent"),
    "Solvent: Mass fraction": ("kg", "kg", "solvent"),
    "Solvent: Molality, mol/kg": ("mol", "kg", "rest of solvent"),
    "Solvent: Amount ratio of component to other component of binary solvent": (
        ("mol", "mol", "rest of solvent")
    ),
    "Solvent: Mass ratio of component to other component of binary solvent": (
        ("kg", "kg", "rest of solvent")
    ),
}


class Statement(NamedTuple):
    """Components are given by their places. `solvent` is empty unless the file names it."""

    name: str
    component: int
    solvent: tuple[int, ...]
    value: float


def composition_of(
    compounds: Sequence[Compound], statements: Sequence[Statement]
) -> Sample | Molarities:
    """Raises `MixtureError` unless the statements leave exactly one composition."""
    solutes = {each.component for each in statements if not each.name.startswith(_OF_SOLVENT)}
    rest = [place for place in range(len(compounds)) if place not in solutes]
    if any(each.value < 0 for each in statements):
        raise MixtureError("An amount is negative.")
    if {each.name for each in statements} == {_MOLARITY} and len(rest) == 1:
        if not any(each.value for each in statements):
            return Sample(*compounds[rest[0]])
        order = [*(each.component for each in statements), *rest]
        values = tuple(each.value for each in statements)
        return Molarities(tuple(compounds[place] for place in order), values, 0.0)

    places = np.arange(len(compounds))
    per_mole = {
        "mol": np.ones(len(compounds)),
        "kg": np.array([compound.molar_mass_g_mol for compound in compounds]) / 1000,
    }
    equations = [per_mole["mol"]]
    for name, component, solvent, value in statements:
        if name not in _RATIOS:
            raise MixtureError(f"A composition as {quoted(name)} cannot be converted.")
        counted, per, among = _RATIOS[name]
        is_own, is_solvent = places == component, np.isin(places, solvent or rest)
        is_among: Bools = {"all": places >= 0, "solvent": is_solvent}.get(
            among, is_solvent & ~is_own
        )
        equations.append(
            _unit_length(is_own * per_mole[counted] - value * is_among * per_mole[per])
        )
    totals = np.eye(len(equations))[0]
    moles, _, rank, _ = np.linalg.lstsq(np.array(equations), totals, rcond=1e-10)
    if rank < len(compounds):
        raise MixtureError("The file does not give the whole composition.")
    if moles.min() < -1e-9 or np.abs(np.array(equations) @ moles - totals).max() > SUM_TOLERANCE:
        raise MixtureError("The amounts do not make a mixture.")
    return sample_of(compounds, moles.clip(0).tolist())


def _unit_length(equation: Floats) -> Floats:
    return equation / (float(np.abs(equation).max()) or 1.0)
