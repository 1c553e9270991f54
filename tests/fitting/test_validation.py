import json
from itertools import chain

import numpy as np
import pandas as pd
import pytest
from examples import ROOT

from gcpredict.fitting import scoring
from gcpredict.fitting.build import fit
from gcpredict.fitting.data import FitData
from gcpredict.fitting.validation import cross_validation, mixture_page, page, property_page


def test_the_measure_weighs_compounds_and_not_points():
    points = pd.DataFrame(
        {
            "compound": ["a"] * 100 + ["b", "b", "c", "d"],
            "error": [0.01] * 100 + [0.02, -0.04, 0.08, np.nan],
            "half_width": 0.05,
        }
    )
    figures = scoring.summary(points)
    assert (figures["compounds"], figures["answered"]) == (4, 75)
    assert (figures["median"], figures["mean"], figures["p90"]) == pytest.approx((3, 4, 7))
    assert figures["in_interval"] == pytest.approx(200 / 3)


def test_isomers_in_space_and_isotopologues_share_a_fold():
    for family in (["C/C=C/CC", "C/C=C\\CC", "CCC=CC"], ["CCO", "[2H]OCC", "OCC"]):
        assert cross_validation.compound_folds(pd.DataFrame({"smiles": family})).nunique() == 1


def test_isomers_leave_together_when_the_interval_is_fitted(made_up):
    # Nothing else has a double bond, so only one of these could teach the fit its effect.
    octanol = made_up[made_up["smiles"] == "CCCCCCCCO"]
    odd = octanol.assign(density_kg_m3=1.04 * octanol["density_kg_m3"])
    isomers = ["C/C=C/CCCCCO", "C/C=C\\CCCCCO", "CC=CCCCCCO"]
    table = pd.concat([made_up, *(odd.assign(smiles=each) for each in isomers)], ignore_index=True)
    anchors = fit(FitData(table), "test").parameter_set.anchors
    assert max(anchors[each].left_out_error for each in isomers) < -0.015


def test_a_compounds_own_data_never_reach_its_prediction(made_up):
    table = made_up[(made_up["pressure_MPa"] == 0.1) & (made_up["source"] == "first")]
    folds = cross_validation.compound_folds(table)
    is_left_out = folds == folds.iloc[0]
    without = fit(FitData(table[~is_left_out]), "without").parameter_set
    expected = scoring.predicted(without, table, structure_only=True)["predicted_density_kg_m3"]
    found = cross_validation.cross_validate(FitData(table)).densities["predicted_density_kg_m3"]
    is_same = found.sort_index() == expected
    assert is_same[is_left_out].all()
    assert not is_same[~is_left_out].all()


@pytest.fixture
def table_file(made_up, tmp_path):
    made_up.to_csv(tmp_path / "densities.csv", index=False)
    return tmp_path / "densities.csv"


def test_validate_writes_a_page_with_figures(run, table_file, tmp_path):
    done = run("validate", table_file, "--cross-validate", "--json", "--page", tmp_path / "a.md")
    report = json.loads(done.stdout)
    organics = report["families"][0]
    assert (organics["family"], organics["compounds"], organics["answered"]) == (
        "organics",
        48,
        100,
    )
    assert organics["median"] < 0.3
    assert report["anchors"][0]["median"] < 0.1
    assert "Fold 5 of 5" in done.stderr
    assert f"{organics['median']:.2f}" in (tmp_path / "a.md").read_text(encoding="utf-8")
    assert (tmp_path / "a-parity.png").stat().st_size > 1000


@pytest.mark.parametrize(
    ("name", "texts"),
    [
        ("accuracy.md", [page.CROSS_VALIDATED, page.MEASURE, property_page._METHOD]),
        ("accuracy.md", [*chain(*page._SECTIONS.values())]),
        ("accuracy-mixtures.md", [mixture_page._METHOD, *chain(*mixture_page._SECTIONS.values())]),
    ],
)
def test_the_accuracy_pages_have_their_generators_words(name, texts):
    written = (ROOT / "docs" / name).read_text(encoding="utf-8")
    # Binary mixtures have a page of their own, in place of that section.
    absent = set(page._SECTIONS["mixtures"])
    assert [text for text in texts if text not in written and text not in absent] == []


def test_validate_says_when_a_score_is_not_predictive(run, table_file):
    assert "not predictive accuracy" in run("validate", table_file).stdout


def test_a_fitted_set_answers_by_name(run, table_file, tmp_path, url, made_up):
    with table_file.open("a") as file:
        file.write("CC[NH3+],300,0.1,800,third\n")
    done = run("fit", table_file, "--name", "lab", "--dropped", tmp_path / "dropped.csv")
    assert "48 compounds" in done.stdout
    assert pd.read_csv(tmp_path / "dropped.csv")["reason"].tolist() == [
        "unusable structure: net_charge"
    ]
    answer = json.loads(run("predict", "CCCCC", "-T", 290, "--set", "lab@draft", "--json").stdout)
    assert answer["density_kg_m3"] == pytest.approx(made_up["density_kg_m3"][0], rel=1e-3)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("smiles,temperature_K,pressure_MPa,density_kg_m3\nCCO,warm,0.1,785\n", "line 2"),
        ("smiles,temperature_K,pressure_MPa,density_kg_m3\n", "no densities"),
        ("smiles,temperature_K,pressure_MPa\nCCO,300,0.1\n", "densit"),
    ],
)
def test_fit_names_the_fault_in_a_table(run, tmp_path, text, words):
    (tmp_path / "bad.csv").write_text(text)
    done = run("fit", tmp_path / "bad.csv", "-o", tmp_path / "set.json")
    assert done.exit_code == 1
    assert words in done.stderr
    assert not (tmp_path / "set.json").exists()


def test_fit_does_not_write_over_its_input(run, table_file):
    before = table_file.read_bytes()
    assert "also an input" in run("fit", table_file, "-o", table_file).stderr
    assert table_file.read_bytes() == before


def test_phase_limits_are_read_as_people_save_them(run, table_file, tmp_path):
    text = "SMILES;Melting point (K);Boiling point (K);Critical temperature (K)\r\n"
    text += "CCCCCC;177,9;341,9;\r\nTotal;177,9;341,9;\r\n"
    (tmp_path / "limits.csv").write_text(text, encoding="utf-16")
    done = run("validate", table_file, "--phase-limits", tmp_path / "limits.csv", "--json")
    assert "1 structures cannot be used, such as 'Total'" in done.stderr
    melting, boiling = json.loads(done.stdout)["phase_limits"]
    assert (melting["compounds"], boiling["compounds"]) == (1, 1)
    assert boiling["median_K"] < 10
