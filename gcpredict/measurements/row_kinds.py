"""Finds the rows that a table itself marks as something other than a measured liquid."""

import re
from collections.abc import Sequence

from gcpredict.errors import TableError, quoted
from gcpredict.measurements.points import MIXTURE, NOT_MEASURED, OTHER_PHASE
from gcpredict.tables.headings import words_of
from gcpredict.tables.layouts.roles import Columns, Role
from gcpredict.tables.table import Cell, is_blank, text_of

_PHASE_HEADING = re.compile(r"(?:e?prop|property|sample)?phases?(?:id|name|type|state)?|fase")
# These may hold a phase, or something else, such as a status.
_STATE_HEADING = re.compile(r"(?:physical)?(?:state|form)|stateofmatter|aggregatzustand|etat")
_ORIGIN_HEADING = re.compile(r"(?:data|value|density)?(?:method|type|kind|origin|source|basis)")
_PREDICTED_HEADING = re.compile(r"(?:is)?(?:predicted|estimated|calculated)")

_LIQUID = re.compile(
    r"(?:(?:sat|saturated|compressed|subcooled|supercooled|undercooled|metastable|ionic|pure) )?"
    r"(?:liquid|liq|l|melt|molten|flussig|flussigkeit|liquide|liquido)(?: phase)?(?: \d)?"
)
_NOT_LIQUID = re.compile(
    r"\b(?:crystal\w*|cr|solid[eo]?|glass|glassy|powder|gas|gaseous|vapou?r|supercritical|nematic"
    r"|smectic|fest|kristall\w*|gasformig|gaz)\b|^[sgv]$"
)
_SOLUTION = re.compile(r"\b(?:solution|aqueous|aq|mixture)\b")
_COMPUTED = re.compile(
    r"(?:predict|estimat|simulat)(?:ed|ion|e)\b.*|calculated|calculation|computed|calc|pred|est"
    r"|molecular dynamics|group contribution|cosmo.*|qspr"
)
_SUMMARY = re.compile(
    r"(?:(?:grand |sub)?totals?|summe?|mean|average|avg|mittelwert|std\.? ?dev|sd)\.?:?", re.I
)
_YES = ("yes", "y", "true", "1")


class RowKinds:
    def __init__(self, columns: Columns, takes_solutions: bool) -> None:
        self._takes_solutions = takes_solutions
        self._phases, self._states = columns.headed(_PHASE_HEADING), columns.headed(_STATE_HEADING)
        self._origins = columns.headed(_ORIGIN_HEADING)
        self._predicted = columns.headed(_PREDICTED_HEADING)
        columns.give(Role.PHASE, self._phases, "phase")

    def what_else(self, cells: Sequence[Cell]) -> str | None:
        """None for a measured liquid. A phase that is not known raises `TableError`."""

        def said(place: int) -> str:
            return " ".join(words_of(cells[place]))

        label = next((cell for cell in cells if not is_blank(cell)), "")
        if isinstance(label, str) and _SUMMARY.fullmatch(text_of(label)):
            return "in rows of totals or averages"
        for place in (*self._phases, *self._states):
            phase = said(place)
            if _NOT_LIQUID.search(phase):
                return OTHER_PHASE
            if _SOLUTION.search(phase):
                if self._takes_solutions:
                    continue
                return MIXTURE
            if phase and place in self._phases and not _LIQUID.fullmatch(phase):
                raise TableError(
                    f"The phase {quoted(text_of(cells[place]))} is not known to be a liquid: "
                    "write 'liquid' if it is one.",
                    "unknown_phase",
                )
        is_computed = any(_COMPUTED.fullmatch(said(place)) for place in self._origins)
        is_marked = any(said(place) in _YES for place in self._predicted)
        return NOT_MEASURED if is_computed or is_marked else None
