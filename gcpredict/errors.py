"""Refusals. Each has a stable code and a sentence that names the cause and the remedy."""

from collections.abc import Sequence
from typing import Self

from gcpredict.sentences import Wording, Words
from gcpredict.sentences import quoted as quoted


class GCPredictError(Exception):
    """No answer can be given. `code` is stable; the wording of the message is not.

    Where a name is ambiguous or misspelt, any of `choices` can be given in place of the text
    `refused`. `argument` is the keyword to change, where the code alone does not tell.
    """

    code = "error"
    choices: tuple[str, ...] = ()
    refused: str | None = None
    argument = ""

    def __init__(
        self,
        message: Words,
        code: str | None = None,
        *,
        choices: Sequence[str] = (),
        argument: str = "",
    ) -> None:
        super().__init__(str(message))
        self.sentence = message
        if code is not None:
            self.code = code
        if choices:
            self.choices = tuple(choices)
        if argument:
            self.argument = argument

    def copied(self, message: Words | None = None) -> Self:
        """Without its traceback and cause, whose frames keep much alive."""
        sentence = message or self.sentence
        copy = type(self).__new__(type(self), str(sentence))
        vars(copy).update(vars(self), sentence=sentence)
        return copy

    def spoken(self, wording: Wording) -> Self:
        return self.copied(wording.say(self.sentence))


class StructureError(GCPredictError):
    """The text is not one whole, neutral, closed-shell compound."""

    code = "invalid_smiles"


class UnsupportedError(GCPredictError):
    """The question is sound, but the model or parameter set does not cover it."""

    code = "unsupported"


class StateError(GCPredictError):
    """A temperature or pressure is unreadable or impossible."""

    code = "invalid_state"


class NoLiquidError(GCPredictError):
    """The substance cannot be a liquid at this state."""

    code = "no_liquid"


class MixtureError(GCPredictError):
    """The components and fractions do not describe a mixture."""

    code = "invalid_mixture"


class ParameterSetError(GCPredictError):
    """A parameter set is unknown or malformed, or cannot be fitted."""

    code = "invalid_parameter_set"


class DatabaseError(GCPredictError):
    """The contribution database cannot be used."""

    code = "database_unavailable"


class TableError(GCPredictError):
    """A file cannot be read or written."""

    code = "invalid_table"


class GCPredictWarning(UserWarning):
    """Issued by `density`, whose bare numbers have no room for flags."""
