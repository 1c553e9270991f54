"""Tells column names from data, by their looks alone."""

import re
import unicodedata

from gcpredict.tables.table import Cell, text_of

TEMPERATURE_WORDS = frozenset(
    "t temp temperature temperatur temperatura температура 温度 溫度".split()  # noqa: SIM905
)
PRESSURE_WORDS = frozenset(
    """p pres press pressure druck pression presion pressione pressao
    давление 压力 壓力 圧力""".split()  # noqa: SIM905
)

# The kinds of column that can identify a compound, surest first.
STRUCTURE_HEADINGS = {
    "smiles": re.compile(
        r"(?:canonical|isomeric|iso|cx|connectivity|standard|std|input|parent)*"
        r"smiles?(?:string|code|notation|\d+)?|smi"
    ),
    "inchi": re.compile(r"(?:std|standard|iupac)?inchi(?:string|code)?"),
    "structure": re.compile(r"(?:chemical|molecular)?structure"),
    "cas": re.compile(r"cas(?:rn|no|nr|num|number|nummer|registrynumber)?"),
    "name": re.compile(
        r"(?:compound|component|chemical|substance|product|iupac|common|molecule|solvent)?names?"
        r"|(?:compound|chemical|substance|molecule|solvent|liquid|fluid)s?|component"
    ),
}
_LETTER = re.compile(r"[^\W\d_]")
_CARBON_CHAIN = re.compile(r"^CC|CC[A-Z]")
_AMOUNT_HEADING = re.compile(
    r"(?:wt|mass|mol)\.?[ -]?%|(?:mass|weight|mole?|molar)[ _]frac|mola[lr]ity", re.I
)
_NUMBERED_COMPONENT = re.compile(r"component(?:no|nr)?\d{1,2}")
_STATED_NUMBER = re.compile(r"(?<![\w,-])\d[\d.,]*\s*(?:wt|mass|mol|%)", re.I)  # '30 wt%' is data
_REMARKS = frozenset(["no", "not", "bad", "invalid", "missing", "without"])
_OTHER_HEADINGS = frozenset(["id", "title", "formula", "density"])
_DENSITY_HEADINGS = frozenset(["density", "dichte", "densite", "densidad", "rho", "ρ"])
_LABEL_WORDS = frozenset(["abbreviation", "abbrev", "abbr", "acronym", "formula", "symbol"])
_FACTOR = re.compile(
    r"10 ?[\^⁰¹²³⁴-⁹⁻*]|\b10-\d|\b1e[-+]?\d|[x×*·/] ?10+\b|\b10+ ?[x×*·/]|^10+ |^1 ?/|\b(?:ln|log)",
    re.I,
)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]+)[)\]]")
_BEFORE_UNIT = re.compile(r"[\s,;:/_]+")
_STRUCTURE = re.compile(
    r"InChI=\S+|\d{2,7}-\d\d-\d"
    r"|(?=[A-Za-z\[*])"
    r"(?>(?:[-=#:/\\().%\dBCNOPSFIbcnops*]++|\[[^\]\s]+\]|(?<=C)l|(?<=B)r)+)(?:\s+\|.*\|)?"
)


def words_of(heading: Cell) -> list[str]:
    """'Temp. (°C)', 'temp_c' and 'tempC' are all ['temp', 'c']."""
    text = unicodedata.normalize("NFKD", text_of(heading)[:200].replace("º", "°"))
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", text)
    return re.findall(r"[^\W\d_]+|\d+|%", text.lower())


def words_pattern(pattern: str) -> re.Pattern[str]:
    """Finds whole words among a heading's words, joined by spaces."""
    return re.compile(rf"(?<!\S)(?:{pattern})(?!\S)")


def unit_spellings(heading: str) -> list[str]:
    """What may be its unit: each bracket, then each ending. Nothing if a factor scales it."""
    heading = heading[:200]
    if _FACTOR.search(heading):
        return []
    endings = [heading[gap.end() :] for gap in _BEFORE_UNIT.finditer(heading)]
    return [*_BRACKETED.findall(heading), *endings]


def structure_kind(heading: Cell, *, exactly: bool = False) -> str | None:
    """Which of `STRUCTURE_HEADINGS` a column name is. 'ligand smiles' is not exactly one."""
    if not _has_letter(heading):
        return None
    words = words_of(heading)
    for kind, pattern in STRUCTURE_HEADINGS.items():
        if pattern.fullmatch("".join(words)):
            return kind
    is_smiles = "smiles" in words and len(words) <= 3 and _REMARKS.isdisjoint(words)
    return "smiles" if is_smiles and not exactly else None


def is_heading(cell: Cell) -> bool:
    if not _has_letter(cell) or not (words := words_of(cell)):
        return False
    if words[0] in TEMPERATURE_WORDS or words[0] in PRESSURE_WORDS:
        return len(words) <= 3 and not any(word.isdigit() or len(word) > 6 for word in words[1:])
    if words[0] in _DENSITY_HEADINGS:  # with its unit, in a table that may name no compound
        return True
    if _AMOUNT_HEADING.search(text := text_of(cell)[:200]) and not _STATED_NUMBER.search(text):
        return True
    if _NUMBERED_COMPONENT.fullmatch("".join(words)):
        return True
    kind = structure_kind(cell)
    return kind is not None or (len(words) <= 2 and words[-1] in _OTHER_HEADINGS)


def is_label_heading(heading: str) -> bool:
    """Abbreviations and formulas, such as PC and CO, may be spelled like a SMILES."""
    return not _LABEL_WORDS.isdisjoint(words_of(heading))


def _has_letter(cell: Cell) -> bool:
    """Spares the many numbers of a wide table any closer look."""
    return isinstance(cell, str) and _LETTER.search(cell) is not None


def may_be_name(text: str) -> bool:
    """PC, NO, BN and COS are SMILES too. Formulas never spell out a chain; abbreviations seldom."""
    is_short_word = len(text) <= 5 and text.isalpha()
    return is_short_word and looks_like_structure(text) and not _CARBON_CHAIN.search(text)


def looks_like_structure(cell: Cell) -> bool:
    """Whether it is spelled like a SMILES, an InChI or a CAS number, valid or not."""
    return isinstance(cell, str) and _STRUCTURE.fullmatch(text_of(cell)) is not None
