"""Turns molalities and molarities into fractions.

A molarity holds at one state only. It is taken where solutions are made up, at 25 °C and 1 atm and
before any CO2 is added, so that '5 M' is the same liquid at every temperature.
"""

from collections.abc import Iterable, Sequence
from typing import cast

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.composition import Mixture, Solution
from gcpredict.engine.results import Results
from gcpredict.errors import GCPredictError, MixtureError
from gcpredict.prediction.mixtures import predict_mixtures
from gcpredict.routing.models import Settings
from gcpredict.units import ATMOSPHERE_MPA, STANDARD_TEMPERATURE_K

_TOLERANCE = 1e-11  # in the solutes' mass fraction
_MAX_STEPS = 30
# The molarity of a pure liquid is known only as well as its density.
_NEARLY_PURE = 2e-3

MadeUp = dict[Solution, Mixture | GCPredictError]


def made_up(solutions: Iterable[Solution], settings: Settings) -> MadeUp:
    """Molalities become mole fractions, and molarities mass fractions."""
    found: MadeUp = {}
    if not (distinct := list(dict.fromkeys(solutions))):
        return found
    texts = (smiles for solution in distinct for smiles in solution.smiles)
    known = settings.catalogue.compounds(texts, settings.structure_only)
    grams_per_litre: dict[Solution, Floats] = {}
    for solution in distinct:
        parts = [known[smiles] for smiles in solution.smiles]
        masses = np.array([part.molar_mass_g_mol for part in parts])
        if error := next((part.error for part in parts if part.error), None):
            found[solution] = error
        elif solution.scale == "molality_mol_kg":
            moles = np.append(solution.concentrations, 1000 / masses[-1])
            fractions = tuple((moles / moles.sum()).tolist())
            loading = solution.co2_loading_mol_mol
            found[solution] = Mixture(solution.smiles, fractions, "mole", loading)
        else:
            grams_per_litre[solution] = np.array(solution.concentrations) * masses[:-1]
    return found | _by_molarity(grams_per_litre, settings)


def all_made_up(substances: Sequence[Mixture | Solution], settings: Settings) -> list[Mixture]:
    """Raises the first refusal."""
    found = made_up((each for each in substances if isinstance(each, Solution)), settings)
    mixtures = []
    for each in substances:
        mixture = found[each] if isinstance(each, Solution) else each
        if isinstance(mixture, GCPredictError):
            raise mixture.with_traceback(None)
        mixtures.append(mixture)
    return mixtures


def remark_on_molarities(results: Results, asked: Sequence[object], found: MadeUp) -> None:
    messages = results.columns["message"]
    for row, solution in enumerate(asked):
        is_molar = isinstance(solution, Solution) and solution.scale == "molarity_mol_L"
        if is_molar and isinstance(mixture := found[cast(Solution, solution)], Mixture):
            shares = " + ".join(f"{100 * fraction:.4g}" for fraction in mixture.fractions[:-1])
            remark = f"The molarity is taken at 25 °C and 1 atm, which makes {shares} % by mass."
            messages[row] = f"{messages[row]} {remark}".lstrip()


def _by_molarity(grams_per_litre: dict[Solution, Floats], settings: Settings) -> MadeUp:
    """Solves w = c / ρ(w) for the solutes' mass fraction w by secants; 1/ρ is nearly linear."""
    found: MadeUp = {}
    trials = {each: min(float(grams.sum()) / 1000, 0.9) for each, grams in grams_per_litre.items()}
    earlier: dict[Solution, tuple[float, float]] = {}
    for _ in range(_MAX_STEPS):
        if not trials:
            break
        mixtures = [_with_share(each, grams_per_litre[each], w, None) for each, w in trials.items()]
        state = np.full(len(trials), STANDARD_TEMPERATURE_K), np.full(len(trials), ATMOSPHERE_MPA)
        results = predict_mixtures(settings.catalogue, mixtures, *state, settings.structure_only)
        tried, trials = trials, {}
        for row, (solution, share) in enumerate(tried.items()):
            grams = grams_per_litre[solution]
            gap = share - float(grams.sum() / results.columns["density_kg_m3"][row])
            if error := results.errors.get(row):
                reason = (
                    f"A molarity is taken at 25 °C and 1 atm, where there is no answer. {error}"
                )
                found[solution] = type(error)(reason, error.code)
            elif abs(gap) < _TOLERANCE or (share == 1 and -_NEARLY_PURE < gap < 0):
                found[solution] = _with_share(solution, grams, share, solution.co2_loading_mol_mol)
            elif share == 1 and gap < 0:
                total = sum(solution.concentrations)
                found[solution] = MixtureError(
                    f"{total:g} mol/L is more than a litre holds: with no solvent at all, "
                    f"it is {total / (1 - gap):.4g} mol/L."
                )
            else:
                last_share, last_gap = earlier.get(solution, (share, gap))
                slope = (gap - last_gap) / (share - last_share) if share != last_share else 1.0
                earlier[solution] = share, gap
                trials[solution] = min(max(share - gap / max(slope, 0.05), 0.0), 1.0)
    unsolved = MixtureError("No composition with this molarity was found: give mass fractions.")
    return found | dict.fromkeys(trials, unsolved)


def _with_share(solution: Solution, grams: Floats, share: float, loading: float | None) -> Mixture:
    solutes = share * grams / (grams.sum() or 1.0)
    return Mixture(solution.smiles, (*solutes.tolist(), 1 - share), "mass", loading)
