"""Refits a set to stored points: the pure liquids first, then the mixtures that rest on them."""

from dataclasses import replace

import pandas as pd

from gcpredict.errors import ParameterSetError
from gcpredict.fitting.mixture_refit import refit_mixtures
from gcpredict.fitting.outcome import Fitted, Progress
from gcpredict.fitting.refit import refit
from gcpredict.measurements.stored import are_mixtures, substances_of
from gcpredict.parameter_set import ParameterSet
from gcpredict.prediction.substance import Mixture

_NOTHING = "nothing_to_fit"
_NONE_LEFT = "No measurement is left to fit: "


def refitted(
    prior: ParameterSet, points: pd.DataFrame, anchors_only: bool, progress: Progress
) -> Fitted:
    """`dropped` has the `id` and the `reason` of each point that was not used."""
    is_mixture = are_mixtures(points)
    pure, mixed = points[~is_mixture], points[is_mixture]
    if mixed.empty:
        return refit(prior, pure, anchors_only=anchors_only, progress=progress)

    first = _pure_liquids(prior, pure, anchors_only, progress)
    progress("Refitting the mixtures", 0.9)
    mixtures = [each for each in substances_of(mixed) if isinstance(each, Mixture)]
    second = refit_mixtures(first.parameter_set, mixed, mixtures)
    dropped = pd.concat([each.dropped[["id", "reason"]] for each in (first, second)])
    kept = points[~points["id"].isin(dropped["id"])]
    if kept.empty:
        reasons = "; ".join(sorted(set(dropped["reason"])))
        raise ParameterSetError(f"{_NONE_LEFT}{reasons}.", _NOTHING)
    provenance = {
        "refitted from": prior.label,
        "densities": int((~are_mixtures(kept)).sum()),
        "compounds": kept["smiles"][~are_mixtures(kept)].nunique(),
        "mixture densities": int(are_mixtures(kept).sum()),
        "sources": sorted(set(kept["source"]))[:100],
        "prior": {key: value for key, value in prior.provenance.items() if key != "prior"},
    }
    return Fitted(replace(second.parameter_set, provenance=provenance), dropped)


def _pure_liquids(
    prior: ParameterSet, points: pd.DataFrame, anchors_only: bool, progress: Progress
) -> Fitted:
    """Beside mixtures, it is no fault if none of these can be used."""
    reason = ""
    try:
        if not points.empty:
            return refit(prior, points, anchors_only=anchors_only, progress=progress)
    except ParameterSetError as error:
        if error.code != _NOTHING:
            raise
        reason = str(error).removeprefix(_NONE_LEFT).removesuffix(".")
    return Fitted(prior, points.assign(reason=reason))
