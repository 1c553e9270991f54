"""The refusals and flags of a mixture: its own, and those of its components."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from gcpredict.arrays import is_anywhere, is_nan, negated
from gcpredict.engine.mixtures import freezing, reactions
from gcpredict.engine.mixtures.components import Component
from gcpredict.engine.mixtures.lineup import TRACE, Lineup
from gcpredict.engine.mixtures.model import MixtureModel, MixtureState
from gcpredict.engine.pure.liquid_range import no_root_error
from gcpredict.engine.trust import data_range, phase_flags
from gcpredict.errors import GCPredictError
from gcpredict.findings import At, Check, Finding, Refusal
from gcpredict.model.properties.vapour_pressure import raoult
from gcpredict.sentences import Sentence, Words
from gcpredict.states import impossible_states

# What is uncertain of a component's groups and their data ends where its mixtures were measured.
SETTLED_BY_DATA = (
    "temperature_outside_data", "pressure_outside_data", "rare_group", "unseen_group",
    "phase_unknown",
)  # fmt: skip
_ORDER = (
    "may_be_solid", "phase_unknown", "near_critical", "temperature_outside_data",
    "pressure_outside_data",
)  # fmt: skip


def refusals(model: MixtureModel, solved: MixtureState) -> Iterator[Refusal]:
    catalogue, temperature_K = model.catalogue, solved.parts[0].temperature_K
    yield from model.refusals(solved.blend, solved.solutes)
    yield impossible_states(temperature_K, solved.parts[0].pressure_MPa)
    for position, part in enumerate(solved.parts):
        if is_anywhere(is_nan(part.molar_density_mol_L)):
            applies, error = part.refusal(catalogue.method, catalogue.parameter_set.label)
            yield Refusal(applies, partial(_by_itself, model.lineup, position, error))
    has_root = solved.mixed.volume_L_mol > 0
    yield Refusal(negated(has_root), lambda at: no_root_error(at(temperature_K)))


def checks(model: MixtureModel, solved: MixtureState) -> Iterator[Check]:
    blend, parts = solved.blend, solved.parts
    state = temperature_K, _ = parts[0].temperature_K, parts[0].pressure_MPa
    yield from reactions.checks(model.meetings, model.lineup, blend)
    yield from phase_flags.boiling(
        *state,
        raoult(blend.mole_fractions, [part.vapour_pressure_MPa for part in parts]),
        raoult(blend.mole_fractions, list(map(phase_flags.cautious_vapour_pressure_MPa, parts))),
    )
    yield from solved.mixed.checks
    tables = model.lineup.tables
    each = zip(
        tables, *blend[:2], freezing.depressions(tables, blend), solved.mixed.seen, strict=True
    )
    found = []
    for position, (table, x, share, depression, seen) in enumerate(each):
        for flag, applies, sentence, topic in (
            *freezing.checks(table, x, depression, seen.melts_below_K, temperature_K),
            *data_range.checks(table.traits, *state),
        ):
            if flag in SETTLED_BY_DATA:
                applies = applies & negated(seen.is_within_data)
            named = partial(_of_component, model.lineup, position, sentence)
            found.append(Check(flag, applies & (share > TRACE), named, topic))
    yield from sorted(found, key=lambda check: _ORDER.index(check.flag))


def naming(component: Component, finding: Finding) -> Finding:
    return finding._replace(sentence=_named(component, finding.sentence))


def _named(component: Component, sentence: Any) -> Sentence:
    return Sentence("Component {text:typed}: {sentence}", text=component.text, sentence=sentence)


def _of_component(lineup: Lineup, position: int, sentence: Any, at: At) -> Words:
    return _named(lineup.components(at)[position], sentence(at) if callable(sentence) else sentence)


def _by_itself(lineup: Lineup, position: int, error_at: Any, at: At) -> GCPredictError:
    error: GCPredictError = error_at(at)
    text = lineup.components(at)[position].text
    return error.copied(
        Sentence("Component {text:typed} by itself: {why}", text=text, why=error.sentence)
    )
