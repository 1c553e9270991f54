"""A whole XML document, whatever its encoding, within the limits on unpacking."""

import codecs
import re
from collections.abc import Callable
from typing import IO
from xml.etree.ElementTree import Element
from xml.parsers.expat import ExpatError

from defusedxml import ElementTree

from gcpredict.errors import TableError, quoted
from gcpredict.sentences import Advice, joined
from gcpredict.tables.formats import xml_stream
from gcpredict.tables.formats.decoding import marked_encoding, text_stream
from gcpredict.tables.formats.source import Source, start_of
from gcpredict.tables.formats.unpacking import Allowance, check_size
from gcpredict.tables.table import ReadOptions

_SET_ENCODING = Advice("Or set {encoding:option}.")

_BYTES_PER_NODE = 100
_MAX_ATTRIBUTE_CHARACTERS = 1000  # a namespace becomes part of every name
_LABEL = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)""")


def read_tree(
    source: Source,
    options: ReadOptions,
    check: Callable[[xml_stream.Element], None] = lambda _: None,
    *,
    allows_doctype: bool = False,
) -> Element:
    """The document is measured before it is built, since a small file can hold a vast tree.

    `check` sees each element on that first pass.
    """
    allowance, tree_bytes = Allowance(source.size), 0
    encoding = _encoding(source.stream, options)
    try:
        text = _from_first_tag(source.stream, encoding)
        for element in xml_stream.elements(text, allowance, allows_doctype=allows_doctype):
            attributes = element[2]
            allowance.spend(0, len(attributes))
            check_size(tree_bytes := tree_bytes + _BYTES_PER_NODE * (1 + len(attributes)), options)
            for name, value in attributes.items():
                if name.startswith("xmlns") and len(value) > _MAX_ATTRIBUTE_CHARACTERS:
                    raise TableError("The XML has an overlong namespace.", "too_large")
            check(element)
        root = ElementTree.parse(_from_first_tag(source.stream, encoding)).getroot()
    except UnicodeError:
        raise TableError(
            joined(f"The XML is not valid {encoding}: save it as UTF-8.", _SET_ENCODING)
        ) from None
    except (ExpatError, ElementTree.ParseError) as error:
        raise TableError(f"The XML cannot be read: {error}.") from None
    assert root is not None
    return root


def _encoding(stream: IO[bytes], options: ReadOptions) -> str:
    """The parser itself knows few encodings, and few spellings of those: not even 'utf8'."""
    start = start_of(stream)
    if known := marked_encoding(start) or options.encoding:
        return known
    label = found[1].decode() if (found := _LABEL.match(start)) else "utf-8"
    try:
        name = codecs.lookup(label).name
    except LookupError:
        raise TableError(
            joined(
                f"The XML's encoding {quoted(label)} is unknown: save it as UTF-8.", _SET_ENCODING
            )
        ) from None
    # A label that could be read byte by byte is not in UTF-16, whatever it says.
    return "utf-8" if name.startswith(("utf-16", "utf-32")) else name


def _from_first_tag(stream: IO[bytes], encoding: str) -> IO[str]:
    """A byte-order mark or a blank line may come before it."""
    start = text_stream(stream, encoding).read(1000)
    text = text_stream(stream, encoding)
    text.read(len(start) - len(start.lstrip("\ufeff \t\n")))
    return text
