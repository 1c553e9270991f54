"""Salts and hydroxides of metals, from their formulas: NaOH, CaCl2, Al2(SO4)3, LiPF6.

Case counts, and the charges must balance, so that no word or abbreviation is taken for one.
"""

import re

from gcpredict.structures.names.built_in import Named, charge_of

_CHARGES = (
    dict.fromkeys(("Li", "Na", "K", "Rb", "Cs", "Ag"), (1,))
    | dict.fromkeys(("Mg", "Ca", "Sr", "Ba", "Zn", "Cd", "Mn", "Ni", "Co", "Pb"), (2,))
    | {"Al": (3,), "Cr": (3,), "La": (3,), "Cu": (1, 2), "Fe": (2, 3)}
)
_ANIONS = {
    "F": "[F-]",
    "Cl": "[Cl-]",
    "Br": "[Br-]",
    "I": "[I-]",
    "OH": "[OH-]",
    "CN": "[C-]#N",
    "SCN": "N#C[S-]",
    "NO2": "O=N[O-]",
    "NO3": "O=[N+]([O-])[O-]",
    "ClO3": "[O-][Cl+2]([O-])[O-]",
    "ClO4": "[O-][Cl+3]([O-])([O-])[O-]",
    "CO3": "O=C([O-])[O-]",
    "HCO3": "O=C([O-])O",
    "SO3": "O=S([O-])[O-]",
    "HSO3": "O=S([O-])O",
    "SO4": "O=S(=O)([O-])[O-]",
    "HSO4": "O=S(=O)([O-])O",
    "S2O3": "O=S([O-])([O-])=S",
    "PO4": "O=P([O-])([O-])[O-]",
    "HPO4": "O=P([O-])([O-])O",
    "H2PO4": "O=P([O-])(O)O",
    "BF4": "F[B-](F)(F)F",
    "PF6": "F[P-](F)(F)(F)(F)F",
    "OAc": "CC(=O)[O-]",
    "CH3COO": "CC(=O)[O-]",
}
_ANION = "|".join(_ANIONS)
_FORMULA = re.compile(
    rf"(?P<metal>{'|'.join(_CHARGES)})(?P<cations>[23]?)"
    rf"(?P<bracket>\()?(?P<anion>{_ANION})(?(bracket)\))(?P<anions>[23]?)"
)


def metal_salt(formula: str) -> Named | None:
    if not (match := _FORMULA.fullmatch(formula)):
        return None
    metal, anion = match["metal"], _ANIONS[match["anion"]]
    cations, anions = int(match["cations"] or 1), int(match["anions"] or 1)
    charge = -charge_of(anion) * anions / cations
    if charge not in _CHARGES[metal]:
        return None
    cation = f"[{metal}+]" if charge == 1 else f"[{metal}+{charge:g}]"
    return Named(".".join([cation] * cations + [anion] * anions), formula)
