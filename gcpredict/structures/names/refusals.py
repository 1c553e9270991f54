"""The refusals of names, with their choices both in words and as data."""

from collections.abc import Sequence

from gcpredict.errors import StructureError, quoted
from gcpredict.structures.names.built_in import Ambiguity

_AS_MIXTURE = "Give its components as a mixture, with their fractions"
_WORDING = {
    "several": "can mean several compounds. Choose one",
    "mixture": "is a mixture. Give it as one, with fractions, or choose one compound",
    "polymer": "is a polymer, with chains of many lengths. Give one as a SMILES, or choose",
}


def ambiguous(text: str, ambiguity: Ambiguity) -> StructureError:
    if ambiguity.kind == "solution":
        return not_pure(text)
    message = f"{quoted(text)} {_WORDING[ambiguity.kind]}: {either(ambiguity.choices)}."
    return StructureError(message, "ambiguous_name", choices=ambiguity.choices)


def not_pure(text: str) -> StructureError:
    """No choice is offered: the pure compound would be a plausible wrong answer."""
    return StructureError(
        f"{quoted(text)} is a solution or a mixture, whose density is not that of one pure "
        f"compound. {_AS_MIXTURE}.",
        "ambiguous_name",
    )


def either(choices: Sequence[str]) -> str:
    *others, last = choices
    comma = "; " if any("," in choice for choice in choices) else ", "
    return f"{comma.join(others)} or {last}" if others else last
