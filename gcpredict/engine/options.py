"""How a question is to be answered."""

from typing import NamedTuple

from gcpredict.sets.parameter_set import ParameterSet

Properties = tuple[str, ...]  # their names, in the order of the registry


class Options(NamedTuple):
    """What holds for every row of a batch."""

    parameter_set: ParameterSet
    structure_only: bool = False  # ignore what was fitted to this very compound
    model: str | None = None  # for the rows that are metals
    properties: Properties = ()  # which add their fields to the results
    is_anonymous: bool = False  # names and canonical SMILES, which are slow, may be left out
