"""A batch that needs no canonical SMILES does less, and says the same."""

import gzip

import numpy as np
import pytest
from rdkit import Chem

from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.engine.results import NUMBER_FIELDS

# Anchors in odd spellings, labelled and charged forms, and what is refused.
AWKWARD = [
    *("OCC", "[H]OC", "O", "[2H]O[2H]", "[3H]O[3H]", "[2H]C(Cl)(Cl)Cl", "C[C@@H](O)CC", "C1.C1O"),
    *("C[S+]([O-])C", "CN(=O)=O", "CC[n+]1ccn(C)c1.F[B-](F)(F)F", "CCN.CC(=O)O", "C1CC", "[Cs]"),
    *("CCCCCCCSCCC(F)C#N", "InChI=1S/CH4O/c1-2/h2H,1H3", "CCO.O", "[SiH4]"),
]


def predicted(texts, **options):
    state = np.full(len(texts), 300.0), np.full(len(texts), 0.1)
    results = predict_batch(texts, *state, Options(load_parameter_set(None), **options))
    numbers = [name for name in NUMBER_FIELDS if name in results.columns]
    return results.records([*numbers, "status", "flags", "message", "basis"])


@pytest.mark.parametrize("structure_only", [False, True])
def test_no_value_changes(structure_only):
    full = predicted(AWKWARD, structure_only=structure_only)
    assert predicted(AWKWARD, structure_only=structure_only, is_anonymous=True) == full


def test_no_value_of_real_structures_changes(shared_data):
    with gzip.open(shared_data / "screening" / "pubchem.smi.gz", "rt") as lines:
        texts = [line.split()[0] for line in lines][::50]
    assert predicted(texts, is_anonymous=True) == predicted(texts)
    further = {"properties": ("vapour_pressure", "viscosity", "surface_tension")}
    assert predicted(texts, is_anonymous=True, **further) == predicted(texts, **further)


def test_a_compound_that_the_set_cannot_have_measured_is_never_written(monkeypatch):
    predicted(["O"], is_anonymous=True)
    monkeypatch.delattr(Chem, "MolToSmiles")
    (answer,) = predicted(["CCCCCCCSCCC(Br)C(F)C#N"], is_anonymous=True)
    assert answer["density_kg_m3"] > 900
