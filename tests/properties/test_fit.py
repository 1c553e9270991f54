"""The fit recovers a made-up law for compounds that it never saw."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest

from gcpredict.db.loading import load_parameter_set
from gcpredict.fitting.data import LIMIT_COLUMNS
from gcpredict.fitting.properties.boiling_points import with_implied_boiling_points
from gcpredict.fitting.properties.build import with_properties
from gcpredict.fitting.properties.scoring import predicted
from gcpredict.fitting.validation import property_page
from gcpredict.sets import file as set_file

ENDS = {"": 0.0, "O": 1.9, "N": 0.7, "Cl": 0.5, "Br": 0.8, "C#N": 0.9, "OC": 0.1, "S": 0.45}
UNSEEN = ["CCCCCCCO", "CCCCCCN", "CCCCCCCCBr"]


def made_up(carbons, end, temperature_K):
    return np.exp((0.9 + 0.2 * carbons + ENDS[end]) * (300 / temperature_K) ** 1.3 - 3.2)


@pytest.fixture(scope="module")
def table():
    rows = [
        ("C" * carbons + end, temperature_K, made_up(carbons, end, temperature_K))
        for carbons, end, temperature_K in product(range(5, 12), ENDS, (290.0, 310.0, 330.0, 350.0))
    ]
    table = pd.DataFrame(rows, columns=["smiles", "temperature_K", "value"])
    return table.assign(property="viscosity", pressure_MPa=np.nan, source="made up")


@pytest.fixture(scope="module")
def base(table):
    full = load_parameter_set("general@2")
    shifts = {key: full.phase_shifts[key] for key in list(full.phase_shifts)[::60]}
    return replace(
        full, phase_shifts=shifts, constants={"full range": full.constants["full range"]}
    )


def test_left_out_compounds_are_predicted_and_a_misprint_anchors_nothing(table, base):
    seen = table[~table["smiles"].isin(UNSEEN)]
    seen = seen.assign(
        value=seen["value"].mask(seen["smiles"] == "CCCCCCCCCl", seen["value"] * 100)
    )
    fitted = with_properties(base, seen)
    found = predicted(fitted, table, structure_only=False)
    errors = (found["predicted"] / found["value"] - 1).abs().groupby(found["smiles"]).max()
    basis = found.groupby("smiles")["basis"].first()
    assert set(basis.index[basis == "groups"]) == {*UNSEEN, "CCCCCCCCCl"}
    assert errors[basis == "groups"].max() < 0.12
    assert errors[basis == "anchored"].max() < 0.03
    assert all(key.startswith("viscosity: ") for key in fitted.property_terms)

    again = with_properties(fitted, seen.sample(frac=1, random_state=0))
    assert set_file.dumps(again) == set_file.dumps(fitted)
    assert set_file.loads(set_file.dumps(fitted)).property_anchors == fitted.property_anchors


def test_too_few_compounds_give_no_property(table, base):
    assert not with_properties(base, table.head(40)).property_terms


def test_vapour_pressures_give_a_boiling_point_only_where_none_is_listed():
    """Water's, from the IAPWS steam tables, under three names; the last are too far from 1 atm."""
    steam = [(343.15, 0.031201), (353.15, 0.047414), (363.15, 0.070182), (383.15, 0.14338)]
    rows = [(s, *point) for s in ("O", "CO") for point in steam]
    rows += [("CCO", 303.15, 0.004247), ("CCO", 323.15, 0.012352)]
    table = pd.DataFrame(rows, columns=["smiles", "temperature_K", "value"])
    listed = pd.DataFrame([("OC", np.nan, 337.6, np.nan)], columns=LIMIT_COLUMNS)
    found = with_implied_boiling_points(
        listed, table.assign(property="vapour_pressure", source="a")
    )
    assert found["smiles"].tolist() == ["OC", "O"]
    assert found["boiling_point_K"].iloc[1] == pytest.approx(373.12, abs=0.15)


def test_the_section_of_the_accuracy_page_is_replaced_in_place(tmp_path):
    page = tmp_path / "accuracy.md"
    page.write_text("# Accuracy\n\nDensities.\n")
    for median in (1.5, 2.5):
        row = ["viscosity", "amines", 3, 100.0, median, 4.0, 95.0, np.nan, np.nan, np.nan]
        property_page.write_section(page, property_page.section_of(pd.DataFrame([row]), "go"))
    assert page.read_text() == "# Accuracy\n\nDensities.\n\n" + property_page.read_section(page)
    assert ("1.5" in page.read_text(), "2.5" in page.read_text()) == (False, True)
