"""Tells amounts of components from purities and other quantities that come in the same units."""

import re
from collections.abc import Sequence

from gcpredict.sentences import Words, joined
from gcpredict.tables.headings import words_of, words_pattern
from gcpredict.tables.layouts.roles import Columns, Role
from gcpredict.tables.table import AmbiguityError

PURE_OPTION = "pure"
_MAX_NAMED = 5
# A content of water up to the first, or of the compound from the second, describes a purity.
_TRACE, _NEARLY_ALL = 0.01, 0.95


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
_OTHER_QUANTITY = words_pattern(
    r"purity|purities|impurity|impurities|assay|reinheit|purete|pureza|gc|hplc|ppm|ppb|yield"
    r"|solubility|soluble|sol in|density|dens|rho|ρ|dichte|uncertainty|error|deviation|limits?"
    r"|lel|uel|lfl|ufl|lethal|exposure|threshold|micelle|[eil][cd] 50|henry|henrys|azeotrope"
    r"|stabili[sz]er|inhibitor|residue|loss|c?sp 3|^u(?= )|unbound|elemental|humidity"
)
_DISSOLVED = words_pattern(
    r"molal\w*|loading|salinity|brix|m?mol (?:per )?(?:kg|mol)|mol co 2|(?:α|alpha) co 2"
)
_AMOUNT = words_pattern(
    r"molarit\w+|normality|conc|concn|[ck]on[cz]entra\w+|composition|dilution|abv"
    r"|(?:massen|volumen|stoffmengen|mol)anteil|molenbruch|hba hbd|hbd hba|w w|v v|w v"
    rf"|(?:{_BASIS}|mixing) ?(?:frac|fractions?|ratio)|fraction (?:molaire|massique)"
    rf"|(?:{_BASIS}) ?(?:{_PERCENT})|(?:{_PERCENT}) (?:by )?(?:{_BASIS})|^(?:{_PERCENT})$"
    rf"|(?:{_COMPONENTS}) (?:in )?(?:{_PERCENT})|(?:{_PERCENT}) (?:in |of )?(?:{_COMPONENTS})"
    r"|[kmμu]?mol (?:per )?(?:l|dm|m 3)"
    rf"|^(?:c|{_COMPONENTS}|c (?:{_COMPONENTS})) mm?(?= in |$)"
    rf"|^(?:(?:c|{_COMPONENTS}) )?(?:in )?(?:m?g (?:per )?l|mg (?:per )?ml)(?: 1)?$"
)
_FRACTION = words_pattern(r"frac|fractions?|^(?:100 )?[xwφ](?: \S+){0,3}$|^[xw](?:il|mea|water)$")
_SUBSCRIPTED = re.compile("[xw][A-Z]{2,5}")  # wMDEA
_LOADING = re.compile("loading|beladung|ldg|molco2|nco2")
_RATIO = words_pattern("ratio")
_CLOCK = words_pattern("time|hh|mm|min|duration")
_WATER = words_pattern(r"(?<!in )(?:water|h 2 o)|moisture")
_IN_PERCENT = words_pattern(f"{_PERCENT}|^100")
_CONTENT = words_pattern(rf"^content (?:{_PERCENT})$")  # some suppliers' word for the assay

_PROPORTION = re.compile(r"\d[\d.,]*\s?:\s?\d[\d.,:]*")
_NUMBER = re.compile(r"(?:[<≤>≥=\s]|max\.?)*(\d*[.,]?\d+(?:e-?\d{1,2})?)\s*(%?)(?:\s*max\.?)?")
_DESCRIBED_SOLUTION = re.compile(
    r"\d ?(?:(?:wt|mass|mol|vol)\.? ?-?%|%|m|n|mm|mol/l|mol/kg)[ (]*(?:[wv]/[wv][ )]*)?"
    rf"(?:aq\b|aqueous|solution|soln|(?:\w+ )?in (?:{_SOLVENTS})\b)|aqueous solution"
    r"|\+ ?(?:water|h2o)\b|\b(?:water|h2o) ?\+ ?[a-z]|\w ?\(aq\.?\)"
    r"|^aq(?:ueous|\.) (?!solub|stab|waste|work|phase|layer)\w|\w,? aq(?:ueous|\.)$"
)
_STATED_AMOUNT = re.compile(
    rf"(?:[1-8]\d|[1-9])(?:[.,]\d+)? ?(?:(?:wt|mass|mol|vol)\.? ?-?%|% (?:{_COMPONENTS})\b)"
)


def composition_question(
    columns: Columns, places: Sequence[int], advice: Words, option: str
) -> AmbiguityError:
    """Asks whether the liquids are pure; or for `option`, if a loading shows otherwise."""
    names = columns.listed(places, _MAX_NAMED)
    subject = f"columns {names} suggest" if places[1:] else f"column {names} suggests"
    question = joined(
        f"The {subject} solutions or mixtures, whose composition would be ignored.", advice
    )
    headings = ("".join(columns.words[place]) for place in columns.free(Role.LOADING))
    if columns.named_by("loading_column") is None and not any(map(_LOADING.search, headings)):
        return AmbiguityError(joined(question, "Or are the liquids pure?"), PURE_OPTION)
    choices = [columns.header[place] for place in places if "column" in option]
    return AmbiguityError(question, option, choices)


def holds_amounts(columns: Columns, place: int) -> bool:
    """And not a purity, a trace of water or another quantity in the same unit."""
    name = columns.header[place]
    return not columns.is_blank(place) and (
        names_dissolved(name) or gives_amounts(name, columns.texts(place))
    )


def may_head_amounts(name: str) -> bool:
    """Whether bare numbers under this heading could be amounts."""
    return names_dissolved(name) or any(gives_amounts(name, [number]) for number in ("30", "0.3"))


def names_dissolved(name: str) -> bool:
    heading = " ".join(words_of(name))
    return bool(_DISSOLVED.search(heading)) and not _OTHER_QUANTITY.search(heading)


def is_common_component(name: str) -> bool:
    return re.fullmatch(_COMPONENTS, " ".join(words_of(name))) is not None


def describes_solution(text: str) -> bool:
    """Such as '40 wt% in water' or 'aqueous MEA'."""
    return _DESCRIBED_SOLUTION.search(text[:200].lower()) is not None


def shares_in(name: str, texts: list[str]) -> list[float]:
    """The cells that are unsigned numbers, with percentages as fractions."""
    return _shares(" ".join(words_of(name)), [text[:200].lower() for text in texts])


def gives_amounts(name: str, texts: list[str]) -> bool:
    heading, cells = " ".join(words_of(name)), [text[:200].lower() for text in texts]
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
    is_percent = _IN_PERCENT.search(heading)
    return [
        float(match[1].replace(",", ".")) / (100 if is_percent or match[2] else 1)
        for match in map(_NUMBER.fullmatch, cells)
        if match
    ]
