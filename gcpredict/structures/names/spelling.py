"""One key for all the ways to spell a name."""

import re
import unicodedata
from collections.abc import Iterable

_GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon", "ω": "omega"}
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("’‘′´`", "'")
    | dict.fromkeys("®™\u00ad\u200b\ufeff")
)
_ACCENT = re.compile("[\u0300-\u036f]")
_STEM = (
    r"(?:cyclo)?(?:(?:un|do|tri|tetra|penta|hexa|hepta|octa|nona)?dec"
    r"|eth|prop|but|pent|hex|hept|oct|non)"
)
_ALONE = r"(?<![a-z0-9'])"
# In order, on lower case. None may match a line break, since a table is spelled in one pass.
# Each has text that any match holds, and is compiled only then: a SMILES waits for none.
_RULES = (
    ("sulph", r"sulph", "sulf"),
    ("f", r"(?m)^(?:h?cfc|hc?fo|freon)[- ]?(?=c?\d)", "r"),
    # FC-14 is R14, but FC-40 is a Fluorinert: R40, R601 and R717 have no fluorine.
    ("fc", r"(?m)^[hp]?fc[- ]?(?=c?(?![67])\d+[1-9](?!\d))", "r"),
    ("(", r"\((?:±|\+/?-|rs)\)-", ""),
    ("l-", rf"{_ALONE}d,?l-", ""),
    (")-(", r"(?<=[rs]\)-)\([+-]\)-", ""),  # R or S says it already
    ("(+)", r"\(\+\)", "plus "),
    ("(-)", r"\(-\)", "minus "),
    ("t", rf"{_ALONE}t(?:ertiary)?[- ](?=but|amyl|pent|oct)", "tert-"),
    ("i-", rf"{_ALONE}i-(?=pr|bu|pent|amyl|oct)", "iso"),
    ("", rf"{_ALONE}(?:(o)rtho|(m)eta|(p)ara)(?:[- ]|(?=xyl|cres|cym|dichlor))", r"\1\2\3-"),
    ("imidazol", r"-?[13]h-(?=imidazol)|(?<=imidazol)-[13]-(?=ium)", ""),
    # butan-1-ol is 1-butanol, and but-1-ene is 1-butene.
    ("an", rf"({_STEM}ane?)-([\d,]+)-(?=(?:di|tri)?(?:ol|one|amine|thiol)\b)", r"-\2-\1"),
    ("n", rf"({_STEM}a?)-([\d,]+)-(?=(?:di)?(?:en|yn)(?:e\b|-\d))", r"-\2-\1"),
    ("an", r"an(?=(?:di|tri)(?:ol|amine)\b)", "ane"),
    ("1-eth", r"(?<![\d,])1-(?=ethanol\b)", ""),
)
# s- is sec-, but S- is on sulfur.
_SECONDARY = re.compile(r"(?<![A-Za-z0-9'(,])s-(?=[Bb]ut)")
# What stays of punctuation: it tells 1,2- from 12-, and m-ethyl from methyl.
_KEPT_BREAK = re.compile(rf"(?<=\d)[^a-z0-9'\n]+(?=\d)|(?<={_ALONE}[a-z])[^a-z0-9'\n]+(?=[a-z])")
_PUNCTUATION = re.compile(r"[-\s,.;:_()\[\]{}+](?<!\n)")
_BRACKET = re.compile(r"[()\[\]{}]")
_NOT_LETTER = re.compile(r"[^a-z]")
_CAPITALS = re.compile(
    r"(?:(?<=[(,\d])|(?<=\da))[rsez](?=[,)])|(?<=\d)h(?=[-,])"
    rf"|{_ALONE}n(?=[\d']*[,-])(?!-(?:{_STEM}(?<!eth)|amyl)(?:an|yl\b|yl\)))"
)
_LOCANTS = re.compile(r"\d+'*\|?|(?<![a-z])[nomp]'*\|")


def tidied(text: str) -> str:
    """With plain hyphens, primes, digits and spaces, and no accents."""
    if not text.isascii():
        text = _ACCENT.sub("", unicodedata.normalize("NFKD", text.translate(_TYPOGRAPHY)))
    return " ".join(text.split())


def with_capitals(name: str) -> str:
    """For a name in lower case: (2s)-n,n-dimethyl-1h- is (2S)-N,N-dimethyl-1H-."""
    return _CAPITALS.sub(lambda match: match[0].upper(), name)


def key_of(name: str) -> str:
    """The same for any case, spacing and punctuation, and for the usual variants of a word."""
    return _keyed(_respelled(tidied(name)))


def keys_of(names: Iterable[str]) -> list[str]:
    """For names that are tidy already. Several times quicker than one by one."""
    return _keyed(_respelled("".join(f"{name}\n" for name in names))).split("\n")[:-1]


def without_locants(key: str) -> str:
    return _LOCANTS.sub("", key)


def may_mean(typed: str, known: str) -> bool:
    """For two names with one key: their spaces and brackets do not group the parts differently.

    Methylphenyl acetate is not methyl phenylacetate, nor (trichloromethyl)silane
    trichloromethylsilane.
    """
    typed, known = _respelled(tidied(typed)), _respelled(tidied(known))
    spaces = [_places(re.finditer(" ", name), name) for name in (typed, known)]
    brackets = [_places(_BRACKET.finditer(name), name) for name in (typed, known)]
    return (spaces[0] <= spaces[1] or spaces[1] <= spaces[0]) and brackets[0] <= brackets[1]


def _places(marks: Iterable[re.Match[str]], name: str) -> set[int]:
    """How many letters stand before each mark. Those round a prefix such as (E)- say nothing."""
    places = {len(_NOT_LETTER.sub("", name[: mark.start()])) for mark in marks}
    return {place for place in places if 2 < place < len(_NOT_LETTER.sub("", name))}


def _respelled(text: str) -> str:
    text = _SECONDARY.sub("sec-", text).lower()
    if not text.isascii():
        for letter, word in _GREEK.items():
            text = text.replace(letter, word)
    for hint, pattern, replacement in _RULES:
        if hint in text:
            text = re.sub(pattern, replacement, text)
    return text


def _keyed(text: str) -> str:
    return _PUNCTUATION.sub("", _KEPT_BREAK.sub("|", text))
