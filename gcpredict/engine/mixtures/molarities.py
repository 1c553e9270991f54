"""Turns molarities into mass fractions.

A molarity holds at one state only. It is taken where solutions are made up, at 25 °C and 1 atm and
before any loading, so that '5 M' is the same liquid at every temperature.
"""

from collections.abc import Sequence

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.composition import Composition
from gcpredict.engine.mixtures.answers import answer_mixtures
from gcpredict.engine.mixtures.mixer import Mixer
from gcpredict.errors import GCPredictError, MixtureError
from gcpredict.sentences import Sentence, joined
from gcpredict.units import ATMOSPHERE_MPA, STANDARD_TEMPERATURE_K

_TOLERANCE = 1e-11  # in the solutes' mass fraction
_MAX_STEPS = 30
# The molarity of a pure liquid is known only as well as its density.
_NEARLY_PURE = 2e-3

_MADE_UP_AT = Sentence("{T:temperature} and atmospheric pressure", T=STANDARD_TEMPERATURE_K)
_NO_MOLARITY = Sentence(
    "A molarity is taken at {state}, where there is no answer: give mass fractions.",
    state=_MADE_UP_AT,
)

MadeUp = dict[Composition, Composition | GCPredictError]


def made_up(mixer: Mixer, solutions: Sequence[Composition]) -> MadeUp:
    found: MadeUp = {}
    known = mixer.catalogue.compounds(text for each in solutions for text in each.smiles)
    grams_per_litre: dict[Composition, Floats] = {}
    for solution in solutions:
        parts = [known[text] for text in solution.smiles]
        if error := next((part.error for part in parts if part.error), None):
            found[solution] = error
        else:
            masses = [part.molar_mass_g_mol for part in parts[:-1]]
            grams_per_litre[solution] = np.array(solution.amounts) * masses
    return found | _solved(mixer, grams_per_litre)


def remark_on(made: Composition) -> Sentence:
    shares = " + ".join(f"{100 * fraction:.4g}" for fraction in made.amounts[:-1])
    template = "The molarity is taken at {state}, which makes {shares} % by mass."
    return Sentence(template, state=_MADE_UP_AT, shares=shares)


def _solved(mixer: Mixer, grams_per_litre: dict[Composition, Floats]) -> MadeUp:
    """Solves w = c / ρ(w) for the solutes' mass fraction w by secants; 1/ρ is nearly linear."""
    found: MadeUp = {}
    trials = {each: min(float(grams.sum()) / 1000, 0.9) for each, grams in grams_per_litre.items()}
    earlier: dict[Composition, tuple[float, float]] = {}
    for _ in range(_MAX_STEPS):
        if not trials:
            break
        mixtures = [_with_share(each, grams_per_litre[each], w) for each, w in trials.items()]
        state = np.full(len(trials), STANDARD_TEMPERATURE_K), np.full(len(trials), ATMOSPHERE_MPA)
        results = answer_mixtures(mixer, mixtures, *state)
        tried, trials = trials, {}
        for row, (solution, share) in enumerate(tried.items()):
            grams = grams_per_litre[solution]
            gap = share - float(grams.sum() / results.columns["density_kg_m3"][row])
            if error := results.errors.get(row):
                found[solution] = error.copied(joined(_NO_MOLARITY, error.sentence))
            elif abs(gap) < _TOLERANCE or (share == 1 and -_NEARLY_PURE < gap < 0):
                found[solution] = _with_share(solution, grams, share)._replace(
                    loadings=solution.loadings
                )
            elif share == 1 and gap < 0:
                total = sum(solution.amounts)
                found[solution] = MixtureError(
                    f"{total:g} mol/L is more than a litre holds: with no solvent at all, "
                    f"it is {total / (1 - gap):.4g} mol/L. Check its unit."
                )
            else:
                last_share, last_gap = earlier.get(solution, (share, gap))
                slope = (gap - last_gap) / (share - last_share) if share != last_share else 1.0
                earlier[solution] = share, gap
                trials[solution] = min(max(share - gap / max(slope, 0.05), 0.0), 1.0)
    unsolved = MixtureError("No composition with this molarity was found: give mass fractions.")
    return found | dict.fromkeys(trials, unsolved)


def _with_share(solution: Composition, grams: Floats, share: float) -> Composition:
    solutes = share * grams / (grams.sum() or 1.0)
    return Composition(solution.smiles, (*solutes.tolist(), 1 - share), "mass_fractions")
