import math

import numpy as np
import pytest

from sdvrp import InputError, Rules


def test_the_defaults_are_the_papers_model():
    assert Rules() == Rules(recourse="first-failure", confidence=0.9, share_steps=10)


def test_numbers_become_plain_ones_that_json_can_hold():
    rules = Rules(share_steps=4.0, max_vehicles=np.int64(3), max_imbalance=np.float32(2))
    kinds = [type(value) for value in (rules.share_steps, rules.max_vehicles, rules.max_imbalance)]
    assert kinds == [int, int, float]


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("recourse", ["first", None]),
        ("confidence", [0, 90, math.nan, None]),
        ("share_steps", [0, 2.5, 101]),
        ("max_load_factor", [0, math.inf]),
        ("min_vehicles", [0, 1.5]),
        ("max_vehicles", [0, "3"]),
        ("max_imbalance", [-1, math.nan]),
        ("no_padding", ["no", 1]),
    ],
)
def test_a_rule_out_of_range_is_named(name, values):
    for value in values:
        with pytest.raises(InputError, match=f"^{name} must be"):
            Rules(**{name: value})


def test_limits_that_contradict_each_other():
    with pytest.raises(InputError, match=r"min_vehicles \(4\) is above max_vehicles \(3\)"):
        Rules(min_vehicles=4, max_vehicles=3)
