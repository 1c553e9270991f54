"""A prediction as a small HTML card, which is how a notebook shows it."""

from collections.abc import Iterator, Mapping
from html import escape
from typing import Any

from gcpredict.errors import GCPredictError
from gcpredict.presentation.titles import title_of
from gcpredict.structures.drawing import draw_groups

_MAX_PICTURES = 4
# A notebook may be light or dark, and may drop style sheets, so the card brings its own colours.
_CARD = (
    "display:inline-flex;flex-wrap:wrap;gap:16px;align-items:center;max-width:640px;padding:12px;"
    "border:1px solid #ccd;border-radius:8px;background:#fff;color:#222;font:13px/1.5 sans-serif"
)
_PICTURE = '<svg role="img" style="max-width:220px;max-height:140px"'
_FURTHER = (
    ("viscosity_mPa_s", "Viscosity", "mPa s"),
    ("surface_tension_mN_m", "Surface tension", "mN/m"),
    ("co2_loading_mol_mol", "CO₂ loading", "mol/mol"),
)


def card_of(answer: Mapping[str, Any]) -> str:
    """From the fields of a `Prediction`."""
    components = answer["canonical_smiles"].split(" + ")
    pictures = "".join(map(_picture, components[:_MAX_PICTURES]))
    lines = "".join(f'<div style="{style}">{escape(text)}</div>' for style, text in _lines(answer))
    return f'<div style="{_CARD}">{pictures}<div style="flex:1;min-width:240px">{lines}</div></div>'


def _picture(smiles: str) -> str:
    try:
        return draw_groups(smiles, ()).replace("<svg", _PICTURE, 1)
    except GCPredictError:  # a metal, or an RDKit that cannot draw
        return ""


def _lines(answer: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    if answer["name"]:
        yield "font-size:15px;font-weight:600", answer["name"]
    yield "font-family:monospace;overflow-wrap:anywhere", answer["canonical_smiles"]
    density, uncertainty = answer["density_kg_m3"], answer["uncertainty_kg_m3"]
    yield "font-size:18px;font-weight:600", f"{density:.1f} ± {uncertainty:.1f} kg/m³ (95 %)"
    kelvins = answer["temperature_K"]
    yield "", f"{kelvins:g} K ({kelvins - 273.15:.4g} °C), {answer['pressure_MPa']:g} MPa"
    if fractions := answer["mole_fractions"]:
        yield "", "Mole fractions " + ", ".join(f"{fraction:.4g}" for fraction in fractions)
    for name, label, unit in _FURTHER:
        if answer.get(name) is not None:
            yield "", f"{label} {answer[name]:.3g} {unit}"
    if answer["flags"]:
        yield "color:#8a4b00;font-weight:600", " · ".join(map(title_of, answer["flags"]))
        yield "color:#8a4b00", answer["message"]
    elif answer["message"]:
        yield "", answer["message"]
    yield "color:#666", f"{answer['status']}, {answer['basis']}, {answer['parameter_set']}"
