"""Turns the acids and amines of a mixture into their 1:1 salts, and what is left over."""

from collections.abc import Mapping
from typing import NamedTuple

from gcpredict.engine.pure.catalogue import Catalogue
from gcpredict.engine.pure.compounds import Compound
from gcpredict.errors import quoted
from gcpredict.structures.reactivity import SALT, reaction_between, roles_of

_ACID_ROLES = frozenset({"acid", "strong acid"})
_MOST_SALTS = 16
_ROUNDING = 1e-9
_MAX_NAMED = 3
# How far the proton may fail to move, as a relative half-width for a mixture that is all salt.
_SURE, _PARTIAL = 0.01, 0.06


class Neutralised(NamedTuple):
    """Amounts are in mol for each mol of the mixture as it was given."""

    amounts: dict[str, float]
    half_width: float = 0.0  # relative
    sentence: str = ""


def neutralised(
    catalogue: Catalogue, given: dict[str, float], known: dict[str, Compound]
) -> Neutralised:
    """Several acids or amines share in proportion. The salts are added to `known`.

    A mixture that this does not fit comes back as given, for `reactions` to judge.
    """
    couples = _couples(given, known)
    if not couples:
        return Neutralised(given)
    joined = catalogue.compounds(couples.values())
    if any(salt.error for salt in joined.values()):
        return Neutralised(given)
    salts = {two: str(joined[text].canonical_smiles) for two, text in couples.items()}
    known |= catalogue.compounds(salts.values())

    acids, bases = ({two[side]: given[two[side]] for two in salts} for side in (0, 1))
    acid, base = sum(acids.values()), sum(bases.values())
    formed, amounts = min(acid, base), dict(given)
    for reagents, total in ((acids, acid), (bases, base)):
        amounts |= {text: amount * (1 - formed / total) for text, amount in reagents.items()}
    amounts = {text: amount for text, amount in amounts.items() if amount > _ROUNDING * given[text]}
    spelling = {known[text].canonical_smiles: text for text in amounts}
    uncertain_mass = 0.0
    for (one, other), salt in salts.items():
        amount = formed * acids[one] / acid * bases[other] / base
        text = spelling.get(salt, salt)
        amounts[text] = amounts.get(text, 0.0) + amount
        half_width = _half_width(known[one], known[other], known[salt])
        uncertain_mass += amount * known[salt].molar_mass_g_mol * half_width
    mass = sum(amount * known[text].molar_mass_g_mol for text, amount in given.items())
    names = ", ".join(quoted(salt, 130) for salt in list(salts.values())[:_MAX_NAMED])
    typed = " and ".join(map(quoted, [*[*acids][:_MAX_NAMED], *[*bases][:_MAX_NAMED]]))
    return Neutralised(
        amounts,
        uncertain_mass / mass,
        f"{typed} react: the value is for their 1:1 salt, {names}, with what is left over.",
    )


def _couples(
    given: Mapping[str, float], known: Mapping[str, Compound]
) -> dict[tuple[str, str], str]:
    """Each acid with each base, and the two joined by a dot; none unless all are sure to react."""
    roles = {text: roles_of(_smiles(known[text])) for text in given}
    molecules = [text for text in given if "." not in _smiles(known[text])]
    acids = [text for text in molecules if roles[text] & _ACID_ROLES and "base" not in roles[text]]
    others = [text for text in molecules if not roles[text] & _ACID_ROLES] if acids else []
    couples = [
        (acid, base) for acid in acids for base in others if _forms_salt(roles[acid], roles[base])
    ]
    every = len({acid for acid, _ in couples}) * len({base for _, base in couples})
    if len(couples) != every or every > _MOST_SALTS:
        return {}
    return {two: ".".join(_smiles(known[text]) for text in two) for two in couples}


def _forms_salt(acid: frozenset[str], base: frozenset[str]) -> bool:
    reaction = reaction_between(acid, base)
    return reaction is not None and reaction.outcome == SALT


def _half_width(acid: Compound, base: Compound, salt: Compound) -> float:
    """A weak acid leaves much of a tertiary amine free. A salt's own measurements allow for it."""
    is_weak = "strong acid" not in roles_of(_smiles(acid)) and "NH" not in roles_of(_smiles(base))
    return _PARTIAL if is_weak and not salt.table.traits.anchor_points else _SURE


def _smiles(compound: Compound) -> str:
    return str(compound.canonical_smiles)
