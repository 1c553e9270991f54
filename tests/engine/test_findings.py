"""What an answer says of itself: no more than is true, and all that is."""

import pickle

import pytest

import gcpredict


def refusal(*arguments, **choices):
    with pytest.raises(gcpredict.GCPredictError) as caught:
        gcpredict.predict(*arguments, **choices)
    return caught.value


def test_a_useless_interval_is_flagged():
    syrup = gcpredict.predict(
        ["OCC(O)C(O)C(O)C(O)CO", "O"], mass_fractions=[0.7], parameter_set="general@2"
    )
    assert syrup.uncertainty_kg_m3 > 0.05 * syrup.density_kg_m3
    assert "wide_interval" in syrup.flags


@pytest.mark.parametrize(
    "other", ["CC[Si](C)(C)C#CC=S", "CC=O", "CC(=O)O", "CC", "CC(=O)O.CCN", "[2H]OC"]
)
def test_a_trace_raises_no_flags(other):
    solvent = gcpredict.predict("NCCO", 300, 5)
    with_trace = gcpredict.predict([other, "NCCO"], 300, 5, mole_fractions=[1e-9])
    assert (with_trace.flags, with_trace.message, with_trace.basis) == ((), "", solvent.basis)
    assert gcpredict.predict([other, "NCCO"], 300, 5, mole_fractions=[0.005]).message


def test_nor_does_a_trace_of_an_amine_or_of_its_co2():
    def flags(fraction, loading):
        amounts = {"mole_fractions": [fraction, 0.1], "co2_loading_mol_mol": loading}
        return gcpredict.predict(["CCCN(C)CCCN", "NCCO", "O"], **amounts).flags

    assert "unmeasured_amine" in flags(0.01, 0.3)
    assert "unmeasured_amine" not in flags(1e-9, 0.3) + flags(0.01, 1e-9)


@pytest.mark.parametrize("name", ["general@2", "general@1"])
def test_an_isotopologue_says_whose_volume_it_has(name):
    for smiles in ("[2H]C([2H])([2H])C(C)(CC)CCO", "[13CH3]O"):
        assert "unlabelled compound" in gcpredict.predict(smiles, parameter_set=name).message
    assert gcpredict.predict("[2H]O[2H]").message == ""  # which was measured itself


def test_water_is_anchored_even_from_structure():
    water = gcpredict.predict("O", structure_only=True, parameter_set="general@2")
    assert water.basis == "anchored"
    assert water.density_kg_m3 == gcpredict.density("O", parameter_set="general@2")


def test_the_published_set_names_the_groups_that_matched():
    message = str(refusal("CCCCNC", parameter_set="published"))
    assert "lacks the group NH" in message
    assert "2 × CH3, 1 × middle CH2, 2 × terminal CH2" in message


def test_a_saturated_state_is_not_refused_at_a_pressure_that_nobody_asked_for():
    message = str(refusal("O=C=O", 303.15, "saturation"))
    assert "too near the critical temperature" in message
    assert "MPa" not in message


def test_a_solid_names_its_melting_point_and_is_sure_only_far_below_a_measured_one():
    assert gcpredict.predict("c1ccc2ccccc2c1", 298).message.startswith("It is solid")
    nearly = gcpredict.predict("c1ccc2ccccc2c1", 350, output_units="C").message
    assert nearly.startswith("It may be solid: the melting point is 80.")


def test_a_gas_names_the_pressure():
    # Propane's vapour pressure at 90 °C is 3.76 MPa.
    assert "about 38 bar" in str(refusal("CCC", 363.15, 0.1, output_units="bar"))


def test_kelvins_taken_for_celsius_are_noticed_with_or_without_an_answer():
    question = "Did you mean 298.15 K"
    assert question in str(refusal("CCO", 298.15 + 273.15))
    assert question in gcpredict.predict("C" * 24, 298.15 + 273.15).message
    assert question not in gcpredict.predict("C" * 24, 298 + 273.15).message


def test_components_are_named_as_they_were_typed():
    message = gcpredict.predict(["hexane", "water"], mole_fractions=[0.5]).message
    assert "'hexane' and 'water' may not mix" in message


def test_a_refusal_is_plain_text_to_its_catcher_and_crosses_processes():
    error = refusal("CCO", 600)
    twin = pickle.loads(pickle.dumps(error))
    assert (twin.args, twin.code, type(twin)) == ((str(error),), "supercritical", type(error))
