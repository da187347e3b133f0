"""The objects that users hold give what their plain arrays do, or the cause is named."""

from types import SimpleNamespace

import anndata
import dask.array
import geopandas
import numpy as np
import pandas as pd
import polars as pl
import pytest
import shapely
import xarray
from conftest import command
from scipy import sparse

import cornerstat
from cornerstat import CornerstatWarning

pytestmark = pytest.mark.filterwarnings("error::cornerstat.CornerstatWarning")

RANDOM = np.random.default_rng(1)
XY = RANDOM.random((80, 2))
VALUES = RANDOM.poisson(2, (80, 2)).astype(float)
CELLS = pd.Index([f"c{k}" for k in range(80)], object)
PLACES = pd.DataFrame(XY, CELLS, ["x", "y"])
GENES = pd.DataFrame(VALUES, CELLS, ["A", "B"])
KINDS = pd.Series(RANDOM.choice(["p", "q"], 80), CELLS)
IMAGES = {"patient": np.repeat(["P1", "P/2"], 40), "fov": np.tile([1, 2], 40)}
NUMBERED = 2 * (np.arange(80) // 40) + np.arange(80) % 2
FEW = {"rng": 1, "n_resamples": 199}


def marks(*arguments, **options):
    return cornerstat.marks(*arguments, **options, **FEW)


def assert_same(found, expected):
    assert np.array_equal(found.profiles.z, expected.profiles.z)


def annotated(places=XY, **obs):
    var = pd.DataFrame(index=pd.Index(["A", "B"], object))
    return anndata.AnnData(VALUES, pd.DataFrame(obs, CELLS), var, obsm={"spatial": places})


def named_array(frame):
    return xarray.DataArray(frame, dims=["cell", "gene"], name="counts")


@pytest.mark.parametrize("points", [PLACES, annotated()])
@pytest.mark.parametrize(
    ("argument", "value"),
    [
        ("values", GENES.sort_index()),
        ("values", GENES.A.sort_index()),
        ("values", named_array(GENES.sort_index())),
        ("labels", KINDS.sort_index()),
        ("within", KINDS.sort_index()),
        ("by", KINDS.sort_index()),
    ],
)
def test_row_names_in_another_order_are_refused(points, argument, value):
    function = cornerstat.csr_test_by if argument == "by" else marks
    more = {"values": GENES} if argument == "within" else {}
    with pytest.raises(ValueError, match=f"{argument} has the points' row .* row 3 is 'c10'"):
        function(points, **{argument: value}, **more)


def test_row_names_that_prove_nothing_leave_the_rows_in_place():
    expected = marks(XY, VALUES)
    backwards = PLACES.set_axis(range(79, -1, -1))
    with pytest.warns(CornerstatWarning, match="paired by position"):
        assert_same(marks(backwards, pd.DataFrame(VALUES)), expected)
    with pytest.warns(CornerstatWarning, match="some of the points' row names"):
        assert_same(marks(PLACES, GENES.set_axis([*CELLS[1:], "other"])), expected)
    filtered = PLACES.set_axis(range(0, 160, 2))
    for index in (range(80), CELLS, [2, 4] * 40):  # The last are the keys of a look-up.
        assert_same(marks(filtered, pd.DataFrame(VALUES, index)), expected)


@pytest.mark.parametrize(
    "run",
    [
        cornerstat.statistic,
        lambda points: cornerstat.csr_test(points, **FEW).statistic,
        lambda points: cornerstat.scales(points, **FEW).pvalue,
        lambda points: cornerstat.spots(points, **FEW).summary,
        lambda points: cornerstat.compare(points, **FEW).p_combined,
        lambda points: cornerstat.clark_evans(points).uncorrected,
        lambda points: cornerstat.two_sample(points, XY[::-1] ** 1.1, **FEW).pvalue[0],
    ],
)
@pytest.mark.filterwarnings("ignore:.*replicates")
def test_anndata_is_points_everywhere(run):
    assert run(annotated()) == run(XY)


@pytest.mark.parametrize("function", [cornerstat.csr_test_by, cornerstat.scales_by])
def test_groups_are_columns_of_obs(function):
    found = function(annotated(kind=KINDS.astype("category")), "kind", "unit", **FEW)
    assert found["p"].p_holm == function(XY, list(KINDS), "unit", **FEW)["p"].p_holm


def test_the_axes_in_obsm_are_chosen_as_a_frames_are():
    expected = marks(XY, VALUES)
    assert_same(marks(annotated(PLACES.assign(area=XY.sum(axis=1)))), expected)
    assert_same(marks(annotated(XY**2, u=XY[:, 0], v=XY[:, 1]), columns=["u", "v"]), expected)
    flat = annotated(np.c_[XY, np.zeros(80)])
    with pytest.warns(CornerstatWarning, match="every point has z = 0"):
        assert_same(marks(flat), expected)
    assert_same(marks(flat, columns=["x", "y"]), expected)
    assert marks(annotated(np.c_[XY, RANDOM.random(80)])).dim == 3


def test_a_lazy_anndata_with_x_among_its_layers():
    class LazyFrame:
        def to_memory(self):
            return KINDS.to_frame("kind")

    counts = dask.array.from_array(VALUES, (30, 1))
    lazy = SimpleNamespace(
        obs=LazyFrame(),
        obsm={"spatial": dask.array.from_array(XY, 30)},
        var_names=GENES.columns,
        X=0 * counts,
        layers={None: 0 * counts, "counts": counts},
    )
    assert_same(marks(lazy, layer="counts", within="kind"), marks(XY, VALUES, within=KINDS))
    with pytest.raises(ValueError, match=r"no layer 'raw'; choose from: counts$"):
        marks(lazy, layer="raw")


def test_names_may_be_in_any_list():
    data = annotated()
    for names in (data.var_names[::-1], data.var_names.values[::-1], pd.Series(["B", "A"])):
        assert marks(data, names).names == ("B", "A")
    with pytest.raises(ValueError, match="marks for 2; it has a column for each point"):
        marks(XY, VALUES.T)


def test_arrays_keep_all_their_columns():
    expected = marks(XY, VALUES)
    for array in (named_array(GENES), named_array(GENES).chunk(30)):
        assert_same(marks(PLACES, array), expected)
        assert marks(PLACES, array).names == ("A", "B")
    longer = dask.array.from_array(np.r_[VALUES, -np.ones((9, 2))], 30)
    unknown = longer[longer[:, 0] >= 0]
    assert_same(marks(XY, unknown), expected)
    assert_same(
        marks(dask.array.from_array(np.r_[XY, XY[:9]], 30)[longer[:, 0] >= 0], VALUES), expected
    )
    assert np.isnan(unknown.shape[0])
    for column in (sparse.csr_array(VALUES)[:, 0], unknown[:, 0], named_array(GENES)[:, 0]):
        assert_same(marks(XY, column), marks(XY, VALUES[:, 0]))


@pytest.mark.parametrize("dtype", [bool, "boolean", pd.SparseDtype(bool)])
def test_flags_of_any_type(dtype):
    flags = (GENES > 1).astype(dtype)
    assert_same(marks(XY, flags), marks(XY, 1.0 * (VALUES > 1)))
    assert_same(marks(XY, flags.A), marks(XY, 1.0 * (VALUES[:, 0] > 1)))


def test_missing_marks_are_dropped_on_request():
    holed = PLACES.join(GENES).assign(kind=KINDS)
    holed.iloc[3, 2] = holed.iloc[0, 4] = holed.iloc[7, 0] = None
    for gaps, options in (
        ([3, 7], {"values": ["A", "B"]}),
        ([0, 7], {"labels": "kind"}),
        ([0, 3, 7], {"values": "A", "within": "kind"}),
    ):
        with pytest.warns(CornerstatWarning, match="dropped"):
            found = marks(holed, **options, drop_missing=True)
        assert found.n_missing == len(gaps)
        assert_same(found, marks(holed.drop(CELLS[gaps]), **options))
    for column in (
        holed.A,
        (holed.A.astype("Float64") > 1).rename(None),
        sparse.csr_array(holed[["A"]].to_numpy()),
    ):
        with pytest.warns(CornerstatWarning, match="point 4 lacks a label or a value"):
            assert marks(XY, column, drop_missing=True).n == 79
    with pytest.warns(CornerstatWarning, match="dropped"):
        assert cornerstat.csr_test_by(holed, "kind", drop_missing=True, **FEW).n == 78
    with pytest.warns(CornerstatWarning) as caught:
        assert marks(XY, holed[["A", "B"]], drop_missing=True).status == ("missing", "tested")
    assert any("give it alone or by name" in str(warning.message) for warning in caught)
    with pytest.raises(ValueError, match="every point lacks"):
        marks(XY, labels=[None] * 80, drop_missing=True)


@pytest.mark.parametrize(
    "points",
    [
        PLACES.assign(**IMAGES),
        pl.DataFrame({"x": XY[:, 0], "y": XY[:, 1], **IMAGES}),
        annotated(**IMAGES),
    ],
)
def test_images_named_by_two_columns(points):
    expected = marks(XY, VALUES, within=NUMBERED)
    for within in (["patient", "fov"], pd.DataFrame(IMAGES, CELLS), NUMBERED):
        assert_same(marks(points, VALUES, within=within), expected)
    for within, advice in ((None, '="patient"'), ("fov", r'=\["patient", "fov"\]')):
        with pytest.warns(CornerstatWarning, match=f"patient cover the same .* within{advice}"):
            assert len(marks(points, VALUES, within=within).warnings) == 1
    with pytest.warns(CornerstatWarning, match=r'by=\["patient", "fov"\]'):
        cornerstat.csr_test_by(points, "fov", columns=["x", "y"], **FEW)
    found = cornerstat.csr_test_by(points, ["patient", "fov"], own_bounds=True, **FEW)
    assert found["P/2", 1].test.statistic == pytest.approx(cornerstat.statistic(XY[40::2]))
    with pytest.raises(ValueError, match="no column 'field'"):
        marks(points, VALUES, within=["patient", "field"])


def test_places_on_the_earth_are_no_overlay():
    layer = geopandas.GeoDataFrame(IMAGES, geometry=shapely.points(XY))
    with pytest.warns(CornerstatWarning, match="cover the same ground"):
        cornerstat.statistic(layer)
    cornerstat.statistic(layer.set_crs(32633))


def test_windows_named_by_two_columns(tmp_path):
    frame = PLACES.assign(**IMAGES)
    keys = [("P1", 1), ("P1", 2), ("P/2", 1), ("P/2", 2)]
    boxes = {key: shapely.box(0, 0, 1 + k / 20, 1) for k, key in enumerate(keys)}
    rows = [(*key, *vertex) for key, box in boxes.items() for vertex in box.exterior.coords]
    vertices = pd.DataFrame(rows, columns=[*IMAGES, "x", "y"])
    frame.to_csv(tmp_path / "cells.csv", index=False)
    vertices.to_csv(tmp_path / "fields.csv", index=False)
    flags = [
        "--by",
        "patient,fov",
        "--window",
        tmp_path / "fields.csv",
        "--window-by",
        "patient,fov",
    ]
    expected = [
        row["statistic"] for row in command("test", tmp_path / "cells.csv", *flags)["groups"]
    ]
    for window, window_by in ((boxes, True), (vertices, list(IMAGES))):
        found = cornerstat.csr_test_by(frame, list(IMAGES), window, window_by=window_by, **FEW)
        assert [found[key].test.statistic for key in keys] == pytest.approx(expected)


@pytest.mark.parametrize(
    "pair", [("T cell", "T\u00a0cell"), ("\u00e9", "e\u0301"), ("B", "\uff22")]
)
def test_labels_that_look_alike(pair):
    labels = [pair[kind == "p"] for kind in KINDS]
    for run in (
        lambda: marks(XY, labels=labels),
        lambda: marks(XY, VALUES, within=labels),
        lambda: cornerstat.csr_test_by(XY, labels, **FEW),
    ):
        with pytest.warns(CornerstatWarning, match="kept as separate groups. They differ only"):
            run()
