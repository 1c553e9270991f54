import numpy as np
import pandas as pd
import pytest
from rdkit import Chem

import gcpredict


def test_each_row_is_the_single_prediction_or_its_refusal():
    texts = ["CCCCCCN", "C1CC", "", "c1ccccc1C", "CCCCCCN", "CC[Sn](C)(C)C", "[#200]"]
    frame = gcpredict.screen(iter(texts), temperature_K=323.15, pressure_MPa=50)
    assert frame.smiles.tolist() == texts
    for row in frame.itertuples():
        try:
            assert row.density_kg_m3 == gcpredict.predict(row.smiles, 323.15, 50).density_kg_m3
        except gcpredict.GCPredictError as error:
            assert (row.status, row.flags, row.message) == ("error", error.code, str(error))
            assert np.isnan(row.density_kg_m3)


def test_a_frame_keeps_its_index_types_and_clashing_columns():
    given = pd.DataFrame(
        {"SMILES": ["O", None], "T (°C)": [80, 20], "status": [1, 2], "input_status": ["a", "b"]},
        index=["x", "x"],
    )
    before = given.copy()
    frame = gcpredict.screen(given)
    pd.testing.assert_frame_equal(given, before)
    pd.testing.assert_frame_equal(frame.iloc[:, :4].set_axis(given.columns, axis=1), given)
    assert frame.columns[2] == "input_input_status"
    assert frame.status.tolist() == ["ok", "error"]
    assert frame.density_kg_m3.iloc[0] == pytest.approx(971.8, rel=2e-3)  # IAPWS-95 at 80 °C


def test_a_blank_state_takes_the_given_one_and_says_so():
    rows = [
        {"smiles": "O", "temperature_K": 300},
        {"smiles": "O"},
        {"smiles": "O", "temperature_K": "hot"},
    ]
    frame = gcpredict.screen(rows, temperature_K=310)
    assert frame.temperature_K.tolist()[:2] == [300, 310]
    assert "310 K is used" in frame.message[1]
    assert frame["flags"][2] == "invalid_state"


def test_molecules_and_things_that_are_no_structure():
    frame = gcpredict.screen([Chem.MolFromSmiles("OCC"), float("nan"), 5, None])
    assert frame.canonical_smiles.tolist() == ["CCO", "", "", ""]
    assert frame.status.tolist() == ["ok", "error", "error", "error"]


def test_an_empty_list_has_the_same_columns():
    empty = gcpredict.screen([])
    assert (len(empty), list(empty.columns)) == (0, list(gcpredict.screen(["O"]).columns))


def test_a_grid_is_only_made_on_request():
    with pytest.raises(gcpredict.StateError, match="grid=True"):
        gcpredict.screen(["O", "CCO"], [290, 300])
    frame = gcpredict.screen(["O", "CCO"], [290, 300], [1, 10], grid=True)
    assert frame[["smiles", "temperature_K", "pressure_MPa"]].to_numpy().tolist() == [
        [smiles, t, p] for smiles in ("O", "CCO") for t in (290, 300) for p in (1, 10)
    ]


def test_one_smiles_is_not_taken_for_a_list_of_atoms():
    with pytest.raises(gcpredict.TableError, match="Use predict"):
        gcpredict.screen("CCO")


def test_mixture_rows():
    columns = ["smiles_1", "smiles_2", "smiles_3", "mass_fraction_1", "Mass fraction 2"]
    rows = [
        ["NCCO", "O", None, 0.3, None],
        ["NCCO", "O", None, "30 %", "70 %"],
        ["NCCO", "O", "CO", 0.2, 0.5],
        ["O", None, None, None, None],
        ["NCCO", "O", "CO", None, 0.5],
        ["NCCO", None, None, 0.3, 0.7],
        ["NCCO", "O", None, 30, None],
    ]
    frame = gcpredict.screen(pd.DataFrame(rows, columns=columns))
    binary = gcpredict.predict(["NCCO", "O"], mass_fractions=[0.3])
    ternary = gcpredict.predict(["NCCO", "O", "CO"], mass_fractions=[0.2, 0.5])
    expected = [
        answer.density_kg_m3 for answer in (binary, binary, ternary, gcpredict.predict("O"))
    ]
    assert frame.density_kg_m3[:4].tolist() == pytest.approx(expected, rel=1e-12)
    assert frame.excess_volume_cm3_mol[0] == pytest.approx(binary.excess_volume_cm3_mol)
    assert frame["flags"][4:].tolist() == ["invalid_mixture"] * 3


def test_mole_fractions_are_not_taken_for_mass_fractions():
    frame = gcpredict.screen([{"smiles_1": "CCO", "smiles_2": "O", "mole_fraction_1": 0.25}])
    assert frame.mole_fractions[0] == "0.25;0.75"
