from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.fitting.data import LIMIT_COLUMNS
from gcpredict.fitting.pure import phase_limits
from gcpredict.fitting.validation.cross_validation import predicted_limits
from gcpredict.fitting.validation.liquid_or_solid import flagged_shares
from gcpredict.presentation.prediction import prediction_of

SALT = "CCCCCCCCCC[NH3+].[Cl-]"
ENDS = {"": 100, "N": 170, "O": 160, "Cl": 120, "C(=O)O": 210}
NO_DENSITIES = pd.DataFrame({"key": [], "temperature_K": []})


def limits_of(*rows):
    return phase_limits.measured_limits(pd.DataFrame(rows, columns=LIMIT_COLUMNS))


def series():
    """Made up, and smooth along each series."""
    return [
        ("C" * n + end, start + 12 * n, 130 + start + 22 * n, 310 + start + 21 * n)
        for end, start in ENDS.items()
        for n in range(4, 13)
    ]


@pytest.fixture(scope="module")
def general():
    return load_parameter_set("general@1")


def predict(smiles, kelvins=298.15, *, parameter_set):
    state = np.array([kelvins], float), np.array([0.1])
    return prediction_of(predict_batch([smiles], *state, Options(parameter_set)))


def with_limits(general, rows, densities=NO_DENSITIES):
    return phase_limits.with_phase_model(general, limits_of(*rows), densities)


@pytest.mark.parametrize(
    ("listed", "kept"),
    [((178.2, 180.0), 178.2), ((367.15, 203.15), np.nan), ((367.15, 203.15, 204.0), 203.15)],
)
def test_values_that_disagree_are_not_averaged(listed, kept):
    limits = limits_of(*[("CCCCCC", value, None, None) for value in listed])
    assert limits["melting_point_K"].item() == pytest.approx(kept, nan_ok=True)


def test_salts_and_inorganic_compounds_keep_their_limits_outside_the_fit(general):
    plain = with_limits(general, series())
    more = with_limits(general, [*series(), (SALT, 460, 520, None), ("N", 195.4, 239.8, 405.4)])
    assert more.phase_terms == plain.phase_terms
    assert more.phase_shifts["N"][1:] == (195.4, 239.8, 405.4)

    cold, molten = (predict(SALT, kelvins, parameter_set=more) for kelvins in (400, 470))
    assert "the melting point is 460.0 K" in cold.message
    assert "may_be_solid" not in molten.flags
    assert molten.boiling_point_K is None
    assert "melting point is unknown" in predict(SALT, parameter_set=plain).message


def test_known_liquids_lower_the_melting_points_of_their_like(general):
    liquids = ["C" * n + "C(C)(C)C(=O)O" for n in (7, 8, 10, 11)]
    densities = pd.DataFrame({"key": liquids, "temperature_K": 293.15})
    before, after = (
        predict("C" * 9 + "C(C)(C)C(=O)O", parameter_set=fitted).melting_point_K
        for fitted in (with_limits(general, series()), with_limits(general, series(), densities))
    )
    assert before > 320
    assert after < 293


def test_one_measured_density_outweighs_an_estimate_except_in_the_first_set(general):
    key = next(
        key
        for key, anchor in general.anchors.items()
        if anchor.points == 1 and key not in general.phase_shifts and "." in key
    )
    measured_K = general.anchors[key].min_temperature_K
    newer = replace(general, constants=with_limits(general, series()).constants)

    def is_flagged(parameter_set, kelvins):
        return "may_be_solid" in predict(key, kelvins, parameter_set=parameter_set).flags

    assert is_flagged(general, measured_K)
    assert not is_flagged(newer, measured_K)
    assert is_flagged(newer, measured_K - 20)


def test_the_report_counts_each_answered_compound_once(general):
    """Hexane is listed as a solid by mistake, and boron nitride is refused."""
    rows = [("OC(=O)c1ccccc1", 395.5), ("c1ccccc1C(O)=O", 395), ("CCCCCC", 400), ("B#N", 800)]
    table = pd.DataFrame([*rows, ("CCO", 159)], columns=LIMIT_COLUMNS[:2])
    limits = predicted_limits(general, table.reindex(columns=LIMIT_COLUMNS))
    shares = flagged_shares(pd.DataFrame(), limits)
    assert shares.to_numpy().tolist() == [["melting above 50 °C", 2, 50.0]]
