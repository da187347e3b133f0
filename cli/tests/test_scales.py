"""`scales` and `spots`, against their definitions by dense sums."""

import csv
import io
import json
import math
import subprocess

import numpy as np
import pytest
import shapely
from conftest import EXAMPLES, PINES, prose, refusal, result, rows, run

BEI = [EXAMPLES / "bei.csv", "--window", "0:1000,0:500"]
REDWOOD = [EXAMPLES / "redwood.csv", "--window", "0:1,-1:0"]
OSTEO = [EXAMPLES / "osteo.csv", "--window", "0:82,0:100,-100:0"]


def points_of(path):
    return np.loadtxt(path, delimiter=",", skiprows=1)


def kernel(a, b, scale):
    distances = sum(abs(a[..., :, None, k] - b[..., None, :, k]) for k in range(a.shape[-1]))
    return np.exp(-distances / scale)


def mean_in_box(points, sides, scale):
    return np.prod(
        scale / sides * (2 - np.exp(-points / scale) - np.exp((points - sides) / scale)), axis=-1
    )


def in_box(points, sides, scale):
    """For a pattern, or a stack of them, in a box from the origin."""
    n, ratio = points.shape[-2], scale / sides
    c = np.prod(2 * ratio * (1 + ratio * np.expm1(-1 / ratio)))
    pairs = kernel(points, points, scale).sum(axis=(-2, -1))
    return pairs / n - 2 * mean_in_box(points, sides, scale).sum(axis=-1) + n * c


def from_origin(call):
    lower, upper = np.array([pair.split(":") for pair in call[2].split(",")], float).T
    return points_of(call[0]) - lower, upper - lower


@pytest.mark.parametrize(
    ("call", "scales"),
    [(PINES, "1,4,16"), (REDWOOD, "0.25,0.01,0.05"), (OSTEO, "5,20"), (BEI, "0.25,5,100")],
)
def test_statistics_in_boxes(call, scales):
    paper, *found = result("scales", *call, "--scales", scales, "--replicates", 19)["scales"]
    assert (paper["scale"], paper["statistic"]) == (None, result("statistic", *call)["statistic"])
    assert [row["scale"] for row in found] == list(map(float, scales.split(",")))
    for row in found:
        assert row["statistic"] == pytest.approx(in_box(*from_origin(call), row["scale"]), rel=1e-9)


def test_statistics_in_a_polygon_with_a_hole():
    path, window = EXAMPLES / "vesicles.csv", EXAMPLES / "vesicles.wkt"
    points, polygon = points_of(path), shapely.from_wkt(window.read_text())
    edges = np.linspace(polygon.bounds[:2], polygon.bounds[2:], 1201)
    x, y = ((edges[1:] + edges[:-1]) / 2).T[:, :, None]
    mass = shapely.contains_xy(polygon, x, y.T).astype(float)
    mass /= mass.sum()
    call = [path, "--window", window, "--scales", "20,100", "--replicates", 19]
    for row in result("scales", *call)["scales"][1:]:
        scale, n = row["scale"], len(points)
        g = np.sum(kernel(points[:, :1], x, scale) @ mass * kernel(points[:, 1:], y, scale))
        c = np.sum(kernel(x, x, scale) @ mass @ kernel(y, y, scale) * mass)
        expected = kernel(points, points, scale).sum() / n - 2 * g + n * c
        assert row["statistic"] == pytest.approx(expected, rel=3e-4)


def test_tails_match_another_simulation():
    points, sides = from_origin(REDWOOD)
    patterns = np.random.default_rng(1).random((4000, *points.shape))
    for row in result("scales", *REDWOOD, "--scales", "0.01,0.25,2", "--seed", 1)["scales"][1:]:
        tail = np.mean(in_box(patterns, sides, row["scale"]) >= row["statistic"])
        margin = 4 * math.sqrt(tail * (1 - tail) * (1 / 4000 + 1 / 9999))
        assert (row["p_upper"], row["p_lower"]) == pytest.approx((tail, 1 - tail), abs=margin)


@pytest.mark.parametrize(
    ("call", "words", "sizes"),
    [(PINES, "regularly spaced", (2, 8)), (REDWOOD, "form clusters", (0.02, 0.13))],
)
def test_it_finds_what_the_test_misses_and_points_to(call, words, sizes):
    assert "cornerstat scales" in prose("test", *call, "--seed", 1)
    found = result("scales", *call, "--seed", 1)
    assert found["p_value"] < 0.002
    assert sizes[0] < found["findings"][0]["scale"] < sizes[1]
    text = prose("scales", *call, "--seed", 1, "--units", "rods")
    assert words in text
    assert "rods" in text.split(words)[1]
    scales = [row["scale"] for row in found["scales"][1:]]
    assert scales == sorted(scales)


def test_a_large_pattern_needs_no_simulation():
    found = result("scales", *BEI)
    assert (found["method"], found["replicates"], found["seed"]) == ("asymptotic", 0, None)
    assert found["log10_p_value"] < -100
    assert any("approximation" in warning for warning in found["warnings"])


def table(*call):
    return list(csv.DictReader(io.StringIO(run(*call, "--format", "csv").stdout)))


def test_groups_are_tested_as_if_alone(write):
    points = np.random.default_rng(1).random((61, 2))
    lines = [f"{x},{y},{'ab'[k % 2] if k else 'c'}\n" for k, (x, y) in enumerate(points)]
    call = ["--window", "unit", "--seed", 1, "--replicates", 99]
    path = write("x,y,kind\n" + "".join(lines))
    groups = {g["group"]: g for g in result("scales", path, *call, "--by", "kind")["groups"]}
    alone = result("scales", write("x,y,kind\n" + "".join(lines[1::2]), "b.csv"), *call)
    assert (groups["b"]["p_value"], groups["b"]["scales"]) == (alone["p_value"], alone["scales"])
    assert (groups["c"]["n"], groups["c"]["p_value"]) == (1, None)
    least = min(groups["a"], groups["b"], key=lambda group: group["p_value"])
    assert least["p_holm"] == min(1, 2 * least["p_value"])
    listed = table("scales", path, *call, "--by", "kind")
    assert [row["group"] for row in listed].count("c") == 1
    assert [float(row["z"]) for row in listed if row["group"] == "b"] == [
        row["z"] for row in alone["scales"]
    ]


def test_scales_on_the_globe_are_in_kilometres(write):
    unit = np.random.default_rng(2).random((50, 2))
    path = write("lon,lat\n" + rows("{x},{y}\n", (10, 59.99) + unit * (0.06, 0.02)))
    call = ["scales", path, "--window", "10:10.06,59.99:60.01", "--scales", 0.3]
    found = result(*call)
    sides = np.radians([0.06 / 2, 0.02]) * 6371.0
    assert found["scales"][1]["statistic"] == pytest.approx(in_box(unit * sides, sides, 0.3), 1e-4)
    assert found["units"] == "km"
    assert "true at latitude 60" in found["warnings"][-1]
    wide = result("scales", path, "--window", "0:20,30:70", "--replicates", 19)["warnings"]
    cosines = np.cos(np.radians([70, 30])) / np.cos(np.radians(50))
    assert "{:.3f} to {:.3f}".format(*cosines) in " ".join(wide)


def test_relative_scales_are_shares_of_the_sides():
    points, sides = from_origin(OSTEO)
    found = result("scales", *OSTEO, "--relative", "--scales", 0.1)["scales"][1]
    assert found["statistic"] == pytest.approx(in_box(points / sides, np.ones(3), 0.1))


@pytest.mark.parametrize("command", ["scales", "spots"])
@pytest.mark.parametrize("scales", ["0", "-1", "nan", "inf", "1,,x", ",".join(["1"] * 33)])
def test_bad_scales_are_refused(command, scales):
    assert "scale" in refusal(command, *PINES, f"--scales={scales}")


def test_the_spots_of_bei():
    found = result("spots", *BEI, "--seed", 1, "--replicates", 99)["spots"]
    points, sides = from_origin(BEI)
    for spot in found:
        centre, scale = np.array([spot["centre"]]), spot["scale"]
        expected = len(points) * mean_in_box(centre, sides, scale)[0]
        assert spot["ratio"] == pytest.approx(kernel(centre, points, scale).sum() / expected)
        assert (spot["ratio"] > 1) == (spot["kind"] == "hot")
        assert spot["p_adjusted"] <= 0.05

    call = ["spots", *BEI, "--seed", 1, "--replicates", 99, "--format", "geojson"]
    features = json.loads(run(*call).stdout)["features"]
    shapes = [(f["properties"]["kind"], shapely.geometry.shape(f["geometry"])) for f in features]
    assert len(shapes) == len(found)
    assert all(shape.is_valid for _, shape in shapes)
    for kind, place in (("hot", (300, 450)), ("hot", (650, 50)), ("cold", (500, 250))):
        assert {k for k, shape in shapes if shape.contains(shapely.Point(place))} == {kind}


def test_outlines_keep_the_reference_system(write, tmp_path):
    outlines = tmp_path / "spots.geojson"
    call = ["--replicates", 19, "--seed", 1, "--format", "geojson", "-o", outlines]
    run("spots", *BEI, "--crs", "EPSG:32617", *call)
    described = subprocess.run(["ogrinfo", "-so", "-al", outlines], capture_output=True, text=True)
    assert "UTM zone 17N" in described.stdout

    degrees = (179.5, 40) + points_of(BEI[0]) / 1000
    degrees[:, 0] = (degrees[:, 0] + 180) % 360 - 180
    run("spots", write("lon,lat\n" + rows("{x},{y}\n", degrees)), *call)
    collection = json.loads(outlines.read_text())
    assert "crs" not in collection
    first = shapely.geometry.shape(collection["features"][0]["geometry"])
    assert first.contains(shapely.Point(179.8, 40.45))
    assert "two coordinates" in refusal("spots", *OSTEO, "--format", "geojson")


def test_a_table_without_spots_keeps_its_columns():
    call = ["--seed", 1, "--replicates", 99, "--format", "csv"]
    assert "No hot or cold spot" in prose("spots", *PINES, "--seed", 1)
    header = run("spots", *BEI, *call).stdout.splitlines(keepends=True)[0]
    assert run("spots", *PINES, *call).stdout == header


def test_a_step_follows_its_column_and_is_checked(write):
    path = write("lat,lon\n" + rows("{y},{x}\n"))
    for command in ("test", "scales", "spots"):
        call = [command, path, "--columns", "lat,lon", "--replicates", 19]
        (axis,) = result(*call, "--step", "0.25,0", "--rounding", "down")["jitter"]
        assert (axis["column"], axis["step"]) == ("lat", 0.25)
        assert "3 steps for 2 axes" in refusal(*call, "--step", "1,1,1")
        for step in ("-1", "100"):
            assert "give a length from" in refusal(*call, f"--step={step}")
    assert "after jittering" in run("report", path, "--step", 0.25, "--replicates", 19).stdout
