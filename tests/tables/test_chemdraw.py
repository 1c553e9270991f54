"""A ChemDraw file gives a record for each whole molecule, and a reason for each other drawing."""

import gzip
import io

import pytest

from gcpredict.errors import TableError
from gcpredict.tables.reading import open_table

DOCTYPE = '<!DOCTYPE CDXML SYSTEM "CDXML.dtd">'


def drawing(*objects, doctype=DOCTYPE):
    page = f'<page id="1">{"".join(objects)}</page>'
    return f'<?xml version="1.0" encoding="UTF-8" ?>\n{doctype}<CDXML>{page}</CDXML>'.encode()


def ethyl(atom='Element="8"', inside="", bond="", rest="", first=10):
    """Two carbons and a third node, which is the oxygen of ethanol unless it is given."""
    a, b, c = range(first + 1, first + 4)
    return (
        f'<fragment id="{first}"><n id="{a}" p="0 0"/><n id="{b}" p="12 7"/>'
        f'<n id="{c}" p="24 0" {atom}>{inside}</n>'
        f'<b B="{a}" E="{b}"/><b B="{b}" E="{c}" {bond}/>{rest}</fragment>'
    )


def label(text):
    return f"<t><s>{text}</s></t>"


def methoxy(*joined):
    """What ChemDraw keeps inside a label, with a connection point at each `joined` atom."""
    points = "".join(
        f'<n id="9{n}" p="12 7" NodeType="ExternalConnectionPoint"/><b B="9{n}" E="{n}"/>'
        for n in joined
    )
    atoms = '<n id="51" p="24 0" Element="8"/><n id="52" p="36 7"/><b B="51" E="52"/>'
    return f'<fragment id="50">{atoms}{points}</fragment>{label("OMe")}'


def read(content):
    with open_table(io.BytesIO(content)) as table:
        assert (table.format, table.header) == ("cdxml", ["smiles"])
        return [record.problem or record.cells[0] for record in table.records]


CHLORINE = '<n id="14" p="{}" Element="17"/><b B="13" E="14"/>'
CATION, ANION = ethyl('Element="7" Charge="1"'), ethyl('Element="8" Charge="-1"')


@pytest.mark.parametrize(
    ("fragment", "smiles"),
    [
        (ethyl(inside=label("OH")), "CCO"),
        (ethyl('Element="7" NumHydrogens="2"', label("H2N")), "CCN"),
        (ethyl('Element="1" Isotope="2"', label("D")), "[2H]CC"),
        (ethyl('NodeType="Nickname"', methoxy(51)), "CCOC"),
        (f'<fragment><n id="2" NodeType="Fragment">{methoxy()}</n></fragment>', "CO"),
        (ethyl("", bond='Order="2"', rest=CHLORINE.format("36 7")), "C/C=C/Cl"),
        (ethyl("", bond='Order="2"', rest=CHLORINE.format("24 -14")), "C/C=C\\Cl"),
        (f"<group><group>{ethyl()}{label('ethanol')}</group></group>", "CCO"),
    ],
    ids=range(8),
)
def test_a_molecule_is_read(fragment, smiles):
    assert read(drawing(fragment)) == [smiles]


BRACKETS = '<bracketedgroup BracketedObjectIDs="{}" BracketUsage="SRU"/>'


@pytest.mark.parametrize(
    ("objects", "reason"),
    [
        (ethyl('NodeType="GenericNickname"', label("Ar")), "an R-group ('Ar')"),
        (ethyl('NodeType="LinkNode"'), "link node"),
        (ethyl('NodeType="ElementList" ElementList="7 8"'), "list of atoms"),
        (ethyl('NodeType="ExternalConnectionPoint"'), "attachment point"),
        (ethyl('NodeType="VariableAttachment" Attachments="11 12"'), "variable position"),
        (ethyl('FreeSites="1"'), "search condition"),
        (ethyl('Radical="Doublet"'), "radical"),
        (ethyl(bond='Order="1 2"'), "no single order"),
        (ethyl('NodeType="Unspecified"', label("PEG")), "text label"),
        (ethyl('NodeType="Nickname"', label("Ph")), "text label"),
        (ethyl("", label("C2H5")), "text label"),
        (ethyl('NodeType="Fragment"', methoxy(51, 52), rest=CHLORINE.format("48 0")), "label"),
        (ethyl() + BRACKETS.format("12 13"), "brackets"),
        (f'<group id="5">{ethyl()}</group>' + BRACKETS.format(5), "brackets"),
        (f"<altgroup>{ethyl()}</altgroup>", "R-group"),
        (ethyl(rest='<b B="11" E="99"/>'), "cannot be read"),
        (ethyl('Element="300"'), "cannot be read"),
        (ethyl(rest="".join(f'<n id="{n}" p="0 0"/>' for n in range(200, 500))), "over the limit"),
    ],
    ids=range(18),
)
def test_what_is_not_one_whole_molecule_is_refused_and_spares_its_neighbour(objects, reason):
    problem, neighbour = read(drawing(objects, ethyl(first=100)))
    assert reason in problem
    assert neighbour == "CCO"


def test_ions_make_a_salt_only_where_the_partners_are_sure():
    salt = "CC[NH3+].CC[O-]"
    assert read(drawing(CATION, ANION, ethyl())) == ["CCO", salt]
    assert read(drawing(f"<group>{CATION}{ANION}</group>" * 2)) == [salt, salt]
    others = CATION, ethyl('Element="16" Charge="-1"')
    assert ["no sure partner" in each for each in read(drawing(CATION, ANION, *others))] == [
        True
    ] * 4


def test_a_drawing_is_screened(run):
    result = run("screen", "-", "-q", input=gzip.compress(drawing(ethyl())))
    smiles, _, _, density, *_ = result.stdout.splitlines()[1].split(",")
    assert (smiles, float(density)) == ("CCO", pytest.approx(785.1, abs=2))  # measured at 25 °C


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (drawing(label("a caption")), "no structure"),
        (drawing(ethyl())[:-20], "cannot be read"),
        (drawing("&a;", doctype='<!DOCTYPE CDXML [<!ENTITY a "b">]>'), "entities"),
        (b"VjCD0100\x04\x03\x02\x01", "save it as ChemDraw XML"),
    ],
    ids=range(4),
)
def test_a_file_that_cannot_be_read_says_why(content, reason):
    with pytest.raises(TableError, match=reason):
        read(content)
