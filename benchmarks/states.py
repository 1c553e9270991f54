"""Arrays in `gcpredict.density`: states against feos's fastest route, and compositions.

    python benchmarks/states.py [--states N] [--feos FOLDER]

Needs the 'benchmark' extra. On one thread, the states of one compound should run at 150 times the
rate of feos or more, and a mixture's compositions cost at most 5 times as much as those states.
"""

import argparse
import time
import timeit
from functools import partial
from pathlib import Path

import feos
import numpy as np
from numpy.typing import ArrayLike

import gcpredict

SMILES = "CCCCCCO"
PARAMETERS = Path(__file__).resolve().parents[2] / "shared/data/peers/feos"
FEOS_SHARE = 50  # it gets every 50th state, or it alone would take minutes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--states", type=int, default=1_000_000)
    parser.add_argument("--feos", type=Path, default=PARAMETERS, help="its parameter files")
    arguments = parser.parse_args()
    random = np.random.default_rng(0)
    temperature_K = random.uniform(280, 400, arguments.states)
    pressure_MPa = random.uniform(0.1, 100, arguments.states)

    feos.set_num_threads(1)
    files = (arguments.feos / name for name in ("sauer2014_smarts.json", "rehner2023_hetero.json"))
    parameters = feos.GcParameters.from_json_smiles([SMILES], *map(str, files))
    equation = feos.EquationOfState.gc_pcsaft(parameters)
    states = np.column_stack([temperature_K, pressure_MPa * 1e6])[::FEOS_SHARE].copy()

    def ours() -> np.ndarray:
        return gcpredict.density(SMILES, temperature_K, pressure_MPa)

    def theirs() -> np.ndarray:
        return feos.Property.liquid_density(equation, states)[0]

    their_density = theirs() * gcpredict.predict(SMILES).molar_mass_g_mol
    gap = np.abs(ours()[::FEOS_SHARE] / their_density - 1).max()
    fractions = random.uniform(0, 1, (arguments.states, 1))
    mixtures = {
        "compositions at one state": partial(mixed, 313.15, 1.0, fractions),
        "each at its own state": partial(mixed, temperature_K, pressure_MPa, fractions),
    }
    calls = [theirs, ours, *mixtures.values()]
    runs = [[timeit.timeit(c, number=1, timer=time.process_time) for c in calls] for _ in range(7)]
    peer, own, *of_mixtures = 1e6 * np.min(runs, axis=0) / arguments.states
    peer *= arguments.states / len(states)
    print(f"1-hexanol, µs a state; the two differ by at most {gap:.1%}")
    print(f"  {'feos':<26}{peer:7.3f}")
    print(f"  {'gcpredict':<26}{own:7.3f}  {peer / own:.0f} times the rate (target: 150)")
    print("Ethanolamine in water")
    for name, cost in zip(mixtures, of_mixtures, strict=True):
        print(f"  {name:<26}{cost:7.3f}  {cost / own:.1f} times as long (target: 5)")


def mixed(temperature_K: ArrayLike, pressure_MPa: ArrayLike, fractions: ArrayLike) -> np.ndarray:
    return gcpredict.density(["NCCO", "O"], temperature_K, pressure_MPa, mass_fractions=fractions)


if __name__ == "__main__":
    main()
