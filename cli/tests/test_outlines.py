"""Outlines of cells and regions, as segmenting and drawing programs write them."""

import json

import pytest
from conftest import POINTS, by_definition, geojson, ogr2ogr, refusal, result, rows

EXPECTED = pytest.approx(by_definition([(x / 10, y / 10) for x, y in POINTS]))
LEFTS = {1: 0, 2: 20}


def square(left):
    return [(left, 0), (left + 10, 0), (left + 10, 10), (left, 10), (left, 0)]


def lines(header, pattern, places):
    """A line for each of the places in each of two cells."""
    found = [
        pattern.format(k=k, x=x + left, y=y, local=x)
        for k, left in LEFTS.items()
        for x, y in places
    ]
    return "\n".join([header, *found])


def each(*arguments):
    found = result("test", *arguments, "--replicates", 99)
    assert [group["statistic"] for group in found["groups"]] == [EXPECTED] * 2
    return found


def test_the_vertices_are_in_the_frame_of_the_points(write):
    header, pattern = "cell,x_local,y_local,x_global,y_global", "{k},{local},{y},{x},{y}"
    points = write(lines(header, pattern, POINTS))
    flags = ["--window", write(lines(header, pattern, square(0)), "w.csv"), "--window-by", "cell"]
    each(points, *flags, "--by", "cell")
    each(points, *flags, "--by", "cell", "--columns", "x_local,y_local")
    found = each(write(lines("x,y", "{x},{y}", POINTS)), *flags)
    assert "x_global and y_global were taken for the vertices" in found["warnings"][0]


def test_shapes_are_read_by_their_type(write):
    points = write(lines("axis-0,axis-1", "{x},{y}", POINTS))

    def call(shape):
        text = lines("index,shape-type,axis-0,axis-1", "{k}," + shape + ",{x},{y}", square(0)[:4])
        return [points, "--window", write(text, "w.csv"), "--window-by", "index"]

    assert each(*call("polygon"))["warnings"] == []
    assert "its path was closed" in each(*call("path"))["warnings"][0]
    assert "its ellipse are not the vertices" in refusal("test", *call("ellipse"))


@pytest.mark.parametrize("form", ["vertices", "wkt", "geojson", "gpkg"])
def test_labels_that_start_again_in_each_field_are_named(write, form):
    members = [
        {
            "type": "Feature",
            "properties": {"fov": k, "cell": 7},
            "geometry": {"type": "Polygon", "coordinates": [square(left)]},
        }
        for k, left in LEFTS.items()
    ]
    outlines = [", ".join(f"{x} {y}" for x, y in square(left)) for left in LEFTS.values()]
    text = {
        "vertices": lines("fov,cell,x,y", "{k},7,{x},{y}", square(0)),
        "wkt": 'fov,cell,g\n1,7,"POLYGON (({}))"\n2,7,"POLYGON (({}))"\n'.format(*outlines),
    }.get(form, json.dumps({"type": "FeatureCollection", "features": members}))
    window = write(text, "w.txt")
    if form == "gpkg":
        window = ogr2ogr(window.with_name("w.gpkg"), window, "-a_srs", "None")
    call = [write(lines("fov,cell,x,y", "{k}.0,7,{x},{y}", POINTS)), "--window", window]
    joined = result("test", *call, "--window-by", "cell", "--by", "cell", "--replicates", 9)
    assert "give --window-by fov,cell" in " ".join(joined["warnings"])
    apart = each(*call, "--window-by", "fov,cell", "--by", "fov,cell")
    assert [group["group"] for group in apart["groups"]] == ["1/7", "2/7"]
    assert "were joined" not in " ".join(apart["warnings"])


def test_geometries_may_carry_their_own_labels(write):
    members = [{"type": "Polygon", "coordinates": [square(x)], "id": k} for k, x in LEFTS.items()]
    window = write(json.dumps({"geometries": members, "type": "GeometryCollection"}), "w.json")
    points = write(lines("x,y,id", "{x},{y},{k}", POINTS))
    each(points, "--window", window, "--window-by", "id", "--by", "id")


def test_json_may_hold_nan_anywhere_but_in_a_string(write):
    # Over several of the pieces that it is read in, so that one is cut inside a word.
    properties = {"name": 'NaN \\" Infinity', "m": [float("nan"), -float("inf")] * 2000}
    shape = {"type": "Polygon", "coordinates": [square(0)]}
    window = write(
        json.dumps({"type": "Feature", "properties": properties, "geometry": shape}), "w"
    )
    points = write("x,y\n" + rows("{x},{y}\n"))
    (group,) = result("test", points, "--window", window, "--window-by", "name")["groups"]
    assert (group["group"], group["statistic"]) == (properties["name"], EXPECTED)
    lost = write(
        geojson(
            {"type": "Point", "coordinates": [1, 2]},
            {"type": "Point", "coordinates": [float("nan"), 2]},
        )
    )
    assert "feature 2: x is missing" in refusal("statistic", lost)


def test_an_outline_cut_at_180_degrees_has_its_centre_there(write):
    west = [(-180, 0), (-166, 0), (-166, 10), (-180, 10)]
    cut = {"type": "MultiPolygon", "coordinates": [[square(170)], [west]]}
    whole = {"type": "Polygon", "coordinates": [[(150, 20), (160, 20), (160, 30), (150, 30)]]}
    found = result("statistic", write(geojson(cut, whole)), "--centres")
    assert found["window"]["upper"] == pytest.approx([(170 + 194) / 2, 25])


def test_a_polygon_that_was_not_cut_at_180_degrees_is_named(write):
    ring = [(175, 0), (-175, 0), (-175, 10), (175, 10), (175, 0)]
    window = write(geojson({"type": "Polygon", "coordinates": [ring]}), "w.json")
    points = write("lon,lat\n178,2\n-177,5\n179,8\n")
    assert "long way round" in refusal("statistic", points, "--window", window)
