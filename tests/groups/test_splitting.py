import gzip
from collections import Counter

import pytest
from rdkit import Chem

from gcpredict.groups import interning
from gcpredict.groups.batch import in_batches, read_batch

# Model-labelled from the rule: a skeleton atom with its hydrogens and terminal heteroatoms.
CASES = {
    # amines
    "CCCCCCN": {"CH3": 1, "CH2": 4, "CH2NH2": 1},
    "CCC(C)N": {"CH3": 2, "CH2": 1, "CHNH2": 1},
    "CC(C)(C)N": {"CH3": 3, "CNH2": 1},
    "CCNCC": {"CH3": 2, "CH2": 2, "NH": 1},
    "CN(CCO)CCO": {"CH3": 1, "N": 1, "CH2": 2, "CH2OH": 2},
    "C1COCCN1": {"ring CH2": 4, "ring O": 1, "ring NH": 1},
    "Nc1ccccc1": {"aromatic CH": 5, "aromatic CNH2": 1},
    "c1ccncc1": {"aromatic CH": 5, "aromatic N": 1},
    "Cn1cccc1": {"CH3": 1, "aromatic NR": 1, "aromatic CH": 4},
    # oxygen
    "O": {"H2O": 1},
    "CO": {"CH3OH": 1},
    "CC(C)(C)O": {"CH3": 3, "COH": 1},
    "CC(=O)O": {"CH3": 1, "COOH": 1},
    "OC=O": {"HCOOH": 1},
    "CCC=O": {"CH3": 1, "CH2": 1, "CHO": 1},
    "CCOC(C)=O": {"CH3": 2, "CH2": 1, "O": 1, "C=O": 1},
    "CN(C)C=O": {"CH3": 2, "N": 1, "CHO": 1},
    # multiple bonds
    "C=CC#C": {"CH2=": 1, "CH=": 1, "C#": 1, "CH#": 1},
    "CC#N": {"CH3": 1, "CN": 1},
    "C[N+](=O)[O-]": {"CH3": 1, "NO2": 1},
    # other elements
    "CS(C)=O": {"CH3": 2, "S=O": 1},
    "O=S1(=O)CCCC1": {"ring CH2": 4, "ring SO2": 1},
    "CCS": {"CH3": 1, "CH2SH": 1},
    "COP(=O)(OC)OC": {"CH3": 3, "O": 3, "P=O": 1},
    "C[Si](C)(C)Cl": {"CH3": 3, "SiCl": 1},
    "COB(OC)OC": {"CH3": 3, "O": 3, "B": 1},
    "FC(F)(F)C(Cl)Br": {"CF3": 1, "CHBrCl": 1},
    "Ic1ccccc1": {"aromatic CH": 5, "aromatic CI": 1},
    # salts and isotopes
    "CCn1cc[n+](C)c1.F[B-](F)(F)F": {
        "CH3": 2,
        "CH2": 1,
        "aromatic CH": 3,
        "aromatic NR": 1,
        "aromatic N+": 1,
        "BF4-": 1,
    },
    "NCCO.CC(=O)O": {"CH2NH3+": 1, "CH2OH": 1, "CH3": 1, "COO-": 1},
    "[2H]C([2H])([2H])O[2H]": {"CH3OH": 1},
}


@pytest.mark.parametrize(("smiles", "expected"), CASES.items())
def test_groups_are_named_as_a_chemist_would(smiles, expected):
    assert read_batch([smiles]).grouping.counts() == [expected]


def test_a_batch_splits_as_its_molecules_do_alone():
    assert read_batch(list(CASES)).grouping.counts() == list(CASES.values())


@pytest.mark.parametrize("smiles", CASES)
def test_every_atom_is_in_exactly_one_group(smiles):
    members = read_batch([smiles]).grouping.members()
    atoms = sorted(atom for _, group in members for atom in group)
    assert atoms == list(range(Chem.MolFromSmiles(smiles).GetNumHeavyAtoms()))


def terms_of(smiles):
    terms = read_batch([smiles]).description.terms
    return {terms.names[term]: count for term, count in zip(terms.term, terms.count, strict=True)}


def test_corrections_of_aminopropanol_as_counted_on_paper():
    # CH3-CH(NH2)-CH2-OH: 4 bonds, 4 paths of two bonds and 2 of three.
    terms = terms_of("CC(N)CO")
    assert {name: count for name, count in terms.items() if name.split()[0] in ("1,3", "1,4")} == {
        "1,3 C / C": 1,
        "1,3 C / NH2": 2,
        "1,3 C / OH": 1,
        "1,4 C / OH": 1,
        "1,4 NH2 / OH": 1,
    }
    assert terms["order -"] == 4
    assert terms["bond CH2OH - CHNH2"] == terms["bond CH3 - CHNH2"] == 1
    assert terms["hydrogen-bond OH to amine"] == 1


@pytest.mark.parametrize("smiles", [*CASES, "C1CC1C", "C12C3C4C1C5C2C3C45", "CC1(C)C2CCC1(C)CC2"])
def test_paths_are_as_many_as_rdkit_finds(smiles):
    mol, terms = Chem.RemoveAllHs(Chem.MolFromSmiles(smiles)), terms_of(smiles)
    for family, path in (("link", "*~*"), ("1,3", "*~*~*"), ("1,4", "*~*~*~*")):
        both_ways = mol.GetSubstructMatches(Chem.MolFromSmarts(path), uniquify=False)
        counted = sum(count for name, count in terms.items() if name.split()[0] == family)
        assert 2 * counted == len(both_ways), family


def test_names_remembered_from_other_batches_are_those_worked_out_afresh(monkeypatch):
    read_batch(list(CASES)[::-1])
    remembered = [terms_of(smiles) for smiles in CASES]
    monkeypatch.setattr(interning, "_REMEMBERED_KEYS", -1)
    assert [terms_of(smiles) for smiles in CASES] == remembered


def test_large_molecules_are_read_in_smaller_batches():
    assert [len(batch) for batch in in_batches(["CCO"] * 5000)] == [4096, 904]
    assert [len(batch) for batch in in_batches(["C" * 250] * 2000)] == [800, 800, 400]


def test_fused_rings_are_told_from_separate_ones():
    assert terms_of("c1ccc2ccccc2c1")["order :fused"] == 1
    assert "order :fused" not in terms_of("c1ccccc1-c1ccccc1")
    assert terms_of("C1CC1C1CCC1")["ring 3"] == terms_of("C1CC1C1CCC1")["ring 4"] == 1


def test_elements_add_up_to_the_formula_on_real_structures(shared_data):
    """Atoms are told apart by a hash; a collision would miscount an element."""
    with gzip.open(shared_data / "screening" / "pubchem.smi.gz", "rt") as lines:
        batch = read_batch([line.split()[0] for line in lines][::60])
    terms = batch.description.terms
    counted = [Counter() for _ in batch.molecules]
    for molecule, term, count in zip(terms.molecule, terms.term, terms.count, strict=True):
        if terms.names[term].startswith("element "):
            counted[molecule][terms.names[term].split()[1]] = count
    assert len(counted) > 900
    for molecule, found in zip(batch.molecules, counted, strict=True):
        atoms = Chem.AddHs(Chem.MolFromSmiles(molecule.canonical_smiles)).GetAtoms()
        assert found == Counter(atom.GetSymbol() for atom in atoms), molecule.smiles
