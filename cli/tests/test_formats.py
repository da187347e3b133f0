"""Formats other than text tables, and the output file. GDAL's own tool writes the GIS files."""

import json
import os
import resource
import struct

import pytest
from conftest import (
    BINARY,
    PINES,
    POINTS,
    assert_reads_the_points,
    geojson,
    ogr2ogr,
    refusal,
    result,
    rows,
    run,
)

POINT_GEOMETRIES = [{"type": "Point", "coordinates": point} for point in POINTS]


def npy(descr, shape, data, fortran=False, version=1):
    header = repr({"descr": descr, "fortran_order": fortran, "shape": shape}).encode()
    length = struct.pack("<H" if version == 1 else "<I", len(header))
    return b"\x93NUMPY" + bytes([version, 0]) + length + header + data


@pytest.mark.parametrize(("descr", "code"), [("<f8", "<12d"), (">f4", ">12f"), ("<f2", "<12e")])
@pytest.mark.parametrize("fortran", [False, True])
def test_numpy_floats(write, descr, code, fortran):
    values = [x for line in (zip(*POINTS, strict=True) if fortran else POINTS) for x in line]
    data = struct.pack(code, *values)
    assert_reads_the_points(write(npy(descr, (6, 2), data, fortran, version=1 + fortran)))


@pytest.mark.parametrize(
    ("descr", "code", "least"), [("|i1", "b", -5), (">i8", ">q", -5), ("<u2", "<H", 5)]
)
def test_numpy_integers_on_a_line(write, descr, code, least):
    data = b"".join(struct.pack(code, value) for value in (100, least, 7))
    window = result("statistic", write(npy(descr, (3,), data)))["window"]
    assert (window["lower"], window["upper"]) == ([least], [100])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (npy("<f8", (6, 2), bytes(90)), "cut short"),
        (npy("<f8", (10**15, 2), bytes(90)), "GB of memory"),
        (npy("<f8", (2, 2, 2), bytes(64)), "3 axes"),
        (npy("<f8", (2, 100), bytes(1600)), "one row per point"),
        (npy("|O", (2, 2), bytes(64)), "objects"),
        (npy([("x", "<f8")], (2,), bytes(16)), "records"),
        (npy("<f8", (2, 1), struct.pack("<2d", 1, float("nan"))), "row 2: column 1 is missing"),
    ],
)
def test_bad_numpy_files(write, content, message):
    assert message in refusal("statistic", write(content))


@pytest.mark.skipif(BINARY.name in ("emulated", "under-wine"), reason="it would stop the emulator")
@pytest.mark.parametrize("megabytes", [150, 175, 200, 250, 300])
def test_work_that_cannot_fit_is_refused(write, megabytes):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))

    done = run("statistic", write("1,2\n3,4\n" * 2_000_000), status=2, preexec_fn=limit)
    assert "GB of memory" in done.stderr


@pytest.mark.skipif(BINARY.name in ("emulated", "under-wine"), reason="it would stop the emulator")
def test_each_command_knows_what_it_needs(write):
    def limit():  # Not of addresses, which each thread's heap reserves without using them.
        resource.setrlimit(resource.RLIMIT_DATA, (300 << 20, 300 << 20))

    path = write("x,y,kind\n" + "1,2,0\n3,4,1\n5,1,2\n" * 350_000)
    assert run("statistic", path, "--threads", 1, preexec_fn=limit).stdout
    for call in (
        ("marks", "--values", "kind"),
        ("spots", "--labels", "kind"),
        ("pairs", "--labels", "kind"),
        ("cohort", "--within", "kind"),
        ("report", "--labels", "kind"),
        ("compare",),
        ("scales", "--method", "monte-carlo"),
    ):
        done = run(call[0], path, *call[1:], "--threads", 8, status=2, preexec_fn=limit)
        assert "GB of memory" in done.stderr
    few = write("x,y\n1,2\n3,4\n5,1\n")
    assert run("spots", few, "--scales", 0.01, "--replicates", 19, preexec_fn=limit).stdout
    fine = run("spots", few, "--scales", 0.0006, status=2, preexec_fn=limit)
    assert "GB of memory" in fine.stderr


def test_a_dat_file_brings_its_window(write):
    path = write("8\nA PLOT\n0 10 10 0 2.5\n" + rows("{x} {y}\n") + "\n-EOR-\n", "plot.dat")
    found = result("statistic", path)
    assert found["window"] == {"lower": [0, 0], "upper": [10, 10], "estimated": False}
    assert found["statistic"] == assert_reads_the_points(path)["statistic"]
    assert "announces 8 points and holds 6" in found["warnings"][0]


def test_geojson_needs_no_gdal(write):
    several = {"type": "MultiPoint", "coordinates": POINTS[1:]}
    for content in (
        geojson(POINT_GEOMETRIES[0], several),
        json.dumps(several | {"coordinates": POINTS}),
    ):
        assert_reads_the_points(write(content), "--crs", "planar", env={"CORNERSTAT_GDAL": "none"})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (geojson(*POINT_GEOMETRIES, None), "feature 7: x is missing"),
        (geojson(*POINT_GEOMETRIES).replace('"Feature"', '"feature"', 1), "1 of its entries"),
        (geojson({"type": "LineString", "coordinates": POINTS}), "feature 1: this is a line"),
        (geojson({"type": "Point", "coordinates": ["1", 2]}), "feature 1: is not valid"),
        (geojson(*POINT_GEOMETRIES)[:-5], "not valid JSON"),
        (geojson(*POINT_GEOMETRIES, crs="points.prj"), "'points.prj' is unknown"),
        ('{"a":' * 100_000, "nests deeper"),
    ],
    ids=range(7),
)
def test_bad_geojson(write, content, message):
    assert message in refusal("statistic", write(content))


@pytest.mark.parametrize("name", ["p.shp", "p.gpkg", "p.fgb", "p.shp.zip"])
def test_gis_layers(write, tmp_path, name):
    source = write(geojson(*POINT_GEOMETRIES, crs="EPSG:32617"), "p.geojson")
    path = ogr2ogr(tmp_path / name, source)
    assert assert_reads_the_points(path)["warnings"] == []
    groups = result("test", path, "--by", "kind")["groups"]
    assert sorted((group["group"], group["n"]) for group in groups) == [("a", 3), ("b", 3)]
    assert "Give --by from: kind" in refusal("test", path, "--by", "sort")


def test_a_layer_without_a_system_is_planar(write, tmp_path):
    source = write("id,WKT\n" + rows("{i},POINT ({x} {y})\n"))
    assert not assert_reads_the_points(ogr2ogr(tmp_path / "p.gpkg", source))["geographic"]


def test_a_shapefile_cut_short_is_an_error(write, tmp_path):
    path = ogr2ogr(tmp_path / "p.shp", write(geojson(*POINT_GEOMETRIES), "p.geojson"))
    path.write_bytes(path.read_bytes()[:-30])
    assert "damaged" in refusal("statistic", path)


@pytest.mark.parametrize("name", ["book.xlsx", "book.ods"])
def test_workbooks_and_their_sheets(write, tmp_path, name):
    def add(sheet, content):
        options = ["-nln", sheet, "-oo", "AUTODETECT_TYPE=YES"]
        exists = (tmp_path / name).exists()
        return ogr2ogr(tmp_path / name, write(content), *options, *["-update"] * exists)

    add("Notes", "a,b\nread,me\n")
    path = add("Trees", "Tree,X,Y\n" + rows("{i},{x},{y}\n"))
    assert_reads_the_points(path)
    add("Stumps", "X,Y\n1,2\n3,4\n5,\n")
    assert "Give --layer from: Notes, Trees, Stumps" in refusal("statistic", path)
    assert_reads_the_points(path, "--layer", "Trees")
    assert f"{name}:4: Y is missing" in refusal("statistic", path, "--layer", 3)


def test_without_gdal_the_message_says_what_to_install(write):
    env = os.environ | {"CORNERSTAT_GDAL": "no-such-library"}
    assert "install gdal-bin" in run("statistic", write(b"PK\x03\x04"), status=2, env=env).stderr


def test_an_output_file_is_replaced_whole_or_not_at_all(write, tmp_path):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))

    path = write("earlier", "out.txt")
    run("statistic", *PINES, "-o", path, status=1, preexec_fn=small_disk)
    run("statistic", PINES[0], "--window", "unit", "-o", path, status=2)
    assert path.read_text() == "earlier"
    assert run("statistic", *PINES, "-o", path).stdout == ""
    assert path.read_text() == run("statistic", *PINES).stdout
    assert list(tmp_path.iterdir()) == [path]


def test_the_output_is_checked_before_the_work(write, tmp_path):
    path = write(rows("{x},{y}\n"))
    assert "also an input" in refusal("statistic", path, "-o", path)
    assert "cannot be written" in refusal("statistic", path, "-o", tmp_path / "none" / "out")
