"""What `solve` answers, and how a crossing is put into words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from gcpredict.engineering.crossings import Crossing
from gcpredict.engineering.unknowns import Unknown
from gcpredict.presentation.titles import title_of
from gcpredict.sentences import Sentence, Words, joined

_NOT_LIQUID = frozenset(["may_be_solid", "may_boil"])

_INEXACT = (
    "This {what} does not give the density exactly, but comes within the interval: "
    "check the reading. {possible}"
)
_VAGUE = (
    "The density hardly fixes the {what}{why}: anything from {span} fits. "
    "Check it by another measurement."
)
_SEVERAL = (
    "The density also fits a {what} of {others: or }. Choose by what else you know of the sample."
)


@dataclass(frozen=True, kw_only=True)
class OtherSolution:
    """A further value that gives the same density."""

    value: float
    uncertainty: float
    lower_bound: float
    upper_bound: float
    flags: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class SolveResult:
    """The bounds are those of the 95 % interval; `uncertainty` is the way to the farther one.

    For arrays of readings, each field is an array of their shape. A reading with no solution
    then has the status 'error', and NaN for its numbers.
    """

    find: str
    value: float
    uncertainty: float
    lower_bound: float
    upper_bound: float
    unit: str
    other_solutions: tuple[OtherSolution, ...]
    status: Literal["ok", "warning", "error"]
    flags: tuple[str, ...]
    message: str
    temperature_K: float
    pressure_MPa: float
    density_kg_m3: float
    min_density_kg_m3: float
    max_density_kg_m3: float
    basis: str
    canonical_smiles: str
    mole_fractions: tuple[float, ...]
    parameter_set: str
    name: str | None
    co2_loading_mol_mol: float | None


# The fields that are those of the prediction at the solution.
PREDICTED = (
    "temperature_K",
    "pressure_MPa",
    "basis",
    "canonical_smiles",
    "mole_fractions",
    "parameter_set",
    "name",
    "co2_loading_mol_mol",
)


def described(
    unknown: Unknown,
    crossings: Sequence[Crossing],
    predictions: Sequence[Mapping[str, Any]],
    possible: Words,
) -> dict[str, Any]:
    """The fields that the crossings decide, with the message not yet spoken.

    First comes the lowest that is exact and a liquid.
    """
    ranked = sorted(
        zip(crossings, predictions, strict=True),
        key=lambda pair: (not _NOT_LIQUID.isdisjoint(pair[1]["flags"]), not pair[0].is_exact),
    )
    (best, prediction), *_ = ranked
    first, *others = (_as_solution(unknown, crossing, own["flags"]) for crossing, own in ranked)
    flags, what, sentences = first.flags, unknown.words, []
    if not best.is_exact:
        sentences.append(Sentence(_INEXACT, what=what, possible=possible))
    if "poorly_determined" in flags:
        why = ", since it passes through an extreme" * best.spans_turn
        span = unknown.span(best.lower, best.upper)
        sentences.append(Sentence(_VAGUE, what=what, why=why, span=span))
    if others:
        # Supercooled water repeats every density of warm water, which is no cause for a warning.
        if any("may_be_solid" not in other.flags for other in others) or flags:
            flags = ("several_solutions", *flags)
        listed = [_with_flags(unknown.shown(other.value), other.flags) for other in others]
        sentences.insert(0, Sentence(_SEVERAL, what=what, others=listed))
    return {
        **vars(first),
        **{name: prediction[name] for name in PREDICTED},
        "other_solutions": tuple(others),
        "status": "warning" if flags else "ok",
        "flags": flags,
        "message": joined(*sentences, prediction["message"]),
    }


def _with_flags(value: Sentence, flags: tuple[str, ...]) -> Sentence:
    titles = ", ".join(title[0].lower() + title[1:] for title in map(title_of, flags))
    return Sentence("{value} ({titles})", value=value, titles=titles) if flags else value


def _as_solution(unknown: Unknown, crossing: Crossing, flags: tuple[str, ...]) -> OtherSolution:
    value = crossing.place
    uncertainty = max(value - crossing.lower, crossing.upper - value)
    if crossing.spans_turn or uncertainty > max(unknown.vague, unknown.vague_share * value):
        flags = ("poorly_determined", *flags)
    return OtherSolution(
        value=value,
        uncertainty=uncertainty,
        lower_bound=crossing.lower,
        upper_bound=crossing.upper,
        flags=flags if crossing.is_exact else ("nearest_match", *flags),
    )
