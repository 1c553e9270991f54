"""Finds the column of CO2 loadings, in mol per mol of amine, and reads its cells."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from gcpredict.errors import MixtureError, TableError, quoted
from gcpredict.tables.headings import words_of
from gcpredict.tables.layouts.columns import column_named
from gcpredict.tables.layouts.composition import holds_amounts, is_unused
from gcpredict.tables.layouts.states import NO_COLUMN
from gcpredict.tables.numbers import NumberStyle
from gcpredict.tables.table import AmbiguityError, Cell, Table, is_blank, text_of

# For a heading's words, joined. Per kg, per litre or per mol of alkalinity is another quantity.
_NAME = r"(?:lean|rich|solvent|amine)?(?:co2)?(?:loading|beladung)(?:ofco2|co2)?"
_UNIT = r"(?:in)?mole?s?(?:of)?(?:co2)?(?:per)?mole?s?(?:of)?(?:(?:total)?amines?{})?1?"
_HEADING = (
    rf"(?:α|alpha)?{_NAME}(?:α|alpha)?(?:{_UNIT})?|(?:α|alpha)co2(?:{_UNIT})?"
    rf"|(?:α|alpha|co2|(?=mole?s?co2)){_UNIT}"
)
# In a blend, 'per mol of MDEA' may leave the other amine out.
_SOLE_AMINE = "|mea|dea|mdea|amp|dga|dipa|tea"
_ABOVE_A_HUNDREDTH = re.compile(r"0?[.,]0?[1-9]\d*|[1-9]\d*(?:[.,]\d*)?")


@dataclass(frozen=True)
class LoadingColumn:
    place: int
    numbers: NumberStyle

    def value(self, cells: Sequence[Cell]) -> float | None:
        cell = cells[self.place]
        if is_blank(cell) or text_of(cell) in ("-", "–", "—"):
            return None
        try:
            number, unit = self.numbers.split(cell)
        except TableError as error:
            raise MixtureError(f"The CO2 loading is unclear. {error}", "invalid_loading") from None
        if unit not in ("", "mol/mol"):
            raise MixtureError(
                f"A CO2 loading is in mol per mol of amine, not {quoted(text_of(cell))}.",
                "invalid_loading",
            )
        return number


def is_loading_heading(heading: str) -> bool:
    """In any unit, and of any gas."""
    return bool(re.search("loading|beladung|co2", "".join(words_of(heading))))


def may_be_loading(table: Table, place: int) -> bool:
    """Amine chemists call the loading α, which is also the far smaller expansivity."""
    name = table.header[place]
    if "".join(words_of(name)) in ("α", "alpha", "co2"):
        return any(_ABOVE_A_HUNDREDTH.fullmatch(text_of(cell)) for cell in table.sampled(place))
    return is_loading_heading(name) and holds_amounts(table, place)


def find_loading_column(
    table: Table, numbers: NumberStyle, name: str | None, results: Collection[int], is_binary: bool
) -> tuple[LoadingColumn | None, list[int]]:
    """Also gives all the columns that this settles. One of the `results` is a last resort."""
    pattern = re.compile("(?:input)*(?:" + _HEADING.replace("{}", _SOLE_AMINE * is_binary) + ")")
    headings = ["".join(words_of(heading)) for heading in table.header]
    found = [place for place, heading in enumerate(headings) if pattern.fullmatch(heading)]
    if name is not None:
        settled = [*found, *(p for p in range(len(headings)) if may_be_loading(table, p))]
        if name.lower() == NO_COLUMN:
            return None, settled
        place = column_named(table, name, "loading_column")
        return LoadingColumn(place, numbers), [*settled, place]
    used = [place for place in found if not is_unused(table, place)]
    own = [place for place in used if place not in results] or used[:1]
    if own[1:]:
        choices = [*(table.header[place] for place in own), NO_COLUMN]
        raise AmbiguityError("Several columns may hold the CO2 loading.", "loading_column", choices)
    return LoadingColumn(own[0], numbers) if own else None, found
