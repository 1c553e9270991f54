"""What the engine has to say of an answer: flags, remarks and refusals, not yet put into words."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from gcpredict.arrays import Ints, Number, Truth, is_anywhere, value_at
from gcpredict.errors import GCPredictError
from gcpredict.sentences import Words

At = Callable[[Number | Truth | Ints], float]  # picks the value of the row in question

REMARK = ""  # in place of a flag: it is said, and the status stays as it is


class Finding(NamedTuple):
    """`topic` tells it from others with its flag, for code that acts on it."""

    flag: str
    sentence: Words | Callable[[], Words]
    topic: str = ""


class Check(NamedTuple):
    """A finding for the rows that it applies to."""

    flag: str
    applies: Truth
    sentence: Words | Callable[[At], Words]
    topic: str = ""


class Refusal(NamedTuple):
    """The rows that get no answer, and the error for such a row."""

    applies: Truth
    error: Callable[[At], GCPredictError]


def raise_first(refusals: Iterable[Refusal]) -> None:
    """For a single row."""
    for applies, error in refusals:
        if is_anywhere(applies):
            raise error(lambda values: value_at(values, 0))
