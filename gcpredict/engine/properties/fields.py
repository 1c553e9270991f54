"""The result fields that each property adds when it is asked for."""

from gcpredict.engine.options import Properties
from gcpredict.model.properties import LAWS

_ADDED = {
    name: (*[law.field] * (not law.is_in_every_answer), *law.bound_fields, law.basis_field)
    for name, law in LAWS.items()
}
PROPERTY_FIELDS = tuple(field for fields in _ADDED.values() for field in fields)
BASIS_FIELDS = tuple(law.basis_field for law in LAWS.values())


def fields_of(properties: Properties) -> tuple[str, ...]:
    return tuple(field for name in properties for field in _ADDED[name])
