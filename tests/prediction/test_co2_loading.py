import numpy as np
import pytest

from gcpredict.db.loading import load_parameter_set
from gcpredict.errors import MixtureError
from gcpredict.prediction.substance import substance_of
from gcpredict.routing.batch import predict_batch


def loaded(smiles, mass_fractions, loading, temperature_K=298.15, parameter_set=None):
    return predict_batch(
        [substance_of(smiles, None, mass_fractions, loading)],
        np.array([temperature_K]),
        np.array([0.101325]),
        parameter_set=load_parameter_set(parameter_set),
    ).records()[0]


def test_zero_loading_is_exactly_the_unloaded_solvent():
    unloaded = loaded(["NCCO", "O"], [0.3], None)
    assert loaded(["NCCO", "O"], [0.3], 0) == unloaded | {"co2_loading_mol_mol": 0}


@pytest.mark.parametrize("loading", [-0.1, float("nan"), float("inf"), "rich", [0.1, 0.2]])
def test_a_loading_must_be_a_number_from_zero_up(loading):
    with pytest.raises(MixtureError, match="mol per mol of amine"):
        substance_of(["NCCO", "O"], None, [0.3], loading)


def test_a_set_without_co2_volumes_refuses_a_loading():
    answer = loaded(["NCCO", "O"], [0.3], 0.4, parameter_set="general@1")
    assert (answer["flags"], answer["co2_loading_mol_mol"]) == (("unsupported_loading",), 0.4)
