"""ChemDraw's XML files. Each molecule that is drawn is a record, and so is each salt."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple
from xml.etree.ElementTree import Element

from gcpredict.errors import TableError
from gcpredict.tables.formats.cdxml_fragment import Drawn, read_fragment
from gcpredict.tables.formats.source import Source
from gcpredict.tables.formats.xml_tree import read_tree
from gcpredict.tables.table import SAMPLE_RECORDS, ReadOptions, Record, Table

_NOTE = "Each molecule or salt in the drawing is a row; captions and arrows were passed over."
_IN_BRACKETS = "has brackets, as a polymer or a mixture does: draw all the atoms of one molecule"
_LONE_ION = "is an ion with no sure partner: group the ions of each salt"


class _Fault(NamedTuple):
    reason: str  # completes the sentence 'The structure …'


def read_cdxml(source: Source, options: ReadOptions) -> Table:
    root = read_tree(source, options, allows_doctype=True)
    if root.tag != "CDXML":
        raise TableError("The XML is not a ChemDraw drawing, whose root is CDXML.")
    bracketed = {
        key
        for group in root.iter("bracketedgroup")
        for key in group.get("BracketedObjectIDs", "").split()
    }
    records = (
        Record(number, [found])
        if isinstance(found, str)
        else Record(number, [None], f"Structure {number} of the drawing {found.reason}.")
        for number, found in enumerate(_structures(root, bracketed), 1)
    )
    if not (sample := list(islice(records, SAMPLE_RECORDS))):
        raise TableError("The drawing has no structure.")
    return Table(["smiles"], chain(sample, records), sample, [_NOTE], structure_column=0)


def _structures(
    holder: Element, bracketed: set[str], is_open: bool = False
) -> Iterator[str | _Fault]:
    """Those of a page or a group. Its ions come last, as a salt if they make one."""
    is_open = is_open or holder.get("id") in bracketed
    ions: list[Drawn] = []
    is_whole = True  # or an ion's true partner may be among the faults
    for child in holder:
        if child.tag == "altgroup":
            yield _Fault("lists the alternatives for an R-group: draw the molecules you mean")
        elif child.tag != "fragment":
            yield from _structures(child, bracketed, is_open)
        elif child.find("n") is not None:
            try:
                if is_open or any(each.get("id") in bracketed for each in child.iter()):
                    raise ValueError(_IN_BRACKETS)
                drawn = read_fragment(child)
            except ValueError as error:
                is_whole = False
                yield _Fault(str(error))
                continue
            if drawn.charge:
                ions.append(drawn)
            else:
                yield drawn.smiles
    if is_whole and len(set(ions)) == 2 and not sum(ion.charge for ion in ions):
        yield ".".join(ion.smiles for ion in ions)
    else:
        yield from [_Fault(_LONE_ION)] * len(ions)
