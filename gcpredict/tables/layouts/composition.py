"""Stops a table whose composition is not read from being taken for one of pure liquids."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from gcpredict.errors import MixtureError, quoted
from gcpredict.tables.headings import words_of
from gcpredict.tables.layouts.second_compound import (
    is_partner_heading,
    names_nothing,
    names_second_compound,
)
from gcpredict.tables.table import SAMPLE_RECORDS, AmbiguityError, Cell, Table, text_of

PURE_OPTION = "pure"
_MAX_NAMED = 5
# A content of water up to the first, or of the compound from the second, describes a purity.
_TRACE, _NEARLY_ALL = 0.01, 0.95


def _words(pattern: str) -> re.Pattern[str]:
    """For a heading's words, joined by spaces."""
    return re.compile(rf"(?<!\S)(?:{pattern})(?!\S)")


_BASIS = "wt|wgt|weight|mass|masse|gew|mol|mole|molar|vol|volume|w|v|m"
_PERCENT = "%|percent|percentage|per cent|pct|perc"
_SOLVENTS = (
    r"water|h2o|thf|tetrahydrofuran|dmso|dmf|dcm|meoh|etoh|toluene|xylenes?|acetonitrile"
    r"|\w*(?:anol|anes?|ether|glycol)|diethyl|mineral oil"
)
_COMPONENTS = (
    "water|h 2 o|aq|aqueous|solution|solute|solvent|amine|acid|salt|alcohol|glycol|glycerol"
    "|methanol|ethanol|meoh|etoh|mea|dea|mdea|amp|pz|meg|il|nacl|content|strength"
    "|naoh|koh|hcl|h 2 so 4|nh 3|ammonia|urea|sugar|sucrose|dmso|acetone"
)

# Purities and other properties come in the same units as compositions.
_OTHER_QUANTITY = _words(
    r"purity|purities|impurity|impurities|assay|reinheit|purete|pureza|gc|hplc|ppm|ppb|yield"
    r"|solubility|soluble|sol in|density|dens|rho|ρ|dichte|uncertainty|error|deviation|limits?"
    r"|lel|uel|lfl|ufl|lethal|exposure|threshold|micelle|[eil][cd] 50|henry|henrys|azeotrope"
    r"|stabili[sz]er|inhibitor|residue|loss|c?sp 3|^u(?= )|unbound|elemental|humidity"
)
_DISSOLVED = _words(
    r"molal\w*|loading|salinity|brix|m?mol (?:per )?(?:kg|mol)|mol co 2|(?:α|alpha) co 2"
)
_AMOUNT = _words(
    r"molarit\w+|normality|conc|concn|[ck]on[cz]entra\w+|composition|dilution|abv"
    r"|(?:massen|volumen|stoffmengen|mol)anteil|molenbruch|hba hbd|hbd hba|w w|v v|w v"
    rf"|(?:{_BASIS}|mixing) ?(?:frac|fractions?|ratio)|fraction (?:molaire|massique)"
    rf"|(?:{_BASIS}) ?(?:{_PERCENT})|(?:{_PERCENT}) (?:by )?(?:{_BASIS})|^(?:{_PERCENT})$"
    rf"|(?:{_COMPONENTS}) (?:in )?(?:{_PERCENT})|(?:{_PERCENT}) (?:in |of )?(?:{_COMPONENTS})"
    r"|[kmμu]?mol (?:per )?(?:l|dm|m 3)"
    rf"|^(?:c|{_COMPONENTS}|c (?:{_COMPONENTS})) mm?(?= in |$)"
    rf"|^(?:(?:c|{_COMPONENTS}) )?(?:in )?(?:m?g (?:per )?l|mg (?:per )?ml)(?: 1)?$"
)
_FRACTION = _words(r"frac|fractions?|^(?:100 )?[xwφ](?: \S+){0,3}$|^[xw](?:il|mea|water)$")
_SUBSCRIPTED = re.compile("[xw][A-Z]{2,5}")  # wMDEA
_RATIO = _words("ratio")
_CLOCK = _words("time|hh|mm|min|duration")
_WATER = _words(r"(?<!in )(?:water|h 2 o)|moisture")
_IN_PERCENT = _words(f"{_PERCENT}|^100")
_CONTENT = _words(rf"^content (?:{_PERCENT})$")  # some suppliers' word for the assay

_PROPORTION = re.compile(r"\d[\d.,]*\s?:\s?\d[\d.,:]*")
_NUMBER = re.compile(r"(?:[<≤>≥=\s]|max\.?)*(\d*[.,]?\d+(?:e-?\d{1,2})?)\s*(%?)(?:\s*max\.?)?")
_DESCRIBED_SOLUTION = re.compile(
    r"\d ?(?:(?:wt|mass|mol|vol)\.? ?-?%|%|m|n|mm|mol/l|mol/kg)[ (]*(?:[wv]/[wv][ )]*)?"
    rf"(?:aq\b|aqueous|solution|soln|(?:\w+ )?in (?:{_SOLVENTS})\b)|aqueous solution"
    r"|\+ ?(?:water|h2o)\b|\b(?:water|h2o) ?\+ ?[a-z]|\w ?\(aq\.?\)"
    r"|^aq(?:ueous|\.) (?!solub|stab|waste|work|phase|layer)\w|\w,? aq(?:ueous|\.)$"
)
# What every described solution and stated amount has; it spares most cells a closer look.
_TELLING = re.compile(r"[%+]|[aA][qQ]| [iI][nN] |[sS][oO][lL]")
_STATED_AMOUNT = re.compile(
    rf"(?:[1-8]\d|[1-9])(?:[.,]\d+)? ?(?:(?:wt|mass|mol|vol)\.? ?-?%|% (?:{_COMPONENTS})\b)"
)


def require_pure(
    table: Table, structures: Sequence[int], understood: Collection[int] = (), advice: str = ""
) -> None:
    """Raises an `AmbiguityError` that names the columns with a sign of a composition.

    `structures` are the columns read as the compound. Neither they nor the `understood` columns
    are signs.
    """
    others = (p for p in range(len(table.header)) if p not in structures and p not in understood)
    refuse_signs(table, [place for place in others if _is_sign(table, place, structures)], advice)


def refuse_signs(table: Table, places: Sequence[int], advice: str = "") -> None:
    if signs := [quoted(table.header[place]) for place in places]:
        names = ", ".join(signs[:_MAX_NAMED]) + ", …" * (len(signs) > _MAX_NAMED)
        subject = f"columns {names} suggest" if signs[1:] else f"column {names} suggests"
        sentences = (
            f"The {subject} solutions or mixtures, whose composition would be ignored.",
            advice,
            "If the liquids are pure, say so.",
        )
        raise AmbiguityError(" ".join(filter(None, sentences)), PURE_OPTION)


def holds_amounts(table: Table, place: int) -> bool:
    """And not a purity, a trace of water or another quantity in the same unit."""
    name, cells = table.header[place], _texts(table, place)
    return cells is not None and (
        names_dissolved(name) or _gives_amount(name, " ".join(words_of(name)), cells)
    )


def may_head_amounts(name: str) -> bool:
    """Whether bare numbers under this heading could be amounts."""
    heading = " ".join(words_of(name))
    return names_dissolved(name) or any(_gives_amount(name, heading, [n]) for n in ("30", "0.3"))


def names_dissolved(name: str) -> bool:
    heading = " ".join(words_of(name))
    return bool(_DISSOLVED.search(heading)) and not _OTHER_QUANTITY.search(heading)


def is_common_component(name: str) -> bool:
    return re.fullmatch(_COMPONENTS, " ".join(words_of(name))) is not None


def is_unused(table: Table, place: int) -> bool:
    return _texts(table, place) is None


@dataclass(frozen=True)
class LaterSigns:
    """Judges each record by itself, since `require_pure` sees only the first of them."""

    header: tuple[str, ...]
    places: tuple[int, ...]
    shares: tuple[int, ...]  # whose first cells showed a purity, or a trace of water
    partners: tuple[int, ...]  # whose first cells named nothing

    @classmethod
    def of(cls, table: Table, understood: Collection[int]) -> "LaterSigns":
        places = [place for place in range(len(table.header)) if place not in understood]
        if len(table.sample) < SAMPLE_RECORDS:
            places = []
        shares, partners = [], []
        for place in places:
            name, cells = table.header[place], _texts(table, place) or []
            heading = " ".join(words_of(name))
            if _gives_amount(name, heading, ["30"]) or (
                _gives_amount(name, heading, ["0.3"])
                and max(_shares(heading, cells), default=0) <= 1
            ):
                shares.append(place)
            elif is_partner_heading(name) and all(map(names_nothing, cells)):
                partners.append(place)
        return cls(tuple(table.header), tuple(places), tuple(shares), tuple(partners))

    def check(self, cells: Sequence[Cell]) -> None:
        """Raises a `MixtureError` for a record that is no pure liquid."""
        for place in self.places:
            cell = cells[place]
            is_telling = isinstance(cell, str) and _TELLING.search(cell, 0, 200)
            if (is_telling or place in self.shares or place in self.partners) and self._is_sign(
                place, text_of(cell)[:200].lower()
            ):
                raise MixtureError(
                    f"{quoted(text_of(cell))} in the column {quoted(self.header[place])} suggests "
                    "a solution or mixture, unlike the first rows. Put such rows in a file of "
                    "their own, or set --pure (pure) if the liquid is pure.",
                    "unread_composition",
                )

    def _is_sign(self, place: int, text: str) -> bool:
        name = self.header[place]
        heading = " ".join(words_of(name))
        if place in self.partners:
            return not names_nothing(text)
        if _DESCRIBED_SOLUTION.search(text):
            return True
        is_neat = names_nothing(text) or _shares(heading, [text]) == [0]
        return not is_neat and _gives_amount(name, heading, [text])


def _texts(table: Table, place: int) -> list[str] | None:
    """None for a column that is blank to the end."""
    cells = [text_of(cell)[:200].lower() for cell in table.sampled(place)]
    return cells if cells or len(table.sample) >= SAMPLE_RECORDS else None


def _is_sign(table: Table, place: int, structures: Sequence[int]) -> bool:
    if (cells := _texts(table, place)) is None:
        return False
    return (
        names_second_compound(table, place, structures)
        or holds_amounts(table, place)
        or any(map(_DESCRIBED_SOLUTION.search, {*cells}))
    )


def _gives_amount(name: str, heading: str, cells: list[str]) -> bool:
    if _OTHER_QUANTITY.search(heading) or _is_assay(heading, cells):
        return False
    if any(map(_STATED_AMOUNT.match, cells)):
        return True
    if _AMOUNT.search(heading):
        return not _is_trace_of_water(heading, cells)
    # x may be a coordinate, and a fraction a distillation's.
    if _FRACTION.search(heading) or _SUBSCRIPTED.fullmatch(name):
        shares = _shares(heading, cells)
        whole = 100 if re.fullmatch(r"w_?\d?", name) else 1
        is_share = bool(shares) and max(shares) <= whole and not {*shares} <= {0, 1}
        return is_share and not _is_trace_of_water(heading, cells)
    if heading == "ratio":
        return True
    is_ratio = _RATIO.search(heading) or (":" in name and not _CLOCK.search(heading))
    return bool(is_ratio) and any(map(_PROPORTION.fullmatch, cells))


def _is_assay(heading: str, cells: list[str]) -> bool:
    """A purity under another name: 'Content (%)' of 99, or a mass fraction of '>0.998'."""
    is_bound = all(cell.startswith((">", "≥")) for cell in cells)
    if not (is_bound or _CONTENT.search(heading)):
        return False
    return min(_shares(heading, cells), default=0) >= _NEARLY_ALL


def _is_trace_of_water(heading: str, cells: list[str]) -> bool:
    is_share = _IN_PERCENT.search(heading) or _FRACTION.search(heading)
    if not (_WATER.search(heading) and is_share):
        return False
    return 0 < max(_shares(heading, cells), default=0) <= _TRACE


def _shares(heading: str, cells: list[str]) -> list[float]:
    """The cells that are unsigned numbers, with percentages as fractions."""
    is_percent = _IN_PERCENT.search(heading)
    return [
        float(match[1].replace(",", ".")) / (100 if is_percent or match[2] else 1)
        for match in map(_NUMBER.fullmatch, cells)
        if match
    ]
