import numpy as np
import pandas as pd
import pytest

from gcpredict import ParameterSetError
from gcpredict.fitting import scoring
from gcpredict.fitting.build import fit
from gcpredict.fitting.data import FitData
from gcpredict.fitting.mixtures.build import with_keys
from gcpredict.fitting.validation.cross_validation import predicted_limits
from gcpredict.fitting.validation.mixtures import predicted_mixtures
from gcpredict.sets import file as set_file

LEFT_OUT = ["CCCCCCCCN", "CCCCCCCCCO", "CCCCCCCCl"]


@pytest.fixture(scope="module")
def training(made_up):
    return made_up[~made_up["smiles"].isin(LEFT_OUT)]


@pytest.fixture(scope="module")
def fitted(training):
    return fit(FitData(training), "test")


def test_a_fit_predicts_compounds_that_it_never_saw(made_up, fitted):
    points = scoring.predicted(
        fitted.parameter_set, made_up[made_up["smiles"].isin(LEFT_OUT)], False
    )
    assert set(points["predicted_basis"]) == {"groups"}
    assert points["error"].abs().max() < 0.004


def test_anchors_follow_their_own_data(training, fitted):
    points = scoring.predicted(fitted.parameter_set, training, False)
    assert set(points["predicted_basis"]) == {"anchored"}
    assert points["error"].abs().mean() < 5e-4
    assert fitted.dropped.empty


def test_a_small_set_admits_what_it_cannot_know(made_up, fitted):
    points = scoring.predicted(
        fitted.parameter_set, made_up.iloc[:1].assign(smiles="CCCCCBr"), False
    )
    assert points["predicted_flags"].iloc[0] == ("unsupported_group",)
    points = scoring.predicted(fitted.parameter_set, made_up.iloc[:1], True)
    assert "phase_unknown" in points["predicted_flags"].iloc[0]
    assert points["half_width"].iloc[0] > 0.03


def test_the_same_rows_in_any_order_give_the_same_set(training, fitted):
    shuffled = fit(FitData(training.sample(frac=1, random_state=1)), "test")
    assert set_file.dumps(shuffled.parameter_set) == set_file.dumps(fitted.parameter_set)


def test_progress_runs_to_the_end(training):
    shares = []
    fit(FitData(training.iloc[:60]), "test", lambda _, finished: shares.append(finished))
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)


def test_each_fault_is_dropped_with_its_reason(made_up, training):
    hexane = training[training["smiles"] == "CCCCCC"]
    ambient = hexane[hexane["pressure_MPa"] == 0.1]
    isotherm = hexane[hexane["temperature_K"] == 290]
    amine = made_up[made_up["smiles"] == LEFT_OUT[0]]
    faults = {
        "unusable structure: net_charge": ambient.assign(smiles="CC[NH3+]"),
        "impossible state or density": ambient.assign(density_kg_m3=0.66, source="g/cm³"),
        "a light compound, measured only under pressure": isotherm.iloc[1:].assign(smiles="N"),
        "impossible slope with temperature": ambient.assign(density_kg_m3=660, source="flat"),
        "density falls with pressure": isotherm.assign(
            density_kg_m3=isotherm["density_kg_m3"].to_numpy()[::-1], source="reversed"
        ),
        "a stray point in its series": hexane.iloc[[4]].assign(density_kg_m3=800),
        "disagrees with the other sources": ambient.assign(
            density_kg_m3=ambient["density_kg_m3"] * 1.03, source="impure"
        ),
        "a lone source far from all related compounds": amine.assign(
            density_kg_m3=amine["density_kg_m3"] * 1.6, source="a solution"
        ),
    }
    result = fit(FitData(pd.concat([training, *faults.values()], ignore_index=True)), "test")
    assert {reason: points for reason, points, _ in result.reasons()} == {
        reason: len(rows) for reason, rows in faults.items()
    }
    good = scoring.predicted(result.parameter_set, pd.concat([hexane, amine]), False)
    assert good["error"].abs().max() < 0.01


def test_phase_limits_are_fitted_and_keep_solids_out(training):
    smiles = training["smiles"].unique()
    carbons = np.array([text.count("C") - text.count("Cl") for text in smiles])
    limits = pd.DataFrame(
        {
            "smiles": smiles,
            "melting_point_K": np.where(smiles == "CCCCCCCCCCCCO", 500.0, 150 + 8 * carbons),
            "boiling_point_K": 300.0 + 20 * carbons,
            "critical_temperature_K": 480.0 + 19 * carbons,
        }
    )
    result = fit(FitData(training, limits), "test")
    assert result.reasons() == [("far below the melting point", 15, 1)]

    unseen = predicted_limits(result.parameter_set, pd.DataFrame({"smiles": LEFT_OUT[:1]}))
    assert unseen["predicted_boiling_point_K"].iloc[0] == pytest.approx(460, abs=8)
    assert unseen["predicted_critical_temperature_K"].iloc[0] == pytest.approx(632, abs=12)


def test_interactions_learn_a_contraction(training):
    pure = training.query("temperature_K == 300 and pressure_MPa == 0.1").set_index("smiles")
    masses = scoring.identified(pure.reset_index()).set_index("smiles")["molar_mass_g_mol"]

    def mixed(amine, alcohol, x):
        amounts = np.array([x, 1 - x]) * masses[[amine, alcohol]].to_numpy()
        volume = (amounts / pure.loc[[amine, alcohol], "density_kg_m3"].to_numpy()).sum()
        return amine, alcohol, x, 300.0, 0.1, amounts.sum() / (volume * (1 - 0.04 * x * (1 - x)))

    rows = [
        mixed("C" * a + "N", "C" * b + "O", x)
        for a in (5, 6, 7)
        for b in (5, 6, 7)
        for x in (0.2, 0.5, 0.8)
    ]
    table = pd.DataFrame(rows, columns=FitData().mixtures.columns)
    is_test = (table["smiles_1"] == "CCCCCCN") & (table["smiles_2"] == "CCCCCCO")
    result = fit(FitData(training, mixtures=table[~is_test]), "test")
    found = predicted_mixtures(result.parameter_set, with_keys(table[is_test]))
    assert found["error"].abs().mean() < 0.6 * found["ideal_error"].abs().mean()


def test_nothing_usable_is_an_error(training):
    with pytest.raises(ParameterSetError, match="unusable structure: radical"):
        fit(FitData(training.assign(smiles="C[CH2]")), "test")
