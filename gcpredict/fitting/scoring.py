"""The accuracy measure: errors by point, then by compound, then by family."""

from functools import lru_cache

import numpy as np
import pandas as pd
from rdkit import Chem, rdBase

from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.fitting.data import identified
from gcpredict.fitting.pure.sources import HANDBOOK_SOURCES
from gcpredict.sets.parameter_set import ParameterSet

MIN_TEMPERATURE_K, MAX_TEMPERATURE_K, MAX_PRESSURE_MPA = 230.0, 480.0, 200.0
_HIGH_PRESSURE_MPA = 10.0

_AMINE = "NX3;+0;!$(N[!#6]);!$(NC=[O,S,N]);!$(NC#N)"
_AMINE_KINDS = {
    "amines": f"[{_AMINE}]",
    "amines: primary": f"[{_AMINE};H2]",
    "amines: NH2 on a tertiary carbon": f"[{_AMINE};H2][CX4;H0]",
    "amines: secondary": f"[{_AMINE};H1]",
    "amines: tertiary": f"[{_AMINE};H0]",
    "amines: cyclic": f"[{_AMINE};R]",
    "amines: aromatic": f"[{_AMINE}]c",
    "amines: polyamines": f"[{_AMINE}].[{_AMINE}]",
    "amines: alkanolamines": f"[{_AMINE}].[OH][CX4]",
}
_PATTERNS = {name: Chem.MolFromSmarts(smarts) for name, smarts in _AMINE_KINDS.items()}
_CARBON = Chem.MolFromSmarts("[#6]")
_HANDBOOK_FAMILIES = {
    "crc": "CRC liquids",
    "catalogue": "catalogue",
    "dippr105": "saturated liquids (DIPPR 105)",
    "reference_eos": "reference equations of state",
}
PREDICTED = (
    "density_kg_m3", "uncertainty_kg_m3", "status", "flags", "basis",
    "isothermal_compressibility_per_MPa", "thermal_expansion_per_K",
)  # fmt: skip


def within_measure(table: pd.DataFrame) -> pd.DataFrame:
    is_inside = table["temperature_K"].between(MIN_TEMPERATURE_K, MAX_TEMPERATURE_K)
    return table[is_inside & (table["pressure_MPa"] <= MAX_PRESSURE_MPA)]


def predicted(
    parameter_set: ParameterSet, densities: pd.DataFrame, structure_only: bool
) -> pd.DataFrame:
    """The measurements, uncleaned, with `predicted_…` columns and the relative `error`."""
    results = predict_batch(
        list(densities["smiles"]),
        densities["temperature_K"].to_numpy(float),
        densities["pressure_MPa"].to_numpy(float),
        Options(parameter_set, structure_only=structure_only),
    )
    table = identified(densities).assign(
        **{f"predicted_{name}": results.columns[name] for name in PREDICTED}
    )
    return table.assign(
        compound=table["key"].where(table["key"] != "", table["smiles"]),
        error=table["predicted_density_kg_m3"] / table["density_kg_m3"] - 1,
        half_width=table["predicted_uncertainty_kg_m3"] / table["density_kg_m3"],
    )


def families(points: pd.DataFrame) -> dict[str, "pd.Series[bool]"]:
    """Which rows each family holds. Up to the inorganics, they are of measured sources."""
    kinds = points["smiles"].map(kinds_of)

    def of_kind(kind: str) -> "pd.Series[bool]":
        return kinds.map(lambda found: kind in found).astype(bool)

    is_measured = ~points["source"].isin(HANDBOOK_SOURCES)
    has_carbon = ~of_kind("inorganic")
    organics = is_measured & of_kind("organic")
    return {
        "organics": organics,
        "organics above 10 MPa": organics & (points["pressure_MPa"] > _HIGH_PRESSURE_MPA),
        **{name: organics & of_kind(name) for name in _AMINE_KINDS},
        "ionic liquids": is_measured & of_kind("salt"),
        "water and other inorganics": is_measured & ~has_carbon,
        **{n: has_carbon & (points["source"] == s) for s, n in _HANDBOOK_FAMILIES.items()},
        **{f"catalogue {n}": (points["source"] == "catalogue") & of_kind(n) for n in _AMINE_KINDS},
    }


def by_compound(points: pd.DataFrame, compound: str = "compound") -> pd.DataFrame:
    """Mean absolute `error` and mean `half_width` over answered points; NaN if there are none."""
    columns = points[["error", "half_width"]].abs()
    return columns.groupby(points[compound]).mean()


def summary(points: pd.DataFrame, compound: str = "compound") -> dict[str, float]:
    """The accuracy measure of one family, with errors and shares in per cent."""
    compounds = by_compound(points, compound)
    answered = compounds.dropna()
    errors = 100 * answered["error"]
    return {
        "compounds": len(compounds),
        "answered": 100 * len(answered) / len(compounds),
        "points_answered": 100 * float(points["error"].notna().mean()),
        "median": float(errors.median()),
        "mean": float(errors.mean()),
        "p90": float(errors.quantile(0.9)),
        "in_interval": 100 * float((answered["error"] <= answered["half_width"]).mean()),
    }


def by_family(points: pd.DataFrame) -> pd.DataFrame:
    """A `summary` for each family that `predicted` rows within the measure's range fall in."""
    points = within_measure(points)
    rows = {name: summary(points[held]) for name, held in families(points).items() if held.any()}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("family")


def width_ratio(points: pd.DataFrame) -> float:
    """The mean error of the quarter of compounds with the widest intervals over the narrowest."""
    errors = by_compound(points).dropna().sort_values("half_width")["error"]
    quarter = len(errors) // 4
    return (
        float(errors.iloc[-quarter:].mean() / errors.iloc[:quarter].mean()) if quarter else np.nan
    )


def ordinary_states_ok(points: pd.DataFrame) -> tuple[float, float]:
    """The per cent of organics' states at 280-350 K that have no flag: pooled, and by compound."""
    ordinary = points[families(points)["organics"] & points["temperature_K"].between(280, 350)]
    is_ok = 100 * (ordinary["predicted_status"] == "ok")
    return float(is_ok.mean()), float(is_ok.groupby(ordinary["compound"]).mean().mean())


def slope_errors(points: pd.DataFrame, along: str, held: str) -> "pd.Series[float]":
    """By compound, the mean error in per cent of ln ρ's change between neighbouring states.

    Along pressure that is the compressibility, and along temperature the expansivity.
    """
    rows = points[points["source"] == "reference_eos"].sort_values(["compound", held, along])
    densities = rows[["density_kg_m3", "predicted_density_kg_m3"]].map(np.log)
    steps = densities.groupby([rows["compound"], rows[held]]).diff()
    errors = 100 * (steps["predicted_density_kg_m3"] / steps["density_kg_m3"] - 1).abs()
    return errors.groupby(rows["compound"]).mean().dropna()


@lru_cache(maxsize=32768)
def kinds_of(smiles: str) -> frozenset[str]:
    with rdBase.BlockLogs():
        mol = Chem.MolFromSmiles(smiles)
    if mol is None or not mol.HasSubstructMatch(_CARBON):
        return frozenset(["inorganic"])
    if "." in smiles or Chem.GetFormalCharge(mol):
        return frozenset(["salt"])
    return frozenset(["organic", *(n for n, p in _PATTERNS.items() if mol.HasSubstructMatch(p))])
