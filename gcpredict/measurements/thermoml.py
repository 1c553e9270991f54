"""Densities of pure liquids from ThermoML, the IUPAC format of the NIST ThermoML Archive.

Points that are something else (mixtures, other phases, predictions) are counted in the notes.
"""

import math
import re
from collections.abc import Iterator
from itertools import count
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException, ElementTree

from gcpredict.errors import GCPredictError, StateError, StructureError, TableError, quoted
from gcpredict.measurements.options import ImportOptions
from gcpredict.measurements.points import (
    MIXTURE,
    NOT_MEASURED,
    OTHER_PHASE,
    UNSTATED_SOURCE,
    Collector,
    Point,
)
from gcpredict.measurements.structures import Compound, Structures
from gcpredict.units import PRESSURE, TEMPERATURE, Quantity

_NAMESPACE = "{http://www.iupac.org/namespaces/ThermoML}"
_LIQUID_PHASES = ("Liquid", "Metastable liquid")
_NOT_ONE_MOLECULE = {
    "polymer": "for polymers",
    "biomaterial": "for biomaterials",
    "ion": "for single ions",
    "multicomponentsubstance": MIXTURE,
}
_INVERTED_NAME = re.compile(r"([^,]+), (.+)-")  # 'Ethanol, 2-amino-'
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
) -> None:
    root = _parsed(stream)
    title = _text(root, "Citation/sTitle")[:200]
    source = _text(root, "Citation/sDOI") or options.source or title or UNSTATED_SOURCE
    for row, value in zip(count(1), _densities(root, collector)):
        collector.require_room()
        try:
            collector.add(_point(value, source, structures))
        except GCPredictError as error:
            collector.refuse(row, error)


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


def _densities(root: Element, collector: Collector) -> Iterator[_Value]:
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
        substance = _other_substance(block, compound)
        for values in block.iterfind("NumValues"):
            conditions = fixed | {
                variables.get(_text(each, "nVarNumber"), ""): _text(each, "nVarValue")
                for each in values.iterfind("VariableValue")
            }
            for element in values.iterfind("PropertyValue"):
                about = properties.get(_text(element, "nPropNumber"), Element("Property"))
                if other := _what_else(about, element, substance, conditions):
                    collector.pass_over(other)
                else:
                    yield _Value(compound, _text(about, ".//ePropName"), element, conditions)


def _other_substance(block: Element, compound: Element | None) -> str | None:
    """What the block is about, if not one pure compound."""
    has_solvent = block.find(".//Solvent") is not None or any(
        _text(each, "eFunction") == "Solvent" for each in block.iterfind("AuxiliarySubstance")
    )
    if len(block.findall("Component")) > 1 or has_solvent:
        return MIXTURE
    kinds = (child.tag.lower() for child in ([] if compound is None else compound))
    return next((_NOT_ONE_MOLECULE[kind] for kind in kinds if kind in _NOT_ONE_MOLECULE), None)


def _what_else(
    about: Element, value: Element, substance: str | None, conditions: dict[str, str]
) -> str | None:
    if _text(about, ".//ePropName") not in _DENSITIES:
        return "of other properties"
    if substance:
        return substance
    if about.find(".//Prediction") is not None or about.find(".//CriticalEvaluation") is not None:
        return NOT_MEASURED
    if value.find("PropLimit") is not None:
        return "given only as an upper or lower limit"
    if _text(about, "PropPhaseID/ePropPhase") not in _LIQUID_PHASES:
        return OTHER_PHASE
    if _text(about, "ePresentation") != "Direct value, X":
        return "that are not direct values, such as differences"
    if not any(name.startswith("Pressure,") for name in conditions):
        return "with no stated pressure, as at saturation"
    return None


def _point(value: _Value, source: str, structures: Structures) -> Point:
    if (compound := value.compound) is None:
        raise StructureError("The data refer to a compound that the file does not describe.")
    names = _names(compound)
    smiles, molar_mass = _identified(compound, names, structures)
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
        names[0][:300] if names else "",
        f"{number:.12g} {value.name.partition(', ')[2]}; {given_temperature}; {given_pressure}",
    )


def _names(compound: Element) -> list[str]:
    names = [_text(compound, tag) for tag in ("sCommonName", "sIUPACName", "sCASName")]
    if inverted := _INVERTED_NAME.fullmatch(names[-1][:300]):
        names.append(inverted[2] + inverted[1].lower())
    return [*filter(None, names)]


def _identified(compound: Element, names: list[str], structures: Structures) -> Compound:
    formula = _text(compound, "sFormulaMolec")
    if structure := _text(compound, "sSmiles") or _text(compound, "sStandardInChI"):
        return structures.identify(structure, names[0] if names else "", formula)
    digits = _text(compound, "RegNum/nCASRNum").replace("-", "").lstrip("0")
    cas_number = digits and f"{digits[:-3]}-{digits[-3:-1]}-{digits[-1]}"
    return structures.identify_any(cas_number, names, formula)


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
