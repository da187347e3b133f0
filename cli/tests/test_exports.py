"""Tables as instruments and their programs write them. Each remedy that is advised is followed."""

import gzip
import random
import re

import pytest
from conftest import POINTS, SQUARE, assert_reads_the_points, refusal, result, rows, run

HALVES = POINTS[:3], POINTS[3:]
RANDOM = random.Random(1)
MANY = [(round(RANDOM.uniform(1, 9), 3), round(RANDOM.uniform(1, 9), 3)) for _ in range(60)]
BOXES = [(f"{x - 0.5},{y - 0.25}", f"{x + 0.5},{y + 0.25}") for x, y in POINTS]
SUMMARIES = "7,Mean,5,4.6\n8,SD,2.7,3.3\n9,Min,1.5,0.5\n10,Max,8.5,9.5\n"
PLY = "ply\nformat ascii 1.0\nelement vertex 6\nproperty uchar red\nproperty float x\n"
PLY += "property float y\nelement face 1\nproperty list uchar int vertex_index\nend_header\n"
PLY += rows("20{i} {x} {y}\n") + "2 0 1\n"


def warnings_of(*arguments):
    return "\n".join(result(*arguments)["warnings"])


READ = {
    "numbered centroids": ("label,area,centroid-0,centroid-1\n" + rows("{i},7,{x},{y}\n"), ""),
    "numbered centres": ("center_1,center_2,area\n" + rows("{x},{y},3{i}\n"), ""),
    "a forest plot": ("tag,gx,gy,dbh\n" + rows("{i},{x},{y},9\n"), ""),
    "centres of mass": ("XM,YM,BX,BY,Width,Height\n" + rows("{x},{y},1,2,3,4\n"), ""),
    "spots": ("array_row,pxl_row_in_fullres,pxl_col_in_fullres\n" + rows("1,{y},{x}\n"), ""),
    "local and global": ("x,y,global_x,global_y\n" + rows("{y},{x},{x},{y}\n"), "x, y seem to"),
    "both named": (
        "x_local_px,y_local_px,x_global_px,y_global_px\n" + rows("{y},{x},{x},{y}\n"),
        "x_local_px, y_local_px seem to",
    ),
    "perhaps local": ("x,y,stage_x,stage_y\n" + rows("{x},{y},1{i},2\n"), "and not stage_x"),
    "planes first": (
        "axis-0,axis-1,axis-2\n" + rows("1,{x},{y}\n").replace("1,", "2,", 2),
        "axis-0 has only 2",
    ),
    "the site's place": ("lat,lon,gx,gy\n" + rows("9.1,-79.8,{x},{y}\n"), "lon, lat give the same"),
    "the site's grid": (
        "easting,northing,pos_x,pos_y\n" + rows("6e5,4e6,{x},{y}\n"),
        "easting, northing give the same",
    ),
    "corners": ("xmin,ymin,xmax,ymax\n" + rows("{x},{y}\n", BOXES), "taken for boxes"),
    "prefixed corners": (
        "Box Left,Box Top,Box Right,Box Bottom\n" + rows("{x},{y}\n", BOXES),
        "boxes",
    ),
    "numbered corners": ("bbox-0,bbox-1,bbox-2,bbox-3\n" + rows("{x},{y}\n", BOXES), "boxes"),
    "corner and size": ("BX,BY,Width,Height\n" + rows("{x},1,.5\n", BOXES), "taken for boxes"),
    "numbered comments": (
        "# 1 FLUX_APER  Flux [count]\n# 3 XWIN_IMAGE  along x\n# 4 YWIN_IMAGE  along y\n"
        + rows("7.{i} 8.{i} {x} {y}\n"),
        "",
    ),
    "columns in comments": (
        "# Column 1: mag\n# Column 2: x\n# Column 3: y\n" + rows("1.{i} {x} {y}\n"),
        "",
    ),
    "a name on each line": ("Wells\n3\nX\nY\ndepth\n" + rows("{x} {y} 1.{i}\n"), ""),
    "declared names": (
        "@attribute dbh real\n@attribute x real\n@attribute y real\n@data\n"
        + rows("1.{i},{x},{y}\n"),
        "",
    ),
    "names after a keyword": (
        "FIELDS x y rgb\nDATA ascii\n" + rows("{x} {y} 1.{i}\n"),
        "skipped 1",
    ),
    "PLY with faces": (PLY, ""),
    "unnamed colours": (rows("{x} {y} 20{i} 7 9{i}\n"), "look like colours"),
    "a count under the header": ("//X,Y,R\n6\n" + rows("{x},{y},20{i}\n"), ""),
    "a count first": ("6\n" + rows("{x} {y}\n"), ""),
    "units as dashes": ("id,x,y\n-,-,-\n" + rows("{i},{x},{y}\n"), ":2: skipped 1"),
    "units beside dashes": (
        "n,x,y,h\ntext,\u2013,\u2013,m\n" + rows("a,{x},{y},{i}\n"),
        ":2: skip",
    ),
    "numbered summaries": (" ,Label,X,Y\n" + rows("{i},,{x},{y}\n") + SUMMARIES, "skipped 4"),
    "summaries between tables": (
        "n,Label,X,Y\n"
        + rows("{i},a,{x},{y}\n", HALVES[0])
        + SUMMARIES
        + rows("{i},a,{x},{y}\n", HALVES[1]),
        ":5: skipped 4",
    ),
    "summaries first": ("n,Label,X,Y\n" + SUMMARIES + rows("{i},a,{x},{y}\n"), ":2: skipped 4"),
    "a total in the last column": (
        "x,y,h,note\n" + rows("{x},{y},1,\n") + "30,27,6,Total\n",
        "skipped 1",
    ),
    "a gene called Max": ("id,x,y,gene\n" + rows("{i},{x},{y},g{i}\n").replace("g5", "Max"), ""),
    "a place that starts like a summary": ("id,x,y,at\n" + rows("{i},{x},{y},Total station\n"), ""),
    "a pair of stray quotes": (
        "note\tx\ty\n" + rows("a{i}\t{x}\t{y}\n").replace("a1", '"Old').replace("a4", '18"'),
        ":3: the quote in",
    ),
    "stray quotes in two columns": (
        "a,x,y,b\n" + rows("a{i},{x},{y},b{i}\n").replace("a0", '"').replace("b5", '3"'),
        ":2: the quote in",
    ),
    "a note of two lines": ("x,y,note\n" + rows('{x},{y},"see\n12,5 cm,high"\n'), ""),
    "multipoints": (
        "id;wkt\n1;MULTIPOINT (" + rows("({x} {y}),", HALVES[0])[:-1] + ")\n"
        "2;MULTIPOINTM(" + rows("{x} {y} 9,", HALVES[1])[:-1] + ")\n",
        "",
    ),
    "a long preamble": ("# remark\n" * 40_000 + "x,y\n" + rows("{x},{y}\n"), ""),
    "a long first row": (
        "#\n" * 9 + "x,y,n\n" + rows("{x},{y},a\n").replace("a", "a" * 300_000, 1),
        "",
    ),
}


@pytest.mark.parametrize("kind", READ)
def test_an_export_gives_its_points_and_says_what_was_judged(write, kind):
    content, words = READ[kind]
    found = assert_reads_the_points(write(content))["warnings"]
    assert [words in warning for warning in found] == [True] * bool(words)


def test_boxes_under_any_names_give_their_centres_on_request(write):
    path = write("x1,y1,x2,y2\n" + rows("{x},{y}\n", BOXES))
    assert assert_reads_the_points(path, "--centres", "--columns", "x1,y1,x2,y2")["warnings"] == []


def test_columns_overrides_each_choice(write):
    for kind, columns in (("local and global", "y,x"), ("unnamed colours", "1,2")):
        assert not assert_reads_the_points(write(READ[kind][0]), "--columns", columns)["warnings"]
    assert result("statistic", write(READ["corners"][0]), "--columns", "1,2,3,4")["dim"] == 4


REMEDIED = {
    "a wrong count": (
        "x,y\n9\n" + rows("{x},{y}\n"),
        ":2: .*count of the 6.*remove it",
        "\n9\n",
        "\n",
    ),
    "a short row under the header": (
        "x,y,h\n1,2\n" + rows("{x},{y},3\n"),
        ":2: .*remove it",
        "1,2\n",
        "",
    ),
    "a missing first point": (
        "n,x,y\noak,-,-\n" + rows("a,{x},{y}\n"),
        ":2: x is missing",
        "oak,-,-\n",
        "",
    ),
    "PLY cut short": (PLY.replace("x 6", "x 9"), "before the 9 vertices", "x 9", "x 6"),
    "two systems": (
        "g\n" + rows("SRID=32617;POINT({x} {y})\n").replace("17;POINT(6", "18;POINT(6"),
        ":7: .*system of the rows above, 32617",
        "32618",
        "32617",
    ),
}


@pytest.mark.parametrize("kind", REMEDIED)
def test_a_refused_file_is_read_once_corrected(write, kind):
    content, message, wrong, right = REMEDIED[kind]
    assert re.search(message, refusal("statistic", write(content)))
    assert_reads_the_points(write(content.replace(wrong, right, 1)))


@pytest.mark.parametrize(
    "angle", ["52°54'5{i}\"N", "N 52 54.{i}", "52.{i}°", "52.{i} N", "52:54:1{i}", "52 54 1{i}"]
)
def test_angles_are_asked_for_in_decimal_degrees(write, angle):
    assert "decimal degrees" in refusal("test", write("lat\tlon\n" + rows(f"{angle}\t{angle}\n")))
    assert result("statistic", write("lat\tlon\n" + rows("52.{i}\t-{x}\n")))["geographic"]


@pytest.mark.parametrize("names", ["ra,dec", "RAJ2000,DEJ2000", "RA (deg),Dec (deg)"])
@pytest.mark.parametrize("columns", [[], ["--columns", "2,3"]])
def test_places_in_the_sky_are_told_of_the_sphere(write, names, columns):
    call = ["statistic", write(f"mag,{names}\n" + rows("1.{i},{x},{y}\n")), *columns]
    assert "--crs lonlat" in warnings_of(*call)
    assert result(*call, "--crs", "lonlat")["geographic"]
    assert warnings_of(*call, "--crs", "planar") == ""


def test_any_row_of_a_stacked_header_may_be_asked_for(write):
    path = write("TRACK_ID,POSITION_X,POSITION_Y\nTrack,X,Y\n,(um),(um)\n" + rows("1,{x},{y}\n"))
    for columns in (["POSITION_X", "POSITION_Y"], ["X", "Y"], ["X", "POSITION_Y"]):
        assert assert_reads_the_points(path, "--columns", ",".join(columns))["columns"] == columns
    assert result("test", path, "--by", "TRACK_ID")["groups"][0]["n"] == 6


@pytest.mark.parametrize("label", ["#4 liver", "#oak", "% oak", "//a", "#12"])
def test_rows_that_start_like_comments_are_kept_only_on_request(write, label):
    path = write(
        "n,x,y\n" + rows(label + ",{x},{y}\n", HALVES[0]) + rows("oak,{x},{y}\n", HALVES[1])
    )
    found = result("statistic", path)
    assert found["n"] == 3
    assert re.search(":2: skipped 3 rows.*--comments no", found["warnings"][0])
    assert assert_reads_the_points(path, "--comments", "no")["warnings"] == []
    assert result("statistic", path, "--comments", "yes") == found | {"warnings": []}


@pytest.mark.parametrize("header", ["", "0,1,2,3,4,5\n", "a,b,c,d,e,f\n"])
@pytest.mark.parametrize("labels", [("", ""), ("x,", "y,")])
def test_a_transposed_table_is_told_so(write, header, labels):
    lines = [
        label + ",".join(map(str, axis))
        for label, axis in zip(labels, zip(*POINTS, strict=True), strict=True)
    ]
    path = write(("," if header and labels[0] else "") + header + "\n".join(lines))
    status = 2 if "a" in header or (labels[0] and not header) else 0
    assert "transpose" in run("statistic", path, status=status).stderr


def test_unnamed_columns_past_the_usual_get_a_warning(write):
    for pattern in ("{x} {y} {y} {x}\n", "{x} {y} 1{i}7\n"):
        assert "were taken for the coordinates" in warnings_of("statistic", write(rows(pattern)))
        assert warnings_of("statistic", write(rows(pattern)), "--columns", "1,2,3") == ""


@pytest.mark.parametrize(
    ("name", "label"),
    [("ImageNumber", "{}"), ("fov", "{}"), ("Sample ID", "s{}"), ("Label", "{}.tif")],
)
@pytest.mark.parametrize("each", [30, 30_000])
def test_overlaid_images_are_told_from_tiles(write, name, label, each):
    def table(step):
        images = [
            rows(label.format(k) + ",{x},{y}\n", [(x + k * step, y) for x, y in MANY[k::2]])
            for k in (0, 1)
        ]
        return write(f"{name},x,y\n" + "".join(image * (each // 30) for image in images))

    assert f"--by {name}" in warnings_of("test", table(0), "--method", "asymptotic")
    grouped = result("test", table(0), "--by", name, "--method", "asymptotic")
    assert [group["n"] for group in grouped["groups"]] == [each, each]
    assert "same ground" not in "".join(grouped["warnings"])
    assert "same ground" not in warnings_of("statistic", table(10))


def test_a_z_that_numbers_planes_is_used_only_on_request(write):
    path = write("x,y,z\n" + "".join(f"{x},{y},{i % 7 * 1.5}\n" for i, (x, y) in enumerate(MANY)))
    found = result("statistic", path)
    assert found["statistic"] == result("statistic", path, "--columns", "x,y")["statistic"]
    assert "z has only 7 values" in found["warnings"][0]
    for asking in (["--columns", "x,y,z"], ["--window", "0:10,0:10,0:9"], ["--jitter"]):
        assert result("test", path, *asking, "--replicates", 19)["dim"] == 3
    finer = "".join(f"{x},{y},{i % 11}\n" for i, (x, y) in enumerate(MANY))
    lattice = "".join(f"{i % 8},{i // 8 % 8},{i // 64}\n" for i in range(192))
    for content in (finer, lattice):
        assert result("statistic", write("x,y,z\n" + content))["dim"] == 3


@pytest.mark.parametrize(
    "code", ["0,0", "-9999,-9999", "25,-999", "9999.9,25", "-1,-1", "1e30,25", "4321,25"]
)
@pytest.mark.parametrize("names", ["x,y", "a1,a2"])
def test_a_code_for_missing_that_sets_the_window_is_pointed_out(write, code, names):
    clean = f"{names}\n" + rows("2{x},2{y}\n", MANY)
    assert warnings_of("statistic", write(clean)) == ""
    path = write(clean + code + "\n")
    assert re.search(":62: .*sets the window.*--drop-outside", warnings_of("statistic", path))
    found = result("statistic", path, "--window", "20:30,20:30", "--drop-outside")
    assert (found["n"], len(found["warnings"])) == (60, 1)


@pytest.mark.parametrize("after", ["", "Écart type,2.3,2.3\n"])
def test_a_row_of_means_is_known_by_its_numbers(write, after):
    x, y = (sum(axis) / 60 for axis in zip(*MANY, strict=True))
    table = "n,x,y\n" + rows("a,{x},{y}\n", MANY)
    assert ":62: this point is the mean" in warnings_of(
        "statistic", write(f"{table},{x:.2f},{y:.2f}\n{after}")
    )
    assert warnings_of("statistic", write(table)) == ""


def test_a_point_at_the_origin_of_its_plot_is_no_code(write):
    assert (
        warnings_of(
            "statistic", write("x,y\n0,0\n" + rows("{x},{y}\n", [(x - 1, y - 1) for x, y in MANY]))
        )
        == ""
    )


def test_vertices_in_a_table_give_their_centres(write):
    corners = [(-0.5, -0.25), (0, -0.25), (0.5, -0.25), (0.5, 0.25), (-0.5, 0.25)]
    lines = [f"c{i % 2},{x + a},{y + b}\n" for i, (x, y) in enumerate(POINTS) for a, b in corners]
    path = write("cell,vertex_x,vertex_y\n" + "".join(lines))
    assert "--centres" in warnings_of("statistic", path)
    assert "6 outlines" in assert_reads_the_points(path, "--centres")["warnings"][-1]
    assert "Leave out --by" in refusal("test", path, "--centres", "--by", "cell")
    assert "Leave out --centres" in refusal("test", write(rows("{x},{y}\n")), "--centres")


@pytest.mark.parametrize("filler", [b"\n", b",,\r\n", b"# " + b"a" * 998 + b"\n"], ids=range(3))
def test_endless_lines_without_a_point_are_refused(write, filler):
    block = gzip.compress(filler * (10_000_000 // len(filler)))
    start = gzip.compress(("x,y\n" + rows("{x},{y}\n")).encode())
    assert "past the limit of 5,000,000 lines or 256 MB" in refusal(
        "statistic", write(start + block * 300)
    )
    assert "no points in the first" in refusal("statistic", write(block * 300))


def test_a_first_row_past_the_limit_is_named(write):
    content = gzip.compress(b"x,y\n") + gzip.compress(b"1" * (1 << 20)) * 80
    assert ":2: the row is past the limit of 64 MB" in refusal("statistic", write(content))


def test_gzip_members_after_padding_are_read(write):
    first, second = (gzip.compress(rows("{x},{y}\n", half).encode()) for half in HALVES)
    assert_reads_the_points(write(first + bytes(200_000) + second + bytes(9)))
    assert "damaged" in refusal("statistic", write(first + bytes(9) + b"more"), *SQUARE)


@pytest.mark.parametrize("encoding", ["utf-32-le", "utf-32-be", "utf-16-le"])
def test_wide_text_without_a_mark(write, encoding):
    assert_reads_the_points(write(("Fläche\nx,y\n" + rows("{x},{y}\n")).encode(encoding)))
