"""Many states of one compound: `gcpredict.density` against feos's fastest route, on one thread.

    python benchmarks/states.py [--states N] [--feos FOLDER]

Needs the 'benchmark' extra. The target is at least 100 times the rate of feos.
"""

import argparse
import timeit
from pathlib import Path

import feos
import numpy as np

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
    runs = [(timeit.timeit(ours, number=1), timeit.timeit(theirs, number=1)) for _ in range(7)]
    own, peer = 1e6 * np.min(runs, axis=0) / (arguments.states, len(states))
    print(f"1-hexanol, µs a state; the two differ by at most {gap:.1%}")
    print(f"feos      {peer:7.3f}")
    print(f"gcpredict {own:7.3f}  {peer / own:.0f} times the rate (target: 100)")


if __name__ == "__main__":
    main()
