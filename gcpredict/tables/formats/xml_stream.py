"""XML as a stream of elements, in memory that does not grow with the document."""

from collections.abc import Iterator
from typing import IO
from xml.parsers import expat

from gcpredict.errors import TableError
from gcpredict.tables.formats.unpacking import Allowance

# Its name and its parent's, both without prefix; its attributes; the text after its last child.
Element = tuple[str, str, dict[str, str], str]
TEXT = "#text"

_CHUNK_BYTES = 65_536
_MAX_DEPTH = 100
_MAX_BYTES_BETWEEN_TAGS = 2_000_000


def elements(
    stream: IO[bytes] | IO[str],
    allowance: Allowance,
    keeps_all_text: bool = False,
    allows_doctype: bool = False,
) -> Iterator[Element]:
    """Each element as it closes, so children come before their parent.

    With `keeps_all_text`, the text before a child comes as an element named `TEXT`.
    `allows_doctype` lets it name a DTD, which is never fetched, but not define entities.
    Raises `expat.ExpatError` for bad XML, and `TableError` past a limit.
    """
    opened: list[tuple[str, dict[str, str]]] = [("", {})]
    closed: list[Element] = []
    text: list[str] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(opened) > _MAX_DEPTH:
            raise TableError(f"The XML is nested over {_MAX_DEPTH} deep.", "too_large")
        if keeps_all_text and text:
            closed.append((TEXT, opened[-1][0], {}, "".join(text)))
        opened.append((name.rpartition(":")[2], attributes))
        text.clear()

    def end(_: str) -> None:
        name, attributes = opened.pop()
        closed.append((name, opened[-1][0], attributes, "".join(text)))
        text.clear()

    def doctype(_name: str, _system: str | None, _public: str | None, has_subset: bool) -> None:
        if has_subset or not allows_doctype:
            raise TableError("The XML has a DOCTYPE or entities, which data files never have.")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = text.append
    parser.StartDoctypeDeclHandler = doctype
    bytes_without_tag = 0
    while True:
        chunk = stream.read(_CHUNK_BYTES)
        try:
            parser.Parse(chunk, not chunk)
        except TableError:
            raise
        except (LookupError, ValueError) as error:  # an encoding that expat lacks
            raise expat.ExpatError(str(error)) from None
        allowance.spend(len(chunk), len(closed))
        bytes_without_tag = 0 if closed else bytes_without_tag + len(chunk)
        if bytes_without_tag > _MAX_BYTES_BETWEEN_TAGS:
            raise TableError(
                f"The XML has a tag or text of over {_MAX_BYTES_BETWEEN_TAGS:,} bytes.", "too_large"
            )
        yield from closed
        closed.clear()
        if not chunk:
            return
