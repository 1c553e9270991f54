import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gcpredict
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.metals import MODELS
from gcpredict.engine.options import Options
from gcpredict.reference.data import table


def refusal(*arguments, **keywords):
    with pytest.raises(gcpredict.GCPredictError) as caught:
        gcpredict.predict(*arguments, **keywords)
    return caught.value


@pytest.mark.parametrize(
    "spelling", [" [Na]\n", "[Na:7]", "[Na+0]", "[NaH0]", "[#11]", "[Na] |^1:0|", ["[Na]"]]
)
def test_any_spelling_of_the_atom_is_the_metal(spelling):
    assert gcpredict.predict(spelling, 400) == gcpredict.predict("[Na]", 400)


def test_a_mixture_of_one_is_the_metal():
    answer = gcpredict.predict(["[Na]"], 400, mass_fractions=[1])
    assert (answer.basis, answer.mole_fractions) == ("song-mason", (1.0,))


def test_an_isotope_keeps_the_molar_volume():
    light, natural = gcpredict.predict("[6Li]", 500), gcpredict.predict("[Li]", 500)
    assert light.canonical_smiles == "[6Li]"
    assert light.density_kg_m3 / natural.density_kg_m3 == pytest.approx(6.0151 / 6.941, rel=1e-4)


@pytest.mark.parametrize(
    ("smiles", "code", "words"),
    [
        ("[Fe]", "unsupported_element", "no model for liquid Fe"),
        ("[Na].[K]", "metal_in_mixture", "alloys"),
        ("[99Na]", "invalid_smiles", "no isotope"),
        ("[Na+]", "unsupported_element", "no groups"),
        ("[NaH]", "unsupported_element", "no groups"),
        ("[Na+].[Cl-]", "unsupported_element", "no groups"),
        ("[Xe]", "unsupported_element", "no groups"),
        ("[Zz]", "invalid_smiles", "not an atom"),
    ],
)
def test_other_structures_are_refused_with_the_reason(smiles, code, words):
    error = refusal(smiles, 400)
    assert error.code == code
    assert words in str(error)


@pytest.mark.parametrize("components", [["[Na]", "[K]"], ["CCO", "[Hg]"]])
def test_a_metal_in_a_mixture_is_refused(components):
    assert refusal(components, 400, mole_fractions=[0.5]).code == "metal_in_mixture"


@pytest.mark.parametrize(
    ("smiles", "temperature_K", "pressure_MPa", "model", "basis", "flags"),
    [
        ("[Cs]", 298.15, 0.1, None, "song-mason", ["may_be_solid"]),
        ("[Cs]", 600, 1, None, "song-mason", []),
        ("[Cs]", 350, 5, None, "song-mason", ["pressure_outside_data"]),
        ("[Na]", 1000, 0.1, None, "song-mason", ["temperature_outside_data"]),
        ("[Na]", 800, 1e-5, None, "song-mason", ["may_boil"]),
        ("[Cs]", 600, 2, None, "psp", ["pressure_outside_data"]),
        ("[Cs]", 1000, 0.5, None, "psp", ["pressure_outside_data"]),
        ("[Cs]", 500, 100, None, "psp", ["pressure_outside_data"]),
        ("[Rb]", 450, 50, None, "psp", ["temperature_outside_data"]),
        ("[Rb]", 600, 5, "Song_Mason", "song-mason", ["pressure_outside_data"]),
        ("[Rb]", 600, 50, "GMA", "gma", ["comparison_model"]),
    ],
)
def test_model_and_flags_follow_the_state(smiles, temperature_K, pressure_MPa, model, basis, flags):
    answer = gcpredict.predict(smiles, temperature_K, pressure_MPa, model=model)
    assert (answer.basis, list(answer.flags)) == (basis, flags)


@pytest.mark.parametrize(
    ("smiles", "temperature_K", "pressure_MPa", "model", "code"),
    [
        ("[Pb]", 298.15, 0.1, None, "frozen"),
        ("[Na]", 1200, 0.1, None, "no_liquid"),
        ("[Cs]", 1500, 1, None, "no_liquid"),
        ("[Cs]", 2000, 50, None, "supercritical"),
        ("[Na]", 1200, 1, None, "temperature_outside_model"),
        ("[Cs]", 1700, 50, None, "temperature_outside_model"),
        ("[Cs]", 310, 100, None, "temperature_outside_model"),
        ("[Na]", 500, 50, None, "pressure_outside_model"),
        ("[Cs]", 600, 50, "song-mason", "pressure_outside_model"),
        ("[Cs]", 600, 300, None, "pressure_outside_model"),
        ("[Na]", 600, 50, "psp", "unsupported_element"),
        ("[Na]", float("nan"), 0.1, None, "invalid_state"),
        ("[Na]", 500, -1, None, "invalid_state"),
    ],
)
def test_states_out_of_range_are_refused(smiles, temperature_K, pressure_MPa, model, code):
    assert refusal(smiles, temperature_K, pressure_MPa, model=model).code == code


@pytest.mark.parametrize("function", [gcpredict.predict, gcpredict.density])
@pytest.mark.parametrize("smiles", ["[Cs]", "CCO"])
def test_an_unknown_model_is_an_error_for_any_substance(function, smiles):
    with pytest.raises(gcpredict.UnsupportedError, match="choose from song-mason, psp"):
        function(smiles, 320, model="pps")


def test_a_chosen_model_leaves_the_other_rows_of_a_batch_alone():
    substances = ["CCO", "[Cs]", gcpredict.TableError("Unreadable."), "[Na]", "[Cs]"]
    results = predict_batch(
        substances,
        np.array([300.0, 500, 300, 500, 100]),
        np.full(5, 10.0),
        Options(load_parameter_set(None), model="mgma"),
    )
    ethanol, caesium, *_ = results.records()
    assert ethanol["density_kg_m3"] == gcpredict.predict("CCO", 300, 10).density_kg_m3
    assert caesium["molar_density_mol_L"] == pytest.approx(13.08348, abs=1e-5)  # check value
    codes = {row: error.code for row, error in results.errors.items()}
    assert codes == {2: "invalid_table", 3: "unsupported_element", 4: "frozen"}


def test_density_is_nan_where_the_metal_is_no_liquid():
    with pytest.warns(gcpredict.GCPredictWarning, match="2 of 3"):
        densities = gcpredict.density("[Na]", [300, 400, 1300])
    assert densities == pytest.approx([np.nan, 40.1156 * 22.99, np.nan], nan_ok=True)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@given(
    st.sampled_from(list(table("metals"))),
    st.sampled_from([None, *MODELS]),
    st.lists(st.tuples(st.floats(250, 3000) | st.floats(), st.floats(0, 160) | st.floats())),
)
def test_every_state_gets_a_sound_value_or_a_refusal(symbol, model, states):
    results = predict_batch(
        [f"[{symbol}]"] * len(states),
        *np.array(states).reshape(-1, 2).T,
        Options(load_parameter_set(None), model=model),
    )
    for row in results.records():
        if row["status"] == "error":
            assert row["density_kg_m3"] is None
            assert "no groups" not in row["message"]
        else:
            assert 0.01 < row["uncertainty_kg_m3"] / row["density_kg_m3"] < 0.12


def test_a_compound_does_not_load_the_reference_models_nor_a_metal_scipy():
    script = (
        "import sys, gcpredict; gcpredict.predict('CCO');"
        "assert 'gcpredict.reference' not in sys.modules; gcpredict.predict('[Na]', 400);"
        "assert not {'scipy', 'pandas'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("text", ["sodium", "7440-23-5", "InChI=1S/Na"])
def test_a_metal_is_found_by_name_too(text):
    assert gcpredict.predict(text, 500) == gcpredict.predict("[Na]", 500)


def test_a_metal_never_reaches_the_groups(monkeypatch):
    monkeypatch.delattr("gcpredict.engine.batch.answer_compounds")
    assert gcpredict.predict("sodium", 400).basis == "song-mason"
    assert refusal(["sodium", "CCO"], 400, mole_fractions=[0.5]).code == "metal_in_mixture"
