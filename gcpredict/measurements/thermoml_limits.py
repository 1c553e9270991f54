"""Limits on the parts of a ThermoML file that are gone through again for each value."""

from gcpredict.errors import TableError
from gcpredict.tables.formats.xml_stream import Element

_MAX_DESCRIPTION_ELEMENTS = 2000
_MAX_CONSTRAINTS = 100
_MAX_TEXT_CHARACTERS = 10_000


class Limits:
    def __init__(self) -> None:
        self._described = self._constraints = 0

    def check(self, element: Element) -> None:
        """Takes each element of the file, as it closes."""
        name, parent, _, text = element
        self._described += 1
        self._constraints = (
            0 if parent == "DataReport" else self._constraints + (name == "Constraint")
        )
        if (
            (name in ("Compound", "Property") and self._described > _MAX_DESCRIPTION_ELEMENTS)
            or self._constraints > _MAX_CONSTRAINTS
            or (len(text) > _MAX_TEXT_CHARACTERS and name != "sAbstract")
        ):
            raise TableError(
                f"The XML's {name[:40]} is larger or commoner than ThermoML needs.", "too_large"
            )
        if parent in ("DataReport", "PureOrMixtureData"):
            self._described = 0
