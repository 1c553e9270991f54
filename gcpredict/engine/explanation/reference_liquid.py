"""In a set for the full range: from ν, s and r, through the reference liquid, to Am, Bm and n."""

from collections.abc import Iterator, Sequence

from gcpredict.engine.explanation.steps import Step, line
from gcpredict.engine.pure.compounds import CompoundTable
from gcpredict.model import full_range
from gcpredict.model.mlir import R
from gcpredict.units import STANDARD_TEMPERATURE_K

_SCALED = (
    "A reference liquid has a known density and bulk modulus at each reduced temperature t, at a "
    "pressure p0 just under saturation. r scales its density, and s² its bulk modulus."
)
_THROUGH = (
    "Am and Bm put the isotherm through ρ0 at p0, with the bulk modulus K0. n sets its curvature, "
    "and is no count of groups."
)


def steps(table: CompoundTable, temperature_K: float) -> Iterator[Step]:
    sums, found = full_range.Sums(*table.sums), full_range.Workings()
    isotherm = full_range.isotherm(sums, temperature_K, workings=found)
    density, modulus, share = full_range.REFERENCE
    RT, unit_volume = R * temperature_K, full_range.UNIT_VOLUME_L_MOL

    def expansion(w: str) -> str:
        return _sum((1, *density), ("", w, f"{w}²", f"{w}³"))

    log_modulus = _sum(
        (*modulus[:-1], -modulus[-1]), ("", "U", "w", "w²", "L", "L × (t − 0.55)", "ln(550 / Tc)")
    )
    lines = [
        line("Tc", "", sums.critical_K, "K", _origin(table, sums)),
        line("m", "", sums.molecules, "", "1 for a molecule, or half the ions of a salt"),
        line("t", "T / Tc", found["t"]),
        line(
            "t0",
            f"min({STANDARD_TEMPERATURE_K} / Tc, 0.7)",
            found["t0"],
            meaning="where the size is defined",
        ),
        line("w", "∛(1.01 − t) − 0.75", found["w"]),
        line("w0", "∛(1.01 − t0) − 0.75", found["w0"]),
        line("D", expansion("w"), found["D"], "", "its relative density"),
        line("D0", expansion("w0"), found["D0"]),
        line("U", "ln(1 + w / 0.75)", found["U"]),
        line("L", "ln(ν × D0 / (4 × m))", found["L"]),
        line("ρ0", f"r × D / ({unit_volume} × ν × D0)", found["density"], "mol/L"),
        line("p0", "0.14 × ρ0 × RT × exp(9 − 9 / t)", RT * found["pressure"], "MPa"),
        line("K0", f"s² × exp({log_modulus})", RT * found["modulus"], "MPa"),
    ]
    yield Step("The reference liquid", _SCALED, lines=lines)

    log_share = _sum(share, ("", "U", "U²", "L"))
    lines = [
        line("c", "", sums.curvature / sums.size, "", "an anchor's own curvature, or else 0"),
        line("f", f"exp({log_share} + c × (1 − t))", found["f"]),
        line("g0", "(p0 + f × K0) / RT", isotherm.n * found["density"], "mol/L"),
        line("n", "g0 / ρ0", isotherm.n),
        line("Am", "−(2 × g0 + (K0 − 5 × p0) / (2 × RT)) / g0³", isotherm.Am, "L²/mol²"),
        line("Bm", "(g0 + (K0 − 3 × p0) / (2 × RT)) / g0⁵", isotherm.Bm, "L⁴/mol⁴"),
    ]
    yield Step("Am, Bm and n", _THROUGH, lines=lines)


def _origin(table: CompoundTable, sums: full_range.Sums) -> str:
    traits = table.traits
    if traits.is_salt:
        return "the critical temperature that is taken for a salt"
    if sums.critical_K != traits.critical_K:
        return "the critical temperature that the fit took"
    return f"the critical temperature, {'measured' if traits.critical_is_measured else 'estimated'}"


def _sum(coefficients: Sequence[float], factors: Sequence[str]) -> str:
    terms = (f"{c:g} × {f}" if f else f"{c:g}" for c, f in zip(coefficients, factors, strict=True))
    return " + ".join(terms).replace("+ -", "− ").replace("-", "−")
