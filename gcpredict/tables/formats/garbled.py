"""Notices column names that were read in the wrong code page."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from gcpredict.errors import quoted
from gcpredict.sentences import Advice, joined
from gcpredict.tables.formats.decoding import CODE_PAGE_NOTE, misread
from gcpredict.tables.headings import PRESSURE_WORDS, TEMPERATURE_WORDS
from gcpredict.tables.table import AmbiguityError, Table

_CODE_PAGES = ("gbk", "cp932", "big5", "cp1251")
_GARBLED = re.compile(r"[^\0-\x7f]{2}|\\x[89]")
_STATE_WORDS = [word for word in ("℃", *TEMPERATURE_WORDS, *PRESSURE_WORDS) if not word.isascii()]


@contextmanager
def pointing_to_encoding(table: Table) -> Iterator[None]:
    """Stops if a garbled name hides a state, and adds the likely cause to any other doubt."""
    is_guessed = CODE_PAGE_NOTE in table.notes
    garbled = [name for name in table.header if is_guessed and _GARBLED.search(name)]
    for name in garbled:
        if fitting := [page for page in _CODE_PAGES if _names_state(name, page)]:
            question = (
                f"The text is not UTF-8, and the heading {quoted(name)} looks like a temperature "
                "or pressure, garbled."
            )
            raise AmbiguityError(question, "encoding", [*fitting, "cp1252"])
    try:
        yield
    except AmbiguityError as error:
        if not garbled:
            raise
        with_cause = joined(
            error.question,
            f"The heading {quoted(garbled[0])} looks garbled, so the file may have another "
            f"encoding, such as {', '.join(_CODE_PAGES)}.",
            Advice("Name that with {encoding:option}."),
        )
        raise AmbiguityError(with_cause, error.option, error.choices) from None


def _names_state(heading: str, code_page: str) -> bool:
    for word in _STATE_WORDS:
        with suppress(UnicodeEncodeError):
            if any(misread(form.encode(code_page)) in heading for form in (word, word.title())):
                return True
    return False
