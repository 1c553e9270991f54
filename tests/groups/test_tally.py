from collections import Counter

import pytest

from gcpredict.groups import tally, terms
from gcpredict.groups.batch import read_batch

SMILES = ["CCN(CC)CCO", "O", "Cc1ccc2ncccc2c1", "CCn1cc[n+](C)c1.[Cl-]", "OC1CC2CCC1C2", "CCCC"]


@pytest.mark.parametrize("sorted_together", [1, 100, 20_000])
def test_each_term_of_a_molecule_has_one_entry_with_its_whole_amount(monkeypatch, sorted_together):
    monkeypatch.setattr(tally, "_SORTED_TOGETHER", sorted_together)
    expected = Counter()

    def counted_one_by_one(found, molecules, tally=terms.tally):
        for molecule, labels, amount in found:
            for item, owner in enumerate(molecule.tolist()):
                expected[owner, labels[item]] += 1 if amount is None else amount[item]
        return tally(found, molecules)

    monkeypatch.setattr(terms, "tally", counted_one_by_one)
    names, molecule, term, count, _ = read_batch(SMILES).description.terms
    cells = [(owner, names[code]) for owner, code in zip(molecule, term, strict=True)]
    assert len(cells) == len(expected)
    assert dict(zip(cells, count, strict=True)) == pytest.approx(expected, rel=1e-12)
    assert expected[5, "group CH2"] == 2
