"""The steps behind an answer, whichever model gave it."""

from collections.abc import Iterator

import numpy as np

from gcpredict.composition import Substance, texts_of
from gcpredict.engine.batch import is_metal
from gcpredict.engine.explanation import mixtures, reference_liquid, solving
from gcpredict.engine.explanation.contributions import Contributions
from gcpredict.engine.explanation.steps import Step, line
from gcpredict.engine.mixtures.contents import Contents, contents_of
from gcpredict.engine.mixtures.mixer import mixer_for
from gcpredict.engine.options import Options
from gcpredict.engine.pure import liquid
from gcpredict.engine.pure.catalogue import Catalogue, catalogue_of
from gcpredict.engine.results import Results

_METAL = (
    "A liquid metal has no groups, Am or Bm. Its density comes from the reference model '{model}', "
    "which the manual describes under 'Reference models'."
)


def steps_behind(substance: Substance, results: Results, options: Options) -> list[Step]:
    """`results` has one row, which is the answer for this substance with these options."""
    columns = results.columns
    if any(map(is_metal, texts_of(substance))):
        density = line("density", "", columns["density_kg_m3"][0], "kg/m³")
        return [Step("A liquid metal", _METAL.format(model=columns["basis"][0]), lines=[density])]
    # The answer has settled a pressure of saturation, and the fractions that a molarity makes.
    state = float(columns["temperature_K"][0]), float(columns["pressure_MPa"][0])
    with np.errstate(all="ignore"):
        if isinstance(substance, str):
            return list(_of_compound(catalogue_of(options), substance, *state))
        mixer, fractions = mixer_for(options), columns["mole_fractions"][0]
        contents = contents_of(mixer, substance._replace(amounts=fractions, scale="mole_fractions"))
        assert isinstance(contents, Contents)
        if contents.loads or len(contents.liquids) > 1:
            return list(mixtures.steps(mixer, contents, *state))
        return list(_of_compound(mixer.catalogue, next(iter(contents.liquids)), *state))


def _of_compound(
    catalogue: Catalogue, text: str, temperature_K: float, pressure_MPa: float
) -> Iterator[Step]:
    table, state = catalogue.compound(text).table, (temperature_K, pressure_MPa)
    solved, mass = liquid.solve(catalogue.method, table, *state), table.traits.molar_mass_g_mol
    isotherm = solved.isotherm
    yield solving.state(*state, mass)
    yield from Contributions(catalogue, text, temperature_K).steps()
    if catalogue.parameter_set.is_full_range:
        yield from reference_liquid.steps(table, temperature_K)
    else:
        lines = [
            line("n", "ν", isotherm.n),
            line("Am", "−(s × r)²", isotherm.Am, "L²/mol²"),
            line("Bm", "s²", isotherm.Bm, "L⁴/mol⁴"),
        ]
        yield Step("Am, Bm and n", "In this set s is √Bm, and r is √(−Am/Bm).", lines=lines)
    yield from solving.steps(isotherm, *state, solved.molar_density_mol_L, mass)
