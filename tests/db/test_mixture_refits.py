import io

import numpy as np
import pytest

import gcpredict
from gcpredict.db.audit import change
from gcpredict.errors import ParameterSetError
from gcpredict.measurements.reading import read_densities
from gcpredict.upkeep import importing, refitting
from gcpredict.upkeep.publishing import publish
from gcpredict.upkeep.refitting import RefitRequest

HEADER = "SMILES,wt% in water,CO2 loading,T/K,density kg/m3\n"


def store(database, text):
    read = read_densities(io.BytesIO(text.encode()), mixtures=True)
    importing.store(database, "ann", read, "points.csv")


def refit(database, **options):
    done = refitting.run(database, RefitRequest("lab", **options))
    with change(database, "ann") as current:
        done.store(current)
    return done.report


def test_a_set_without_pairs_says_that_it_left_the_mixtures_out(database, amines):
    store(database, HEADER + "NCCO,30,0,298.15,1010.9\n")
    with pytest.raises(ParameterSetError, match="general@2"):
        refit(database, prior="general@1")
    store(database, amines.read_text())
    report = refit(database, prior="general@1")
    assert (report.points, report.dropped[0].first_ids, report.fitted_mixtures) == (12, [1], [])


NEW = "OCCCCCCCCN"
W, T = (each.ravel() for each in np.meshgrid([0.1, 0.2, 0.3, 0.4], [298.15, 313.15, 333.15]))
SCATTER_KG_M3 = 0.15


def made_up(w, T, loading=0.0):
    """A smooth liquid that the prior misses by up to 0.5 %, and by more when loaded."""
    known = gcpredict.density(
        [NEW, "O"], T, mass_fractions=np.c_[w], co2_loading_mol_mol=loading, parameter_set="general"
    )
    return known * (1 + 0.02 * w * (1 - w) * (1 - (T - 298.15) / 300) + 0.04 * w * loading)


def measured(w, T, loading=0.0):
    densities = made_up(w, T, loading) + np.random.default_rng(1).normal(0, SCATTER_KG_M3, len(w))
    rows = zip(*np.broadcast_arrays(100 * w, loading, T, densities), strict=True)
    return "".join(
        f"{NEW},{w:g},{loading:g},{T:g},{density:.2f}\n" for w, loading, T, density in rows
    )


def others(parameter_set):
    mixtures = [["NCCO", "O"], ["CCCCN", "O"], ["CCCCCCN", "O"], ["CCO", "O"], [NEW, "CCO"]]
    answers = [
        *(gcpredict.predict(smiles, parameter_set=parameter_set) for smiles in (NEW, "O", "NCCO")),
        *(gcpredict.predict(m, mass_fractions=0.3, parameter_set=parameter_set) for m in mixtures),
        gcpredict.predict(
            mixtures[0], mass_fractions=0.3, co2_loading_mol_mol=0.4, parameter_set=parameter_set
        ),
    ]
    return [(answer.density_kg_m3, answer.uncertainty_kg_m3, answer.flags) for answer in answers]


def test_twelve_points_of_a_new_amine_are_followed_and_nothing_else_moves(database):
    store(database, HEADER + measured(W, T))
    report = refit(database)
    (errors,) = report.comparison.measured
    assert (report.points, report.fitted_mixtures) == (12, [errors.smiles])
    assert errors.before_percent > 0.25
    assert errors.after_percent < 100 * SCATTER_KG_M3 / 1000

    w, between_K = np.array([0.15, 0.25, 0.35]), np.array([305, 320, 328])
    after = gcpredict.density(
        [NEW, "O"], between_K, mass_fractions=np.c_[w], parameter_set="lab@draft"
    )
    assert after == pytest.approx(made_up(w, between_K), abs=2 * SCATTER_KG_M3)
    assert others("lab@draft") == others("general")
    publish(database, "ann", "lab", None, as_default=True)


def test_loaded_points_are_followed_and_a_slip_is_named(database):
    loadings = np.tile([0.1, 0.25, 0.4], 4)
    slip = f"{NEW},30,0,303.15,1090\n"  # a loaded sample, entered as unloaded
    store(database, HEADER + measured(W, T) + measured(W, T, loadings) + slip)
    report = refit(database)
    assert [each.first_ids for each in report.dropped] == [[25]]
    (loaded,) = (each for each in report.comparison.measured if each.smiles.endswith("with CO2"))
    assert loaded.before_percent > 0.4
    assert loaded.after_percent < 0.04
    assert others("lab@draft") == others("general")
