"""Which properties a user asked for, by name or through a column."""

import re

from gcpredict.engine.options import Properties
from gcpredict.engine.properties.fields import fields_of
from gcpredict.errors import TableError, quoted
from gcpredict.model.properties import LAWS
from gcpredict.presentation.output_units import Names, listed
from gcpredict.presentation.selection import column_named

ALL = "all"


def properties_named(names: Names | bool) -> Properties:
    """From 'all', 'viscosity,surface-tension' or a list. A field's name serves too."""
    if isinstance(names, bool):
        return tuple(LAWS) * names
    known = {spelling: name for name, law in LAWS.items() for spelling in (name, law.field.lower())}
    chosen: set[str] = set()
    for text in listed(names, "properties"):
        spelling = re.sub(r"[-\s]+", "_", text.lower()).replace("vapor", "vapour")
        if spelling != ALL and spelling not in known:
            raise TableError(
                f"There is no property {quoted(text)}: ask for {', '.join(LAWS)} or {ALL}.",
                "invalid_option",
            )
        chosen.update(LAWS if spelling == ALL else [known[spelling]])
    return tuple(name for name in LAWS if name in chosen)


def properties_for(asked: Names | bool, *columns: Names) -> Properties:
    """Those asked for, and those without which one of these columns would be empty."""
    names = [name for each in columns for name in listed(each, "columns")]
    needed = [law for law in LAWS if any(column_named(name, fields_of((law,))) for name in names)]
    return properties_named([*properties_named(asked), *needed])
