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


def test_a_code_for_missing_is_pointed_out_in_an_array():
    with pytest.warns(CornerstatWarning, match="point 41: x = -9999 .* sets the window"):
        statistic(np.r_[XY, [[-9999, -9999]]])


@pytest.mark.filterwarnings("error")
def test_overlaid_images_can_be_tested_apart():
    frame = pd.DataFrame({"fov": [1, 2] * 20, "image": ["a", "b"] * 20, "x": X, "y": Y})
    with pytest.warns(CornerstatWarning, match="values of fov cover the same ground") as caught:
        statistic(frame)
    assert len(caught) == 1
    cornerstat.csr_test_by(frame, "fov", rng=1)


def test_boxes_give_their_centres():
    frame = pd.DataFrame({"xmin": X - 1, "xmax": X + 1, "ymin": Y - X, "ymax": Y + X})
    with pytest.warns(CornerstatWarning, match="taken for boxes"):
        assert statistic(frame) == pytest.approx(statistic(XY))


@pytest.mark.filterwarnings("error")
def test_planes_are_kept_on_request():
    frame = pd.DataFrame({"x": X, "y": Y, "z": np.arange(40) % 4})
    assert cornerstat.csr_test(frame, jitter=True, rng=1).dim == 3
