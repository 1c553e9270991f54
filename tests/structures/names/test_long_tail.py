"""InChI, and the `names` extra. The pairs are those of PubChem's compound pages."""

import subprocess
import sys

import pytest
from rdkit import Chem

import gcpredict
from gcpredict.structures.molecule import read_molecule, read_molecules
from gcpredict.structures.names import long_tail

pytestmark = pytest.mark.usefixtures("no_opsin")


@pytest.mark.parametrize(
    ("text", "smiles"),
    [
        ("InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3", "CCO"),
        ("InChI=1S/C4H8/c1-3-4-2/h3-4H,1-2H3/b4-3-", "C/C=C\\C"),
        ("InChI=1S/H2O/h1H2/i/hD2", "[2H]O[2H]"),
        ("64-17-5", "CCO"),
        (" CAS 000108-88-3 ", "Cc1ccccc1"),
        ("Ethanol", "CCO"),
        ("water", "O"),
        ("hexane", "CCCCCC"),
        ("acetic  acid", "CC(=O)O"),
        ("n-Hexane", "CCCCCC"),
        ("2-propanol", "CC(C)O"),
        ("monoethanolamine", "NCCO"),
        ("N,N-dimethylformamide", "CN(C)C=O"),
        ("trichloromethane", "ClC(Cl)Cl"),
        ("Caffeine, anhydrous", "Cn1cnc2c1c(=O)n(C)c(=O)n2C"),
        ("58-08-2", "Cn1cnc2c1c(=O)n(C)c(=O)n2C"),
        ("triphenylsilane", "c1ccccc1[SiH](c1ccccc1)c1ccccc1"),  # filed as a radical
        ("789-25-3", "c1ccccc1[SiH](c1ccccc1)c1ccccc1"),
    ],
)
def test_the_structure_is_found(text, smiles):
    assert read_molecule(text).canonical_smiles == Chem.CanonSmiles(smiles)


@pytest.mark.parametrize(
    "smiles", ["CNC=O", "O=C1CCCN1", "CNC(=O)NC", "Nc1ccccn1", "CC(=O)CC(C)=O"]
)
def test_an_inchi_gives_the_usual_tautomer(smiles):
    inchi = Chem.MolToInchi(Chem.MolFromSmiles(smiles))
    assert read_molecule(inchi).canonical_smiles == Chem.CanonSmiles(smiles)


def test_a_prediction_by_name_is_that_of_its_structure():
    assert gcpredict.predict("toluene") == gcpredict.predict("Cc1ccccc1")


def test_a_valid_smiles_wins_over_a_name():
    assert [read_molecule(text).formula for text in ("CO", "NO")] == ["CH4O", "H3NO"]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("64-17-6", "invalid_cas"),
        ("9999999-99-5", "unknown_cas"),
        ("petroleum ether", "ambiguous_name"),  # listed under benzene
        ("polyethylene glycol", "ambiguous_name"),  # under ethylene glycol
        ("MDMA", "invalid_smiles"),  # among rare compounds, short names are not looked up
        ("xylene", "ambiguous_name"),
        ("2-methylethylbenzene", "ambiguous_name"),  # under 2-ethyltoluene, and OPSIN differs
        ("2-(1H-indol-3-yl)acetaldehyde, 98%", "ambiguous_name"),  # under indolelactic acid
        ("ethanoll", "invalid_smiles"),
        ("InChI=1S/C2H6O/c1-2-3/h3H,2H2", "invalid_inchi"),
        ("InChI=rubbish", "invalid_inchi"),
        ("LFQSCWFLJHTTHZ-UHFFFAOYSA-N", "invalid_smiles"),
    ],
)
def test_what_does_not_fix_one_structure_is_refused(text, code):
    with pytest.raises(gcpredict.StructureError) as raised:
        read_molecule(text)
    assert raised.value.code == code


def test_a_bad_smiles_keeps_its_error_and_opens_no_table(monkeypatch):
    monkeypatch.setattr(long_tail, "_paths", lambda: pytest.fail("looked up"))
    errors = read_molecules(["C1CC", "CC(C", "CCO ethanol", "CCX", "C2H6O", "[Xx]C"])
    reasons = ["never closed", "unbalanced", "text after", "'X' is not", "formula", "not an atom"]
    assert all(reason in str(error) for reason, error in zip(reasons, errors, strict=True))


def test_without_the_extra_the_error_names_it(monkeypatch):
    monkeypatch.setattr(long_tail, "_paths", tuple)
    assert all("[names]" in str(error) for error in read_molecules(["caffeine", "58-08-2"]))


def test_a_lookup_does_not_import_chemicals():
    script = (
        "import sys; from gcpredict.structures.molecule import read_molecule;"
        "read_molecule('caffeine');"
        "sys.exit('chemicals' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_rdkit_prints_nothing_of_its_own(capfd):
    pytest.importorskip("chemicals")
    texts = ["sodium", "mercury", "78-00-2", "ethanol", "InChI=1S/Na", "InChI=1S/x", "c1cccc1"]
    screened = gcpredict.screen([*texts, "[Na", "[H+].[Cl-]", "C[C@H](O)CC"], 400)
    assert screened["canonical_smiles"][0] == "[Na]"
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("25322-69-4", "polymer"),  # polypropylene glycol
        ("9002-89-5", "polymer"),  # polyvinyl alcohol
        ("9002-93-1", "polymer"),
        ("triton x-100", "mixture"),
        ("tween 20", "mixture"),
        ("polybutene", "polymer"),
        ("8052-41-3", "mixture"),  # Stoddard solvent
        ("26761-40-0", "mixture"),  # diisodecyl phthalate
        ("25154-52-3", "mixture"),  # nonylphenol
        ("26896-20-8", "mixture"),  # neodecanoic acid, filed as 7,7-dimethyloctanoic acid
        ("28553-12-0", "mixture"),  # diisononyl phthalate
        ("BHT", "synonym of 2,6-di-tert-butyl"),
        ("caustic soda", "synonym of sodium hydroxide"),
        ("2-methylethylbenzene", "spells another structure"),
        ("dipropylene glycol", "mixture"),  # filed as a hemiacetal
        ("706-31-0", "stereoisomer"),  # one cyclododecatriene, filed with no marks
        ("6434-78-2", "stereoisomer"),  # trans-2-nonene
        ("guanidinium sulfate", "salt"),
        ("594-14-9", "salt"),
        ("cyclohexylamine sulfate", "salt"),
    ],
)
def test_an_entry_that_is_another_substance_is_refused(text, words):
    with pytest.raises(gcpredict.StructureError, match=words) as raised:
        read_molecule(text)
    assert raised.value.code == "ambiguous_name"


@pytest.mark.parametrize(
    ("text", "smiles"),
    [
        ("493-01-6", "C1CC[C@H]2CCCC[C@H]2C1"),  # cis-decalin, filed with no marks
        ("13269-52-8", "CC/C=C/CC"),  # filed as cis-3-hexene
        ("4050-45-7", "C/C=C/CCC"),
        ("cis-decalin", "C1CC[C@H]2CCCC[C@H]2C1"),
        ("trans-decalin", "C1CC[C@H]2CCCC[C@@H]2C1"),
        ("cis-2-pentene", "C/C=C\\CC"),
        ("trans-2-pentene", "C/C=C/CC"),
        ("trans-4-methylcyclohexanol", "C[C@H]1CC[C@H](O)CC1"),
        ("ethyl oleate", "CCCCCCCC/C=C\\CCCCCCCC(=O)OCC"),
        ("111-62-6", "CCCCCCCC/C=C\\CCCCCCCC(=O)OCC"),
        ("7,7-dimethyloctanoic acid", "CC(C)(C)CCCCCC(=O)O"),
        ("1653-40-3", "CC(C)CCCCCO"),  # 6-methyl-1-heptanol, filed with isooctanol
        ("methyl isomyristate", "CC(C)CCCCCCCCCCC(=O)OC"),
        ("2-butene", "CC=CC"),
        ("decalin", "C1CCC2CCCCC2C1"),
        ("513-85-9", "CC(O)C(C)O"),  # the number of no one isomer
        ("100-42-5", "C=Cc1ccccc1"),  # filed with the names of polystyrene
    ],
)
def test_the_isomer_is_that_which_was_named(text, smiles):
    assert read_molecule(text).canonical_smiles == Chem.CanonSmiles(smiles)
