"""What a fit returns, and how it reports on its way."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from gcpredict.errors import ParameterSetError
from gcpredict.sets.parameter_set import ParameterSet

# Called with what is being done and the share finished. It may raise to cancel the work.
Progress = Callable[[str, float], None]


def silent(stage: str, finished: float) -> None:
    """The `Progress` that shows nothing."""


@dataclass(frozen=True)
class Fitted:
    """A set, and the measurements that it left out, each with its `reason`."""

    parameter_set: ParameterSet
    dropped: pd.DataFrame

    def reasons(self) -> list[tuple[str, int, int]]:
        """Each reason, with how many points and how many compounds it concerns."""
        found = self.dropped.groupby("reason")["smiles"]
        return [(str(reason), len(smiles), smiles.nunique()) for reason, smiles in found]


class NothingLeftError(ParameterSetError):
    """Every measurement was dropped."""

    code = "nothing_to_fit"
    reasons = ""

    @classmethod
    def after(cls, dropped: pd.DataFrame) -> "NothingLeftError":
        reasons = "; ".join(sorted(set(dropped["reason"]))) or "the tables are empty"
        error = cls(f"No measurement is left to fit: {reasons}.")
        error.reasons = reasons
        return error
