"""Makes a parameter set from measurement tables alone. The same tables give the same set."""

from dataclasses import replace
from itertools import count

import pandas as pd

from gcpredict.errors import ParameterSetError
from gcpredict.fitting import mixtures, phase_limits
from gcpredict.fitting.curation import Curated, curate
from gcpredict.fitting.data import FitData
from gcpredict.fitting.densities import with_density_model
from gcpredict.fitting.outcome import Fitted, Progress, silent
from gcpredict.fitting.terms import ROUNDS
from gcpredict.parameter_set import Constant, ParameterSet
from gcpredict.structures.identity import keys_checksum

MAX_COMPOUNDS = 10_000  # memory grows with the square of their number


def fit(data: FitData, name: str, progress: Progress = silent) -> Fitted:
    progress("Checking the measurements", 0.0)
    limits = phase_limits.measured_limits(data.phase_limits)
    curated = curate(data.densities, limits)
    require_compounds(curated, len(limits))

    parameter_set = ParameterSet(name)
    if phase_limits.has_enough(limits):
        progress("Fitting melting, boiling and critical points", 0.1)
        parameter_set = phase_limits.with_phase_model(parameter_set, limits, curated.kept)

    rounds = count()

    def advance() -> None:
        progress("Fitting densities", 0.4 + 0.45 * next(rounds) / ROUNDS)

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


def require_compounds(curated: Curated, others: int = 0) -> None:
    if curated.kept.empty:
        reasons = "; ".join(sorted(set(curated.dropped["reason"]))) or "the tables are empty"
        raise ParameterSetError(f"No measurement is left to fit: {reasons}.", "nothing_to_fit")
    if (compounds := max(curated.kept["key"].nunique(), others)) > MAX_COMPOUNDS:
        raise ParameterSetError(
            f"A fit takes at most {MAX_COMPOUNDS:,} compounds, not {compounds:,}.", "too_large"
        )
