"""Refuses or flags mixtures whose components do not stay as they were given."""

from collections import defaultdict
from itertools import combinations
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.engine.results import Results
from gcpredict.errors import UnsupportedError, quoted
from gcpredict.prediction.components import Blend
from gcpredict.structures.reactivity import SALT, Reaction, reaction_between, roles_of

# Below this share of the bulk, a reagent moves the density by less than an interval can hold.
_TRACE = 0.01
_MAX_REPORTED = 3
_CO2 = "O=C=O"
_USE_LOADING = (
    "For CO2 in an aqueous amine, leave it out of the components and give "
    "co2_loading_mol_mol (--co2-loading)."
)


class Meeting(NamedTuple):
    """Two components that react."""

    reaction: Reaction
    smiles: tuple[str, str]
    lesser_share: float  # of the mixture's bulk


def among(blend: Blend) -> dict[int, list[Meeting]]:
    """By mixture. Components with the same roles count as one, so many cost little."""
    by_roles: dict[int, dict[frozenset[str], tuple[str, float]]] = defaultdict(dict)
    shares = blend.bulk_fractions().tolist()
    parts = zip(blend.mixture.tolist(), blend.solved.compounds, shares, strict=True)
    meetings: dict[int, list[Meeting]] = defaultdict(list)
    for mixture, compound, share in parts:
        if roles := roles_of(smiles := str(compound.canonical_smiles)):
            first, so_far = by_roles[mixture].get(roles, (smiles, 0.0))
            by_roles[mixture][roles] = first, so_far + share
            # Two amino acids have the same roles, and still react with each other.
            if first != smiles and (reaction := reaction_between(roles, roles)):
                meetings[mixture].append(Meeting(reaction, (first, smiles), min(so_far, share)))
    for mixture, kinds in by_roles.items():
        for one, other in combinations(kinds, 2):
            if reaction := reaction_between(one, other):
                (first, share), (second, other_share) = kinds[one], kinds[other]
                meetings[mixture].append(
                    Meeting(reaction, (first, second), min(share, other_share))
                )
    return meetings


def half_widths(meetings: dict[int, list[Meeting]], mixtures: int) -> Floats:
    """What the reactions add to each mixture's relative half-width."""
    widths = np.zeros(mixtures)
    for mixture, found in meetings.items():
        widths[mixture] = max(
            each.reaction.density_change * min(4 * each.lesser_share, 1) for each in found
        )
    return widths


def report(results: Results, meetings: dict[int, list[Meeting]]) -> None:
    for mixture, found in meetings.items():
        for meeting in found:
            if meeting.reaction.is_certain and meeting.lesser_share > _TRACE:
                results.refuse(mixture, _refusal(meeting))
        for reaction, (first, second), _ in found[:_MAX_REPORTED]:
            hint = f" {_USE_LOADING}" * (reaction.is_certain and _CO2 in (first, second))
            results.warn(
                mixture,
                "may_react",
                f"{quoted(first)} and {quoted(second)} may {reaction.outcome}; "
                f"the value is for the components as given.{hint}",
            )


def _refusal(meeting: Meeting) -> UnsupportedError:
    first, second = meeting.smiles
    remedy = "Give the products instead."
    if _CO2 in meeting.smiles:
        remedy = _USE_LOADING
    elif meeting.reaction.outcome == SALT and "." not in first + second:
        remedy = f"For their 1:1 salt, join them with a dot: {quoted(f'{first}.{second}', 130)}."
    return UnsupportedError(
        f"{quoted(first)} and {quoted(second)} {meeting.reaction.outcome}, so the liquid is not "
        f"a mixture of the two. {remedy}",
        "components_react",
    )
