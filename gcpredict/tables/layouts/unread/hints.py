"""What the heading, the unit or the cells of a column that is not read suggest."""

import re
from collections.abc import Callable, Sequence
from enum import StrEnum
from functools import lru_cache, partial
from typing import NamedTuple

from gcpredict.structures.amine_sites import sites_of
from gcpredict.tables.headings import unit_spellings, words_of, words_pattern
from gcpredict.tables.layouts.identity import (
    is_pure_enough,
    known_skeleton,
    names_a_mixture,
    skeleton,
)
from gcpredict.tables.layouts.mixtures.amount_or_purity import is_common_component, may_head_amounts
from gcpredict.tables.layouts.mixtures.amount_units import read_amount_heading
from gcpredict.tables.layouts.mixtures.components import names_nothing, water_as_smiles
from gcpredict.tables.layouts.mixtures.loadings import is_of_other_gas
from gcpredict.units import PRESSURE

_TRACE = 0.01  # chosen: up to this share, water or a stabiliser is an impurity
_ATMOSPHERES = frozenset([0.101325, 0.1013, 1.01325, 101.325, 1013.25, 101325])

_TEMPERATURE = words_pattern(
    r"θ|theta|te?mp\w*(?<!template)|^t(?:k|set|exp|meas|obs|bath|cell|in|out|sample|liq)"
    r"|(?<=\w{3} )t$|^oc$"
    r"|celsius|kelvin|fahrenheit|deg ?[cf]"
    r"|lampotila|teplota|sıcaklık|homerseklet|suhu|\w*(?:温度|溫度|온도)\w*|темп\w*"
)
_TEMPERATURE_UNIT = re.compile(
    r"(?<![\d\s])\s*(?:[°º˚] ?[CF]\b|℃|℉)|^[°º]|[(\[/] ?(?:o?C|K|F) ?[)\]]?$"
)
_PRESSURE = words_pattern(
    r"press\w*|\w*druc?k|tryc?k|paine|cisnienie|tlak|vacuum|baro\w*"
    r"|^p(?:abs|sys|op|exp|set|tot|in|out)|(?<=\w{3} )p$|kgf? cm 2"
    r"|\w*압력\w*"
)
_COMPOUND_UNIT = words_pattern("k?j|k?cal|w|mol|kg|per|s")
_RECIPROCAL_UNIT = re.compile(r"[(\[ ,]1 ?/|(?:Pa|bar|K)(?:\^?-1|⁻¹)")
_CO2 = re.compile("co2|carbondioxide|carbonation")
_LOADING = words_pattern(
    r"ldg|\w*load\w*|\w*beladung|lean|rich|^(?:α|alpha|alfa)(?= |$)|tic|负载|负荷"
)
_PURITY = words_pattern(
    r"purit\w+|assay|reinheit|purete|pureza|purezza|gc|hplc|纯度|純度|чистота|^content"
)
_NO_PURITY = words_pattern("id|no|type|method|name|date|time|rt|retention|column")
_GRADE = words_pattern(r"grade|quality|spec|specification")
_IMPURITY = words_pattern(r"moisture|kf|karl fischer|\w*(?:water|h 2 o) content|wassergehalt")
_ADDITIVE = words_pattern(r"impurit\w+|stabili[sz]\w+|inhibitor|residue")
_PARTS = {"ppm": 1e-6, "ppmw": 1e-6, "ppb": 1e-9, "mg kg": 1e-6, "g kg": 1e-3, "%": 0.01}
_PART = words_pattern("|".join(_PARTS))
_AMOUNT = words_pattern(
    r"%|percent\w*|pct|prozent|strength|\w*gehalt|\w*anteil|teneur|tit(?:re|er)|share|proportion"
    r"|konz|alc|phi|salz|agua|eau|\w+ content|parts"
    r"|dilut\w*|dos(?:e|age)|added|proof|baume|be|plato|salt|tds|hss|g kg|mg kg|m?eq|osmol\w*"
    r"|\w*(?:浓度|濃度|含量|分数|농도)\w*|концентрац\w*|доля"
)
_MIXED = re.compile(r"(?:is )?(?:diluted|aqueous|solution|mix(?:ed|ture)?|blend)(?: ratio)?")
_SHARE_SYMBOL = re.compile(r"[xywφ]_?\(?[\dA-D]\)?")
_AROUND_A_COMPOUND = re.compile(
    r"[(\[][^()\[\]]*[)\]]$|[,/].*|^\[|\]$|^[xyzwcmnbV](?=[A-Z_ (])"
    r"|\b(?:mass|weight|volume|amount|of)\b"
)
_SALT = re.compile(r"(?:Li|Na|K|Cs|Mg|Ca|Zn|NH4)\d?(?:\+|F|Cl|Br|I|OH|H?[CSNP]O\d)\d?|Cl-")

_NUMBER = re.compile(r"(?:[<≤>≥=~≈\s]|ca\.?|min\.?|max\.?)*([-−]?\d*[.,]?\d+(?:[eE]-?\d\d?)?)")
_PER_CENT = re.compile(r"(\d*[.,]?\d+)(?: ?[-–] ?[\d.,]+)?\+? ?(?:(?:wt|vol|mol)\.? ?)?%")
_NINES = re.compile(r"\dN\d?")  # 4N is 99.99 %
_CELSIUS = re.compile(r"[-−]?\d{1,3}(?:[.,]\d+)? ?C")
_STATE_IN_CELL = re.compile(
    r"(.*?)[ ,(]*(?:(?:at|@|[TtPp] ?=) ?)?(?<![\w.,])"
    r"(?:(?P<temperature>[-−]?[\d.,]+ ?(?:(?:[°º]|deg) ?[CF]\b|℃|(?<=\d\d) C$)"
    r"|\d{3}(?:[.,]\d+)? ?K\b)|[\d.,]+ ?(?:m?bar[ag]?|[hkMG]Pa|psi[ag]?|atm)\b)"
)
_MEASURED = re.compile(r"|measured|run|(?:heated|cooled)(?: to)?|hot|cold", re.I)
_AMOUNT_IN_CELL = re.compile(
    r"[\d.,]+ ?(?:(?P<loading>mol(?: ?CO2)? ?/ ?mol)|[MN]$|mM$|m?mol ?/ ?(?:[lL]|kg)|g/k?[gL]$)"
    r"|(?P<loaded>(?i:(?:co2[- ]?)(?:loaded|rich|saturated)|(?:α|alpha|loading) ?=? ?0[.,]0*[1-9]"
    r"|(?:rich|loaded)(?: \w+)?$|lean \w+$|(?:loaded|saturated) with (?:co2|h2s)))"
)
_SOLUTION_IN_CELL = re.compile(
    r"^(?:(?:aqueous|aq\.?|solution|soln\.?) ?)+$|^dilut(?:ed?|ion)\b|saturated with"
    r"|(?<![\d.,])(?:[2-9]|\d\d)(?:[.,]\d+)? ?(?:wt ?)?% ?(?:of )?(?:water|h2o)",
    re.I,
)
_PROPORTION = re.compile(r"(\d\d?) ?[:/] ?(\d\d?)")


class Hint(StrEnum):
    TEMPERATURE = "temperature"
    PRESSURE = "pressure"
    COMPOSITION = "composition"
    LOADING = "loading"


class Suspicion(NamedTuple):
    """`is_shown(cell, components)` says whether a row bears it out.

    A column of purities is harmless until one does, and then `is_of_single_rows`.
    """

    hint: Hint
    is_shown: Callable[[str, Sequence[str]], bool]
    is_of_single_rows: bool = False


def suspicion_of_heading(name: str, texts: Sequence[str]) -> Suspicion | None:
    """`texts` are the column's first cells."""
    heading = " ".join(words_of(name))
    if _CO2.search(heading.replace(" ", "")) or is_of_other_gas(name):
        return Suspicion(Hint.LOADING, _is_some)
    if hint := _state_of(name, heading, texts):
        return Suspicion(hint, _is_number)
    if _LOADING.search(heading):
        return Suspicion(Hint.LOADING, _is_some_in_amine)
    if _MIXED.fullmatch(heading):
        return Suspicion(Hint.COMPOSITION, _is_some)
    if suspicion := _suspicion_of_purity(name, heading):
        return suspicion
    is_share = _SHARE_SYMBOL.fullmatch(name) and all(0 <= (number_in(t) or 0) <= 100 for t in texts)
    is_bare = heading in ("x", "w", "fraction")  # a coordinate, or a cut of a distillation
    if (
        is_share
        or _AMOUNT.search(heading)
        or compound_in(name)
        or (may_head_amounts(name) and not is_bare)
    ):
        return Suspicion(Hint.COMPOSITION, _is_amount)
    return None


def suspicion_of_values(texts: Sequence[str], is_solution: bool) -> Suspicion | None:
    """For a heading that says nothing. With `is_solution`, the rows may hold unread CO2."""
    numbers = [number for number in map(number_in, texts) if number is not None]
    if not numbers:
        return (
            Suspicion(Hint.COMPOSITION, _is_other_compound)
            if any(map(_named, texts[:12]))
            else None
        )
    kelvins = [n for n in numbers if 150 < n < 1000 and round(n % 1, 6) == 0.15]
    if 2 * len(kelvins) > len(texts) or all(map(_CELSIUS.fullmatch, texts)):
        return Suspicion(Hint.TEMPERATURE, _is_number)
    if not _ATMOSPHERES.isdisjoint(numbers):
        return Suspicion(Hint.PRESSURE, _is_number)
    if is_solution and min(numbers) >= 0 and max(numbers) <= 1 and not {*numbers} <= {0, 1}:
        return Suspicion(Hint.LOADING, _is_some_in_amine)
    return None


@lru_cache(maxsize=1024)
def hint_in_cell(text: str) -> Hint | None:
    """For a cell that brings its own unit, or names a solution, under any heading."""
    match = _STATE_IN_CELL.match(text)
    if match and (_MEASURED.fullmatch(match[1]) or known_skeleton(match[1])):  # not 'store at 4 °C'
        return Hint.TEMPERATURE if match["temperature"] else Hint.PRESSURE
    if match := _AMOUNT_IN_CELL.match(text):
        is_some = match["loaded"] or number_in(text)
        return (Hint.LOADING if match.lastgroup else Hint.COMPOSITION) if is_some else None
    is_strength = _PER_CENT.fullmatch(text) and _is_impure(False, text, ())
    is_split = (match := _PROPORTION.fullmatch(text)) and int(match[1]) + int(match[2]) == 100
    is_mixed = is_strength or is_split or _SOLUTION_IN_CELL.search(text) or names_a_mixture(text)
    return Hint.COMPOSITION if is_mixed else None


def compound_in(heading: str) -> str | None:
    """The skeleton or formula of the compound whose amount 'xEtOH' or 'NaCl (g)' may be."""
    plain = heading.replace("_", " ")
    for text in (read_amount_heading(heading).subject, _AROUND_A_COMPOUND.sub("", plain)):
        text = text.strip(" ()[]")
        if found := _named(text):
            return found
        if _SALT.fullmatch(text):
            return skeleton(text) or text
    return None


def number_in(text: str) -> float | None:
    """That with which a cell begins."""
    match = _NUMBER.match(text)
    return float(match[1].replace(",", ".").replace("−", "-")) if match else None


def _state_of(name: str, heading: str, texts: Sequence[str]) -> Hint | None:
    is_plain_unit = not (_COMPOUND_UNIT.search(heading) or _RECIPROCAL_UNIT.search(name))
    is_kelvin = heading.split()[-1:] == ["k"] and all(
        150 < (number_in(t) or 0) < 1000 for t in texts
    )
    is_celsius = name.endswith("_C") and not re.match("n|count", heading)
    if _TEMPERATURE.search(heading) or (
        is_plain_unit and (is_kelvin or is_celsius or _TEMPERATURE_UNIT.search(name))
    ):
        return Hint.TEMPERATURE
    units = (text for text in unit_spellings(name) if text != "PA")
    if _PRESSURE.search(heading) or (is_plain_unit and any(map(PRESSURE.unit, units))):
        return Hint.PRESSURE
    return None


def _suspicion_of_purity(name: str, heading: str) -> Suspicion | None:
    part = _PARTS[match[0]] if (match := _PART.search(heading)) else None
    if _IMPURITY.search(heading):
        is_shown = partial(_is_more_than_a_trace, part or (1 if "frac" in heading else 0.01))
    elif _ADDITIVE.search(heading):
        is_shown = partial(_is_more_than_a_trace, part or 0)
    elif (_PURITY.search(heading) and not _NO_PURITY.search(heading)) or _GRADE.search(heading):
        is_shown = partial(_is_impure, not _GRADE.search(heading))
    elif (part and part < 0.01) or compound_in(name) == "O":
        is_shown = partial(_is_more_than_a_trace, part or 1)
    else:
        return None
    return Suspicion(Hint.COMPOSITION, is_shown, is_of_single_rows=True)


def _named(text: str) -> str | None:
    if len(text) == 2 and is_common_component(text):  # PZ; other pairs of letters are labels
        return skeleton(water_as_smiles(text))
    return "O" if text != "O" and water_as_smiles(text) == "O" else known_skeleton(text)


def _is_number(text: str, _: Sequence[str]) -> bool:
    return number_in(text) is not None


def _is_some(text: str, _: Sequence[str]) -> bool:
    """A number that is not zero, or a word such as 'rich'."""
    if (number := number_in(text)) is not None:
        return number != 0
    return text.lower() in ("yes", "y", "x", "true") or not (
        names_nothing(text) or text.lower() in ("unloaded", "fresh", "free")
    )


def _is_some_in_amine(text: str, components: Sequence[str]) -> bool:
    """α is also the far smaller expansivity."""
    is_small = abs(number_in(text) or 1) < 0.01
    amines = (sites_of(each).basic for each in filter(None, map(skeleton, components)))
    return _is_some(text, components) and not is_small and any(amines)


def _is_amount(text: str, components: Sequence[str]) -> bool:
    if text.startswith((">", "≥")):
        return _is_impure(True, text, components)
    return bool(number_in(text)) or _is_other_compound(text, components)


def _is_other_compound(text: str, components: Sequence[str]) -> bool:
    return (found := _named(text)) is not None and found not in map(skeleton, components)


def _is_impure(takes_bare_numbers: bool, text: str, components: Sequence[str]) -> bool:
    if match := _PER_CENT.search(text):
        share = float(match[1].replace(",", ".")) / 100
        if share <= _TRACE:  # as in 'dry, 0.005 % water'
            return False
    elif takes_bare_numbers and (number := number_in(text)) and not _NINES.fullmatch(text):
        share = number if number <= 1 else number / 100
    else:
        return False
    return share < 0.99 and not is_pure_enough(components[0] if len(components) == 1 else "", share)


def _is_more_than_a_trace(part: float, text: str, _: Sequence[str]) -> bool:
    """`part` is the share that a bare 1 stands for."""
    if match := _PER_CENT.search(text):
        return float(match[1].replace(",", ".")) / 100 > _TRACE
    return (number_in(text) or 0) * (1e-6 if "ppm" in text else part) > _TRACE
