"""Single calls, as in a solver's inner loop, against CoolProp's `PropsSI` for the pure liquid.

    python benchmarks/single_calls.py [--rounds N]

Needs the 'benchmark' extra. Every call has a new state, and a mixture's a new composition.
The contestants take turns, and each figure is the median of the rounds' ratios of processor time.
"""

import argparse
from collections.abc import Callable
from time import process_time

import numpy as np
from CoolProp.CoolProp import PropsSI

import gcpredict

LIQUIDS = {"Toluene": "Cc1ccccc1", "Ethanol": "CCO", "n-Hexane": "CCCCCC", "Water": "O"}
CALLS = 200
Call = Callable[[float, float, float], object]  # from K, MPa and a fraction


def contestants(fluid: str, smiles: str) -> dict[str, tuple[Call, float | None]]:
    """Each with its target."""
    pair = [smiles, "CCCO"]
    return {
        "PropsSI": (lambda T, P, _: PropsSI("D", "T", T, "P", P * 1e6, fluid), None),
        "density": (lambda T, P, _: gcpredict.density(smiles, T, P), 1),
        "density, with 1-propanol": (
            lambda T, P, x: gcpredict.density(pair, T, P, mole_fractions=[x, 1 - x]),
            3,
        ),
        "density of MEA with CO2": (
            lambda T, P, x: gcpredict.density(
                ["NCCO", "O"], T, P, mass_fractions=[0.2 + x / 5], co2_loading_mol_mol=x / 2
            ),
            3,
        ),
        "predict": (lambda T, P, _: gcpredict.predict(smiles, T, P), 3),
        "predict of MEA with CO2": (
            lambda T, P, x: gcpredict.predict(
                ["NCCO", "O"], T, P, mass_fractions=[0.2 + x / 5], co2_loading_mol_mol=x / 2
            ),
            10,
        ),
    }


def seconds_a_call(call: Call, states: list[list[float]]) -> float:
    start = process_time()
    for state in states:
        call(*state)
    return (process_time() - start) / len(states)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=15)
    rounds = parser.parse_args().rounds
    random = np.random.default_rng(0)
    for fluid, smiles in LIQUIDS.items():
        entrants, times = contestants(fluid, smiles), []
        for _ in range(1 + rounds):  # the first reads the structures
            states = random.uniform((290, 1, 0.05), (350, 30, 0.95), (CALLS, 3)).tolist()
            times.append([seconds_a_call(call, states) for call, _ in entrants.values()])
        seconds = np.array(times[1:])
        ratios = np.median(seconds / seconds[:, :1], axis=0)
        print(fluid)
        for (name, (_, target)), own, ratio in zip(
            entrants.items(), np.median(seconds, axis=0), ratios, strict=True
        ):
            verdict = f"{ratio:5.2f} times as long (target: {target})" if target else ""
            print(f"  {name:<26}{1e6 * own:7.1f} µs  {verdict}")


if __name__ == "__main__":
    main()
