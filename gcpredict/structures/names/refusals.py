"""The refusals of names, with their choices both in words and as data."""

from collections.abc import Sequence

from gcpredict.errors import StructureError, quoted
from gcpredict.structures.names.built_in import Ambiguity

_AS_MIXTURE = "Give its components as a mixture, with their fractions"
_FROM_DATA_SHEET = "Give the SMILES or the CAS number from its safety data sheet."
_WORDING = {
    "several": "can mean several compounds. Choose one",
    "mixture": "is a mixture. Give it as one, with fractions, or choose one compound",
    "polymer": "is a polymer, with chains of many lengths. Give one as a SMILES, or choose",
}
_PRODUCTS = {
    "blend": f"is a refrigerant blend, not one compound. {_AS_MIXTURE}",
    "isomers": "is sold as a mixture of isomers. Give the SMILES or the systematic name of one "
    "isomer, or several as a mixture",
    "brand": "is a trade name, and such products are often mixtures. Give the compound that its "
    "safety data sheet names, or its components as a mixture",
}


def ambiguous(text: str, ambiguity: Ambiguity) -> StructureError:
    if ambiguity.kind == "solution":
        return not_pure(text)
    if ambiguity.kind in _PRODUCTS:
        return product(text, ambiguity.kind)
    message = f"{quoted(text)} {_WORDING[ambiguity.kind]}: {either(ambiguity.choices)}."
    return StructureError(message, "ambiguous_name", choices=ambiguity.choices)


def not_pure(text: str) -> StructureError:
    """No choice is offered: the pure compound would be a plausible wrong answer."""
    return StructureError(
        f"{quoted(text)} is a solution or a mixture, whose density is not that of one pure "
        f"compound. {_AS_MIXTURE}.",
        "ambiguous_name",
    )


def product(text: str, kind: str) -> StructureError:
    """No choice is offered: one component would be a plausible wrong answer."""
    return StructureError(f"{quoted(text)} {_PRODUCTS[kind]}.", "ambiguous_name")


def unknown_code(text: str, lab_names: Sequence[str]) -> StructureError:
    advice = f"Did you mean {either(lab_names)}?" if lab_names else _FROM_DATA_SHEET
    return StructureError(
        f"{quoted(text)} looks like a trade code or a refrigerant number, and is not a known one. "
        + advice,
        choices=lab_names,
    )


def either(choices: Sequence[str]) -> str:
    *others, last = choices
    comma = "; " if any("," in choice for choice in choices) else ", "
    return f"{comma.join(others)} or {last}" if others else last
