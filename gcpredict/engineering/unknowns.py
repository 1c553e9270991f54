"""What `solve` can find, and where it looks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gcpredict.amounts import SCALES, numbers_of
from gcpredict.arrays import Floats
from gcpredict.composition import (
    SUM_TOLERANCE,
    Substance,
    components_of,
    substance_of,
)
from gcpredict.engineering.arguments import ArgumentError, as_range
from gcpredict.errors import MixtureError, quoted
from gcpredict.sentences import Sentence
from gcpredict.states import MAX_PRESSURE_MPA, MAX_TEMPERATURE_K, MIN_TEMPERATURE_K
from gcpredict.units import ATMOSPHERE_MPA, STANDARD_TEMPERATURE_K

_MAX_LOADING = 2.0  # beyond any that the model answers for
_NEXT_TO_END = 1e-4  # of the range: a node this near shows a turn in the last step
_SHOWN = {
    "pressure": "{value:pressure .4g}",
    "temperature": "{value:temperature .1f}",
    "co2_loading": "{value:.4g} mol/mol",
}


@dataclass(frozen=True)
class Unknown:
    """An interval is vague if its half-width is above both `vague` and that share of the value."""

    name: str
    unit: str
    nodes: Floats
    usual: float  # where a refusal is likeliest to name its true cause
    vague: float
    vague_share: float = 0.0
    ends: tuple[float, ...] = ()  # that a real sample can be at, as pure water is
    is_narrowed: bool = False  # by the user

    @property
    def words(self) -> str:
        return self.name.replace("_", " ").replace("co2", "CO2")

    def shown(self, value: float) -> Sentence:
        return Sentence(_SHOWN.get(self.name, "{percent:.3g} %"), value=value, percent=100 * value)

    def span(self, low: float, high: float) -> Sentence:
        return Sentence("{low} to {high}", low=self.shown(low), high=self.shown(high))

    def within(self, between: object) -> "Unknown":
        is_fraction = self.name.endswith("fraction")
        whole = "0 to 1" if is_fraction else self.span(self.nodes[0], self.nodes[-1])
        low, high = as_range(between, "between", whole)
        first, last = max(low, self.nodes[0]), min(high, self.nodes[-1])
        if first >= last or (is_fraction and high > 1):
            sentence = Sentence(
                "A {what} is looked for within {span}: keep {between:option} inside that.",
                what=self.words,
                span=whole,
            )
            raise ArgumentError(sentence, argument="between")
        inner = self.nodes[(self.nodes > first) & (self.nodes < last)]
        usual = float(np.clip(self.usual, first, last))
        return replace(self, nodes=_nodes(first, *inner, last), usual=usual, is_narrowed=True)

    def put(self, substance: Substance, value: float) -> Substance:
        """The substance with this composition."""
        assert not isinstance(substance, str)
        if self.name == "co2_loading":
            return substance._replace(
                loadings=substance.loadings._replace(co2_loading_mol_mol=value)
            )
        others = (share * (1 - value) for share in substance.amounts[1:])
        return substance._replace(amounts=(value, *others))


def _nodes(*rising: float) -> Floats:
    step = _NEXT_TO_END * (rising[-1] - rising[0])
    return np.unique([*rising, rising[0] + step, rising[-1] - step])


_FRACTIONS = _nodes(*np.linspace(0, 1, 21))
_TEMPERATURES = np.append(
    np.geomspace(MIN_TEMPERATURE_K, 700, 50), np.geomspace(750, MAX_TEMPERATURE_K, 20)
)
_PRESSURES = np.array([0, ATMOSPHERE_MPA, 1, 3, 10, 30, 100, 300, MAX_PRESSURE_MPA])
_LOADINGS = np.linspace(0, _MAX_LOADING, 11)
UNKNOWNS = {
    unknown.name: unknown
    for unknown in (
        Unknown("pressure", "MPa", _PRESSURES, ATMOSPHERE_MPA, 5.0, vague_share=0.5),
        Unknown("temperature", "K", _TEMPERATURES, STANDARD_TEMPERATURE_K, 10.0),
        Unknown("mass_fraction", "kg/kg", _FRACTIONS, 0.5, 0.1, ends=(0, 1)),
        Unknown("mole_fraction", "mol/mol", _FRACTIONS, 0.5, 0.1, ends=(0, 1)),
        Unknown("co2_loading", "mol/mol", _LOADINGS, 0.2, 0.15, ends=(0,)),
    )
}
_OTHER_NAMES = {
    "pressure_mpa": "pressure",
    "temperature_k": "temperature",
    "co2_loading_mol_mol": "co2_loading",
}


def unknown_named(find: object) -> Unknown:
    name = str(find).lower().replace("-", "_")
    if (unknown := UNKNOWNS.get(_OTHER_NAMES.get(name, name))) is None:
        sentence = Sentence(
            "{fault}: set {find:option} to one of {choices}.",
            fault="Say what to find" if find is None else f"Cannot find {quoted(find)}",
            choices=", ".join(UNKNOWNS).replace("_", "-"),
        )
        raise ArgumentError(sentence, argument="find")
    return unknown


def known_part(
    unknown: Unknown, smiles: str | Sequence[str], composition: Mapping[str, Any]
) -> Substance:
    """The substance, with none of the component or the CO2 whose amount is to be found.

    `composition` has the keywords of `substance_of`.
    """
    given = {name: value for name, value in composition.items() if value is not None}
    if unknown.name == "co2_loading":
        if "co2_loading_mol_mol" in given:
            raise given_too(unknown, "co2_loading_mol_mol")
        given["co2_loading_mol_mol"] = 0.0
    elif unknown.name.endswith("fraction"):
        given[f"{unknown.name}s"] = [0.0, *_other_shares(unknown, smiles, given)]
    return substance_of(smiles, **given)


def _other_shares(
    unknown: Unknown, smiles: str | Sequence[str], given: Mapping[str, Any]
) -> list[float]:
    others, scale = len(components_of(smiles)) - 1, f"{unknown.name}s"
    if not others:
        raise MixtureError(f"To find a {unknown.words}, give two components or more.")
    if others == 1:
        if stated := [name for name in SCALES if name in given]:
            raise given_too(unknown, stated[0])
        return [1.0]
    shares = numbers_of(given.get(scale, ()), scale)
    if len(shares) != others or abs(sum(shares) - 1) > SUM_TOLERANCE:
        raise MixtureError(
            f"Give the {SCALES[scale]} of the {others} other components among themselves, "
            "adding up to 1. They keep those proportions."
        )
    return shares


def given_too(unknown: Unknown, argument: str) -> ArgumentError:
    template = "The {what} is to be found, so do not give it: leave out {given:option}."
    return ArgumentError(Sentence(template, what=unknown.words, given=argument), argument=argument)
