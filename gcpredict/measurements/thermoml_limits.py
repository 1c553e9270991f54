"""Measures a ThermoML file before its tree is built, since a small file can hold a vast one."""

from contextlib import suppress
from xml.parsers.expat import ExpatError

from gcpredict.errors import TableError
from gcpredict.tables.formats.source import Source
from gcpredict.tables.formats.unpacking import Allowance, check_size
from gcpredict.tables.formats.xml_stream import elements
from gcpredict.tables.table import ReadOptions

_BYTES_PER_NODE = 100
# What describes a compound or a property is gone through again for each of its values.
_MAX_DESCRIPTION_ELEMENTS = 2000
_MAX_CONSTRAINTS = 100
_MAX_TEXT_CHARACTERS = 10_000
_MAX_ATTRIBUTE_CHARACTERS = 1000  # a namespace becomes part of every name


def check_limits(source: Source, options: ReadOptions) -> None:
    """Leaves the stream at its start, and faults of the XML for the reader to name."""
    allowance = Allowance(source.size)
    tree_bytes = described = constraints = 0
    with suppress(ExpatError):
        for name, parent, attributes, text in elements(source.stream, allowance):
            allowance.spend(0, len(attributes))
            tree_bytes += _BYTES_PER_NODE * (1 + len(attributes))
            check_size(tree_bytes, options)
            described += 1
            constraints = 0 if parent == "DataReport" else constraints + (name == "Constraint")
            if (
                (name in ("Compound", "Property") and described > _MAX_DESCRIPTION_ELEMENTS)
                or constraints > _MAX_CONSTRAINTS
                or (len(text) > _MAX_TEXT_CHARACTERS and name != "sAbstract")
                or any(len(value) > _MAX_ATTRIBUTE_CHARACTERS for value in attributes.values())
            ):
                raise TableError(
                    f"The XML's {name[:40]} is larger or commoner than ThermoML needs.",
                    "too_large",
                )
            if parent in ("DataReport", "PureOrMixtureData"):
                described = 0
    source.stream.seek(0)
