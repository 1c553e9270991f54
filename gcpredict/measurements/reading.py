"""Reads a file of measured densities, whichever kind it is."""

from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import IO

from gcpredict.errors import TableError
from gcpredict.measurements.critical_points import measured_critical_K
from gcpredict.measurements.from_table import read_table
from gcpredict.measurements.options import ImportOptions
from gcpredict.measurements.points import Collector, Densities
from gcpredict.measurements.structures import Structures
from gcpredict.measurements.thermoml import read_thermoml
from gcpredict.measurements.thermoml_saturation import SetLoader
from gcpredict.sentences import Sentence
from gcpredict.tables.formats.source import is_drawing, is_xml, open_source, seekable, start_of
from gcpredict.tables.reading import open_table


def read_densities(
    source: Path | IO[bytes],
    options: ImportOptions | None = None,
    *,
    name: str | None = None,
    checked: bool = True,
    mixtures: bool = False,
    properties: bool = False,
    load_set: SetLoader | None = None,
) -> Densities:
    """The densities of pure liquids, and of `mixtures`, in a table or a ThermoML file.

    With `properties`, it also takes the values of those that `options` asks for.
    A row that cannot be used is in `problems`; a fault of the whole file raises `TableError`.
    Without `checked`, rows with an unusable structure or an impossible value stay in `points`,
    for a fit to curate and a validation to count. `load_set` gives the parameter set that knows
    which points are above the critical temperature, and the pressure of ThermoML's at saturation.
    """
    options = options or ImportOptions()
    name = name or (source.name if isinstance(source, Path) else "")
    structures = Structures(options.structures, checked)
    critical_K = cache(partial(measured_critical_K, cache(load_set))) if load_set else None
    collector = Collector(
        options.max_rows, checked, mixtures, properties, critical_K, options.wording
    )
    with seekable(source) as file:
        # Opened as text just to unpack it: the table reader itself refuses XML.
        with open_source(file, name, replace(options, input_format="txt")) as opened:
            if is_xml(start := start_of(opened.stream)) and not is_drawing(start):
                if options.smiles:
                    raise TableError(
                        Sentence(
                            "ThermoML names its own compounds: leave out {smiles:option}, or "
                            "give NAME=SMILES in {compound:option}."
                        ),
                        "invalid_option",
                    )
                if options.solvent or options.composition_column or options.composition_unit:
                    raise TableError(
                        "ThermoML gives its own compositions: leave out the solvent and the "
                        "composition's column and unit.",
                        "invalid_option",
                    )
                remarks = read_thermoml(opened, options, structures, collector, load_set)
                return collector.densities([*remarks, *structures.notes()])
        file.seek(0)
        with open_table(file, options, name=name) as table:
            notes, unread = read_table(table, options, structures, collector)
    return collector.densities([*notes, *structures.notes()], unread)
