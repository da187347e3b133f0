"""Intensities and masks, in every format and by every convention."""

import csv
import json
import math
import subprocess

import numpy as np
import pytest
from conftest import refusal, result, run

# Lopsided, so that no flip or transpose gives the same statistic. Its first row is at the top.
PICTURE = np.array([[9, 1, 0, 0], [5, 2, 1, 0], [1, 1, 3, 7]])
PIXELS = np.array([(0.5, 0.2), (0.1, 0.9), (1.5, 1.5), (2.5, 1.1), (3.9, 2.8), (3.2, 2.2)])


def by_quadrature(points, values, window, extent):
    """The definition, by the midpoint rule on each axis. Rows rise with y."""
    unit = (points - np.array(window)[:, 0]) / np.ptp(window, axis=1)
    nodes = (np.arange(1200) + 0.5) / 1200
    members = []
    for (low, high), (first, last), count in zip(window, extent, values.shape[::-1], strict=True):
        cells = np.floor((low + nodes * (high - low) - first) / (last - first) * count)
        members.append(cells[:, None] == np.arange(count))
    mass = members[1] @ values @ members[0].T
    mass = mass / mass.sum()
    near = 1 - np.abs(nodes[:, None] - nodes)
    x, y = (1 - np.abs(unit[:, k, None] - nodes) for k in (0, 1))
    pairs = (1 - np.abs(unit[:, None] - unit)).prod(axis=2).sum()
    mean = (mass * (near @ mass @ near)).sum()
    return (pairs / len(unit) - 2 * ((y @ mass) * x).sum() + len(unit) * mean) / 4


WHOLE = [(0, 4), (0, 3)]
EXPECTED = by_quadrature(PIXELS, PICTURE, WHOLE, WHOLE)


def table(points, header="x,y"):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in points)


def grid(values, corner=(0, 0), size=1, more=""):
    head = f"ncols {len(values[0])}\nnrows {len(values)}\nxllcorner {corner[0]}\n"
    rows = "".join(" ".join(map(str, row)) + "\n" for row in values)
    return f"{head}yllcorner {corner[1]}\ncellsize {size}\n{more}{rows}"


def translated(source, name, *options):
    target = source.with_name(name)
    subprocess.run(["gdal_translate", "-q", *map(str, options), source, target], check=True)
    return target


def unplaced(write, values, name, *options):
    height, width = values.shape
    raw = write(f"P5 {width} {height} 255\n".encode() + values.astype("u1").tobytes(), "raw.pgm")
    return translated(raw, name, *options)


def saved(tmp_path, values):
    np.save(tmp_path / "cells.npy", values)
    return tmp_path / "cells.npy"


def statistic(*arguments):
    return result("statistic", *arguments)["statistic"]


def test_a_picture_counts_its_rows_down(write, tmp_path):
    points = write(table(PIXELS))
    for make in (
        lambda: unplaced(write, PICTURE, "a.png"),
        lambda: unplaced(write, PICTURE, "grey.png", "-b", 1, "-b", 1, "-b", 1),
        lambda: unplaced(write, PICTURE, "a.tif", "-ot", "Float32", "-co", "BIGTIFF=YES"),
        lambda: saved(tmp_path, PICTURE.astype(">i2")),
        lambda: saved(tmp_path, np.asfortranarray(np.where(PICTURE > 0, PICTURE, np.nan))),
    ):
        found = result("statistic", points, "--intensity", make())
        assert found["statistic"] == pytest.approx(EXPECTED, abs=2e-6)
        assert found["window"]["intensity"] == {"cells": [4, 3]}
        assert "give --intensity-scale" in found["warnings"][0]
    microns = write(table(PIXELS * (0.5, 2)))
    found = result("statistic", microns, "--intensity", make(), "--intensity-scale", "0.5,2")
    assert (found["statistic"], found["warnings"]) == (pytest.approx(EXPECTED, abs=2e-6), [])


def test_a_map_has_its_first_row_in_the_north(write):
    points = write(table(PIXELS * (30, -30) + (500, 190)))
    holes = np.where(PICTURE > 0, PICTURE, -9999)
    ascii_grid = write(grid(holes, (500, 100), 30, "NODATA_value -9999\n"), "a.asc")
    packed = translated(ascii_grid, "b.tif", "-scale", 0, 1, -3, -1, "-a_scale", 1, "-a_offset", 3)
    for raster in (ascii_grid, translated(ascii_grid, "a.tif", "-co", "COMPRESS=LZW"), packed):
        assert statistic(points, "--intensity", raster) == pytest.approx(EXPECTED, abs=2e-6)


def test_a_window_cuts_cells_and_the_default_is_around_the_positive_ones(write, tmp_path):
    points, raster = write(table(PIXELS)), saved(tmp_path, np.pad(PICTURE, (0, 2)))
    assert result("statistic", points, "--intensity", raster)["window"]["upper"] == [4, 3]
    expected = by_quadrature(PIXELS, PICTURE, [(0.05, 4.05), (0.1, 2.9)], WHOLE)
    corners = "POLYGON((.05 .1, 4.05 .1, 4.05 2.9, .05 2.9))"
    for window in ("0.05:4.05,0.1:2.9", corners):
        found = statistic(points, "--intensity", raster, "--window", window)
        assert found == pytest.approx(expected, rel=2e-3)  # The nodes do not follow the cells.


@pytest.mark.parametrize("order", "CF")
def test_an_array_has_x_last_in_any_dimension(write, tmp_path, order):
    cells = np.zeros((2, 3, 4), bool, order)
    cells[1, 0, 2] = True
    points = write(table([(2.5, 0.2, 1.1), (2.1, 0.7, 1.6)], "x,y,z"))
    expected = statistic(points, "--window", "2:3,0:1,1:2")
    assert "give it to --intensity" in refusal("test", points, "--window", saved(tmp_path, cells))
    assert statistic(points, "--intensity", saved(tmp_path, cells)) == pytest.approx(expected)


def test_degrees_have_a_density_per_area(write):
    points = write(table([(175, 10), (-170, 70), (-175, 35)], "lon,lat"))
    flat = write(grid([[2] * 12] * 6, (-180, -90), 30), "globe.asc")
    globe = translated(flat, "globe.tif", "-a_srs", "EPSG:4326")
    for window in (["--window", "160:-160,5:80"], ["--window", "-180:180,-90:90"]):
        expected = statistic(points, *window)
        assert statistic(points, *window, "--intensity", globe) == pytest.approx(expected)
    assert statistic(points, "--intensity", globe) == pytest.approx(expected)


def test_points_follow_the_raster_into_its_reference_system(write):
    metres = PIXELS * (1000, -1000) + (500_000, 5_003_000)
    raster = write(grid(PICTURE, (500_000, 5_000_000), 1000), "a.asc")
    raster = translated(raster, "utm.tif", "-a_srs", "EPSG:32633")
    call = ["gdaltransform", "-s_srs", "EPSG:32633", "-t_srs", "EPSG:4326", "-output_xy"]
    text = "".join(f"{x} {y}\n" for x, y in metres)
    degrees = subprocess.run(call, input=text, capture_output=True, text=True, check=True).stdout
    points = write("lon lat\n" + degrees)
    found = result("statistic", points, "--intensity", raster)
    assert found["statistic"] == pytest.approx(EXPECTED, abs=2e-6)
    assert "reprojected into the intensity's" in found["warnings"][0]
    cut = result("statistic", points, "--intensity", raster, "--window", "15:15.06,45.15:45.19")
    assert cut["window"]["lower"][0] == pytest.approx(500_000)
    assert "give boxes in it" in refusal(
        "regions", points, "--intensity", raster, "--box", "0:1,0:1"
    )


def test_what_is_no_intensity_is_refused(write, tmp_path):
    points = write(table(PIXELS))

    def refused(raster, *more):
        return refusal("test", points, "--intensity", raster, *more)

    assert "is -1 at (2.5, 0.5)" in refused(saved(tmp_path, PICTURE - 1))
    assert "in every cell" in refused(saved(tmp_path, PICTURE * 0))
    assert "has 3 axes" in refused(saved(tmp_path, np.ones((2, 2, 2))))
    assert "not a raster" in refused(points)
    assert "Leave out --window" in refused(saved(tmp_path, PICTURE), "--window", "bounds")
    huge = write(grid([[1]]).replace("ncols 1\nnrows 1", "ncols 9000\nnrows 9000"), "huge.asc")
    assert "the limit is 2.5e+07" in refused(huge)
    assert "cut short" in refused(write(grid(PICTURE)[:-6], "short.asc"))
    write("1\n0.2\n0.2\n-1\n0.5\n2.5\n", "turned.pgw")
    turned = unplaced(write, PICTURE, "turned.png")
    assert "gdalwarp" in refused(turned)
    subprocess.run(["gdalwarp", "-q", turned, tmp_path / "straight.tif"], check=True)
    run("statistic", points, "--intensity", tmp_path / "straight.tif", "--drop-outside")
    colours = unplaced(
        write, PICTURE, "rgb.tif", "-b", 1, "-b", 1, "-scale_2", 0, 9, 9, 0, "-scale_1", 0, 9, 0, 9
    )
    assert "gdal_translate -b 1" in refused(colours)
    run("statistic", points, "--intensity", translated(colours, "band.tif", "-b", 1))
    pages = translated(colours, "rgb2.tif")
    translated(colours, "rgb2.tif", "-co", "APPEND_SUBDATASET=YES")
    assert "several pages" in refused(pages)
    assert "holds no points" in refusal("test", colours)
    assert "also an input" in refused(colours, "-o", colours)


def test_a_point_where_the_intensity_is_zero_is_named(write, tmp_path):
    arguments = write(table([*PIXELS, (3.5, 0.5)])), "--intensity", saved(tmp_path, PICTURE)
    assert "points.csv:8: at x = 3.5, y = 0.5 the intensity is 0" in refusal("test", *arguments)
    assert statistic(*arguments, "--drop-outside") == pytest.approx(EXPECTED, abs=2e-6)
    assert "y = 2.8 is outside the window 0:2.5" in refusal(
        "test", *arguments, "--window", "0:4,0:2.5"
    )


def test_each_command_obeys_or_refuses_an_intensity(write, tmp_path):
    given = "--intensity", saved(tmp_path, PICTURE), "--intensity-scale", 1
    drawn = run("simulate", "uniform", "--points", 3000, "--seed", 1, *given).stdout
    x, y = np.loadtxt(drawn.splitlines()[1:], delimiter=",").T
    means = 3000 * PICTURE / PICTURE.sum()
    assert (np.abs(np.histogram2d(y, x, (3, 4), WHOLE[::-1])[0] - means) <= 4 * means**0.5).all()
    points = write(drawn), "--seed", 1, "--replicates", 199
    for command in ("test", "scales", "spots"):
        plot = "--plot", tmp_path / "plot.svg"
        assert result(command, *points, *given, *plot)["p_value"] > 0.01
        assert result(command, *points, "--window", "0:4,0:3")["p_value"] < 0.01
    cells = result("regions", *points, *given, "--grid", "4x3")["regions"]
    assert [cell["expected"] for cell in cells] == pytest.approx(means.T.ravel())
    assert "with a given intensity" in run("report", *points, *given).stdout
    for call in (["compare", points[0]], ["marks", points[0]], ["power", "uniform"]):
        assert "cannot allow for an intensity" in refusal(*call, *given[:2])
    for call in (["simulate", "thomas"], ["test", points[0], "--dependent"]):
        assert "cannot allow for an intensity" in refusal(*call, *given)


def test_a_mask_is_the_polygon_of_its_pixels(write, tmp_path):
    points = write(table(PIXELS)), "--seed", 1
    outline = "POLYGON((0 0, 2 0, 2 1, 3 1, 3 2, 4 2, 4 3, 0 3))"
    for command in ("test", "compare", "scales"):
        expected = result(command, *points, "--window", outline)
        for mask in (unplaced(write, PICTURE, "mask.png"), saved(tmp_path, PICTURE > 0)):
            found = result(command, *points, "--window", mask, "--window-scale", 1)
            assert found.keys() == expected.keys()
            for key in found.keys() & {"window", "p_value", "p_combined"}:
                assert found[key] == expected[key]
    on_map = write(grid(PICTURE, (0, -6), 2), "mask.asc")
    assert statistic(write(table(PIXELS * (2, -2)), "map.csv"), "--window", on_map) == (
        pytest.approx(statistic(points[0], "--window", outline))
    )
    assert "list of vertices" in refusal("test", *points, "--window", saved(tmp_path, PIXELS))
    assert "every pixel" in refusal("test", *points, "--window", saved(tmp_path, PICTURE * 0))


def ring(x, y):
    return [(x + math.cos(k), y + 0.7 * math.sin(k)) for k in (0, 1, 2, 3, 4, 5, 0)]


def wkt(vertices):
    return "POLYGON((" + ", ".join(f"{x} {y}" for x, y in vertices) + "))"


CELLS = {"a-1": ring(1, 1), "7": ring(4, 1), "bow": [(6, 0), (8, 2), (8, 0), (6, 2), (6, 0)]}
SPOTS = [(1, 1, "a-1"), (1.5, 1.2, "a-1"), (0.3, 1, "a-1"), (4, 1, 7.0), (4.2, 0.6, 7.0), (9, 9, 0)]


def cell_files(write):
    vertices = [(name, *v) for name, own in CELLS.items() for v in own + own[-1:] * 5]
    features = [
        {
            "type": "Feature",
            "id": name,
            "geometry": {"type": "Polygon", "coordinates": [own]},
            "properties": {"classification": {"name": name}},
        }
        for name, own in CELLS.items()
    ]
    annotations = write(json.dumps({"type": "FeatureCollection", "features": features}), "a.json")
    shapes = [(name, f'"{wkt(own)}"') for name, own in CELLS.items()]
    return [
        (write(table(vertices, "cell_id,vertex_x,vertex_y"), "cells.csv"), "cell_id"),
        (annotations, "classification.name"),
        (annotations, "id"),
        (write(table(shapes, "name,shape"), "shapes.csv"), "name"),
    ]


@pytest.mark.parametrize("command", ["test", "scales"])
@pytest.mark.parametrize("by", [[], ["--by", "cell"]])
def test_each_polygon_is_tested_by_itself(write, tmp_path, command, by):
    points, seed = write(table(SPOTS, "x,y,cell")), ("--seed", 1)
    alone = [
        result(command, points, "--window", wkt(CELLS[name]), "--drop-outside", *seed)["p_value"]
        for name in ("a-1", "7")
    ]
    for window, attribute in cell_files(write):
        call = command, points, "--window", window, "--window-by", attribute, *by, *seed
        first, second, bow, *rest = result(*call, "--plot", tmp_path / "plot.svg")["groups"]
        assert [first["p_value"], second["p_value"]] == alone
        assert min(first["p_holm"], second["p_holm"]) == min(1, 2 * min(alone))
        assert second["window"]["upper"][0] == 5
        assert (bow["p_value"], "crosses itself" in bow["problem"]) == (None, True)
        assert [group["problem"] for group in rest] == ["no polygon has this label"] * (by != [])
    assert "not tested: " in run(*call).stdout
    assert (
        len({len(row) for row in csv.reader(run(*call, "--format", "csv").stdout.splitlines())})
        == 1
    )


def test_points_that_miss_their_polygon(write):
    points = write(table([*SPOTS, (4, 1, "a-1")], "x,y,cell"))
    window, attribute = cell_files(write)[0]
    call = "test", points, "--window", window, "--window-by", attribute
    assert "points.csv:7: this point is outside every polygon" in result(*call)["warnings"][0]
    first, second, *_ = result(*call, "--by", "cell")["groups"]
    assert "points.csv:8 is outside it" in first["problem"]
    assert second["p_value"] is not None
    assert result(*call, "--by", "cell", "--drop-outside")["groups"][0]["n"] == 3
    assert "Give --window-by from: cell_id" in refusal(*call[:-1], "nothing")
    assert "Leave out --window-by" in refusal("test", points, "--window-by", "a")
    assert "no label of a point" in refusal(*call, "--by", "y", "--columns", "1,2")


def test_a_picture_of_labels_has_a_window_for_each(write, tmp_path):
    labels = saved(tmp_path, np.array([[3, 3, 0, 0], [3, 3, 3, 0], [0, 0, 0, 8]]))
    found = result("test", write(table(PIXELS)), "--window", labels, "--window-by", "value")
    assert [(group["group"], group["n"]) for group in found["groups"]] == [("3", 4), ("8", 2)]
    corner = statistic(write(table(PIXELS[4:])), "--window", "3:4,2:3")
    assert found["groups"][1]["statistic"] == pytest.approx(corner)


def test_own_windows_on_the_globe_and_under_an_intensity(write):
    split = "MULTIPOLYGON(((170 0, 180 0, 180 50, 170 50)), ((-180 0, -170 0, -170 50, -180 50)))"
    shapes = [("across", f'"{split}"'), ("west", '"POLYGON((0 0, 60 0, 0 60))"')]
    window = write(table(shapes, "name,shape"), "shapes.csv")
    points = write(table([(175, 10), (-172, 40), (-179, 3), (5, 5), (40, 10)], "lon,lat"))
    raster = write(grid(np.arange(1, 73).reshape(6, 12), (-180, -90), 30), "globe.asc")
    for more in ([], ["--intensity", raster]):
        groups = result("test", points, "--window", window, "--window-by", "name", *more)["groups"]
        for group, (_, shape) in zip(groups, shapes, strict=True):
            alone = statistic(points, "--window", shape.strip('"'), "--drop-outside", *more)
            assert group["statistic"] == pytest.approx(alone)
