"""Polygon windows in each format, and data on the globe."""

import math
import re

import pytest
from conftest import (
    EXAMPLES,
    POINTS,
    by_definition,
    geojson,
    ogr2ogr,
    prose,
    refusal,
    result,
    rows,
    run,
)

FOUR = "x,y\n.1,.2\n.4,.5\n.7,.1\n.2,.6\n"
L_SHAPE = [(0, 0), (1, 0), (1, 0.5), (0.5, 0.5), (0.5, 1), (0, 1)]
OUTER = [(0, 0), (10, 0), (10, 10), (0, 10)]
HOLE = [(4, 4), (5, 4), (5, 5)]


def polygon(*rings):
    return {"type": "Polygon", "coordinates": [[*ring, ring[0]] for ring in rings]}


def box(west, south, east, north):
    return polygon([(west, south), (east, south), (east, north), (west, north)])


def test_the_vesicles():
    call = ["test", EXAMPLES / "vesicles.csv", "--window", EXAMPLES / "vesicles.wkt", "--seed", 1]
    found = result(*call)
    assert found["statistic"] == pytest.approx(0.584846, abs=5e-7)
    assert found["method"] == "monte-carlo"
    assert "in 1 part with 1 hole" in prose(*call)
    by_law = result(*call, "--method", "asymptotic")
    assert by_law["p_value"] <= found["p_value"] + 4 * found["standard_error"]
    assert "not been shown to be accurate" in by_law["warnings"][0]


@pytest.mark.parametrize(
    "content",
    [
        "POLYGON ((0 0, 1 0, 1 .5, .5 .5, .5 1, 0 1, 0 0))",
        "POLYGON((0 0,1 0,1 .5,0 .5))\nPOLYGON((0 0,.5 0,.5 1,0 1))\n",
        'name;WKT\na;"POLYGON((0 0,1 0,1 .5,0 .5))"\nb;"POLYGON((0 0,.5 0,.5 1,0 1))"\n',
        geojson(polygon(L_SHAPE)),
        geojson(box(0, 0, 1, 0.5), box(0, 0.25, 0.5, 1)),
        rows("{x} {y}\n", L_SHAPE[::-1]),
        "id;x;y\n" + rows("{i};{cx};{cy}\n", L_SHAPE),
    ],
    ids=range(7),
)
def test_the_l_shape_in_every_form(write, content):
    found = result("statistic", write(FOUR), "--window", write(content, "window"))
    assert found["statistic"] == pytest.approx(0.0557555556, abs=5e-11)
    assert found["window"]["polygon"]["area"] == 0.75


@pytest.mark.parametrize(
    "content",
    [
        '"","x","y","id"\n' + rows('"{i}",{x},{y},1\n', OUTER) + rows('"1{i}",{x},{y},2\n', HOLE),
        "ring,x,y\n" + rows("hole,{x},{y}\n", HOLE) + rows("edge,{x},{y}\n", OUTER),
        rows("{x},{y},1\n", OUTER) + rows("{x},{y},2\n", HOLE),
        "x,y\n" + rows("{x},{y}\n", [*OUTER, OUTER[0], *HOLE]),
    ],
    ids=range(4),
)
def test_rings_in_a_table(write, content):
    found = result("statistic", write(rows("{x},{y}\n")), "--window", write(content, "window"))
    assert found["window"]["polygon"] == {"parts": 1, "holes": 1, "vertices": 7, "area": 99.5}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("POLYGON((0 0,4 2,4 0,0 2))", "window: the polygon crosses itself at (2, 1)"),
        ("x,y\n0,0\n1,NA\n1,1\n0,1\n", "Fill it in, or remove the row"),
        ("POLYGON EMPTY", "window: the polygon is empty"),
        ("x,y\n", "window: the polygon is empty"),
        ("x,y\n0,0\n1,1\n", "3 different vertices"),
        (geojson(), "empty"),
        (geojson({"type": "Point", "coordinates": [1, 2]}), "feature 1: a point has no area"),
        (
            "POLYGON((0 0,1 0,0 .8))",
            "points.csv:3: x = 0.4, y = 0.5 is outside the window (1 point",
        ),
    ],
    ids=range(8),
)
def test_bad_polygons(write, content, message):
    assert message in refusal("test", write(FOUR), "--window", write(content, "window"))


def test_a_round_pattern_in_its_bounds_is_told_to_give_its_region(write):
    spiral = [(i**0.5 * math.cos(2.4 * i), i**0.5 * math.sin(2.4 * i)) for i in range(300)]
    assert "real region" in run("test", write(rows("{x},{y}\n", spiral))).stderr


def on_the_globe(west):
    """POINTS, as places in 20° of longitude from `west` and latitudes 0 to 30."""
    return [((west + 2 * x + 180) % 360 - 180, math.degrees(math.asin(y / 20))) for x, y in POINTS]


@pytest.mark.parametrize(
    ("west", "window"), [(-50, "-50:-30"), (170, "170:-170"), (170, "170:190")]
)
def test_longitude_and_latitude_go_on_an_equal_area_map(write, west, window):
    expected = pytest.approx(by_definition([(x / 10, y / 10) for x, y in POINTS]), abs=1e-12)
    path = write("Latitude,Longitude\n" + rows("{y},{x}\n", on_the_globe(west)))
    found = result("statistic", path, "--window", f"{window},0:30")
    assert found["statistic"] == expected
    assert found["columns"] == ["Longitude", "Latitude"]
    assert found["window"]["upper"] == [west + 20, 30]
    assert "equal-area" in found["warnings"][0]
    assert result("statistic", path, "--columns", "1,2", "--window", f"0:30,{window}") == found
    assert result("statistic", path)["window"]["lower"][0] == west + 3
    assert not result("statistic", path, "--crs", "planar")["geographic"]

    unnamed = write(rows("{x},{y}\n", on_the_globe(west)))
    options = ["--crs", "lonlat", "--window", f"{window},0:30"]
    assert result("statistic", unnamed, *options)["statistic"] == expected


def test_a_polygon_split_at_the_meridian(write):
    points = write("lon,lat\n" + rows("{x},{y}\n", on_the_globe(170)))
    window = write(geojson(box(170, 0, 180, 30), box(-180, 0, -170, 30)), "window")
    in_box = result("statistic", points, "--window", "170:190,0:30")["statistic"]
    assert result("statistic", points, "--window", window)["statistic"] == pytest.approx(in_box)


def test_latitudes_off_the_globe(write):
    assert "points.csv:3: lat = -120" in refusal("test", write("lon,lat\n40,10\n45,-120\n"))


def test_geojson_is_geographic_unless_it_cannot_be(write):
    def is_geographic(scale):
        points = [{"type": "Point", "coordinates": [scale * x, scale * y]} for x, y in POINTS]
        return result("statistic", write(geojson(*points)))["geographic"]

    assert is_geographic(1)
    assert not is_geographic(100)


def test_points_and_window_in_different_systems(write, tmp_path):
    places = [{"type": "Point", "coordinates": [x / 100 - 81, y / 100 + 38]} for x, y in POINTS]
    degrees = write(geojson(*places), "points.geojson")
    region = write(geojson(box(-81, 38, -80.9, 38.1)), "region.geojson")
    both = ogr2ogr(tmp_path / "both.gpkg", degrees, "-t_srs", "EPSG:32617")
    ogr2ogr(both, region, "-update", "-t_srs", "EPSG:32617", "-segmentize", "0.001")

    def statistic(points, window):
        found = result("statistic", points, "--window", window)
        assert any("reprojected" in w for w in found["warnings"]) == (points != window)
        return found["statistic"]

    in_degrees = result("statistic", degrees, "--window", region)["statistic"]
    assert statistic(degrees, both) == pytest.approx(in_degrees, rel=1e-6)
    assert statistic(both, region) == pytest.approx(statistic(both, both), rel=1e-6)


def test_a_web_map_projection_is_pointed_out(write):
    assert "Mercator" in run("statistic", write(FOUR), "--crs", "EPSG:3857").stderr
    assert "Mercator" not in run("statistic", write(FOUR), "--crs", "EPSG:32617").stderr


@pytest.mark.parametrize("tag", ["POLYGONM", "POLYGON M ", "POLYGONZ", "polygon z", "POLYGON ZM"])
def test_heights_and_measures_of_a_polygon_are_passed_over(write, tag):
    ring = rows("{x} {y}" + " 7" * (1 + ("ZM" in tag)) + ",", L_SHAPE)[:-1]
    for content in (f"SRID=32633;{tag}(({ring}))", f'id,g\n1,"MULTI{tag}((({ring})))"\n'):
        found = result("statistic", write(FOUR), "--window", write(content, "window"))
        assert found["statistic"] == pytest.approx(0.0557555556, abs=5e-11)


@pytest.mark.parametrize(("names", "crs"), [("x,y", []), ("lon,lat", ["--crs", "planar"])])
def test_a_window_with_named_axes_follows_the_columns(write, names, crs):
    window = write(f"{names}\n0,0\n9,0\n9,20\n0,12\n", "window")
    call = ["statistic", write(f"{names}\n" + rows("{x},{y}\n")), *crs, "--window", window]
    exchanged = result(*call, "--columns", "2,1")
    assert exchanged["window"]["upper"] == [20, 9]
    assert exchanged["statistic"] == pytest.approx(result(*call)["statistic"], rel=1e-12)


def test_axes_swapped_between_named_files_need_new_names(write):
    window = write("x,y\n0,0\n10,0\n10,9\n0,9\n", "window")
    call = ["statistic", write("x,y\n" + rows("{x},{y}\n")), "--window", window]
    assert "Exchange the names" in refusal(*call)
    write("y,x\n0,0\n10,0\n10,9\n0,9\n", "window")
    assert result(*call)["n"] == 6


SPREAD = [(10 + i * 0.618034 % 1 * 10, 30 + i * 0.754878 % 1 * 10) for i in range(40)]


@pytest.mark.parametrize("factor", [0.25, 0.5, 4])
@pytest.mark.parametrize("origin", [(10, 30), (0, 0)])
def test_a_window_in_other_units_is_pointed_out(write, factor, origin):
    points = [(x - 10 + origin[0], y - 30 + origin[1]) for x, y in SPREAD]
    call = ["statistic", write("x,y\n" + rows("{x},{y}\n", points)), "--window"]
    right = result(*call, ",".join(f"{low}:{low + 10}" for low in origin))
    assert right["warnings"] == []
    ranges = ",".join(f"{low / factor}:{(low + 10) / factor}" for low in origin)
    ring = ",".join(f"{(origin[0] + x) / factor} {(origin[1] + y) / factor}" for x, y in OUTER)
    for window in (ranges, f"POLYGON(({ring}))"):
        status = 0 if factor < 1 and origin == (0, 0) else 2
        assert "--window-scale" in run(*call, window, status=status).stderr
        scaled = result(*call, window, "--window-scale", factor)
        assert (scaled["statistic"], scaled["warnings"]) == (pytest.approx(right["statistic"]), [])


def test_an_annotation_beside_micrometres_is_doubted_until_its_scale_is_given(write):
    points = write("Centroid X µm,Centroid Y µm\n" + rows("{x},{y}\n", SPREAD))
    call = ["statistic", points, "--crs", "planar", "--drop-outside"]
    call += ["--window", write(geojson(box(12, 32, 17, 37)), "window")]
    assert "pixels" in run(*call).stderr
    assert "pixels" not in run(*call, "--window-scale", 1).stderr


@pytest.mark.parametrize("names", ["x,y", "lon,lat"])
@pytest.mark.parametrize("west", [10, 175])
def test_printed_bounds_hold_all_the_points(write, names, west):
    for shift in (1 / 3, 1 / 7, 2 / 3):
        points = [((x - 10 + west + shift + 180) % 360 - 180, y + shift) for x, y in SPREAD]
        path = write(f"{names}\n" + rows("{x},{y}\n", points))
        ranges = re.findall(r"(\S+) to ([^\s,]+)", run("statistic", path).stdout)[:2]
        assert result("statistic", path, "--window", ",".join(map(":".join, ranges)))["n"] == 40
