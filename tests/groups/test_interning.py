import numpy as np
import pytest

from gcpredict.groups.interning import distinct


@pytest.mark.parametrize("largest", [3, 5000, 2**63 - 1])
@pytest.mark.parametrize("kinds", [0, 1, 40, 4000])
def test_items_share_a_code_only_if_they_share_a_key(largest, kinds):
    random = np.random.default_rng(1)
    pool = random.integers(0 if largest < 2**32 else -largest, largest, kinds)
    keys = random.permutation(np.concatenate([pool, pool[: kinds // 2]]))
    found = distinct(keys)
    assert sorted(found.keys.tolist()) == sorted(set(keys.tolist()))
    assert found.keys[found.codes].tolist() == keys.tolist()
    assert keys[found.examples].tolist() == found.keys.tolist()
