"""Archives, typed tables and formats that are only named. GDAL's own tool writes some."""

import gzip
import io
import lzma
import os
import re
import subprocess
import tarfile
import zlib

import pytest
from conftest import (
    GEOMETRIES,
    PLANAR,
    POINTS,
    TABLE,
    assert_reads_the_points,
    geojson,
    ogr2ogr,
    refusal,
    result,
    run,
    zipped,
)


def has_driver(name):
    return (
        f" {name} "
        in subprocess.run(["ogrinfo", "--formats"], capture_output=True, text=True).stdout
    )


def tarred(members):
    with tarfile.open(fileobj=(data := io.BytesIO()), mode="w") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content.encode()))
    return data.getvalue()


@pytest.mark.parametrize("pack", [zipped, tarred, lambda members: gzip.compress(tarred(members))])
def test_tables_in_archives(write, pack):
    members = {
        "data/a.csv": TABLE,
        "README.txt": "1,2\n",
        "__MACOSX/data/._a.csv": "",
        "eml.xml": "",
    }
    assert_reads_the_points(write(pack(members), "download"))
    path = write(pack(members | {"b.wkt": "POLYGON((0 0,10 0,10 10,0 10))"}), "download")
    assert "Give --layer from: b.wkt, data/a.csv" in refusal("statistic", path)
    assert_reads_the_points(path, "--layer", "a.csv")
    found = result(
        "statistic", path, "--layer", "data/a.csv", "--window", path, "--window-layer", "b.wkt"
    )
    assert found["window"]["polygon"]["area"] == 100


def test_a_damaged_archive_gives_no_part_of_its_points(write):
    table = "x,y\n" + "".join(f"{i * 7919 % 10007},{i}\n" for i in range(50_000))
    whole = zipped({"a.csv": table})
    changed = whole.replace(zlib.crc32(table.encode()).to_bytes(4, "little"), b"1234")
    for content in (whole[:-100], changed, tarred({"a.csv": table})[:200_000]):
        assert "again" in refusal("statistic", write(content))
    for _ in range(5):
        whole = zipped({"a.zip": whole})
    assert "Unpack it" in refusal("statistic", write(whole))


def test_gis_files_and_workbooks_wherever_they_are(write, tmp_path):
    source = write(geojson(*GEOMETRIES, crs="EPSG:32617"), "source.geojson")
    ogr2ogr(tmp_path / "p.shp", source)
    shapefile = {f"a/b/{path.name}": path.read_bytes() for path in tmp_path.glob("p.*")}
    package = ogr2ogr(tmp_path / "q.gpkg", source).read_bytes()
    books = [ogr2ogr(tmp_path / f"r.{end}", write(TABLE)).read_bytes() for end in ("xlsx", "ods")]
    packed = [zipped({"r": book}) for book in books]
    for content in (zipped(shapefile), zipped({"q.gpkg": package}), *packed, *books):
        assert_reads_the_points(write(content, "download"))


def typed_table(write, target, *options):
    """The first column has 17 digits, and the last has labels that a text table could misjudge."""
    labels = ["#1", "NA", "#1", "NA", "Mean", "Total"]
    lines = [f"{x + 2**-49!r},{y},{label}\n" for (x, y), label in zip(POINTS, labels, strict=True)]
    write('"Real","Real","String"', "typed.csvt")
    return ogr2ogr(
        target, write("x_centroid,y_centroid,kind\n" + "".join(lines), "typed.csv"), *options
    )


def assert_typed(path):
    assert assert_reads_the_points(path)["warnings"] == []
    assert result("statistic", path)["window"]["lower"][0] == 1.5 + 2**-49


def test_typed_columns_keep_their_digits_and_their_rows(write, tmp_path):
    assert_typed(typed_table(write, tmp_path / "t.gpkg"))
    assert_reads_the_points(ogr2ogr(tmp_path / "as-text.gpkg", write(TABLE)))
    gap = ogr2ogr(tmp_path / "gap.gpkg", write(TABLE + "3,\n"), "-oo", "AUTODETECT_TYPE=YES")
    assert "row 7: y is missing" in refusal("statistic", gap)


@pytest.mark.parametrize(
    ("driver", "mark"), [("Parquet", b"PAR1\x15\x04"), ("Arrow", b"ARROW1\0\0")]
)
def test_columnar_files_are_read_or_named(write, tmp_path, driver, mark):
    for env in ({"CORNERSTAT_GDAL": "none"}, *([] if has_driver(driver) else [os.environ])):
        message = run("statistic", write(mark + bytes(40)), status=2, env=env).stderr
        assert re.search(f"is {driver}.*libgdal-arrow-parquet.*to_csv", message, re.DOTALL)
    if has_driver(driver):
        assert_typed(typed_table(write, tmp_path / "t", "-f", driver))
        assert_reads_the_points(
            ogr2ogr(tmp_path / "g", write(geojson(*GEOMETRIES), "g.json"), "-f", driver), *PLANAR
        )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"\x89HDF\r\n\x1a\n" + bytes(99), "is HDF5.*numpy.save"),
        (b"LASF" + bytes(99), "is LAS.*laspy"),
        (b"ply\nformat binary_little_endian 1.0\nend_header\n", "binary PLY.*as text"),
        (gzip.compress(b"X\n\0\0\0\x03"), "an R object.*readRDS"),
        (b"MATLAB 5.0 MAT-file", "MATLAB.*writematrix"),
        (lzma.compress(TABLE.encode()), "xz -dc"),
        (b'<?xml version="1.0"?>\n<a>\n1,2\n3,4\n</a>', "is XML.*CSV"),
        (b"<table>\n1 2\n3 4\n</table>", "is XML or HTML"),
    ],
    ids=range(8),
)
def test_a_format_that_is_not_read_is_named(write, content, words):
    assert re.search(words, refusal("statistic", write(content)), re.DOTALL)


def test_gml_is_read_once_converted(write, tmp_path):
    path = ogr2ogr(tmp_path / "p.gml", write(geojson(*GEOMETRIES, crs="EPSG:32617"), "p.json"))
    assert "ogr2ogr points.geojson FILE" in " ".join(refusal("statistic", path).split())
    assert_reads_the_points(ogr2ogr(tmp_path / "points.geojson", path))
