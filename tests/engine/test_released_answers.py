"""Every field of the answers that the release e7b508c gave, for a random sample of questions.

It is a record of that release, and says nothing of accuracy. Left out are the messages and names,
answers that have been corrected since, and the Am, Bm and n of mixtures in general@2.
"""

import json
from pathlib import Path

import pytest

import gcpredict

RECORD = Path(__file__).with_name("released_answers.jsonl").read_text("utf-8").splitlines()


def answer_to(question):
    try:
        return json.loads(json.dumps(gcpredict.predict(**question).as_dict()))
    except gcpredict.GCPredictError as error:
        return {"status": "error", "flags": [error.code]}


@pytest.mark.parametrize("label", ["general@2", "general@1", "published@1"])
def test_a_released_set_answers_as_it_did(label):
    cases = [case for case in map(json.loads, RECORD) if case["asked"]["parameter_set"] == label]
    assert len(cases) >= 20
    for case in cases:
        found = answer_to(case["asked"])
        for field, released in case["answered"].items():
            has_numbers = field in ("groups", "mole_fractions") or isinstance(released, float)
            expected = pytest.approx(released, rel=1e-6, abs=0) if has_numbers else released
            assert found[field] == expected, (field, case["asked"])
