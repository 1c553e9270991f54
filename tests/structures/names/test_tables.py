"""The shipped tables of names hold together."""

import pytest
from rdkit import Chem

from gcpredict.errors import StructureError
from gcpredict.structures.identifiers import check_digit_fits
from gcpredict.structures.names import built_in, lookup, opsin
from gcpredict.structures.names.built_in import COMPOUNDS, IONS, all_spellings
from gcpredict.structures.smiles import parsed

# OPSIN gives an atom for these, or reads a trade name by the rules.
MISREAD = {"hexylene glycol", "nitrogen", "oxygen", "fluorine", "chlorine", "bromine"}
MISREAD |= {"carbon monoxide", "sulfur monochloride", "thioacetic acid"}


def spellings(table):
    return [spelling for own in table.spellings.values() for spelling in own]


def test_each_shown_name_leads_back_to_its_structure():
    for smiles in COMPOUNDS[0].names | COMPOUNDS[1].names:
        assert lookup.built_in_compound(built_in.name_of(smiles)).smiles == smiles


@pytest.mark.parametrize("table", [COMPOUNDS[0], IONS[0]])
def test_no_everyday_name_has_two_meanings(table):
    assert [key for key, own in table.spellings.items() if len({s.smiles for s in own}) > 1] == []


def test_no_name_is_hidden_by_a_smiles_or_an_ambiguity():
    for key, spelling in all_spellings(COMPOUNDS):
        assert key not in built_in.ambiguities()
        if len(spelling.text) < 9:
            with pytest.raises(StructureError):
                parsed(spelling.text)


def test_every_choice_is_one_built_in_compound():
    choices = {choice for _, each in built_in.ambiguities().values() for choice in each.choices}
    choices |= set(built_in.ALSO_SMILES.values())
    assert [choice for choice in choices if len(built_in.compounds_named(choice)) != 1] == []


def test_cas_numbers_have_their_check_digit():
    texts = [each.text for table in COMPOUNDS for each in spellings(table)]
    texts += [text for text, _ in built_in.ambiguities().values()]
    numbers = [text for text in texts if text.replace("-", "").isdigit()]
    assert len(numbers) > 3000
    assert all(map(check_digit_fits, numbers))


def test_everyday_structures_are_canonical_or_they_would_show_no_name():
    written = [*COMPOUNDS[0].names, *IONS[0].names]
    others = [smiles for smiles in written if Chem.CanonSmiles(smiles) != smiles]
    # Another RDKit release may order a few otherwise.
    assert len(others) < 0.02 * len(written), others


def test_opsin_reads_the_everyday_names_as_the_table_does(with_opsin):
    def skeleton(smiles):
        return Chem.MolToInchiKey(Chem.MolFromSmiles(smiles))[:14]

    readings = {each: opsin.read(each.text) for each in spellings(COMPOUNDS[0])}
    read = {
        each: smiles for each, (smiles, is_guess) in readings.items() if smiles and not is_guess
    }
    assert len(read) > 700
    others = {each.text for each, own in read.items() if skeleton(own) != skeleton(each.smiles)}
    assert others <= MISREAD
