import math
import pickle
import subprocess
import sys

import numpy as np
import pytest

import gcpredict
from gcpredict.composition import substance_of
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options


def test_density_broadcasts_and_agrees_with_predict():
    grid = gcpredict.density("CCCCCCN", np.array([[290.0], [350.0]]), [0.1, 50, 100])
    assert grid.shape == (2, 3)
    assert grid[1, 2] == gcpredict.predict("CCCCCCN", 350, 100).density_kg_m3
    assert isinstance(gcpredict.density("CCCCCCN"), float)
    assert gcpredict.density("CCCCCCN", []).shape == (0,)


def test_density_is_nan_with_one_warning_where_no_liquid_exists():
    with pytest.warns(gcpredict.GCPredictWarning, match="2 of 3") as caught:
        found = gcpredict.density("CCCCC", [300, 465, 600])
    assert len(caught) == 1
    assert np.isnan(found).tolist() == [False, True, True]


@pytest.mark.parametrize("front_door", [gcpredict.predict, gcpredict.density])
@pytest.mark.parametrize(
    ("state", "words"),
    [
        ((math.nan, 0.1), "finite"),
        ((math.inf, 0.1), "finite"),
        ((0, 0.1), "absolute zero"),
        ((-5, 0.1), "Did you mean -5 °C"),
        ((25, 0.1), "Did you mean 25 °C"),
        ((300, -1), "negative"),
        ((300, math.nan), "finite"),
        ((300, 101325), "Pa"),
        (("300", 0.1), "takes numbers"),
        ((None, 0.1), "takes numbers"),
        ((True, 0.1), "takes numbers"),
        (([300, 310], [1, 2, 3]), "broadcast"),
    ],
)
def test_a_bad_state_is_refused(front_door, state, words):
    with pytest.raises(gcpredict.StateError, match=words):
        front_door("CCO", *state)


def test_density_raises_for_a_bad_structure():
    with pytest.raises(gcpredict.StructureError):
        gcpredict.density("C1CC", [300, 310])


def test_a_row_does_not_depend_on_its_neighbours():
    rows = ["CCCCC(C)CN", "C1CC", substance_of(["O", "CCO"], [0.5]), "CCCCC", "c1ccccc1CCCCBr"]
    temperatures = np.array([300, 300, 320, 600, 460.0])

    def records(chosen):
        # A new set object has nothing remembered.
        general = pickle.loads(pickle.dumps(load_parameter_set("general")))
        state = temperatures[chosen], np.ones(len(chosen))
        return predict_batch([rows[i] for i in chosen], *state, Options(general)).records()

    assert records([0, 1, 2, 3, 4]) == [records([row])[0] for row in range(5)]


def test_changing_an_answer_changes_no_later_one():
    gcpredict.predict("CCCCCCN").groups["CH3"] = 99
    assert gcpredict.predict("CCCCCCN").groups["CH3"] == 1


def test_an_error_keeps_its_code_across_processes():
    error = gcpredict.StructureError("No.", "radical")
    assert pickle.loads(pickle.dumps(error)).code == "radical"


def test_one_prediction_imports_nothing_heavy():
    gcpredict.predict("CCO")  # the database exists from here on
    script = (
        "import sys, gcpredict; gcpredict.predict('CCO');"
        "print(sorted({'pandas', 'scipy', 'alembic', 'pydantic', 'fastapi'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("[]\n", "")
