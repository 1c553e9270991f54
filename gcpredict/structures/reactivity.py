"""Which compounds react when they are mixed, judged by their functional groups."""

from functools import lru_cache
from typing import NamedTuple

from rdkit import Chem

from gcpredict.structures.molecule import read_molecule

_PLAIN_N = "NX3;+0;!$(N[#6,#15,#16]=,#[#7,#8,#16]);!$(N[#7,#8]=O);!$(N[#5,#15,#16,F,Cl,Br,I])"
_ROLES = {
    "strong acid": "[$([F,Cl,Br,I;H1]),$([OH][Cl,Br,I]),$([OH][S,P]=O),$([OH][N+]=O),"
    "$([OH]C(=O)C([F,Cl,Br])[F,Cl,Br]),$([NH](S(=O)=O)[$(S(=O)=O),$(C=O)]),"
    "$([OH]c1c([N+](=O)[O-])cc([N+](=O)[O-])cc1)]",
    "acid": "[OH,SH]C=[O,S]",
    "weak acid": "[$([OH]c),$([SH,SH2;+0]),$([CH]#N),$([OH]C(C(F)(F)F)C(F)(F)F),$([OH]B)]",
    "acid gas": "[$(C(=[OX1,SX1])=[OX1,SX1]),$([SX2](=O)=O),$([SH2])]",
    "base": f"[$([{_PLAIN_N};!$(Na)]),$([NX2;+0]=C[NX3]),$([OH-]),$([O-][CX4])]",
    "weak base": f"[$([{_PLAIN_N}]a),$([nX2;+0]),$([NX2;+0;!$(N[#7,#8])]=[CX3])]",
    "basic anion": "[$([O-][#6]),$([n-]),$([S-;!$(SC#N)]),$([F-]),$([C-]#N)]",
    "NH": f"[{_PLAIN_N};!H0]",
    "water": "[OH2]",
    "alcohol": "[OH,SH;$(*[#6]);!$(*C=[O,S])]",
    "sulfoxide": "[SX3](=O)([#6])[#6]",
    # Acyl, sulfonyl and phosphoryl halides, anhydrides, isocyanates, ketenes and the like.
    "acylating agent": "[$([F,Cl,Br,I][CX3]=[O,S]),$([Cl,Br,I][#5,#14,#15,#16;+0]),"
    "$(F[#5,#14;+0]),$([OX2]([C,S]=O)[C,S]=O),$([CX2](=[NX2,CX3])=[O,S]),$([CX2](=[NX2])=[NX2]),"
    "$([SX3](=O)(=O)=O),$([CX2](#N)[Cl,Br,I])]",
    "aldehyde": "[CX3;H1,H2;!$(C[!#6])]=O",
    "ketone": "[#6][CX3](=O)[#6]",
    "alkylating agent": "[$([OX2]1CC1),$([Br,I;+0][CX4;!H0;!$(C[F,Cl])]),$(Cl[CH2][O,c,$(C=*)]),"
    "$([CX4;!H0]OS(=O)(=O)[#6,$(O[#6])]),$([CH2]=C[$(C=O),$(C#N)])]",
    "hydrolysable ester": "[#5,#14,$([PX3]);+0][$([OX2][#6]),NX3]",
    "oxidiser": "[$([OX2][OX2]),$([Cl,Br,I,F][Cl,Br,I,F]),$([OH][N+](=O)[O-])]",
    "oxidisable": "[$([SX2]),$([PX3]),$([NX3;!H0][NX3]),$([CX3]=[CX3])]",
}
_PATTERNS = {role: Chem.MolFromSmarts(smarts) for role, smarts in _ROLES.items()}


class Reaction(NamedTuple):
    """A compound with one of the `first` roles meets another with one of the `second`."""

    first: tuple[str, ...]
    second: tuple[str, ...]
    outcome: str
    is_certain: bool
    # How much denser than its parts an even mixture may become.
    density_change: float


SALT = "form a salt"
# The first that applies is reported, so the certain ones lead.
REACTIONS = (
    Reaction(("strong acid", "acid"), ("base",), SALT, True, 0.15),
    Reaction(("strong acid",), ("weak base",), SALT, True, 0.15),
    Reaction(("acid gas",), ("base",), "react, binding the gas as a salt", True, 0.15),
    Reaction(
        ("acylating agent",),
        ("water", "alcohol", "base", "NH", "sulfoxide"),
        "react, often violently",
        True,
        0.15,
    ),
    Reaction(("aldehyde",), ("NH",), "condense to an imine or an aminal", True, 0.1),
    Reaction(("acid",), ("weak base",), "form a salt in part", False, 0.05),
    Reaction(("weak acid",), ("base",), "form a salt in part", False, 0.05),
    Reaction(("strong acid", "acid gas"), ("basic anion",), "react", False, 0.05),
    Reaction(("strong acid",), ("water", "alcohol"), "ionise", False, 0.2),
    Reaction(("acid gas",), ("water",), "form an acid, and dissolve only in part", False, 0.02),
    Reaction(("acylating agent",), ("acid", "weak base", "basic anion"), "react", False, 0.05),
    Reaction(("aldehyde",), ("water", "alcohol"), "form a hydrate or a hemiacetal", False, 0.05),
    Reaction(("ketone",), ("NH",), "condense on standing", False, 0.05),
    Reaction(("alkylating agent",), ("base", "weak base"), "react on standing", False, 0.0),
    Reaction(("hydrolysable ester",), ("water",), "hydrolyse", False, 0.0),
    Reaction(("oxidiser",), ("oxidisable", "base", "aldehyde", "ketone"), "react", False, 0.05),
)


@lru_cache(maxsize=4096)
def roles_of(canonical_smiles: str) -> frozenset[str]:
    mol = read_molecule(canonical_smiles).parent
    return frozenset(role for role, pattern in _PATTERNS.items() if mol.HasSubstructMatch(pattern))


@lru_cache(maxsize=4096)
def reaction_between(one: frozenset[str], other: frozenset[str]) -> Reaction | None:
    """For two compounds' roles."""
    for reaction in REACTIONS:
        for first, second in ((one, other), (other, one)):
            if first.intersection(reaction.first) and second.intersection(reaction.second):
                return reaction
    return None
