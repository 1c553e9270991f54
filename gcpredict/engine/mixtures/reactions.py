"""Refuses or flags mixtures whose components do not stay as they were given."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations
from typing import NamedTuple

from gcpredict.arrays import Number, maximum, minimum, where
from gcpredict.engine.mixtures.lineup import TRACE, Blend, Components, Lineup
from gcpredict.errors import UnsupportedError
from gcpredict.findings import At, Check, Refusal
from gcpredict.sentences import Sentence, Words
from gcpredict.structures.reactivity import SALT, Reaction, reaction_between, roles_of

# Below this share of the volume, a reagent moves the density by less than an interval can hold.
_MINOR = 0.01
_MAX_REPORTED = 3
_CO2 = "O=C=O"
_USE_LOADING = Sentence(
    "For CO2 in an aqueous amine, leave it out of the components and give "
    "{co2_loading_mol_mol:option}."
)
_MAY_REACT = (
    "{first:typed} and {second:typed} may {outcome}. The value is for the components as given: "
    "if they have reacted, give the products. {hint}"
)
_REACT = (
    "{first:typed} and {second:typed} {outcome}, so the liquid is not a mixture of the two. "
    "{remedy}"
)


class Meeting(NamedTuple):
    """Two kinds of component that react, by their positions."""

    reaction: Reaction
    these: tuple[int, ...]
    those: tuple[int, ...]

    def lesser_share(self, blend: Blend) -> Number:
        shares = blend.volume_shares
        return minimum(sum(shares[i] for i in self.these), sum(shares[j] for j in self.those))


def meetings_among(components: Components) -> tuple[Meeting, ...]:
    """Components with the same roles count as one, so many cost little."""
    kinds: dict[frozenset[str], tuple[int, ...]] = {}
    meetings = []
    for position, component in enumerate(components):
        if roles := roles_of(component.smiles):
            earlier = kinds.get(roles, ())
            kinds[roles] = (*earlier, position)
            # Two amino acids have the same roles, and still react with each other.
            if earlier and (reaction := reaction_between(roles, roles)):
                meetings.append(Meeting(reaction, earlier, (position,)))
    for one, other in combinations(kinds, 2):
        if reaction := reaction_between(one, other):
            meetings.append(Meeting(reaction, kinds[one], kinds[other]))
    return tuple(meetings)


def half_width(meetings: Sequence[Meeting], blend: Blend) -> Number:
    """What the reactions add to the relative half-width."""
    width: Number = 0.0
    for each in meetings:
        extent = minimum(4 * each.lesser_share(blend), 1.0)
        width = maximum(width, each.reaction.density_change * extent)
    return width


def refusals(meetings: Sequence[Meeting], lineup: Lineup, blend: Blend) -> Iterator[Refusal]:
    for each in meetings:
        if each.reaction.is_certain:
            yield Refusal(each.lesser_share(blend) > _MINOR, partial(_error, each, lineup))


def checks(meetings: Sequence[Meeting], lineup: Lineup, blend: Blend) -> Iterator[Check]:
    reported: Number = 0.0
    for each in meetings:
        applies = (each.lesser_share(blend) > TRACE) & (reported < _MAX_REPORTED)
        reported = reported + where(applies, 1.0, 0.0)
        yield Check("may_react", applies, partial(_warning, each, lineup))


def _two(meeting: Meeting, lineup: Lineup, at: At) -> Components:
    components = lineup.components(at)
    return components[meeting.these[0]], components[meeting.those[0]]


def _warning(meeting: Meeting, lineup: Lineup, at: At) -> Sentence:
    (first, second), reaction = _two(meeting, lineup, at), meeting.reaction
    is_loading = reaction.is_certain and _CO2 in (first.smiles, second.smiles)
    return Sentence(
        _MAY_REACT,
        first=first.text,
        second=second.text,
        outcome=reaction.outcome,
        hint=_USE_LOADING if is_loading else "",
    )


def _error(meeting: Meeting, lineup: Lineup, at: At) -> UnsupportedError:
    (first, second), outcome = _two(meeting, lineup, at), meeting.reaction.outcome
    remedy: Words = "Give the products instead."
    if _CO2 in (first.smiles, second.smiles):
        remedy = _USE_LOADING
    elif outcome == SALT and "." not in first.smiles + second.smiles:
        salt = f"{first.smiles}.{second.smiles}"
        remedy = Sentence("For their 1:1 salt, join them with a dot: {salt:typed 130}.", salt=salt)
    sentence = Sentence(
        _REACT, first=first.text, second=second.text, outcome=outcome, remedy=remedy
    )
    return UnsupportedError(sentence, "components_react")
