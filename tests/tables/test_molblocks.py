"""A drawing that stands for several molecules, or for more than it shows, gives no SMILES."""

import pytest
from rdkit import Chem

from gcpredict.tables.formats.molblock import smiles_of_molblock

V2000 = Chem.MolToMolBlock(Chem.MolFromSmiles("CCCO"))
V3000 = Chem.MolToV3KMolBlock(Chem.MolFromSmiles("CCCO"))


def v2000(lines):
    return V2000.replace("M  END", f"{lines}\nM  END")


def v3000(line):
    return V3000.replace("M  V30 END CTAB", f"M  V30 {line}\nM  V30 END CTAB")


def v3000_group(group):
    block = v3000(f"BEGIN SGROUP\nM  V30 1 {group}\nM  V30 END SGROUP")
    return block.replace("COUNTS 4 3 0", "COUNTS 4 3 1")


@pytest.mark.parametrize(
    ("block", "reason"),
    [
        (v2000("M  LIN  1   2   5   1   3"), "link node"),
        (v3000("LINKNODE 1 5 2 2 1 2 3"), "link node"),
        (v2000("M  RGP  1   4   1"), "R-group"),
        (V3000.replace(" 0\nM  V30 END ATOM", " 0 RGROUPS=(1 1)\nM  V30 END ATOM"), "R-group"),
        (v2000("M  APO  1   1   1"), "attachment point"),
        (V3000.replace(" 0\nM  V30 END ATOM", " 0 ATTCHPT=1\nM  V30 END ATOM"), "attachment"),
        (V3000.replace("3 1 3 4", "3 1 3 4 END-\nM  V30 PTS=(2 1 2) ATTACH=ANY"), "variable"),
        (v2000("M  ALS   4  2 F N   O   "), "list of atoms"),
        (V3000.replace("V30 4 O", "V30 4 [O,N]"), "list of atoms"),
        (v2000("M  SUB  1   1   2"), "search condition"),
        (v2000("M  STY  1   1 MOD\nM  SAL   1  1   1"), "polymer"),
        (v3000_group("SRU 0 ATOMS=(1 2)"), "polymer"),
        (v2000("M  STY  1   1 SUP\nM  SAL   1  1   1\nM  SMT   1 Ph"), "text label"),
        (v3000_group("SUP 0 ATOMS=(1 1) LABEL=CF3"), "text label"),
        (v2000("M  STY  1   1 MUL\nM  SAL   1  1   2\nM  SPA   1  1   2\nM  SMT   1 3"), "label"),
        (v3000_group("MUL 0 ATOMS=(1 2) PATOMS=(1 2) MULT=3"), "label"),
    ],
    ids=lambda value: value[-20:].strip(),
)
def test_what_is_not_one_whole_molecule_is_refused(block, reason):
    with pytest.raises(ValueError, match=reason):
        smiles_of_molblock(block.splitlines())


@pytest.mark.parametrize(
    "block",
    [
        v2000("M  STY  1   1 SUP\nM  SAL   1  2   1   2\nM  SMT   1 Et"),
        v2000("M  STY  1   1 SUP\nM  SAL   1  1   1\nM  SMT   1 Me"),
        v3000_group("SUP 0 ATOMS=(1 4) LABEL=OH"),
        v2000("M  STY  1   1 MUL\nM  SAL   1  2   2   3\nM  SPA   1  1   2\nM  SMT   1 2"),
        v3000_group("MUL 0 ATOMS=(2 2 3) PATOMS=(1 2) MULT=2"),
    ],
    ids=range(5),
)
def test_a_shorthand_with_all_its_atoms_is_read(block):
    assert smiles_of_molblock(block.splitlines()) == "CCCO"
