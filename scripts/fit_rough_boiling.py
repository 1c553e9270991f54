"""Derives the rough boiling point of gcpredict/model/phase.py, which checks the fitted one.

    python scripts/fit_rough_boiling.py ../shared/data

It has so few coefficients, and so robust a loss, that no faulty value in the table can bend it.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from gcpredict.groups.atom_classes import CHARACTERS
from gcpredict.groups.batch import read_batch
from gcpredict.model import phase

FOLDS = 5


def main(folder: Path) -> None:
    table = pd.read_csv(folder / "handbook/phase_limits.csv.gz").dropna(subset="boiling_point_K")
    measured = table.groupby("smiles")["boiling_point_K"].median()
    batch = read_batch(list(measured.index))
    description = batch.description
    kept = batch.grouping.is_organic & ~description.is_salt
    boiling_K = measured[[molecule.smiles for molecule in batch.molecules]].to_numpy()[kept]
    volumes = description.character_shares * description.mcgowan_volume[:, None]
    design = np.column_stack([np.ones(len(volumes)), volumes])[kept]

    def fitted(rows: np.ndarray) -> np.ndarray:
        def misfits(coefficients: np.ndarray) -> np.ndarray:
            ratios = phase.boiling_point(design[rows] @ coefficients) / boiling_K[rows]
            return np.append(np.log(ratios), 1e-3 * (coefficients[1:] - 50))

        start = np.append(0, np.full(len(CHARACTERS), 50.0))
        return least_squares(misfits, start, loss="soft_l1", f_scale=0.03).x

    fold, ratios = np.arange(len(design)) % FOLDS, np.empty(len(design))
    for each in range(FOLDS):
        rough_K = phase.boiling_point(design[fold == each] @ fitted(fold != each))
        ratios[fold == each] = boiling_K[fold == each] / rough_K
    constant, *slopes = fitted(fold >= 0).round().astype(int).tolist()
    print(constant, dict(zip(CHARACTERS, slopes, strict=True)))
    print(f"{len(ratios)} compounds left out: median error {np.median(abs(ratios - 1)):.1%}")
    print(f"Under 0.75 of it: {(ratios < 0.75).sum()}, faulty values among them")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
