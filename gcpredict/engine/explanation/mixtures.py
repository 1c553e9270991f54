"""The steps of a mixture: those of its volume, or in older sets of its pooled groups."""

from collections.abc import Iterator

from gcpredict.arrays import dot
from gcpredict.engine.explanation import solving
from gcpredict.engine.explanation.steps import Column, Step, Table, line, row
from gcpredict.engine.mixtures.contents import Contents
from gcpredict.engine.mixtures.mixer import Mixer
from gcpredict.engine.mixtures.model import MixtureState
from gcpredict.engine.mixtures.pair_mixing import PairMixing
from gcpredict.engine.mixtures.stacks import stacks_of
from gcpredict.model.carbon_dioxide import MOLAR_MASS_G_MOL

_COMPONENTS = (
    "Each liquid has the mole fraction xi, and by itself the molar volume Vi at this temperature "
    "and pressure. Explain a component alone to see where its volume comes from."
)
_PAIRS = (
    "Each pair changes the volume by the fraction eij, at this composition and state. A pair that "
    "was not measured takes its constants from the measured pairs that resemble it."
)
_CO2 = "Bound CO2 adds its mass and a little volume. Amounts are for a mol of the liquids."
_DENSITY = (
    "The geometric-mean rule plays no part between components. The Am, Bm and n that are reported "
    "for a mixture are found afterwards, from its density and compressibility."
)
_POOLED = (
    "This set applies the geometric-mean rule to the groups of all components together, by mole "
    "fraction, and scales n for any interactions that it has. Explain a component alone to see "
    "its groups."
)


def steps(
    mixer: Mixer, contents: Contents, temperature_K: float, pressure_MPa: float
) -> Iterator[Step]:
    (stack,) = stacks_of(mixer, {0: contents})
    state, model = (temperature_K, pressure_MPa), stack.model
    solved = model.solve(stack.mole_fractions, stack.loads, *state)
    if isinstance(model.mixing, PairMixing):
        names = [each.text for each in stack.components[0]]
        yield from _by_pairs(model.mixing, names, solved, *state)
        return
    isotherm, mass = solved.isotherm, solved.molar_mass_g_mol
    lines = [
        line("n", "", isotherm.n),
        line("Am", "", isotherm.Am, "L²/mol²"),
        line("Bm", "", isotherm.Bm, "L⁴/mol⁴"),
    ]
    yield solving.state(*state, mass)
    yield Step("Am, Bm and n", _POOLED, lines=lines)
    yield from solving.steps(isotherm, *state, 1 / solved.mixed.volume_L_mol, mass)


def _by_pairs(
    mixing: PairMixing, names: list[str], solved: MixtureState, *state: float
) -> Iterator[Step]:
    blend, parts = solved.blend, solved.parts
    volumes = [1 / part.molar_density_mol_L for part in parts]
    rows = [
        row(name, x, part.table.traits.molar_mass_g_mol, 1000 * volume)
        for name, x, part, volume in zip(names, blend.mole_fractions, parts, volumes, strict=True)
    ]
    columns = [Column("xi"), Column("Mi", "g/mol"), Column("Vi", "cm³/mol")]
    lines = [
        line("M", "Σ(xi × Mi)", blend.molar_mass_g_mol, "g/mol"),
        line("V0", "Σ(xi × Vi)", 1000 * dot(blend.mole_fractions, volumes), "cm³/mol"),
    ]
    yield Step("The components", _COMPONENTS, Table("component", columns, rows), lines)

    rows = [
        row(f"{names[i]} + {names[j]}, {'measured' if points > 0 else 'not measured'}", excess)
        for pair, excesses in mixing.excesses(blend, volumes, *state)
        for i, j, excess, points in pair.one_by_one(excesses, pair.measured.points)
    ]
    volume = line("V", "V0 × (1 + Σ(eij))", 1000 * mixing.volume_L_mol(blend, *state), "cm³/mol")
    yield Step("The pairs", _PAIRS, Table("pair", [Column("eij")], rows), [volume])

    formula = "1000 × M / V"
    if solved.solutes:
        (co2,), formula = solved.solutes, "1000 × (M + MCO2) / (V + VCO2)"
        lines = [
            line("b", "", co2.moles, "mol/mol", "the loading times the mol of amine"),
            line("MCO2", f"{MOLAR_MASS_G_MOL} × b", co2.mass_g, "g/mol"),
            line("VCO2", "", co2.volume_cm3(*state), "cm³/mol", "as carbamate and bicarbonate"),
        ]
        yield Step("The CO2", _CO2, lines=lines)
    density = solved.molar_mass_g_mol / solved.mixed.volume_L_mol
    yield Step("The density", _DENSITY, lines=[line("density", formula, density, "kg/m³")])
