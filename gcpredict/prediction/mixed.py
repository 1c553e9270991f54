"""What either way of mixing makes of a batch of mixtures."""

from typing import NamedTuple

from gcpredict.arrays import Bools, Floats
from gcpredict.prediction.checks import Check


class Mixed(NamedTuple):
    """Beside the values, which it fills into the results itself."""

    half_width: Floats  # relative
    checks: list[Check]
    # The rest say what measured mixtures show of each component.
    melts_below_K: Floats  # as `Pair` has it, or infinite
    is_anchored_in_solution: Bools
    is_within_data: Bools
