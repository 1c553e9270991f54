"""What a set must satisfy before it is published."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.engine.properties.curves import prefix_of
from gcpredict.engine.pure.catalogue import catalogue_of
from gcpredict.errors import GCPredictError, UnsupportedError, quoted
from gcpredict.model.properties import LAWS
from gcpredict.sets.parameter_set import TABLES, ParameterSet
from gcpredict.structures.identity import compound_key
from gcpredict.structures.molecule import read_molecule
from gcpredict.units import ATMOSPHERE_MPA, STANDARD_TEMPERATURE_K

# Measured at 298.15 K and 1 atm, in kg/m³: medians over the ThermoML Archive.
_COMMON_LIQUIDS = {
    "CCCCCCCC": 699, "CC(C)CC(C)(C)C": 688, "C1CCCCC1": 774, "Cc1ccccc1": 862, "CCCCO": 806,
    "CCC(C)=O": 800, "CCOC(C)=O": 894, "CCCCOCCCC": 764, "CCCCN": 733, "CCCCCl": 881,
}  # fmt: skip
_GROSS_ERROR = 0.05
_GROSS_FACTOR = 2.0  # for the other properties
_MAX_REPORTED = 10
_NOT_NEGATIVE = ("size_variance", "relative_half_width", "min_temperature_K", "max_pressure_MPa")


def problems_of(parameter_set: ParameterSet) -> list[str]:
    """A sentence for each of the first few faults; none for a sound set."""
    if bool(parameter_set.contributions) == bool(parameter_set.basic_compounds):
        return ["A set has either contributions or basic compounds."]
    try:
        catalogue_of(Options(parameter_set))
    except GCPredictError as error:
        return [str(error)]
    for check in (_impossible_values, _wrong_compounds, _wrong_densities, _wrong_properties):
        with np.errstate(all="ignore"):
            if found := list(islice(check(parameter_set), _MAX_REPORTED)):
                return found
    return []


def _impossible_values(parameter_set: ParameterSet) -> Iterator[str]:
    for table in TABLES:
        for key, row in getattr(parameter_set, table).items():
            for field in _NOT_NEGATIVE:
                if getattr(row, field, 0) < 0:
                    yield f"In {table}, {quoted(key)} has a negative {field}."
            if getattr(row, "min_temperature_K", 0) > getattr(row, "max_temperature_K", 0):
                yield f"In {table}, {quoted(key)} has its lowest temperature above its highest."


def _wrong_compounds(parameter_set: ParameterSet) -> Iterator[str]:
    seen: dict[str, str] = {}
    for smiles, anchor in parameter_set.anchors.items():
        try:
            molecule = read_molecule(smiles)
        except GCPredictError as error:
            yield f"An anchor's key is no compound. {error}"
            continue
        if anchor.size <= 0:
            yield f"The anchor {quoted(smiles)} needs a positive size."
        if molecule.formula != anchor.formula:
            yield f"The anchor {quoted(smiles)} needs the formula {molecule.formula}."
        if (first := seen.setdefault(compound_key(molecule.canonical_smiles), smiles)) != smiles:
            yield f"The anchors {quoted(first)} and {quoted(smiles)} are the same compound."


def _wrong_densities(parameter_set: ParameterSet) -> Iterator[str]:
    """Catches a slipped digit. A set may lack a liquid's groups, or admit a wide interval."""
    count = len(_COMMON_LIQUIDS)
    state = np.full(count, STANDARD_TEMPERATURE_K), np.full(count, ATMOSPHERE_MPA)
    for structure_only in (True, False):
        results = predict_batch(
            list(_COMMON_LIQUIDS), *state, Options(parameter_set, structure_only=structure_only)
        )
        densities, widths = results.columns["density_kg_m3"], results.columns["uncertainty_kg_m3"]
        for row, (smiles, measured) in enumerate(_COMMON_LIQUIDS.items()):
            if not structure_only and results.columns["basis"][row] != "anchored":
                continue
            if error := results.errors.get(row):
                if not isinstance(error, UnsupportedError):
                    yield f"{smiles}, a liquid at 25 °C, gets no answer: {error}"
            elif abs(densities[row] - measured) > max(_GROSS_ERROR * measured, 2 * widths[row]):
                origin = "groups give" if structure_only else "anchor gives"
                yield f"{smiles} measures {measured} kg/m³, but its {origin} {densities[row]:.0f}."


def _wrong_properties(parameter_set: ParameterSet) -> Iterator[str]:
    """A slipped digit in a term or in a common liquid's anchor sets the two apart."""
    prefixes = tuple(map(prefix_of, LAWS.values()))
    for key, anchor in parameter_set.property_anchors.items():
        if not key.startswith(prefixes):
            yield f"The anchor {quoted(key)} must begin with a property, as in 'viscosity: CCO'."
        if min(anchor.cold_half_width, anchor.warm_half_width, anchor.shape_doubt) <= 0:
            yield f"The anchor {quoted(key)} needs positive half-widths and a positive shape_doubt."
    count = len(_COMMON_LIQUIDS)
    state = np.full(count, STANDARD_TEMPERATURE_K), np.full(count, ATMOSPHERE_MPA)
    alone, own = (
        predict_batch(
            list(_COMMON_LIQUIDS),
            *state,
            Options(parameter_set, structure_only=structure_only, properties=tuple(LAWS)),
        ).columns
        for structure_only in (True, False)
    )
    for law in LAWS.values():
        pairs = zip(
            _COMMON_LIQUIDS, alone[law.field], own[law.field], own[law.basis_field], strict=True
        )
        for smiles, by_groups, by_anchor, basis in pairs:
            if basis == "anchored" and abs(np.log(by_groups / by_anchor)) > np.log(_GROSS_FACTOR):
                yield (
                    f"The {law.label} of {smiles} is {by_anchor:.3g} {law.unit} by its anchor, "
                    f"but {by_groups:.3g} by its groups."
                )
