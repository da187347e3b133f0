import re
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import geopandas as gpd
import numpy as np
import pandas as pd
import polars as pl
import pytest
import shapely
from conftest import PLOT, command

import cornerstat
from cornerstat import CornerstatWarning, csr_test, statistic

BOX = [(170, 190), (0, 80)]


@pytest.fixture
def on_the_globe(random):
    longitude = (random.uniform(170, 190, 40) + 180) % 360 - 180
    return pd.DataFrame({"lat": random.uniform(0, 80, 40), "lon": longitude})


def unaligned(array):
    copy = np.ndarray(array.shape, float, bytearray(array.nbytes + 1), offset=1)
    copy[...] = array
    return copy


@pytest.mark.parametrize(
    "form",
    [
        np.asfortranarray,
        np.ndarray.tolist,
        np.ma.array,
        unaligned,
        lambda a: np.repeat(np.repeat(a, 2, 0), 3, 1)[::2, ::3],
        lambda a: a[::-1].copy()[::-1],
        lambda a: np.broadcast_to(a, a.shape),
        *(lambda a, kind=kind: a.astype(kind) for kind in (">f8", "f4", "f2", "u1", "i8", "O")),
        lambda a: pd.DataFrame(a),
        lambda a: pd.DataFrame({"id": "tree", "Y (m)": a[:, 1], "X (m)": a[:, 0], "dbh": 1.0}),
        lambda a: pd.DataFrame(a, columns=["east", "north"]).astype("Int32"),
        lambda a: pl.DataFrame({"y": a[:, 1].astype(int), "x": a[:, 0], "kind": "pine"}),
        lambda a: gpd.GeoSeries.from_xy(*a.T),
        lambda a: gpd.GeoDataFrame({"x": 0 * a[:, 0]}, geometry=shapely.points(a), crs=32633),
        lambda a: list(shapely.points(a)),
        shapely.MultiPoint,
        shapely.points,
        lambda a: gpd.points_from_xy(*a.T),
        lambda a: gpd.GeoDataFrame(geometry=shapely.points(a), crs=32633).geometry.values,
        lambda a: pd.Series(shapely.points(a)),
    ],
)
def test_every_form_of_points_gives_one_statistic(pines, form):
    assert statistic(form(pines), PLOT) == pytest.approx(0.10135701527961168, abs=1e-14)


def test_every_form_of_window(pines):
    square = shapely.box(0, 0, 96, 100)
    halves = gpd.GeoDataFrame(geometry=[shapely.box(0, 0, 50, 100), shapely.box(40, 0, 96, 100)])
    forms = [halves.geometry.values, list(halves.geometry)]
    for window in (
        np.array(PLOT),
        [[0.0, 96], [0, np.int8(100)]],
        square,
        square.wkt,
        halves,
        *forms,
    ):
        assert statistic(pines, window) == pytest.approx(0.10135701527961168, abs=1e-13)
    assert statistic(pines) == statistic(pines, "bounds") == pytest.approx(0.10072184404856505)
    assert statistic([1, 3], (0, 4)) == pytest.approx(1 / 24)
    holed = square.difference(shapely.box(0.2, 0.2, 0.8, 0.8))
    assert len(csr_test(pines, holed, n_resamples=1).window.rings) == 2


def test_large_arrays_are_not_copied(random):
    points = random.random((400_000, 4))
    tracemalloc.start()  # It sees NumPy's memory, and not the core's.
    for view in (points[:, :2], points[::-2, 1::2], points.T[:2].T):
        csr_test(view, "unit")
    assert tracemalloc.get_traced_memory()[1] < 200_000
    tracemalloc.stop()


def test_a_geodataframe_is_not_turned_into_json(pines, monkeypatch):
    frame = gpd.GeoDataFrame(geometry=shapely.points(pines))
    for kind in (gpd.GeoDataFrame, gpd.GeoSeries):
        monkeypatch.setattr(kind, "__geo_interface__", property(lambda _: pytest.fail("built")))
    assert statistic(frame) == statistic(frame.geometry) == statistic(pines)


def test_dropping_keeps_labels_and_places_and_leaves_the_array(pines):
    given = np.vstack([[np.nan, 1], [200, 1], pines, [np.inf, np.nan], [1, -1]])
    before, labels = given.copy(), np.arange(len(given)) % 2
    with pytest.warns(CornerstatWarning) as caught:
        found = cornerstat.csr_test_by(
            given, labels, PLOT, drop_missing=True, drop_outside=True, rng=1
        )
    assert [str(w.message).split(":")[0] for w in caught] == ["point 1", "point 2"]
    assert (found.n, found.n_missing, found.n_outside) == (71, 2, 2)
    kept = cornerstat.csr_test_by(pines, labels[2:-2], PLOT, rng=1)
    assert found.to_frame().equals(kept.to_frame())
    assert np.array_equal(given, before, equal_nan=True)
    with pytest.raises(ValueError, match="point 74: y = -1 is outside"):
        csr_test(np.delete(given, 1, 0), PLOT, drop_missing=True)


def test_a_reprojected_window_reaches_an_executor_and_a_plot(random):
    frame = pd.DataFrame(
        {"lon": random.uniform(15, 15.1, 30), "lat": random.uniform(54.2, 54.3, 30)}
    )
    window = gpd.GeoSeries([shapely.box(490e3, 6e6, 520e3, 6.02e6)], crs=32633)
    with pytest.warns(CornerstatWarning), ThreadPoolExecutor(1) as pool:
        found, remote = (
            csr_test(frame, window, n_resamples=199, rng=1, executor=e) for e in (None, pool)
        )
    assert found == remote
    assert found.plot().lines


def test_longitude_and_latitude_are_treated_as_by_the_command(on_the_globe, tmp_path):
    on_the_globe.to_csv(tmp_path / "a.csv", index=False)
    expected = command("test", tmp_path / "a.csv", "--window", "170:190,0:80", "--seed", 1)
    with pytest.warns(CornerstatWarning, match="equal-area"):
        named = csr_test(on_the_globe, [(170, -170), (0, 80)], rng=1)
    with pytest.warns(CornerstatWarning, match="equal-area"):
        swapped = csr_test(on_the_globe, BOX[::-1], columns=["lat", "lon"], rng=1)
    array = on_the_globe[["lon", "lat"]].to_numpy()
    shapes = gpd.GeoSeries.from_xy(*array.T, crs=4326)
    for found in (
        named,
        swapped,
        csr_test(array, BOX, crs="lonlat", rng=1),
        csr_test(shapes, BOX, rng=1),
    ):
        assert (found.statistic, found.pvalue) == (expected["statistic"], expected["p_value"])
        assert found.geographic
        assert list(found.window.upper) == [190, 80]
    assert statistic(on_the_globe, crs="planar") == statistic(array)
    for needs_distances in (cornerstat.compare, cornerstat.nearest_neighbour_distances):
        with pytest.raises(ValueError, match="true distances"):
            needs_distances(shapes)


def test_arguments_by_axis_follow_the_columns_or_are_refused(on_the_globe):
    swapped = {"columns": ["lat", "lon"], "crs": "lonlat"}
    usual = cornerstat.regions(on_the_globe, grid=(3, 2), crs="lonlat", n_resamples=19, rng=1)
    assert cornerstat.regions(on_the_globe, grid=(2, 3), **swapped, n_resamples=19, rng=1) == usual
    with pytest.raises(ValueError, match="in that order"):
        cornerstat.corner_ecdf(on_the_globe, at=[[0.2, 0.7]], **swapped)
    with pytest.raises(ValueError, match="in that order"):
        cornerstat.excess_map(on_the_globe, axes=[0], **swapped)


def test_a_window_in_another_system_is_reprojected(random):
    east, north = random.uniform(500e3, 510e3, 30), random.uniform(6e6, 6.01e6, 30)
    points = gpd.GeoSeries.from_xy(east, north, crs=32633)
    window = gpd.GeoSeries([shapely.box(14.9, 54.1, 15.2, 54.3)], crs=4326)
    with pytest.warns(CornerstatWarning, match="reprojected"):
        found = csr_test(points, window, n_resamples=1)
    assert not found.geographic
    assert 490e3 < found.window.lower[0] < 500e3
    with pytest.warns(CornerstatWarning, match="Mercator"):
        statistic(points.to_crs(3857))
    with pytest.warns(CornerstatWarning, match="equal-area"):
        assert csr_test(points.to_crs(4326).get_coordinates(), window, n_resamples=1).geographic


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda a: statistic(a, "unit"), "point 1: y = 99 is outside the window 0:1"),
        (lambda a: csr_test(np.ma.masked_equal(a, 99)), "not finite"),
        (lambda a: csr_test(pd.DataFrame(a).astype("Int64").mask(a == 99)), "not finite"),
        (lambda a: csr_test(pl.DataFrame({"x": [1, None], "y": [1, 2]})), "point 2"),
        (lambda a: csr_test(a * 1j), "real numbers"),
        (lambda a: csr_test(a.astype(str)), "real numbers"),
        (lambda a: csr_test([[1, 2], [3]]), "regular array"),
        (lambda a: csr_test(a[None]), "one row per point"),
        (lambda a: csr_test(a.T), "71 coordinates each"),
        (lambda a: statistic(a.T, "unit"), "transposing"),
        (lambda a: csr_test([]), "no points"),
        (lambda a: csr_test(a, (0, 96, 0, 100)), "a pair of numbers"),
        (lambda a: csr_test(a, "units"), '"unit"'),
        (lambda a: csr_test(a, shapely.Point(0, 0)), "no area"),
        (lambda a: csr_test(gpd.GeoSeries([shapely.Point(0, 0), None])), "point 2: x is missing"),
        (lambda a: csr_test([shapely.Point(0, 0), shapely.box(0, 0, 1, 1)]), "geometry 2 is not"),
        (lambda a: csr_test(pd.DataFrame({"id": [1, 2], "a": [1, 2]})), "columns from: id, a"),
        (lambda a: csr_test(pd.DataFrame(a), columns=["x"]), "no column 'x'"),
        (lambda a: csr_test(a, alternative="bigger"), "one of greater, less, two-sided"),
        (lambda a: csr_test(a, n_resamples=0.5), "whole number"),
        (lambda a: csr_test(a, rng=2**53), "seed"),
        (lambda a: csr_test(a, rng=-1), "seed"),
        (lambda a: csr_test(a, workers=0), "workers is 0"),
        (lambda a: cornerstat.csr_test_by(a, [1, 2]), "2 labels for 71 points"),
        (lambda a: cornerstat.csr_test_by(a, np.r_[1, np.nan, np.ones(69)]), "point 2 has no"),
        (lambda a: cornerstat.csr_test_by(a, np.ma.masked_equal(range(71), 2)), "point 3 has no"),
        (lambda a: cornerstat.null_distribution(2).cumulant(np.nan), "whole number"),
        (lambda a: cornerstat.regions(a, grid=[2, 3]), "one or several"),
        (lambda a: cornerstat.simulate("matern", sigma=1), "It has parents, offspring, radius"),
        (lambda a: cornerstat.corner_cdf([[0.5, 0.5]], "2"), "a digit for each axis"),
        (lambda a: cornerstat.LocalAlternative([1, 1]), "integrates to 1"),
        (lambda a: cornerstat.LocalAlternative(lambda u: 0, dim=1), "1 values for"),
    ],
)
def test_bad_input_is_a_value_error_with_a_remedy(pines, call, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        call(pines)


def test_warnings_point_at_the_caller_and_stay_in_the_result(pines):
    with pytest.warns(CornerstatWarning, match="duplicate") as caught:
        result = csr_test(np.vstack([pines, pines[:1]]), PLOT)
    assert caught[0].filename == __file__
    assert result.warnings == tuple(str(warning.message) for warning in caught)


def test_generators_supply_a_seed(pines):
    for make in (np.random.default_rng, np.random.RandomState, np.random.SeedSequence):
        first = csr_test(pines, rng=make(1))
        assert first == csr_test(pines, rng=make(1)) == csr_test(pines, rng=first.seed)
        assert first != csr_test(pines, rng=make(2))
