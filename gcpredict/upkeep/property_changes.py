"""How two sets fare on stored measurements of the properties beside the density."""

from dataclasses import dataclass

import pandas as pd

from gcpredict.fitting.properties.scoring import predicted
from gcpredict.sets.parameter_set import ParameterSet


@dataclass(frozen=True)
class PropertyChange:
    """Mean absolute errors; null where a set gives no answer."""

    smiles: str
    property: str
    points: int
    before_percent: float | None
    after_percent: float | None


def property_changes(
    before: ParameterSet, after: ParameterSet, values: pd.DataFrame
) -> list[PropertyChange]:
    """Those that were furthest off come first."""
    if values.empty:
        return []
    errors = {
        name: 100 * (predicted(each, values, False)["predicted"] / values["value"] - 1).abs()
        for name, each in (("before", before), ("after", after))
    }
    by_compound = values.assign(**errors).groupby(["smiles", "property"])
    table = by_compound.agg(
        points=("value", "size"), before=("before", "mean"), after=("after", "mean")
    )
    table = table.sort_values("before", ascending=False, na_position="first").reset_index()
    rows = table.astype(object).where(table.notna(), None).itertuples(index=False)
    return [PropertyChange(*row) for row in rows]
