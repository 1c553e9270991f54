"""Densities of pure liquids from ThermoML, the IUPAC format of the NIST ThermoML Archive.

Points that are something else (mixtures, other phases, other properties) are counted in the notes.
"""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import count
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException, ElementTree

from gcpredict.errors import GCPredictError, StateError, StructureError, TableError, quoted
from gcpredict.measurements.options import ImportOptions
from gcpredict.measurements.points import UNSTATED_SOURCE, Collector, Point
from gcpredict.measurements.structures import Structures
from gcpredict.units import PRESSURE, TEMPERATURE, Quantity

_NAMESPACE = "{http://www.iupac.org/namespaces/ThermoML}"
_LIQUID_PHASES = ("Liquid", "Metastable liquid")
_COVERAGE = 2  # from a standard uncertainty to the half-width of a 95 % interval


class _Measure(NamedTuple):
    """The density is value ** power, times the molar mass if it is molar."""

    power: int
    is_molar: bool


_DENSITIES = {
    "Mass density, kg/m3": _Measure(1, False),
    "Specific volume, m3/kg": _Measure(-1, False),
    "Amount density, mol/m3": _Measure(1, True),
    "Molar volume, m3/mol": _Measure(-1, True),
}


class _Value(NamedTuple):
    """One density, with the text of each condition by its name, such as 'Pressure, kPa'."""

    compound: Element | None
    name: str
    element: Element
    conditions: dict[str, str]


def read_thermoml(
    stream: IO[bytes], options: ImportOptions, structures: Structures, collector: Collector
) -> list[str]:
    """Gives the notes on how it was read."""
    root = _parsed(stream)
    title = _text(root, "Citation/sTitle")[:200]
    source = _text(root, "Citation/sDOI") or options.source or title or UNSTATED_SOURCE
    passed_over: Counter[str] = Counter()
    for row, value in zip(count(1), _densities(root, passed_over)):
        collector.require_room()
        try:
            collector.add(_point(value, source, structures))
        except GCPredictError as error:
            collector.refuse(row, error)
    return [f"Passed over {number:,} values {what}." for what, number in passed_over.items()]


def _parsed(stream: IO[bytes]) -> Element:
    try:
        root: Element | None = ElementTree.parse(stream, forbid_dtd=True).getroot()
    except DefusedXmlException:
        raise TableError("The XML has a DOCTYPE or entities, which ThermoML never has.") from None
    except (LookupError, ValueError) as error:
        raise TableError(
            f"The XML's encoding cannot be read ({error}): save it as UTF-8."
        ) from None
    except ElementTree.ParseError as error:
        raise TableError(f"The XML cannot be read: {error}.") from None
    if root is None or root.tag.removeprefix(_NAMESPACE) != "DataReport":
        raise TableError("The XML is not ThermoML, whose root is a DataReport.")
    for element in root.iter():
        element.tag = element.tag.removeprefix(_NAMESPACE)
    return root


def _densities(root: Element, passed_over: Counter[str]) -> Iterator[_Value]:
    compounds = {key: each for each in root.iterfind("Compound") for key in _identifiers(each)}
    for block in root.iterfind("PureOrMixtureData"):
        components = block.findall("Component")
        keys = _identifiers(components[0]) if components else []
        compound = next((compounds[key] for key in keys if key in compounds), None)
        properties = {_text(each, "nPropNumber"): each for each in block.iterfind("Property")}
        variables = {
            _text(each, "nVarNumber"): _text(each, "VariableID/VariableType/*")
            for each in block.iterfind("Variable")
        }
        fixed = {
            _text(each, "ConstraintID/ConstraintType/*"): _text(each, "nConstraintValue")
            for each in block.iterfind("Constraint")
        }
        for values in block.iterfind("NumValues"):
            conditions = fixed | {
                variables.get(_text(each, "nVarNumber"), ""): _text(each, "nVarValue")
                for each in values.iterfind("VariableValue")
            }
            for element in values.iterfind("PropertyValue"):
                about = properties.get(_text(element, "nPropNumber"), Element("Property"))
                if other := _what_else(about, len(components), conditions):
                    passed_over[other] += 1
                else:
                    yield _Value(compound, _text(about, ".//ePropName"), element, conditions)


def _what_else(about: Element, components: int, conditions: dict[str, str]) -> str | None:
    if _text(about, ".//ePropName") not in _DENSITIES:
        return "of other properties"
    if components > 1:
        return "for mixtures"
    if _text(about, "PropPhaseID/ePropPhase") not in _LIQUID_PHASES:
        return "for other phases than the liquid"
    if _text(about, "ePresentation") != "Direct value, X":
        return "that are not direct values, such as differences"
    if not any(name.startswith("Pressure,") for name in conditions):
        return "with no stated pressure, as at saturation"
    return None


def _point(value: _Value, source: str, structures: Structures) -> Point:
    if (compound := value.compound) is None:
        raise StructureError("The data refer to a compound that the file does not describe.")
    name = _text(compound, "sCommonName") or _text(compound, "sIUPACName")
    structure = _text(compound, "sSmiles") or _text(compound, "sStandardInChI")
    smiles, molar_mass = structures.identify(structure, name, _text(compound, "sFormulaMolec"))
    number, measure = _number(_text(value.element, "nPropValue")), _DENSITIES[value.name]
    if number < 1e-30:
        raise TableError(f"{value.name} cannot be {number:g}.", "invalid_density")
    density = number**measure.power * (molar_mass / 1000 if measure.is_molar else 1)
    temperature, given_temperature = _condition(value, TEMPERATURE)
    pressure, given_pressure = _condition(value, PRESSURE)
    return Point(
        smiles,
        temperature,
        pressure,
        float(f"{density:.12g}"),
        source,
        float(f"{_half_width(value.element) / number * density:.6g}"),
        name[:300],
        f"{number:.12g} {value.name.partition(', ')[2]}; {given_temperature}; {given_pressure}",
    )


def _condition(value: _Value, quantity: Quantity) -> tuple[float, str]:
    """In K or MPa, and as it was given."""
    for name, text in value.conditions.items():
        kind, _, spelling = name.partition(", ")
        if kind.lower() == quantity.name and (unit := quantity.unit(spelling)):
            return unit.to_base(_number(text)), f"{_number(text):.12g} {spelling}"
    raise StateError(f"The {quantity.name} is missing, or in an unknown unit.")


def _half_width(element: Element) -> float:
    """The first of the combined or plain uncertainties. An expanded one is taken as 95 %."""
    for path, factor in (
        ("CombinedUncertainty/nCombExpandUncertValue", 1),
        ("CombinedUncertainty/nCombStdUncertValue", _COVERAGE),
        ("PropUncertainty/nExpandUncertValue", 1),
        ("PropUncertainty/nStdUncertValue", _COVERAGE),
    ):
        if text := _text(element, path):
            return factor * _number(text)
    return math.nan


def _identifiers(element: Element) -> list[tuple[str, str]]:
    paths = ("nCompIndex", "RegNum/nOrgNum", "RegNum/nCASRNum")
    return [(path, text) for path in paths if (text := _text(element, path))]


def _text(element: Element, path: str) -> str:
    return " ".join((element.findtext(path) or "").split())


def _number(text: str) -> float:
    try:
        if math.isfinite(number := float(text)):
            return number
    except ValueError:
        pass
    raise TableError(f"{quoted(text)} is not a number.", "invalid_number")
