"""Components that react are never `ok`, and compounds without carbon need an anchor."""

from functools import partial

import pytest

import gcpredict


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("NCCO", "CC(=O)O"),
        ("CCN(CC)CC", "OC=O"),
        ("c1ccncc1", "CS(=O)(=O)O"),
        ("Cn1ccnc1", "OC(=O)C(F)(F)F"),
        ("C1CCC2=NCCCN2CC1", "CCCCCC(=O)O"),
        ("CCCC[N+](CCCC)(CCCC)CCCC.[OH-]", "CC(=O)O"),
        ("CCNCC", "S=C=S"),
        ("CC(=O)Cl", "O"),
        ("CC(=O)OC(C)=O", "CCO"),
        ("O=C=Nc1ccccc1", "CCCCN"),
        ("CS(=O)(=O)Cl", "Nc1ccccc1"),
        ("C[Si](C)(C)Cl", "CO"),
        ("O=Cc1ccccc1", "CCCCN"),
    ],
)
def test_a_certain_reaction_is_refused(first, second):
    for call in (gcpredict.predict, gcpredict.density):
        for pair in ([first, second], [second, first]):
            with pytest.raises(gcpredict.UnsupportedError) as refusal:
                call(pair, mole_fractions=[0.5], parameter_set="general@1")
            assert refusal.value.code == "components_react"


@pytest.mark.parametrize(("temperature", "pressure"), [(298.15, 15), (298.15, 0.2), (313.15, 15)])
def test_co2_in_an_amine_is_refused_for_the_reaction_at_any_state(temperature, pressure):
    with pytest.raises(gcpredict.UnsupportedError) as refusal:
        gcpredict.predict(
            ["NCCO", "O", "O=C=O"], temperature, pressure, mass_fractions=[0.2707, 0.6317]
        )
    assert refusal.value.code == "components_react"


def test_the_salt_that_the_refusal_points_to_is_as_dense_as_measured():
    with pytest.raises(gcpredict.UnsupportedError, match=r"'CC\(=O\)O\.NCCO'"):
        gcpredict.predict(["NCCO", "CC(=O)O"], mole_fractions=[0.5], parameter_set="general@1")
    assert 1115 < gcpredict.density("CC(=O)O.NCCO") < 1155  # ThermoML: 1120-1149


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("c1ccncc1", "CC(=O)O"),
        ("Oc1ccccc1C", "CCN(CC)CC"),
        ("CCC=O", "CC(C)O"),
        ("CCCCN", "O=C1CCCCC1"),
        ("CC1CO1", "CCNCC"),
        ("CS(=O)(=O)O", "O"),
        ("S=C=S", "O"),
    ],
)
def test_a_partial_or_slow_reaction_is_flagged(first, second):
    assert "may_react" in gcpredict.predict([first, second], mole_fractions=[0.5]).flags


def test_a_trace_of_acid_is_flagged_and_widens_the_interval():
    predict = partial(gcpredict.predict, parameter_set="general@1")
    plain = predict(["NCCO", "O"], mass_fractions=[0.3])
    soured = predict(["NCCO", "CC(=O)O", "O"], mass_fractions=[0.3, 0.005])
    assert soured.flags == ("may_react",)
    assert soured.uncertainty_kg_m3 > plain.uncertainty_kg_m3 + 1


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("CC(=O)O", "O"),
        ("CC(=O)O", "CN(C)C=O"),
        ("NCCO", "CN(CCO)CCO"),
        ("CC(C)=O", "CCO"),
        ("CCN(CC)CC", "CC(C)=O"),
        ("ClCCl", "CO"),
        ("CCn1cc[n+](C)c1.O=S(=O)(F)[N-]S(=O)(=O)F", "CO"),
        ("CCCCn1cc[n+](C)c1.F[B-](F)(F)F", "O"),
        ("CC(=O)Cl", "ClCCl"),
    ],
)
def test_ordinary_mixtures_are_left_alone(first, second):
    assert "may_react" not in gcpredict.predict([first, second], mole_fractions=[0.5]).flags


@pytest.mark.parametrize(
    "smiles", ["O=S=O", "ClSSCl", "O=P(Cl)(Cl)Cl", "NN", "OO", "[NH4+].[O-][N+](=O)[O-]"]
)
def test_without_carbon_or_an_anchor_there_is_no_number(smiles):
    with pytest.raises(gcpredict.UnsupportedError, match="no carbon"):
        gcpredict.predict(smiles, 260, 1, parameter_set="general@1")


@pytest.mark.parametrize(
    ("acid", "mass_fraction", "measured"), [("F", 0.48, 1150), ("OS(=O)(=O)O", 0.5, 1395)]
)
def test_the_interval_of_a_mineral_acid_in_water_holds_its_density(acid, mass_fraction, measured):
    found = gcpredict.predict([acid, "O"], 293.15, mass_fractions=[mass_fraction])
    assert "may_react" in found.flags
    assert abs(found.density_kg_m3 - measured) < found.uncertainty_kg_m3
