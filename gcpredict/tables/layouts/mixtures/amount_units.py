"""Takes apart a heading such as 'wt% MEA in water': the unit, whose amount it is, and in what."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

MOLE, MASS = "mole_fractions", "mass_fractions"
MOLE_RATIO, MASS_RATIO = "mole_ratio", "mass_ratio"
MOLALITY, MOLARITY = "molality_mol_kg", "molarity_mol_L"


class AmountUnit(NamedTuple):
    """A cell divided by `per` is on the `scale`."""

    name: str
    scale: str
    per: int = 1


UNITS = {
    unit.name: unit
    for unit in (
        AmountUnit("wt%", MASS, 100),
        AmountUnit("mass_fraction", MASS),
        AmountUnit("mol%", MOLE, 100),
        AmountUnit("mole_fraction", MOLE),
        AmountUnit("mole_ratio", MOLE_RATIO),
        AmountUnit("mass_ratio", MASS_RATIO),
        AmountUnit("mol/kg", MOLALITY),
        AmountUnit("mol/L", MOLARITY),
        AmountUnit("mmol/L", MOLARITY, 1000),
    )
}


class AmountHeading(NamedTuple):
    """`unit` is None unless it is sure. `subject` is all that the heading says besides."""

    unit: AmountUnit | None
    subject: str
    solvent: str


def _token(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W\d])(?:{pattern})(?![^\W\d])", re.IGNORECASE)


_PER = r" ?(?:/|per|[·.* ]) ?"
_LITRE = r"(?:l|dm\^?-?3|lit(?:re|er))(?:\^?-1)?"
# In this order, each taking its words out of the heading.
_TOKENS = (
    ("", _token(r"(?:co2[ -]free|unloaded)(?: basis)?")),
    ("mol/kg", _token(rf"mol{_PER}kg(?:\^?-1)?(?: solvent)?|molalit(?:y|ies)|molal")),
    ("mmol/L", _token(rf"mmol{_PER}{_LITRE}|mol{_PER}m\^?-?3|(?-i:mM)")),
    ("mol/L", _token(rf"mol{_PER}{_LITRE}|kmol{_PER}m\^?-?3|(?-i:(?<!^)M(?=[\])]|$| in )|^M$)")),
    ("molarity", _token(r"molarit(?:y|ies)|molar conc(?:entration)?")),
    ("mass fraction", _token(r"(?:mass|weight|wt)frac(?:tion)?|massenanteil|g/g|kg/kg")),
    ("mole fraction", _token(r"mole?frac(?:tion)?|molenbruch|stoffmengenanteil")),
    ("%", re.compile("%")),
    ("%", _token(r"percent(?:age)?|per cent|pct|perc")),
    ("fraction", _token(r"frac(?:tion)?s?")),
    ("ratio", _token(r"(?:mixing )?ratio")),
    ("mass", _token(r"(?:by )?(?:w/w|m/m|wt/wt|wt|wgt|weight|masse?|gew)\.?|w(?= ?$)(?<!^w)")),
    ("mole", _token(r"(?:by )?(?:mol/mol|mole?|molar)\.?")),
    ("", _token(r"conc(?:entration|n)?\.?|content|composition|amount|strength|nominal|of|the")),
)
_SYMBOL = re.compile(r"(100 ?[·*×]? ?)?(?:([xwmbc])(?=[\W\d_A-Z]|$)|([XWC])(?=[ (/_#]|\d?$|\d ))")
_SOLVENT = re.compile(r"(?<!\w)in (?!%)([^()]*\w)", re.IGNORECASE)
_AQUEOUS = _token(r"(?:in )?(?:aq\.?|aqueous)(?: solution)?")
_PER_KG_OF_WATER = re.compile(r"(kg(?:\^?-1)?) ?(?:of )?(?:water|H2O)", re.IGNORECASE)
_EMPTY_BRACKETS = re.compile(r"[(\[][\s,;/.-]*[)\]]")
_WRAPPED = re.compile(r"\(([^()]*)\)|\[([^\[\]]*)\]")
_UNIT_OF = {
    frozenset(tags.split(",")): name
    for name, spellings in {
        "wt%": "mass,% mass,fraction,%",
        "mass_fraction": "mass,fraction",
        "mol%": "mole,% mole,fraction,%",
        "mole_fraction": "mole,fraction",
        "mole_ratio": "mole,ratio",
        "mass_ratio": "mass,ratio",
        "mol/kg": "mol/kg",
        "mol/L": "mol/L molarity mol/L,molarity",
        "mmol/L": "mmol/L mmol/L,molarity",
    }.items()
    for tags in spellings.split()
}


def read_amount_heading(heading: str) -> AmountHeading:
    """Also reads what follows the number in a cell, such as 'wt%'."""
    text = unicodedata.normalize("NFKC", heading[:200]).replace("−", "-").replace("_", " ").strip()
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z])(?!Lity|Rity)", " ", text)
    text = _PER_KG_OF_WATER.sub(r"\1 in water", text)
    tags: set[str] = set()
    if (symbol := _SYMBOL.match(text)) and not re.match(r"./[mwv]\b", text):
        letter, text = (symbol[2] or symbol[3]).lower(), " " + text[symbol.end() :]
        tags |= {"x": {"mole", "fraction"}, "w": {"mass", "fraction"}}.get(letter, set())
        tags |= {"%"} if symbol[1] else set()
    for tag, pattern in _TOKENS:
        text, found = pattern.subn("\0", text)
        tags |= set(tag.split()) if found else set()
    text = re.sub(r"(?<!\w)in [(\[]?\0", " ", text)
    text, is_aqueous = _AQUEOUS.subn(" ", text)
    solvent = "water" if is_aqueous else ""
    if not solvent and (match := _SOLVENT.search(text)):
        solvent = _bare(match[1].partition("\0")[0])
        text = text[: match.start()] + " " + text[match.start(1) :].replace(solvent, "", 1)
        solvent = "" if solvent.lower() in ("solution", "solvent", "mixture") else solvent
    subject = _bare(text.replace("\0", " ")).lstrip("# ")
    if tags <= {"ratio"} and re.fullmatch(r"hb[ad] ?[:/] ?hb[ad]", subject, re.IGNORECASE):
        tags = {"mole", "ratio"}  # as eutectic solvents are always given
    return AmountHeading(UNITS.get(_UNIT_OF.get(frozenset(tags), "")), subject, solvent)


@lru_cache(maxsize=256)
def unit_in_cell(spelling: str) -> AmountUnit | None:
    unit, subject, solvent = read_amount_heading(spelling)
    return None if subject or solvent else unit


def _bare(text: str) -> str:
    text = " ".join(_EMPTY_BRACKETS.sub(" ", text).split()).strip(" ,;/.-=")
    wrapped = _WRAPPED.fullmatch(text)
    return (wrapped[1] or wrapped[2] or "").strip(" ,;/.-") if wrapped else text
