"""Makes a parameter set from measurement tables alone. The same tables give the same set."""

from dataclasses import replace
from itertools import count

import pandas as pd

from gcpredict.fitting.data import FitData, identified
from gcpredict.fitting.mixtures import build as mixtures
from gcpredict.fitting.outcome import Fitted, NothingLeftError, Progress, silent
from gcpredict.fitting.pure import phase_limits, sources
from gcpredict.fitting.pure.curation import Curated, curate, reconciled
from gcpredict.fitting.pure.densities import STEPS, with_density_model
from gcpredict.sets.parameter_set import FULL_RANGE, Constant, ParameterSet
from gcpredict.structures.identity import keys_checksum


def fit(data: FitData, name: str, progress: Progress = silent) -> Fitted:
    progress("Checking the measurements", 0.0)
    limits = measured_limits(data)
    curated = curate(data.densities, limits)
    require_compounds(curated)

    parameter_set = ParameterSet(name, constants={FULL_RANGE: Constant(1.0)})
    if phase_limits.has_enough(limits):
        progress("Fitting melting, boiling and critical points", 0.1)
        parameter_set = phase_limits.with_phase_model(parameter_set, limits, curated.kept)
    curated = reconciled(curated, parameter_set)
    require_compounds(curated)

    rounds = count()

    def advance() -> None:
        progress("Fitting densities", 0.4 + 0.45 * next(rounds) / STEPS)

    advance()
    parameter_set, outliers = with_density_model(parameter_set, curated.kept, advance)
    if not data.mixtures.empty:
        progress("Fitting mixtures", 0.9)
        parameter_set = mixtures.with_interactions(parameter_set, mixtures.with_keys(data.mixtures))

    fitted = Fitted(parameter_set, pd.concat([curated.dropped, outliers[curated.dropped.columns]]))
    provenance = {
        "densities": len(data.densities),
        "compounds": len(parameter_set.anchors),
        "sources": int(curated.kept["source"].nunique()),
        "compounds with phase limits": len(parameter_set.phase_shifts),
        "mixture densities": len(data.mixtures),
        "points dropped": {reason: points for reason, points, _ in fitted.reasons()},
    }
    progress("Done", 1.0)
    checksums = {
        f"checksum of {table}": Constant(keys_checksum(getattr(parameter_set, table)))
        for table in ("anchors", "phase_shifts")
    }
    constants = {**parameter_set.constants, **checksums}
    finished = replace(parameter_set, provenance=provenance, constants=constants)
    return replace(fitted, parameter_set=finished)


def measured_limits(data: FitData) -> pd.DataFrame:
    """A reference equation's critical temperature outranks a table's, and a correlation's
    serves where there is none."""
    limits, densities = phase_limits.measured_limits(data.phase_limits), identified(data.densities)
    densities = densities[densities["fault"] == ""]
    critical_K = (
        sources.implied_critical_K(densities, sources.REFERENCE)
        .combine_first(limits["critical_temperature_K"].dropna())
        .combine_first(sources.implied_critical_K(densities, sources.CORRELATION))
    )
    return limits.reindex(limits.index.union(critical_K.index)).assign(
        critical_temperature_K=critical_K
    )


def require_compounds(curated: Curated) -> None:
    if curated.kept.empty:
        raise NothingLeftError.after(curated.dropped)
