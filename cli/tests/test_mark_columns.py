"""Finding and reading the columns of groups, labels and values."""

import json
import unicodedata

import numpy as np
import pytest
from conftest import assert_reads_the_points, geojson, refusal, result, rows, run

DRAWS = np.random.default_rng(2).uniform(1, 9, (24, 4)).round(2).tolist()


def table(header, cells, gap=","):
    """`cells(k, v, w)` gives what follows the coordinates in row k, or None to leave it out."""
    made = [(x, y, cells(k, v, w)) for k, (x, y, v, w) in enumerate(DRAWS)]
    return "\n".join([header, *(gap.join(map(str, (x, y, *c))) for x, y, c in made if c)])


def features(properties):
    members = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [x, y]},
            "properties": properties(k, v, w),
        }
        for k, (x, y, v, w) in enumerate(DRAWS)
    ]
    return json.dumps({"type": "FeatureCollection", "features": members})


@pytest.fixture
def marks(write):
    """The statistics of each mark, and the warnings."""

    def marks(text, *flags):
        found = result(
            "marks", write(text), *flags, "--crs", "planar", "--replicates", 99, "--seed", 1
        )
        statistics = [[row["statistic"] for row in mark["scales"] or []] for mark in found["marks"]]
        return statistics, " ".join(found["warnings"])

    return marks


PLAIN = table("x,y,v,w", lambda k, v, w: (v, w))


def test_names_may_be_numbers_or_hold_commas(marks):
    expected, _ = marks(PLAIN, "--values", "w,v")
    statistics, said = marks(PLAIN.replace("v,w", "0,3"), "--values", "3,0")
    assert statistics == expected
    assert "--values 3 is both a column's name and another's number" in said
    assert marks(PLAIN.replace("v,w", 'v,"w (a, b)"'), "--values", "w (a, b),v") == (expected, "")
    text = features(lambda k, v, w: {"v": v, "w (a, b)": w})
    assert marks(text, "--values", "w (a, b),v") == (expected, "")
    numbered = PLAIN.replace("x,y,v,w", "0,1,2,3")
    assert marks(numbered, "--columns", "1,2", "--values", "4,3")[0] == expected


def test_all_values_include_nested_ones(marks):
    expected = marks(PLAIN, "--values", "v,w")
    for properties in (
        lambda k, v, w: {"m": {"a": v, "deep": {"b": w}}},
        lambda k, v, w: {"m": [{"name": "a", "value": v}, {"name": "b", "value": w}]},
    ):
        assert marks(features(properties), "--values", "all") == expected


def test_points_that_lack_a_named_mark_are_dropped_on_request(marks):
    def cells(k, v, w):
        return ("NA", w, "") if k in (3, 8) else (v, w, "+-"[k % 2])

    gaps = table("x,y,v,w,kind", cells)
    without = table("x,y,v,w,kind", lambda k, v, w: None if k in (3, 8) else cells(k, v, w))
    for flags in (["--values", "v,w"], ["--labels", "kind"]):
        statistics, said = marks(gaps, *flags, "--drop-missing")
        assert (statistics, "") == marks(without, *flags, "--drop-missing")
        assert "dropped 2 points with a missing mark" in said
        assert "--drop-missing" in marks(gaps, *flags)[1]
    statistics, said = marks(gaps, "--values", "all", "--drop-missing")
    assert statistics[1:] == marks(PLAIN, "--values", "w")[0]
    assert "give its name to --values" in said


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (table("x,y,v", lambda k, v, w: (v if k else -9999,)), "-9999 looks like a code"),
        (table("x,y,v,w", lambda k, v, w: (v, f"{w}%")), "w has signs such as %"),
        ("x;y;v\n1;2;1.514\n3;7;980\n5;1;2.100\n", "v = '1.514' could have decimals or thousands"),
    ],
    ids=["code", "signs", "thousands"],
)
def test_doubtful_values_are_named(marks, text, doubt):
    assert doubt in marks(text, "--values", "all")[1]


@pytest.mark.parametrize(
    "name", ["T\u00a0cell", "\uff34\uff12", "érable", "Việt", "ガン", "한국", "йод", "ά"]
)
def test_labels_that_look_alike_are_named(marks, name):
    names = (name, unicodedata.normalize("NFKD", name))
    text = table("x,y,kind", lambda k, v, w: (names[k % 2],))
    assert "They differ only by a character" in marks(text, "--labels", "kind")[1]


def test_labels_that_look_different_are_not(marks):
    text = table("x,y,kind", lambda k, v, w: (("e", "é", "è", "カ", "ガ")[k % 5],))
    assert "separate groups" not in marks(text, "--labels", "kind")[1]
    text = table("x,y,kind", lambda k, v, w: (("2", "2.0")[k % 2],))
    assert "separate groups" in marks(text, "--labels", "kind")[1]


def test_wide_characters_keep_their_columns(write):
    names = ("腫瘍細胞", "e\u0301rable", "oak")
    path = write(table("x,y,kind", lambda k, v, w: (names[k % 3],)))
    printed = run("test", path, "--by", "kind", "--replicates", 9).stdout.splitlines()
    starts = [line[: line.index("8")] for line in printed if line.startswith(names)]
    assert starts == [names[0] + " " * 3, names[1] + " " * 5, names[2] + " " * 8]


def test_an_image_may_be_named_by_two_columns(marks, write):
    expected = marks(table("x,y,v,g", lambda k, v, w: (v, k % 4)), "--values", "v", "--within", "g")
    for text in (
        table("x,y,v,patient,fov", lambda k, v, w: (v, "ab"[k % 2], k % 4 // 2)),
        features(lambda k, v, w: {"v": v, "patient": "ab"[k % 2], "fov": k % 4 // 2}),
    ):
        assert marks(text, "--values", "all", "--within", "patient,fov") == expected
        assert "--within patient,fov" in marks(text, "--values", "v", "--within", "fov")[1]
    slashes = write(table("x,y,a,b", lambda k, v, w: (("p/q", "r"), ("p", "q/r"))[k % 2]))
    found = result("test", slashes, "--by", "a,b", "--replicates", 9)
    assert [(row["group"], row["n"]) for row in found["groups"]] == [
        ("p\\/q/r", 12),
        ("p/q\\/r", 12),
    ]
    assert "no column 'c'" in refusal("test", slashes, "--by", "a,c")


def test_a_column_that_only_repeats_the_image_is_no_overlay(marks):
    text = table("x,y,v,library_id,patient", lambda k, v, w: (v, k % 4, k % 2))
    assert "--within library_id" in marks(text, "--values", "v")[1]
    assert "same ground" not in marks(text, "--values", "v", "--within", "library_id")[1]


def test_groups_of_two_cannot_be_shuffled(marks, write):
    pairs = write(table("x,y,v,g", lambda k, v, w: (v, k // 2)))
    for command in ("marks", "report"):
        assert "one or two points" in refusal(command, pairs, "--values", "v", "--within", "g")
    mostly = table("x,y,v,g", lambda k, v, w: (v, min(k // 2, 9)))
    assert "18 of the 24 points" in marks(mostly, "--values", "v", "--within", "g")[1]


def test_two_samples_may_show_one_system_in_two_ways(write):
    first = write(table("lon,lat,v", lambda k, v, w: (v,)))
    places = [row[2:] for row in DRAWS]
    as_table = write("lon,lat\n" + rows("{x},{y}\n", places), "b.csv")
    as_json = write(geojson(*({"type": "Point", "coordinates": p} for p in places)), "b.json")
    flags = ["--seed", 1, "--replicates", 9]
    expected = result("marks", first, as_table, *flags)["marks"][0]["scales"]
    assert result("marks", first, as_json, *flags)["marks"][0]["scales"] == expected
    assert "systems are not the same" in refusal("marks", write(PLAIN), as_json)


def test_giottos_names_are_coordinates(write):
    assert_reads_the_points(write("cell_ID,sdimx,sdimy\n" + rows("c{i},{x},{y}\n")))
