"""Which properties were asked for, and the result fields that they add."""

import re

from gcpredict.errors import TableError, quoted
from gcpredict.model.properties import LAWS
from gcpredict.presentation.output_units import Names, listed
from gcpredict.presentation.selection import column_named

Properties = tuple[str, ...]  # names of laws, in the order of LAWS
ALL = "all"

# The vapour pressure itself is part of every answer, so asking for it adds only its interval.
_ADDED = {
    name: (*[law.field] * (not law.starts_at_boiling_point), *law.bound_fields, law.basis_field)
    for name, law in LAWS.items()
}
PROPERTY_FIELDS = tuple(field for fields in _ADDED.values() for field in fields)
BASIS_FIELDS = tuple(law.basis_field for law in LAWS.values())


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


def fields_of(properties: Properties) -> tuple[str, ...]:
    return tuple(field for name in properties for field in _ADDED[name])


def properties_for(asked: Names | bool, *columns: Names) -> Properties:
    """Those asked for, and those without which one of these columns would be empty."""
    names = [name for each in columns for name in listed(each, "columns")]
    needed = [
        law for law, added in _ADDED.items() if any(column_named(name, added) for name in names)
    ]
    return properties_named([*properties_named(asked), *needed])
