"""The example patterns, against values from other programs."""

import math

import pytest
from conftest import EXAMPLES, PINES, prose, result

# The window; the statistic in it and in the data's bounds, both from exact rational arithmetic;
# the even-corner average to ten digits. From `studies/example_reference.py exact`.
EXACT = {
    "swedishpines": ("0:96,0:100", 0.1013570152796117, 0.10072184404856503, 0.09896338265),
    "redwood": ("0:1,-1:0", 0.14893088608888888, 0.21409665111185525, 0.1459521764),
    "cells": ("0:1,0:1", 0.040338615152, 0.01982186811946885, 0.03414404372),
    "bei": ("0:1000,0:500", 15.001132935501676, 14.97492133377329, 11.77676222),
    "lansing": ("0:1,0:1", 0.1887036908813752, 0.23348368323922108, 0.1804230345),
    "osteo": ("0:82,0:100,-100:0", 0.04050777889845671, 0.04062369521529558, 0.03763638548),
}

# Upper tails from 4 million replicates, in the window and in the data's bounds.
# `studies/example_reference.py tails` repeats them, to their simulation error.
SIMULATED = [
    ("swedishpines", 0.6432, 0.6603),
    ("redwood", 0.3399, 0.1319),
    ("cells", 0.9969, 1.0),
    ("osteo", 0.9949, 0.9973),
]


@pytest.mark.parametrize("name", EXACT)
def test_statistics_match_exact_arithmetic(name):
    window, known, estimated, even = EXACT[name]
    path = EXAMPLES / f"{name}.csv"
    found = result("statistic", path, "--window", window, "--corners")
    tolerance = 1e-12 if found["n"] < 1000 else 1e-10
    assert abs(found["statistic"] - known) <= tolerance
    assert abs(result("statistic", path)["statistic"] - estimated) <= tolerance
    assert found["even_corners"] == pytest.approx(even, rel=1e-9)
    assert found["odd_corners"] == pytest.approx(2 * known - even, rel=1e-9)


def test_corner_keys_have_a_digit_per_axis():
    # From `studies/example_reference.py exact`.
    expected = {"00": 0.1339308046, "01": 0.03758655637, "10": 0.1699147394, "11": 0.06399596071}
    assert result("statistic", *PINES, "--corners")["corners"] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("name", "known", "estimated"), SIMULATED)
def test_p_values_agree_within_simulation_error(name, known, estimated):
    replicates = 199_999
    for window, expected in ((EXACT[name][0], known), ("bounds", estimated)):
        options = ["--window", window, "--replicates", replicates, "--seed", 1]
        found = result("test", EXAMPLES / f"{name}.csv", *options)
        variance = max(expected * (1 - expected), 5e-5) * (1 / replicates + 1 / 4e6)
        assert abs(found["p_upper"] - expected) <= 4 * math.sqrt(variance) + 5e-5
        assert found["window"]["estimated"] == (window == "bounds")


def test_a_large_p_value_is_not_called_proof():
    text = prose("test", *PINES, "--seed", 1)
    for words in ("n = 71", "x 0 to 96, y 0 to 100", "0.101357", "9,999", "standard error"):
        assert words in text
    assert "does not prove" in text


def test_a_small_lower_tail_is_pointed_out():
    cells = ["test", EXAMPLES / "cells.csv", "--window", "unit", "--seed", 1]
    assert "a sign that the points are more evenly spread" in prose(*cells)
    assert "evidence against complete randomness: the points are more evenly" in prose(
        *cells, "--alternative", "two-sided"
    )


def test_a_window_from_the_data_is_announced():
    assert "the data's bounds" in prose("test", PINES[0], "--seed", 1)
