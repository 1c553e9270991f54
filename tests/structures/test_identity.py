import pytest

from gcpredict.db.loading import load_parameter_set
from gcpredict.groups.batch import read_batch
from gcpredict.sets.parameter_set import PhaseShift
from gcpredict.structures.identity import CompoundIndex, compound_key, keys_checksum


def key(smiles):
    return compound_key(read_batch([smiles]).molecules[0].canonical_smiles)


def test_mirror_images_share_a_key_and_diastereomers_do_not():
    chiral, mirrored, meso = "C[C@H](O)[C@H](C)O", "C[C@@H](O)[C@@H](C)O", "C[C@H](O)[C@@H](C)O"
    assert key(chiral) == key(mirrored)
    assert len({key(chiral), key(meso), key("CC(O)C(C)O")}) == 3


def test_a_stored_compound_is_found_from_its_mirror_image_but_not_its_diastereomer():
    chiral, mirrored, meso = "C[C@H](O)[C@H](C)O", "C[C@@H](O)[C@@H](C)O", "C[C@H](O)[C@@H](C)O"
    rows = dict.fromkeys([key(chiral), key("CCC(O)CO")], PhaseShift("C4H10O2", 1.0, None, None))
    index = CompoundIndex(rows, keys_checksum(rows))
    asked = read_batch([chiral, mirrored, meso, "CC[C@H](O)CO"]).molecules
    found = [index.stored_smiles("C4H10O2", molecule.canonical_smiles) for molecule in asked]
    assert found == [key(chiral), key(chiral), None, key("CCC(O)CO")]


def test_a_key_written_by_another_rdkit_is_still_found():
    rows = {"OCC": PhaseShift("C2H6O", 1.0, None, None)}
    index = CompoundIndex(rows, keys_checksum(["CCO"]))
    assert index.stored_smiles("C2H6O", "CCO") == "OCC"
    assert index.stored_smiles("C2H6O", "COC") is None


@pytest.mark.parametrize("table", ["anchors", "phase_shifts"])
def test_shipped_keys_are_in_todays_standard_form(table):
    """Else their checksum would vouch for keys that no longer match."""
    general = load_parameter_set("general")
    keys = list(getattr(general, table))
    if general.constant(f"checksum of {table}", -1) != keys_checksum(keys):
        pytest.skip("another RDKit release wrote the keys, so they are read again on use")
    assert [compound_key(m.canonical_smiles) for m in read_batch(keys).molecules] == keys
