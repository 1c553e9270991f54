import numpy as np
import pytest

from gcpredict.engineering.crossings import survey

NODES = np.linspace(0, 1, 11)


def surveyed(height, width=0.01):
    (found,) = survey(lambda _, x: (height(x), 0 * height(x) + width), 1, NODES)
    return found


def test_two_roots_between_the_same_nodes_are_both_found():
    found = surveyed(lambda x: 1e-4 - (x - 0.43) ** 2, width=3e-4)
    assert [each.place for each in found.crossings] == pytest.approx([0.42, 0.44], abs=1e-6)
    assert found.crossings[0][1:3] == pytest.approx((0.41, 0.45), abs=1e-5)
    assert found.crossings[0].spans_turn
    assert found.greatest == pytest.approx(1e-4, abs=1e-7)


def test_a_root_on_a_node_is_found_once():
    (root,) = surveyed(lambda x: x - 0.5).crossings
    assert root[:3] == pytest.approx((0.5, 0.49, 0.51), abs=1e-6)


def test_a_root_beyond_the_last_node_that_exists_is_found():
    (root,) = surveyed(lambda x: np.where(x < 0.58, x - 0.575, np.nan)).crossings
    assert root[:3] == pytest.approx((0.575, 0.565, 0.58), abs=1e-6)


def test_a_step_is_no_root():
    assert surveyed(lambda x: np.where(x < 0.55, x - 1, x)).crossings == []


def test_a_turn_within_the_half_width_is_a_near_miss():
    (near,) = surveyed(lambda x: 0.005 + (x - 0.43) ** 2).crossings
    assert (near.is_exact, near.is_turn) == (False, True)
    assert near.place == pytest.approx(0.43, abs=1e-3)
