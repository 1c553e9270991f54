"""Refits a set to stored points: the pure liquids first, then the mixtures that rest on them."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import pandas as pd

from gcpredict.composition import Composition
from gcpredict.errors import ParameterSetError
from gcpredict.fitting.mixtures.refit import refit_mixtures
from gcpredict.fitting.outcome import Fitted, NothingLeftError, Progress
from gcpredict.fitting.properties.refit import with_property_anchors
from gcpredict.fitting.pure.refit import refit
from gcpredict.measurements.stored import are_mixtures, substances_of
from gcpredict.sets.parameter_set import ParameterSet

_NOTHING = "nothing_to_fit"


def refitted(
    prior: ParameterSet,
    points: pd.DataFrame,
    values: pd.DataFrame,
    anchors_only: bool,
    progress: Progress,
) -> Fitted:
    """To densities, and then to the `values` of other properties, which only anchor.

    `dropped` has the `id` and the `reason` of each point that was not used.
    """
    if values.empty:
        return _densities(prior, points, anchors_only, progress)
    first = _if_any_is_usable(
        prior, points, lambda: _densities(prior, points, anchors_only, progress)
    )
    progress("Anchoring the other properties", 0.95)
    second = with_property_anchors(first.parameter_set, values)
    dropped = pd.concat([each.dropped[["id", "reason"]] for each in (first, second)])
    _require_some(pd.Series([*points["id"], *values["id"]]), dropped)
    kept = values[~values["id"].isin(dropped["id"])]
    provenance = dict(first.parameter_set.provenance)
    if first.parameter_set is prior:
        provenance = {"refitted from": prior.label, "prior": _without_prior(prior)}
    provenance["values of other properties"] = len(kept)
    provenance["sources"] = sorted({*provenance.get("sources", ()), *kept["source"]})[:100]
    return Fitted(replace(second.parameter_set, provenance=provenance), dropped)


def _require_some(ids: "pd.Series[int]", dropped: pd.DataFrame) -> None:
    if ids.isin(dropped["id"]).all():
        raise NothingLeftError.after(dropped)


def _without_prior(prior: ParameterSet) -> dict[str, Any]:
    return {key: value for key, value in prior.provenance.items() if key != "prior"}


def _densities(
    prior: ParameterSet, points: pd.DataFrame, anchors_only: bool, progress: Progress
) -> Fitted:
    is_mixture = are_mixtures(points)
    pure, mixed = points[~is_mixture], points[is_mixture]
    if mixed.empty:
        return refit(prior, pure, anchors_only=anchors_only, progress=progress)

    first = _if_any_is_usable(
        prior, pure, lambda: refit(prior, pure, anchors_only=anchors_only, progress=progress)
    )
    progress("Refitting the mixtures", 0.9)
    mixtures = [each for each in substances_of(mixed) if isinstance(each, Composition)]
    second = refit_mixtures(first.parameter_set, mixed, mixtures)
    dropped = pd.concat([each.dropped[["id", "reason"]] for each in (first, second)])
    kept = points[~points["id"].isin(dropped["id"])]
    _require_some(points["id"], dropped)
    provenance = {
        "refitted from": prior.label,
        "densities": int((~are_mixtures(kept)).sum()),
        "compounds": kept["smiles"][~are_mixtures(kept)].nunique(),
        "mixture densities": int(are_mixtures(kept).sum()),
        "sources": sorted(set(kept["source"]))[:100],
        "prior": _without_prior(prior),
    }
    return Fitted(replace(second.parameter_set, provenance=provenance), dropped)


def _if_any_is_usable(
    prior: ParameterSet, points: pd.DataFrame, step: Callable[[], Fitted]
) -> Fitted:
    """Beside other kinds of point, it is no fault if none of these can be used."""
    reason = ""
    try:
        if not points.empty:
            return step()
    except NothingLeftError as error:
        reason = error.reasons
    except ParameterSetError as error:
        if error.code != _NOTHING:
            raise
        reason = str(error)
    return Fitted(prior, points.assign(reason=reason))
