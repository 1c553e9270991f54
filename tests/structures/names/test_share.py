"""The names of the most-measured compounds resolve with no extra, and none wrongly."""

import runpy
from collections import Counter
from pathlib import Path

SCRIPT = Path(__file__).parents[3] / "scripts" / "measure_names.py"


def test_98_per_cent_of_the_200_most_measured_resolve(shared_data, no_extras):
    script = runpy.run_path(str(SCRIPT))
    _, sample = next(script["samples"](shared_data))
    verdicts = Counter(script["verdict"](*pair, False)[0] for pair in sample.to_numpy())
    assert (len(sample), verdicts["differs"]) == (200, 0)
    assert verdicts["right"] >= 196
