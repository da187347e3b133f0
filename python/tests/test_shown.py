"""What people see of a result: its words, its warnings and its picture."""

import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import cornerstat

pytestmark = pytest.mark.filterwarnings("ignore::cornerstat.CornerstatWarning")
CLUMPS = cornerstat.simulate("thomas", 1200, sigma=0.02, rng=1)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.fixture
def images(random):
    sizes = np.repeat([1, 2], [200, 300])
    x, y = random.random((2, 500)) * sizes
    return pd.DataFrame({"x": x, "y": y, "image": sizes, "v": random.random(500)})


def test_scales_show_their_shares_and_no_p_value_of_zero():
    found = cornerstat.scales(CLUMPS, "unit")
    assert found.pvalue == 0
    assert repr(found).startswith("ScalesResult(pvalue<0.0001,")
    assert repr(found).splitlines()[1].endswith("share")
    assert "< 0.0001" in repr(found).splitlines()[3]
    shares = [row.share for row in found.scales[1:]]
    assert found.findings[0].main_scale == found.scales[1 + np.argmax(shares)].scale
    ax = found.plot()
    assert [bar.get_height() for bar in ax.containers[0]] == [s for s in shares if s >= 0.005]
    band, rest = (patch.get_data() for patch in ax.patches[:2])
    limits = [row.band_lower for row in found.scales[1:] if row.band_lower]
    assert min(*band.baseline, *rest.values) == min(limits) > ax.get_ylim()[0]


def test_marks_show_an_envelope_and_no_scale_where_nothing_was_found():
    found = cornerstat.marks(CLUMPS, np.c_[CLUMPS[:, 0], np.arange(1200) % 3])
    trend, noise = repr(found).splitlines()[2:4]
    assert f"{found.scale[0]:.6g}" in trend
    assert len(noise.split()) == 5
    heights = found.plot(marks=[1]).collections[0].get_paths()[0].vertices[:, 1]
    assert heights.max() == found.profiles.correlation_upper[1, 1:].max()
    assert heights.min() == found.profiles.correlation_lower[1, 1:].min()


@pytest.mark.parametrize(
    ("call", "remedy"),
    [
        (cornerstat.csr_test, 'by="image" and own_bounds=True'),
        (lambda cells: cornerstat.scales(cells, n_resamples=19), 'by="image" and own_bounds=True'),
        (lambda cells: cornerstat.spots(cells, n_resamples=19), "one at a time"),
        (lambda cells: cornerstat.marks(cells, "v"), 'within="image"'),
    ],
)
def test_the_warning_of_overlaid_images_has_its_remedy_and_stays(images, call, remedy):
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        found = call(images)
    assert [str(warning.message) for warning in said] == list(found.warnings)
    assert sum(remedy in warning for warning in found.warnings) == 1


def test_a_doubt_about_the_columns_stays_in_the_result(random):
    frame = pd.DataFrame(random.random((30, 2)), columns=["a", "b"])
    assert "columns" in cornerstat.csr_test(frame).warnings[0]


def test_images_keep_their_own_bounds_and_one_map_each(images):
    assert "own_bounds=True" in " ".join(cornerstat.csr_test_by(images, "image").warnings)
    own = cornerstat.csr_test_by(images, "image", own_bounds=True, method="asymptotic")
    for name, cells in images.groupby("image"):
        alone = cornerstat.csr_test(cells[["x", "y"]], method="asymptotic")
        assert (own[name].test.pvalue, own[name].test.window) == (alone.pvalue, alone.window)
        curves = (test.plot().lines[0].get_ydata() for test in (own[name].test, alone))
        np.testing.assert_array_equal(*curves)
    assert cornerstat.scales_by(images, "image", own_bounds=True, n_resamples=19)[2].n == 300
    for within in ("image", images["image"]):
        ax = cornerstat.marks(images, "v", within=within, columns=["x", "y"]).plot_map()
        assert ax.get_title().endswith("image: 2")
        assert len(ax.collections[0].get_offsets()) == 300


def test_a_step_jitters_by_that_much():
    for test in (cornerstat.csr_test, cornerstat.scales, cornerstat.spots):
        (axis,) = test(CLUMPS, "unit", step=[0, 0.01], n_resamples=19).jitter
        assert (axis.column, axis.step) == ("y", 0.01)


def test_a_result_with_nothing_or_one_thing_is_still_shown(random):
    points = random.random((30, 2))
    results = [
        cornerstat.marks(points, np.ones(30)),
        cornerstat.marks(points, np.ones((30, 2))),
        cornerstat.marks(points, points[:, 0], scales=0.1),
        cornerstat.csr_test_by(points, range(30)),
        cornerstat.scales_by(points, range(30)),
        cornerstat.scales_by(points, range(30), own_bounds=True),
        cornerstat.csr_test_by(points, [0] * 30),
        cornerstat.scales(points[:1], "unit", n_resamples=1),
        cornerstat.spots(points[:1], "unit", n_resamples=1),
    ]
    for found in results:
        assert repr(found).startswith(type(found).__name__)
        assert len(found.to_frame().columns) > 3
        for draw in (found.plot, getattr(found, "plot_map", found.plot)):
            draw().figure.canvas.draw()
