"""A sentence that is not yet spoken, so that each front door can use its user's units and words."""

from collections.abc import Sequence
from functools import lru_cache
from string import Formatter
from typing import Any

ZERO_CELSIUS_K = 273.15
_MAX_QUOTED = 60
_CELSIUS_FOR_KELVINS = (-200, 150)  # no liquid in daily use is so cold in K
_QUESTIONS = ("slip", "second_conversion")  # kinds that a message asks only once


def quoted(text: object, limit: int = _MAX_QUOTED) -> str:
    """The user's input as a message shows it: quoted, escaped and short."""
    shown = str(text)
    return repr(shown if len(shown) <= limit else shown[:limit] + "…")


class Sentence:
    """A template and its values. Users' text goes in the values, never in the template.

    A field is written `{name:kind}` or `{name:kind style}`, where the kind is a method of
    `Wording`: `{T:temperature}`, `{melting:temperature .0f}`, `{solvent:option}`. A field with no
    value stands for its own name. Any other format is Python's, and a value may be a sentence or
    a list of them.
    """

    __slots__ = ("template", "values")

    def __init__(self, template: str, /, **values: Any) -> None:
        self.template, self.values = template, values

    def __str__(self) -> str:
        return PLAIN.say(self)

    def __repr__(self) -> str:
        return repr(str(self))


class Advice(Sentence):
    """Said only by a front door that has every option that it names."""

    __slots__ = ()


class Untyped(Sentence):
    """Of a temperature that the user did not type, so it asks about no slip."""

    __slots__ = ()

    def __init__(self, words: "Words") -> None:
        super().__init__("{words}", words=words)


Words = str | Sentence


def joined(*sentences: Words) -> Sentence:
    return Sentence("{sentences}", sentences=sentences)


class Wording:
    """Speaks in K, MPa and kg/m³, and calls an option by its keyword, as the library does.

    `presentation.wording` has those for other units and front doors.
    """

    def say(self, words: Words) -> str:
        return words if isinstance(words, str) else self._said(words, set())

    def _said(self, words: Words, asked: set[str] | None) -> str:
        """`asked` has the questions so far, and is None where there are to be none."""
        if isinstance(words, str):
            return words
        if isinstance(words, Untyped):
            asked = None
        said, values = "", words.values
        for text, name, kind, style in _parts(words.template):
            said += text
            if name is None:
                continue
            value = values.get(name, name)
            if not kind:
                said += self._value_said(value, style, asked)
            elif kind in _QUESTIONS:
                if asked is not None and (question := getattr(self, kind)(value)) not in asked:
                    asked.add(question)
                    said += question
            elif kind == "option" and isinstance(words, Advice) and not self.has_option(value):
                return ""
            else:
                said += getattr(self, kind)(value, style) if style else getattr(self, kind)(value)
        return said.strip()

    def _value_said(self, value: Any, style: str, asked: set[str] | None) -> str:
        if isinstance(value, Sentence):
            return self._said(value, asked)
        if isinstance(value, (tuple, list)):
            return (style or " ").join(filter(None, [self._said(each, asked) for each in value]))
        return format(value, style)

    def temperature(self, kelvins: float, style: str = "g") -> str:
        return f"{kelvins:{style}} K"

    def temperature_gap(self, kelvins: float, style: str = ".0f") -> str:
        return f"{kelvins:{style}} K"

    def pressure(self, megapascals: float, style: str = "g") -> str:
        """Of a state, which a gauge may read."""
        return f"{figure(megapascals, style)} MPa"

    def pressure_gap(self, megapascals: float, style: str = ".2g") -> str:
        return f"{figure(megapascals, style)} MPa"

    def absolute_pressure(self, megapascals: float, style: str = ".2g") -> str:
        """Such as a vapour pressure, which no gauge reads."""
        return self.pressure_gap(megapascals, style)

    def density(self, kg_m3: float, style: str = ".6g") -> str:
        return f"{figure(kg_m3, style)} kg/m³"

    def span(self, ends: Sequence[float], written: str) -> str:
        """`{ends:span temperature .0f}` is '280 to 380 K'."""
        kind, *style = written.split()
        low, high = (getattr(self, kind)(end, *style) for end in ends)
        return f"{low.partition(' ')[0]} to {high}"

    def typed(self, text: object, limit: str = "") -> str:
        return quoted(text, int(limit or _MAX_QUOTED))

    def option(self, keyword: str) -> str:
        return keyword

    def has_option(self, keyword: str) -> bool:
        return True

    def slip(self, kelvins: float) -> str:
        """A question, for a temperature that was probably meant in another unit."""
        if not _CELSIUS_FOR_KELVINS[0] < kelvins <= _CELSIUS_FOR_KELVINS[1]:
            return ""
        return f"Did you mean {kelvins:g} °C, which is {kelvins + ZERO_CELSIUS_K:g} K?"

    def second_conversion(self, kelvins: float) -> str:
        """A question, for a temperature to which 273.15 seems to have been added twice."""
        meant = kelvins - ZERO_CELSIUS_K
        return f"Did you mean {meant:g} K, and not {meant:g} °C?"


PLAIN = Wording()


def figure(number: float, style: str) -> str:
    """As Python formats it, but with 14500 in place of 1.45e+04."""
    text = format(number, f"z{style}")
    return f"{float(text):g}" if "e+" in text else text


@lru_cache(maxsize=1024)
def _parts(template: str) -> list[tuple[str, str | None, str, str]]:
    parts = []
    for text, name, written, _ in Formatter().parse(template):
        kind, _, style = (written or "").partition(" ")
        is_kind = kind.isidentifier() and hasattr(Wording, kind)
        parts.append((text, name, *((kind, style) if is_kind else ("", written or ""))))
    return parts
