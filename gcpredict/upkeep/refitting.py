"""Refits a set from the stored measurements, and says what that did."""

from dataclasses import dataclass, field, replace

import pandas as pd
import sqlalchemy as sa

from gcpredict.db import drafts, measurements, set_rows, sets
from gcpredict.db.audit import Change
from gcpredict.db.database import Database
from gcpredict.errors import GCPredictError, ParameterSetError
from gcpredict.fitting.folds import FOLDS, isomer_group
from gcpredict.fitting.outcome import Progress, silent
from gcpredict.fitting.pure.refit import refit
from gcpredict.measurements.stored import are_mixtures, systems_of
from gcpredict.model.properties import LAWS
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.upkeep import hand_edits
from gcpredict.upkeep.comparison import Comparison, RowChange, compare, errors_of
from gcpredict.upkeep.intervals import Widening, widened
from gcpredict.upkeep.property_changes import PropertyChange, property_changes
from gcpredict.upkeep.refit_steps import refitted

_MAX_LISTED = 50


@dataclass(frozen=True)
class RefitRequest:
    """`smiles` and `source` narrow the measurements used."""

    name: str
    prior: str = set_rows.FIRST_DEFAULT
    anchors_only: bool = False
    smiles: str | None = None
    source: str | None = None
    description: str = ""


@dataclass(frozen=True)
class Dropped:
    reason: str
    points: int
    first_ids: list[int]


@dataclass(frozen=True)
class LeftOut:
    """Median errors of compounds that the prior has not anchored, each left out of the refit."""

    compounds: int
    before_percent: float
    after_percent: float


@dataclass(frozen=True)
class LostEdits:
    """Hand edits in `parameter_set` that the draft lacks: `before` is the edit."""

    parameter_set: str
    total: int
    first_changes: list[RowChange]


@dataclass(frozen=True)
class RefitReport:
    """`comparison` is of the default set with the new draft.

    `lost_edits` and `widened` (intervals at least doubled; may be cut short) also look at the
    prior, and at the newest published version of the draft's name. The errors of the
    `fitted_mixtures` after the refit are those of a fit, whatever their basis.
    """

    draft: str
    prior: str
    points: int
    dropped: list[Dropped]
    left_out: LeftOut | None
    comparison: Comparison
    # Defaults, since a job of an earlier release stored its report without these.
    lost_edits: list[LostEdits] = field(default_factory=list)
    total_widened: int = 0
    widened: list[Widening] = field(default_factory=list)
    fitted_mixtures: list[str] = field(default_factory=list)
    properties: list[PropertyChange] = field(default_factory=list)


@dataclass(frozen=True)
class Refit:
    content: ParameterSet
    report: RefitReport

    def store(self, change: Change) -> sets.SetSummary:
        content = self.content
        return drafts.create(change, "refit", content, content.name, based_on=self.report.prior)


def require_possible(database: Database, request: RefitRequest) -> None:
    """The refusals that need no fit."""
    with database.reading() as connection:
        drafts.require_free(connection, request.name)
        set_rows.find(connection, request.prior)
        chosen = measurements.Selection(request.smiles, request.source, is_excluded=False)
        others = replace(chosen, properties=tuple(LAWS))
        if not (measurements.count(connection, chosen) or measurements.count(connection, others)):
            raise ParameterSetError(
                "No stored measurement fits this choice: import some first.", "nothing_to_fit"
            )


def run(database: Database, request: RefitRequest, progress: Progress = silent) -> Refit:
    """Changes nothing until the result is stored."""
    require_possible(database, request)
    with database.reading() as connection:
        prior = set_rows.read(connection, set_rows.find(connection, request.prior))
        default = set_rows.read(connection, set_rows.find(connection, None))
        earlier = _superseded(connection, request.name, default, prior)
        edits = {each: hand_edits.originals_of(connection, each, prior) for each in earlier}
        points = measurements.included(connection, request.smiles, request.source)
        values = measurements.included_properties(connection, request.smiles, request.source)
        everything = measurements.included(connection)
    fitted = refitted(
        prior,
        points,
        values,
        request.anchors_only,
        lambda stage, finished: progress(stage, 0.4 * min(finished, 0.99)),
    )
    inherited = {k: v for k, v in prior.provenance.items() if k in ("accuracy", sets.ACCURACY_OF)}
    content = replace(
        set_rows.Draft(**vars(fitted.parameter_set)),
        name=request.name,
        description=request.description
        or f"{prior.label} refitted to {len(points) + len(values):,} points",
        provenance={**fitted.parameter_set.provenance, **inherited},
    )
    dropped = [
        Dropped(str(reason), len(ids), sorted(map(int, ids))[:20])
        for reason, ids in fitted.dropped.groupby("reason")["id"]
    ]
    kept = points[~points["id"].isin(fitted.dropped["id"])]
    kept_values = values[~values["id"].isin(fitted.dropped["id"])]
    is_mixture = are_mixtures(kept)
    left_out = None if request.anchors_only else _left_out(prior, kept[~is_mixture], progress)
    progress("Comparing with the default set", 0.9)
    comparison = compare(default, content, everything, _MAX_LISTED)
    lost = [
        LostEdits(each.label, len(changes), changes[:_MAX_LISTED])
        for each, originals in edits.items()
        if (changes := list(hand_edits.lost(originals, each, content)))
    ]
    wider = widened(earlier, content, everything)
    report = RefitReport(
        draft=content.label,
        prior=prior.label,
        points=len(kept) + len(kept_values),
        dropped=dropped,
        left_out=left_out,
        comparison=comparison,
        lost_edits=lost,
        total_widened=len(wider),
        widened=wider[:_MAX_LISTED],
        fitted_mixtures=sorted(set(systems_of(kept[is_mixture]))),
        properties=property_changes(default, content, kept_values)[:_MAX_LISTED],
    )
    return Refit(content, report)


def _superseded(
    connection: sa.Connection, name: str, default: ParameterSet, prior: ParameterSet
) -> list[ParameterSet]:
    """The sets whose place the draft may take, each once."""
    found = {each.label: each for each in (default, prior)}
    family = [each for each in set_rows.versions(connection) if each.name == name]
    if family and family[-1].label not in found:
        found[family[-1].label] = set_rows.read(connection, family[-1])
    return list(found.values())


def _left_out(prior: ParameterSet, points: pd.DataFrame, progress: Progress) -> LeftOut | None:
    """Whether the new contributions predict better, which the fit's own errors cannot show."""
    if points.empty:
        return None
    before = errors_of(prior, points)
    new = list(before.index[before["basis"] == "groups"])
    groups = list(dict.fromkeys(map(isomer_group, new)))
    if len(groups) < 2:
        return None
    points = points[points["smiles"].isin(new)]
    parts = []
    for fold in range(min(FOLDS, len(groups))):
        progress("Predicting compounds left out of the refit", 0.4 + 0.5 * fold / FOLDS)
        # Dealt out in turn, since a hash could put a few compounds all in one fold.
        is_test = points["smiles"].map(isomer_group).isin(groups[fold::FOLDS])
        try:
            trained = refit(prior, points[~is_test]).parameter_set
        except GCPredictError:
            trained = prior  # nothing usable was left to learn from
        parts.append(errors_of(trained, points[is_test])["percent"])
    after = pd.concat(parts).dropna()
    if after.empty:
        return None
    earlier = before["percent"][after.index]
    return LeftOut(len(after), float(earlier.median()), float(after.median()))
