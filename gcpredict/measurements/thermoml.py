"""Densities of liquids from ThermoML, the IUPAC format of the NIST ThermoML Archive.

Points that are something else (other phases, predictions) are counted in the notes.
"""

import math
import re
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple
from xml.etree.ElementTree import Element

from gcpredict.errors import (
    GCPredictError,
    MixtureError,
    StateError,
    StructureError,
    TableError,
    quoted,
)
from gcpredict.measurements.options import ImportOptions
from gcpredict.measurements.points import (
    MIXTURE,
    NOT_MEASURED,
    OTHER_PHASE,
    PROPERTY_OF_MIXTURE,
    UNSTATED_SOURCE,
    Collector,
    Point,
)
from gcpredict.measurements.samples import MAX_COMPONENTS, SEPARATOR, Molarities, Sample
from gcpredict.measurements.structures import Compound, Structures
from gcpredict.measurements.thermoml_compositions import Statement, composition_of
from gcpredict.measurements.thermoml_limits import Limits
from gcpredict.measurements.thermoml_saturation import (
    VAPOUR_PRESSURE_SET,
    SetLoader,
    vapour_pressures_MPa,
)
from gcpredict.model.properties import LAWS
from gcpredict.model.properties.law import Law
from gcpredict.tables.formats.source import Source
from gcpredict.tables.formats.xml_tree import read_tree
from gcpredict.units import ATMOSPHERE_MPA, PRESSURE, SATURATION, TEMPERATURE, Quantity

_NAMESPACE = "{http://www.iupac.org/namespaces/ThermoML}"
_LIQUID_PHASES = ("Liquid", "Metastable liquid", "Solution")
_GAS, _AIR = "Gas", "Air at 1 atmosphere"
_NO_VAPOUR_PRESSURE = "at saturation, where the vapour pressure cannot be predicted well enough"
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
    """One value, with the text of each condition by its name, such as 'Pressure, kPa'."""

    compounds: list[Element | None]
    name: str
    element: Element
    conditions: dict[str, str]
    amounts: list[tuple["_Amount", str]]
    law: Law | None  # for one of the other properties that were asked for
    gases: frozenset[str]  # the phases above the liquid


class _Amount(NamedTuple):
    """What a variable or constraint says of the composition. A place is None if it is unknown."""

    name: str
    component: int | None
    solvent: tuple[int | None, ...]
    phase: str


def read_thermoml(
    file: Source,
    options: ImportOptions,
    structures: Structures,
    collector: Collector,
    load_set: SetLoader | None,
) -> list[str]:
    """Gives its notes. Without `load_set`, values at saturation are passed over."""
    root = _parsed(file, options)
    title = _text(root, "Citation/sTitle")[:200]
    source = _text(root, "Citation/sDOI") or options.source or title or UNSTATED_SOURCE
    laws = [LAWS[name] for name in options.properties * collector.takes_properties]
    wanted = {law.thermoml_name: law for law in laws}
    saturated: list[tuple[int | None, Point, Sample]] = []
    for row, value in zip(count(1), _values(root, collector, wanted)):
        collector.require_room()
        # An article's mixtures often hold what we cannot, and must not stop its pure liquids.
        blamed = None if value.compounds[1:] else row
        try:
            point, sample = _point(value, source, structures)
            if point.pressure_MPa != SATURATION:
                collector.add(blamed, [point], sample)
            elif load_set and isinstance(sample, Sample):
                saturated.append((blamed, point.of(sample), sample))
            else:
                collector.pass_over("at saturation, with no stated pressure")
        except GCPredictError as error:
            collector.refuse(blamed, error)
    return _add_saturated(saturated, collector, load_set) if saturated and load_set else []


def _add_saturated(
    saturated: list[tuple[int | None, Point, Sample]], collector: Collector, load_set: SetLoader
) -> list[str]:
    pressures = vapour_pressures_MPa([point for _, point, _ in saturated], load_set)
    for (blamed, point, sample), pressure in zip(saturated, pressures, strict=True):
        collector.require_room()
        try:
            if math.isnan(pressure):
                collector.pass_over(_NO_VAPOUR_PRESSURE)
            else:
                collector.add(blamed, [point._replace(pressure_MPa=pressure)], sample)
        except GCPredictError as error:
            collector.refuse(blamed, error)
    note = (
        "Values with a gas phase and no pressure are at saturation: their pressure is the vapour "
        f"pressure that {VAPOUR_PRESSURE_SET} predicts."
    )
    return [] if all(map(math.isnan, pressures)) else [note]


def _parsed(file: Source, options: ImportOptions) -> Element:
    root = read_tree(file, options, Limits().check)
    if root.tag.removeprefix(_NAMESPACE) != "DataReport":
        raise TableError("The XML is not ThermoML, whose root is a DataReport.")
    for element in root.iter():
        element.tag = element.tag.removeprefix(_NAMESPACE)
    return root


def _values(root: Element, collector: Collector, wanted: dict[str, Law]) -> Iterator[_Value]:
    compounds = {key: each for each in root.iterfind("Compound") for key in _identifiers(each)}
    for block in root.iterfind("PureOrMixtureData"):
        components = [
            next((compounds[key] for key in _identifiers(each) if key in compounds), None)
            for each in block.iterfind("Component")
        ] or [None]
        properties = {_text(each, "nPropNumber"): each for each in block.iterfind("Property")}
        variables = {
            _text(each, "nVarNumber"): _text(each, "VariableID/VariableType/*")
            for each in block.iterfind("Variable")
        }
        fixed = {
            _text(each, "ConstraintID/ConstraintType/*"): _text(each, "nConstraintValue")
            for each in block.iterfind("Constraint")
        }
        present = frozenset(_text(each, ".") for each in block.iterfind("PhaseID/ePhase"))
        present &= {_GAS, _AIR}
        substance = _other_substance(block, components, collector.takes_mixtures)
        varied, held = ({}, []) if substance else _amounts(block, components)
        for values in block.iterfind("NumValues"):
            conditions = fixed | {
                variables.get(_text(each, "nVarNumber"), ""): _text(each, "nVarValue")
                for each in values.iterfind("VariableValue")
            }
            amounts = held + [
                (varied[number], _text(each, "nVarValue"))
                for each in values.iterfind("VariableValue")
                if (number := _text(each, "nVarNumber")) in varied
            ]
            for element in values.iterfind("PropertyValue"):
                about = properties.get(_text(element, "nPropNumber"), Element("Property"))
                name = _text(about, ".//ePropName")
                gases = present.union({_GAS, _AIR}.intersection(_phases(about)))
                law = wanted.get(name)
                value = _Value(components, name, element, conditions, amounts, law, gases)
                if other := _what_else(about, value, substance):
                    collector.pass_over(other)
                else:
                    yield value


def _amounts(
    block: Element, components: list[Element | None]
) -> tuple[dict[str, _Amount], list[tuple[_Amount, str]]]:
    """The variables of the composition by their numbers, and its constraints with their values."""
    places = {
        key: place
        for place, compound in enumerate(components)
        if compound is not None
        for key in _identifiers(compound)
    }

    # The archive names the solvent once, with the property.
    named = block.find("Property/Solvent")
    of_property = [] if named is None else list(named)

    def read(element: Element, kind: str, phase: str) -> _Amount | None:
        name = _text(element, f"{kind}ID/{kind}Type/eComponentComposition") or _text(
            element, f"{kind}ID/{kind}Type/eSolventComposition"
        )
        if not name or (about := element.find(f"{kind}ID")) is None:
            return None
        own = next((places[key] for key in _identifiers(about) if key in places), None)
        solvent = [
            places.get(("nCompIndex", _text(each, ".")))
            if each.tag == "nCompIndex"
            else next((places[k] for k in _registered(each) if k in places), None)
            for each in element.findall("Solvent/*") or of_property
            if each.tag in ("nCompIndex", "RegNum")
        ]
        return _Amount(name, own, tuple(solvent), _text(element, phase))

    varied = {
        _text(each, "nVarNumber"): amount
        for each in block.iterfind("Variable")
        if (amount := read(each, "Variable", "VarPhaseID/eVarPhase"))
    }
    held = [
        (amount, _text(each, "nConstraintValue"))
        for each in block.iterfind("Constraint")
        if (amount := read(each, "Constraint", "ConstraintPhaseID/eConstraintPhase"))
    ]
    return varied, held


def _other_substance(
    block: Element, components: list[Element | None], takes_mixtures: bool
) -> str | None:
    """What the block is about, if not compounds that we can take."""
    has_other_solvent = any(
        _text(each, "eFunction") == "Solvent" for each in block.iterfind("AuxiliarySubstance")
    ) or (len(components) == 1 and block.find(".//Solvent") is not None)
    if has_other_solvent or len(components) > (MAX_COMPONENTS if takes_mixtures else 1):
        return MIXTURE
    kinds = (child.tag.lower() for each in components if each is not None for child in each)
    return next((_NOT_ONE_MOLECULE[kind] for kind in kinds if kind in _NOT_ONE_MOLECULE), None)


def _what_else(about: Element, value: _Value, substance: str | None) -> str | None:
    is_mixture = len(value.compounds) > 1
    if value.name not in _DENSITIES and not value.law:
        return "of other properties"
    if value.law and is_mixture:
        return PROPERTY_OF_MIXTURE
    if substance:
        return substance
    if is_mixture and about.find("Property-MethodID/RegNum") is not None:
        return "of one component of a mixture"
    if about.find(".//Prediction") is not None or about.find(".//CriticalEvaluation") is not None:
        return NOT_MEASURED
    if value.element.find("PropLimit") is not None:
        return "given only as an upper or lower limit"
    # A vapour pressure or a surface tension names the gas as well.
    phase = next((each for each in _phases(about) if not (value.law and each in value.gases)), "")
    if phase not in _LIQUID_PHASES or (phase == "Solution" and not is_mixture):
        return OTHER_PHASE
    if _text(about, "ePresentation") != "Direct value, X":
        return "that are not direct values, such as differences"
    if not (value.law or value.gases or _has_pressure(value)):
        return "with no stated pressure"
    return None


def _phases(about: Element) -> list[str]:
    return [_text(each, ".") for each in about.iterfind("PropPhaseID/ePropPhase")]


def _pressure(value: _Value) -> tuple[float, str]:
    """In MPa, and as it was given. Only another property than the density may give none."""
    if _has_pressure(value):
        return _condition(value, PRESSURE)
    if _AIR in value.gases:
        return ATMOSPHERE_MPA, "air at 1 atm"
    is_vapour_pressure = value.law and value.law.starts_at_boiling_point
    if _GAS in value.gases and not is_vapour_pressure:
        return SATURATION, "at saturation"
    return ATMOSPHERE_MPA, ""


def _has_pressure(value: _Value) -> bool:
    return any(name.startswith("Pressure,") for name in value.conditions)


def _point(value: _Value, source: str, structures: Structures) -> tuple[Point, Sample | Molarities]:
    elements = [compound for compound in value.compounds if compound is not None]
    if len(elements) < len(value.compounds):
        raise StructureError("The data refer to a compound that the file does not describe.")
    names = [*map(_names, elements)]
    compounds = [_identified(*pair, structures) for pair in zip(elements, names, strict=True)]
    sample: Sample | Molarities = Sample(*compounds[0])
    statements = [_statement(*pair) for pair in value.amounts] if compounds[1:] else []
    if compounds[1:]:
        sample = composition_of(compounds, statements)
    number, unit = _number(_text(value.element, "nPropValue")), value.name.partition(", ")[2]
    density, uncertainty = (math.nan, math.nan) if value.law else _density(value, number, sample)
    temperature, given_temperature = _condition(value, TEMPERATURE)
    pressure, given_pressure = _pressure(value)
    given = [
        f"{number:.12g} {unit}",
        given_temperature,
        given_pressure,
        *(f"{s.name} of {compounds[s.component].smiles}: {s.value:.12g}" for s in statements),
    ]
    point = Point(
        "",
        temperature,
        pressure,
        density,
        source,
        uncertainty,
        SEPARATOR.join(own[0] for own in names if own)[:300],
        "; ".join(filter(None, given)),
    )
    if law := value.law:
        point = point.with_value(law, float(f"{number * (law.scale_of(unit) or math.nan):.12g}"))
    return point, sample


def _density(value: _Value, number: float, sample: Sample | Molarities) -> tuple[float, float]:
    """In kg/m³, with its uncertainty."""
    if number < 1e-30:
        raise TableError(f"{value.name} cannot be {number:g}.", "invalid_density")
    measure = _DENSITIES[value.name]
    molar_mass = sample.molar_mass_g_mol if isinstance(sample, Sample) else math.nan
    density = number**measure.power * (molar_mass / 1000 if measure.is_molar else 1)
    return float(f"{density:.12g}"), float(f"{_half_width(value.element) / number * density:.6g}")


def _statement(amount: _Amount, text: str) -> Statement:
    solvent = tuple(place for place in amount.solvent if place is not None)
    if amount.component is None or len(solvent) < len(amount.solvent):
        raise MixtureError("An amount refers to a compound that is not a component.")
    if amount.phase not in ("", *_LIQUID_PHASES):
        raise MixtureError(f"The composition is that of the phase {quoted(amount.phase)}.")
    return Statement(amount.name, amount.component, solvent, _number(text))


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
    own = [("nCompIndex", text)] if (text := _text(element, "nCompIndex")) else []
    return own + [key for number in element.iterfind("RegNum") for key in _registered(number)]


def _registered(number: Element) -> list[tuple[str, str]]:
    return [(tag, text) for tag in ("nOrgNum", "nCASRNum") if (text := _text(number, tag))]


def _text(element: Element, path: str) -> str:
    return " ".join((element.findtext(path) or "").split())


def _number(text: str) -> float:
    try:
        if math.isfinite(number := float(text)):
            return number
    except ValueError:
        pass
    raise TableError(f"{quoted(text)} is not a number.", "invalid_number")
