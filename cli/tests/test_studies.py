"""`pairs` and `cohort`."""

import csv
import io
import math
import random
from xml.etree import ElementTree

import pytest
from conftest import EXAMPLES, prose, refusal, result, run

FOREST = ["pairs", EXAMPLES / "lansing.csv", "--labels", "type"]
UNITS = ["--within", "image", "--subject", "patient", "--between", "group"]
ODD = "=<b>&,1"


@pytest.fixture
def study(write):
    """Six patients with the images A/1 and B. In group g0, a and b lie together."""
    draw = random.Random(1)
    rows = [["patient", "image", "group", "x", "y", "type", "gene", "depth"]]
    for patient, image in [(p, i) for p in range(6) for i in ("A/1", "B")]:
        for k in range(45):
            if k % 3 != 1 or patient % 2:
                x, y = draw.uniform(0.3, 9.7), draw.uniform(0.3, 9.7)
            place = [round(z + draw.uniform(-0.2, 0.2), 4) for z in (x, y)]
            numbers = [draw.randrange(1 + int(x)), draw.randrange(20, 40)]
            rows.append(
                [f"P{patient}", image, f"g{patient % 2}", *place, ["a", "b", ODD][k % 3], *numbers]
            )
    csv.writer(text := io.StringIO()).writerows(rows)
    return write(text.getvalue())


def table(*arguments):
    return list(csv.DictReader(io.StringIO(run(*arguments, "--format", "csv").stdout)))


def words_drawn(folder, *arguments):
    run(*arguments, "--plot", folder / "plot.svg")
    return " ".join("".join(ElementTree.parse(folder / "plot.svg").getroot().itertext()).split())


@pytest.mark.parametrize(
    ("flags", "expected"),
    [([], 106.18724626257801), (["--against", "window", "--window", "unit"], 143.3042496611886)],
)
def test_the_forest_has_the_sums_of_dense_matrices(flags, expected):
    pairs = result(*FOREST, "--scales", "0.01", *flags)["pairs"]
    (own,) = [p["scales"][0] for p in pairs if (p["label"], p["neighbour"]) == ("hickory", "maple")]
    assert len(pairs) == 30
    assert (own["observed"], own["expected"]) == pytest.approx((69.5572207997999, expected), 1e-10)
    assert own["z_shuffled"] < own["z"] < -2


def test_the_text_leads_with_ratios_and_says_what_they_are_against():
    text = prose(*FOREST)
    assert "hickory is 0.66 times as dense around maple" in text
    assert "one strong pair pushes others apart" in text
    assert "share a habitat" in prose(*FOREST, "--against", "window", "--window", "unit")


def test_two_labels_need_a_window():
    call = ["pairs", EXAMPLES / "chorley.csv", "--labels", "cancer"]
    assert all(word in refusal(*call) for word in ("--window", "use marks"))
    assert result(*call, "--window", EXAMPLES / "chorley.wkt")["against"] == "window"
    assert "leave much of their box empty" in run(*call, "--window", "340:370,410:435").stderr


def test_images_may_have_their_own_polygons(study, write):
    corners = [(0, 0), (10, 0), (10, 10), (0, 10)]
    vertices = "".join(f"{name},{x},{y}\n" for name in ("B", "A/1") for x, y in corners)
    own = ["--window", write("image,x,y\n" + vertices, "outlines.csv"), "--window-by", "image"]
    call = ["cohort", study, "--labels", "type", *UNITS, "--scales", "0.5"]
    effects = [
        [e["effect"] for e in result(*call, *flags)["effects"]]
        for flags in (own, ["--window", "0:10,0:10"])
    ]
    assert effects[0] == pytest.approx(effects[1], 1e-9)
    own[1] = write("image,x,y\n" + vertices.replace("10", "8"), "outlines.csv")
    assert "--drop-outside" in refusal(*call, *own)
    assert result(*call, *own, "--drop-outside")["n"] < 540


def test_a_cohort_names_its_rows_and_says_what_it_could_find(study):
    found = result("cohort", study, "--labels", "type", *UNITS)
    (pair,) = [c for c in found["comparisons"] if (c["label"], c["neighbour"]) == ("a", "b")]
    assert (found["n_images"], found["n_subjects"], len(found["effects"])) == (12, 6, 9 * 6 * 4)
    assert pair["p_value"] == pair["p_least"] == pytest.approx(2 / math.comb(6, 3))
    assert [g["group"] for g in pair["groups"]] == ["g0", "g1"]
    assert pair["groups"][0]["mean"] > pair["groups"][1]["mean"]
    assert found["effects"][4].items() >= {"subject": "P1", "group": "g1", "column": None}.items()
    assert any("nothing can be found" in warning for warning in found["warnings"])
    pooled = result("pairs", study, "--labels", "type", "--within", "patient,image")
    assert (pooled["scales"], pooled["n_images"]) == (found["scales"], 12)
    assert "not about other subjects" in pooled["summary"]


@pytest.mark.parametrize(
    ("flags", "count"),
    [([], 1), (["--values", "all"], 2), (["--values", "gene", "--totals", "depth"], 1)],
)
def test_values_and_clustering_are_compared_too(study, tmp_path, flags, count):
    for units in (UNITS, UNITS[:4], [*UNITS[:4], "--between", "image", "--block", "patient"]):
        call = ["cohort", study, *flags, *units]
        assert [row["status"] for row in table(*call)] == ["tested"] * count
        assert "A dot is a subject" in words_drawn(tmp_path, *call)
    assert "inside each patient" in prose(*call)


def test_every_table_and_plot_keeps_a_label_as_text(study, tmp_path):
    for command, units, names in (
        ("pairs", ["--within", "patient,image"], ["pairs", "scales"]),
        ("cohort", UNITS, ["comparisons", "effects", "means", "shares"]),
    ):
        call = [command, study, "--labels", "type", *units]
        for name in names:
            assert {row["label"] for row in table(*call, "--table", name)} == {"a", "b", "'" + ODD}
        assert f"{ODD} around a" in words_drawn(tmp_path, *call, "--pair", f"{ODD},a")
    assert [row["n_subjects"] for row in table(*call, "--table", "groups")] == ["3", "3"]


def test_with_nothing_to_test_it_still_shows_what_there_is(write, tmp_path):
    few = write(
        "s,x,y,t\n" + "".join(f"{k % 2},{k},{k * k % 7},{'abc'[k % 3]}\n" for k in range(9))
    )
    for call, words in (
        (["pairs", few, "--labels", "t"], "too few points"),
        (["cohort", few, "--labels", "t", "--subject", "s", "--between", "s"], "too few subjects"),
    ):
        assert words in prose(*call)
        assert {row["p_value"] for row in table(*call)} == {""}
        assert "not tested" in words_drawn(tmp_path, *call)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("", "--subject"),
        ("--subject patient --between image", "'P0' is in two groups"),
        ("--subject patient --block image", "give the groups"),
        ("--subject patient --between nothing", "no column 'nothing'"),
        ("--subject patient --against window", "only labels"),
        ("--subject patient --labels type --against window", "--own-bounds"),
        ("--subject patient --labels type --counts", "only values"),
        ("--subject patient --table effects", "--format csv"),
        ("--subject patient --labels type --pair a,z --plot /dev/null", "--pair cannot be"),
    ],
)
def test_a_design_that_cannot_be_meant_is_refused(study, flags, words):
    assert words in refusal("cohort", study, *flags.split())


def test_images_are_overlaid_only_if_a_group_holds_two(study, write):
    def warned(*arguments):
        return " ".join(run(*arguments, "--columns", "x,y").stderr.split())

    assert "apart with --within image,patient." in warned(
        "cohort", study, "--subject", "patient", "--between", "group", "--labels", "type"
    )
    rows = list(csv.reader(study.read_text().splitlines()))
    apart = write("".join(f"{r[0]}{r[1][0]},{r[1]},{r[3]},{r[4]},{r[6]}\n" for r in rows))
    assert "laid over" not in warned("marks", apart, "--values", "gene", "--within", "patienti")


def test_a_report_says_what_its_marks_allow_for(study, tmp_path):
    page = tmp_path / "page.html"
    run("report", study, "--values", "gene", "--totals", "depth", "--replicates", 19, "-o", page)
    assert "allows for each point" in page.read_text()
