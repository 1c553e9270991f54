"""Components that have no liquid of their own, only an apparent volume in their solvent.

A new kind is a module with a `solute.Solute`, named here under its field of `Loadings`.
"""

from gcpredict.engine.mixtures.solutes.bound_co2 import BoundCO2
from gcpredict.engine.mixtures.solutes.solute import Solute

SOLUTES: dict[str, type[Solute]] = {"co2_loading_mol_mol": BoundCO2}
