"""Frames follow the command's rules for finding the coordinates."""

import numpy as np
import pandas as pd
import pytest

import cornerstat
from cornerstat import CornerstatWarning

XY = np.random.default_rng(1).uniform(0, 100, (40, 2))
X, Y = XY.T


def statistic(points, **options):
    return cornerstat.csr_test(points, rng=1, **options).statistic


def test_measurements_alone_are_tested_with_a_warning():
    frame = pd.DataFrame({"girth": X, "height": Y})
    with pytest.warns(CornerstatWarning, match="girth, height were taken for the coordinates"):
        assert statistic(frame) == statistic(XY)
    assert statistic(frame, columns=["girth", "height"]) == statistic(XY)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("names", [["id", "V1", "V2"], ["area", "x", "y"]])
def test_plain_names_need_no_warning(names):
    assert statistic(pd.DataFrame(np.c_[range(40), XY], columns=names)) == statistic(XY)
