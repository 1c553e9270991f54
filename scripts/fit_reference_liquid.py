"""Refits the constants of the reference liquid in gcpredict/model/full_range.py.

    python scripts/fit_reference_liquid.py DATA_FOLDER

They are fitted to the reference equations of state, each fluid with sums of its own. The constants
in use belong to the stored format: this gives similar ones, and does not replace them.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from rdkit import Chem
from rdkit.Chem import Descriptors
from scipy import sparse
from scipy.sparse.linalg import spsolve

from gcpredict.arrays import Floats
from gcpredict.model import full_range, mlir

# Of ln size, s0-s2, r1-r3 and the curvature, about the reference liquid.
OWN_DEVIATIONS = np.array([9, 0.06, 0.12, 0.2, 0.04, 0.07, 0.08, 0.3])
ROUNDS = 25


def main(folder: Path) -> None:
    table = pd.read_csv(folder / "handbook/pure.csv.gz").query("source == 'reference_eos'")
    table = table[~table["name"].str.lower().str.contains("water")]
    fluid, names = pd.factorize(table["smiles"])
    masses = np.array([Descriptors.MolWt(Chem.MolFromSmiles(name)) for name in names])
    density = table["density_kg_m3"].to_numpy() / masses[fluid]
    state = table["temperature_K"].to_numpy(), table["pressure_MPa"].to_numpy()
    critical_K = table.groupby("smiles")["temperature_K"].transform("max").to_numpy() / 0.98
    noise = np.interp(state[0] / critical_K, [0.7, 0.85, 0.95, 0.98], [1.5e-4, 5e-4, 2e-3, 5e-3])
    cuts = np.cumsum([len(part) for part in full_range.REFERENCE])

    def reference_of(values: Floats) -> full_range.Reference:
        return full_range.Reference(*(tuple(p.tolist()) for p in np.split(values, cuts[:-1])))

    def errors(shared: Floats, own: Floats) -> Floats:
        log_size, s0, s1, s2, r1, r2, r3, curvature = own[fluid].T
        terms = np.exp(log_size) * np.array([1 + 0 * s0, s0, s1, s2, 0 * s0, r1, r2, r3, curvature])
        sums = full_range.Sums(*terms, 0, 0, 0, critical_K, 1)
        reference = reference_of(shared)
        found = mlir.molar_density(full_range.isotherm(sums, state[0], reference), *state)
        return np.nan_to_num(np.log(found / density) / noise)

    shared, own = np.concatenate(full_range.REFERENCE), np.zeros((len(names), 8))
    own[:, 0] = -np.log(full_range.UNIT_VOLUME_L_MOL * pd.Series(density).groupby(fluid).median())
    prior = np.concatenate([np.full(len(shared), 0.01), np.tile(OWN_DEVIATIONS**-2, len(own))])
    cells = np.repeat(np.arange(len(fluid)), 8), (8 * fluid[:, None] + np.arange(8)).ravel()
    for done in range(ROUNDS):
        now = errors(shared, own)
        by_shared = [errors(shared + step, own) - now for step in 1e-6 * np.eye(len(shared))]
        by_own = [errors(shared, own + step) - now for step in 1e-6 * np.eye(8)]
        blocks = np.transpose(by_shared), sparse.coo_array((np.ravel(by_own, "F"), cells))
        slopes = sparse.csr_array(sparse.hstack([*map(sparse.coo_array, blocks)])) / 1e-6
        weighted = slopes.T / (1 + now**2 / max(5, 1e6 / 4**done))
        pull = weighted @ now + prior * np.concatenate([shared, own.ravel()])
        change = spsolve((weighted @ slopes + sparse.diags_array(prior + 1)).tocsc(), -pull)
        change /= max(1, 2 * np.abs(change).max())
        shared, own = shared + change[: len(shared)], own + change[len(shared) :].reshape(-1, 8)
    print(reference_of(shared.round(3)))
    print(f"Mean error: {100 * np.abs(errors(shared, own) * noise).mean():.3f} %")
    print("Spread of the fluids' own sums:", own.std(axis=0).round(3))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
