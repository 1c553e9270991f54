"""Finds the column of CO2 loadings, in mol per mol of amine, and reads its cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from gcpredict.errors import MixtureError, TableError, quoted
from gcpredict.sentences import joined
from gcpredict.tables.headings import words_of, words_pattern
from gcpredict.tables.layouts.mixtures.amount_or_purity import holds_amounts
from gcpredict.tables.layouts.options import NO_COLUMN
from gcpredict.tables.layouts.roles import Columns, Role
from gcpredict.tables.numbers import NumberStyle
from gcpredict.tables.table import AmbiguityError, Cell, is_blank, text_of

# For a heading's words, joined. Per kg, per litre or per mol of alkalinity is another quantity.
_NAME = r"(?:lean|rich|solvent|amine)?(?:co2)?(?:loading|beladung)(?:ofco2|co2)?"
_UNIT = r"(?:in)?mole?s?(?:of)?(?:co2)?(?:per)?mole?s?(?:of)?(?:(?:total)?amines?{})?1?"
_HEADING = (
    rf"(?:α|alpha)?{_NAME}(?:α|alpha)?(?:{_UNIT})?|(?:α|alpha)co2(?:{_UNIT})?"
    rf"|(?:α|alpha|co2|(?=mole?s?co2)){_UNIT}"
    r"|(?:α|alpha)?nco2n(?:amines?{})"
)
# In a blend, 'per mol of MDEA' may leave the other amine out.
_SOLE_AMINE = "|mea|dea|mdea|amp|dga|dipa|tea"
_OTHER_UNIT = words_pattern(
    r"%|k?g|mg|l|ml|dm|ppmw?|wt|mmol|kmol|molality|fraction|frac|alk\w*|n$"
    r"|[xwy] ?co 2|scf|gal|k?pa|bar"
)
_OTHER_GAS = re.compile("h2s|so2|sul(?:f|ph)ide|acidgas")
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
            raise MixtureError(
                joined("The CO2 loading is unclear.", error.sentence), "invalid_loading"
            ) from None
        if unit not in ("", "mol/mol"):
            raise MixtureError(
                f"A CO2 loading is in mol per mol of amine, not {quoted(text_of(cell))}.",
                "invalid_loading",
            )
        return number


def is_loading_heading(heading: str) -> bool:
    """In any unit, and of any gas."""
    return bool(re.search("loading|beladung|co2", "".join(words_of(heading))))


def is_of_other_gas(heading: str) -> bool:
    return _OTHER_GAS.search("".join(words_of(heading))) is not None


def can_be_read_as_loading(heading: str) -> bool:
    """It states no other gas than CO2, and no other unit than mol per mol of amine."""
    return not (is_of_other_gas(heading) or _OTHER_UNIT.search(" ".join(words_of(heading))))


def may_be_loading(columns: Columns, place: int) -> bool:
    """Amine chemists call the loading α, which is also the far smaller expansivity."""
    if "".join(columns.words[place]) in ("α", "alpha", "co2"):
        return any(map(_ABOVE_A_HUNDREDTH.fullmatch, columns.texts(place)))
    return is_loading_heading(columns.header[place]) and holds_amounts(columns, place)


def find_loading(columns: Columns, is_binary: bool) -> LoadingColumn | None:
    """A result of an earlier screen is a last resort."""
    pattern = re.compile("(?:input)*(?:" + _HEADING.replace("{}", _SOLE_AMINE * is_binary) + ")")
    found = columns.headed(pattern, Role.RESULT)
    if columns.options.loading_column is not None:
        place = columns.named_by("loading_column")
        if place is not None and not can_be_read_as_loading(name := columns.header[place]):
            raise TableError(
                f"The column {quoted(name)} does not hold mol of CO2 per mol of amine, and no "
                "other loading is read. Convert it, and head it 'CO2 loading'.",
                "invalid_loading",
            )
    else:
        used = [place for place in found if not columns.is_blank(place)]
        own = [place for place in used if place not in columns.roles] or used[:1]
        if own[1:]:
            choices = [*(columns.header[place] for place in own), NO_COLUMN]
            question = "Several columns may hold the CO2 loading."
            raise AmbiguityError(question, "loading_column", choices)
        place = own[0] if own else None
    columns.give(Role.LOADING, [place])
    return None if place is None else LoadingColumn(place, columns.numbers)
