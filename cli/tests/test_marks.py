"""`marks`: reading its columns from every kind of file, and its renderings."""

import csv
import io
import json

import numpy as np
import pytest
from conftest import EXAMPLES, ogr2ogr, prose, refusal, result, run

RANDOM = np.random.default_rng(1)
XY = RANDOM.random((40, 2)).round(3) * 500
A, B = (XY[:, 0] / 7 + RANDOM.normal(size=40)).round(4), RANDOM.poisson(0.5, 40)
PLOT = np.arange(40) % 2
LINES = [f"{x},{y},{a},{b},{g}" for (x, y), a, b, g in zip(XY, A, B, PLOT, strict=True)]
TABLE = "\n".join(["x,y,a,b,side", *LINES]) + "\n"
QUICK = ["--scales", 60, "--replicates", 99, "--seed", 1]


def by_definition(values, groups=0 * PLOT, keep=slice(None)):
    points, values, groups = XY[keep], values[keep], groups[keep]
    y = values - np.array([values[groups == g].mean() for g in groups])
    kernel = np.exp(-abs(points[:, None] - points).sum(axis=2) / 60) * (groups[:, None] == groups)
    return pytest.approx(y @ kernel @ y / (y @ y), rel=1e-11)


def statistics(*call):
    found = result("marks", *call, *QUICK)["marks"]
    return {
        row["label"] or row["column"]: row["scales"] and row["scales"][1]["statistic"]
        for row in found
    }


def as_geojson():
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": list(place)},
            "properties": {"a": a, "b": int(b), "side": int(g), "note": "text"},
        }
        for place, a, b, g in zip(XY, A, B, PLOT, strict=True)
    ]
    return {"type": "FeatureCollection", "features": features}


@pytest.mark.parametrize(
    "kind", ["csv", "commas", "geojson", "gpkg", "table", "xlsx", "ply", "npy"]
)
def test_values_labels_and_groups_come_from_every_format(kind, write, tmp_path):
    path, names, flags = write(TABLE), ["a", "b", "side"], []
    if kind == "commas":
        path = write(TABLE.replace(",", ";").replace(".", ",") + "Mean;1;1;1;1;\n")
    elif kind in ("geojson", "gpkg"):
        path, flags = write(json.dumps(as_geojson()), "a.geojson"), ["--crs", "planar"]
        path = ogr2ogr(tmp_path / "a.gpkg", path) if kind == "gpkg" else path
    elif kind in ("table", "xlsx"):
        path = ogr2ogr(
            tmp_path / f"a.{kind}".replace("table", "gpkg"), path, "-oo", "AUTODETECT_TYPE=YES"
        )
    elif kind == "ply":
        header = "".join(f"property float {name}\n" for name in ["x", "y", *names])
        rows = "\n".join(LINES).replace(",", " ")
        path = write(f"ply\nformat ascii 1.0\nelement vertex 40\n{header}end_header\n{rows}\n")
    elif kind == "npy":
        np.save(path := tmp_path / "a.npy", np.asfortranarray(np.c_[XY, A, B, PLOT]))
        names, flags = ["3", "4", "5"], ["--columns", "1,2"]
    found = statistics(path, *flags, "--values", "all", "--within", names[2])
    assert list(found.values()) == [by_definition(A, PLOT), by_definition(B, PLOT)]
    assert list(statistics(path, *flags, "--values", names[1]).values()) == [by_definition(B)]
    found = statistics(path, *flags, "--labels", names[1])
    assert found == {str(label): by_definition(1.0 * (label == B)) for label in set(B)}
    assert "--values" in refusal("marks", path, *flags, "--values", "absent")
    assert "--within" in refusal("marks", path, *flags, "--values", "all", "--within", "absent")


def test_marks_stay_with_their_points_when_some_are_dropped(write):
    path = write(TABLE.replace(LINES[3], "NA,1,1,1,1"))
    call = [path, "--window", "0:400,0:500", "--drop-missing", "--drop-outside"]
    keep = (XY[:, 0] <= 400) & (np.arange(40) != 3)
    found = statistics(*call, "--values", "a,b", "--within", "side")
    assert found == {"a": by_definition(A, PLOT, keep), "b": by_definition(B, PLOT, keep)}
    assert list(statistics(*call, "--labels", "side").values()) == [by_definition(PLOT, keep=keep)]


def test_a_mark_is_never_a_coordinate(write):
    found = result("marks", write(TABLE.replace(",a,", ",z,")), "--values", "z", *QUICK)
    assert found["columns"] == ["x", "y"]


def test_measurements_given_as_labels_are_pointed_to_values(write):
    path = write(TABLE)
    warned = " ".join(run("marks", path, "--labels", "a", *QUICK).stderr.split())
    assert "40 of the 40 labels have one point each" in warned
    assert "give them to --values" in warned
    for flags in (["--labels", "b"], ["--values", "a"]):
        assert "one point each" not in run("marks", path, *flags, *QUICK).stderr


def test_a_bad_column_does_not_spoil_the_rest(write):
    lines = [f"{line},7,{'NA' if k == 5 else k % 3},=A" for k, line in enumerate(LINES * 6)]
    lines[-1] = "1,2,3,oops,2,7,1,=B"
    path = write("\n".join(["x,y,a,b,side,same,holed,kind", *lines]))
    call = ["marks", path, "--values", "all", "--within", "side"]
    found = result(*call)
    assert [row["status"] for row in found["marks"]] == ["tested", "missing", "constant", "missing"]
    assert [row["p_holm"] for row in found["marks"]] == [found["marks"][0]["p_value"], *[None] * 3]
    warnings = " ".join(found["warnings"])
    assert "points.csv:241: b = 'oops' is not a number" in warnings
    assert "1 of the points is alone in a group" in warnings
    assert "same 240 not tested: it is constant" in prose(*call)
    assert "--labels" in refusal("marks", path, "--values", "kind")
    table = csv.DictReader(io.StringIO(run(*call, "--format", "csv").stdout))
    assert [(row["column"], row["rank"]) for row in table][:2] == [("a", "1"), ("b", "")]
    assert "'=B" in run("marks", path, "--labels", "kind", *QUICK, "--format", "csv").stdout


def test_a_property_that_comes_late_is_reported(write):
    collection = as_geojson()
    collection["features"][9]["properties"]["late"] = 1
    path = write(json.dumps(collection), "a.geojson")
    assert statistics(path, "--crs", "planar", "--values", "all")["late"] is None


def test_two_files_are_two_labels(write):
    first = write("\n".join(["x,y,a,b,side", *LINES[:15]]), "first.csv")
    swapped = [f"{y},{g},{x}" for (x, y), g in zip(XY[15:], PLOT[15:], strict=True)]
    second = write("\n".join(["y,side,x", *swapped]), "second.csv")
    is_first = 1.0 * (np.arange(40) < 15)
    assert statistics(first, second) == {str(first): by_definition(is_first)}
    assert statistics(second, first, "--within", "side") == {
        str(first): by_definition(is_first, PLOT)
    }
    assert "--columns" in refusal("marks", first, write("x\n1\n2\n", "line.csv"))
    assert "excludes" in refusal("marks", first, second, "--labels", "side")
    assert "--output" in refusal("marks", first, second, "-o", second)
    assert "nothing to test" in refusal("marks", first)


def test_an_error_names_its_place_in_the_second_file(write):
    files = write("x\n1\n2\n", "first.csv"), write("x\n3\n40\n", "second.csv")
    assert "second.csv:3:" in refusal("marks", *files, "--window", "0:9")


def test_the_text_ranks_by_the_effect_at_one_scale():
    call = ["marks", EXAMPLES / "lansing.csv", "--labels", "type"]
    found = result(*call)
    for row in found["marks"]:
        at = {scale["scale"]: scale for scale in row["scales"][1:]}
        assert row["effect"] == at[found["effect_scale"]]["correlation"]
        assert at[row["scale"]]["p_upper"] == min(scale["p_upper"] for scale in at.values())
    ranked = [row["label"] for row in sorted(found["marks"], key=lambda row: -row["effect"])]
    assert [word for word in prose(*call).split() if word in ranked] == ranked


def test_groups_that_follow_an_uneven_whole_are_pointed_to_marks(write):
    for power, is_pointed in ((1, False), (3, True)):
        lines = [f"{(x / 500) ** power},{y},{g}" for (x, y), g in zip(XY, PLOT, strict=True)]
        text = prose("test", write("\n".join(["x,y,kind", *lines])), "--by", "kind", "--seed", 1)
        assert ("'cornerstat marks' with --labels kind" in text) == is_pointed
