"""What `solve` answers, and how a crossing is put into words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from gcpredict.engineering.crossings import Crossing
from gcpredict.engineering.unknowns import Unknown

_NOT_LIQUID = frozenset(["may_be_solid", "may_boil"])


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
    possible: str,
) -> dict[str, Any]:
    """The fields that the crossings decide. First comes the lowest that is exact and a liquid."""
    ranked = sorted(
        zip(crossings, predictions, strict=True),
        key=lambda pair: (not _NOT_LIQUID.isdisjoint(pair[1]["flags"]), not pair[0].is_exact),
    )
    (best, prediction), *_ = ranked
    first, *others = (_as_solution(unknown, crossing, own["flags"]) for crossing, own in ranked)
    flags, sentences = first.flags, []
    if not best.is_exact:
        sentences.append(
            f"This {unknown.words} does not give the density exactly, but comes within the "
            f"interval. {possible}"
        )
    if "poorly_determined" in flags:
        sentences.append(
            f"The density hardly fixes the {unknown.words}"
            f"{', since it passes through an extreme' * best.spans_turn}: anything from "
            f"{unknown.shown(best.lower)} to {unknown.shown(best.upper)} fits."
        )
    if others:
        # Supercooled water repeats every density of warm water, which is no cause for a warning.
        if any("may_be_solid" not in other.flags for other in others) or flags:
            flags = ("several_solutions", *flags)
        listed = " or ".join(
            unknown.shown(other.value) + (f" ({', '.join(other.flags)})" if other.flags else "")
            for other in others
        )
        sentences.insert(0, f"The density also fits a {unknown.words} of {listed}.")
    remarks = prediction["message"]
    return {
        **vars(first),
        **{name: prediction[name] for name in PREDICTED},
        "other_solutions": tuple(others),
        "status": "warning" if flags else "ok",
        "flags": flags,
        "message": " ".join([*sentences, remarks]).strip(),
    }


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
