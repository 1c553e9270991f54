"""Every answer shows the name that was understood."""

import csv
import io

import pytest

import gcpredict


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("MDEA", "N-methyldiethanolamine"),
        ("OCC", "ethanol"),
        ("108-88-3", "toluene"),
        ("InChI=1S/H2O/h1H2", "water"),
        ("[omim][OTf]", "1-methyl-3-octylimidazolium trifluoromethanesulfonate"),
        ("CCCCCCCCCC[n+]1ccccc1.N#C[N-]C#N", "1-decylpyridinium dicyanamide"),
        ("[Cs]", "caesium"),
        ("CCCCC(F)CCC(C)OCC", None),
    ],
)
def test_the_name_is_that_of_the_structure(text, name):
    assert gcpredict.predict(text, 320).name == name


def test_a_rare_compound_has_the_name_that_found_it(with_opsin):
    assert gcpredict.predict("2-ethoxy-5-fluorononane, 99%").name == "2-ethoxy-5-fluorononane"


def test_a_mixture_names_its_components_in_order():
    blend = gcpredict.predict(["MEA", "O"], mass_fractions=[0.3])
    assert blend.name == "monoethanolamine + water"
    assert gcpredict.predict(["MEA", "H2O"], molarity_mol_L=[5]).name == blend.name
    partly = gcpredict.predict(["CCCCC(F)CCC(C)OCC", "PhMe"], mole_fractions=[0.5])
    assert partly.name == "CCCCC(F)CCC(C)OCC + toluene"


def test_a_smiles_that_is_an_abbreviation_too_wins_and_says_so():
    screened = gcpredict.screen(["PC", "CO"], 250)
    assert screened["canonical_smiles"].tolist() == ["CP", "CO"]
    assert ["propylene carbonate" in message for message in screened["message"]] == [True, False]
    with pytest.raises(gcpredict.NoLiquidError, match="if you meant propylene carbonate"):
        gcpredict.predict("PC", 900)


def test_in_a_column_of_names_the_name_wins():
    screened = gcpredict.screen({"solvent": ["water", "PC", "CO", "BN"]})
    assert screened["name"].tolist() == ["water", "propylene carbonate", "carbon monoxide", ""]
    assert screened["flags"][3] == "ambiguous_name"


@pytest.mark.parametrize("heading", ["name", "Name"])
def test_a_lists_own_names_keep_their_column(heading):
    screened = gcpredict.screen({"smiles": ["CCO"], heading: ["batch 7"]}, output_units="g/mL")
    assert (screened[heading][0], screened["understood_name"][0]) == ("batch 7", "ethanol")


def test_either_name_can_be_chosen():
    rows = {"smiles": ["CCO"], "name": ["batch 7"]}
    screened = gcpredict.screen(rows, columns="name,understood_name,status")
    assert screened.to_numpy().tolist() == [["batch 7", "ethanol", "ok"]]


def test_a_screens_output_can_be_screened_again(run):
    first = run("screen", "-", input="smiles_1,smiles_2,mass_fraction_1\nMEA,water,0.3\n").stdout
    (row,) = csv.DictReader(io.StringIO(run("screen", "-", input=first).stdout))
    assert row["name"] == row["understood_name"] == "monoethanolamine + water"


def test_the_command_line_shows_name_and_structure(run):
    assert run("predict", "THF").stdout.split()[:4] == [
        "Name",
        "tetrahydrofuran",
        "Compound",
        "C1CCOC1",
    ]
    assert "tetrahydrofuran: C1CCOC1" in run("groups", "THF").stdout
    assert run("table", "THF", "-T", "290,300").stdout.startswith("tetrahydrofuran")
