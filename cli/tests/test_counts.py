"""Counts, covariates, marks by group, the spots of marks and named places."""

import json
import math
import random

import pytest
from conftest import EXAMPLES, prose, refusal, result, run

CANCERS = ["spots", EXAMPLES / "chorley.csv", "--labels", "cancer", "--seed", "1"]


@pytest.fixture
def places(write):
    """Small populations lie together, and the risk is the same everywhere."""
    draw = random.Random(4)
    lines = ["x,y,cases,births,moves,people,rate,side"]
    for _ in range(200):
        x, y = draw.random(), draw.random()
        people = round(10 * math.exp(4 * min(1, 2 * math.hypot(x - 0.3, y - 0.3))))
        counts = [sum(draw.random() < 0.02 for _ in range(people)) for _ in range(3)]
        lines.append(",".join(map(str, [x, y, *counts, people, counts[0] / people, "LR"[x > 0.5]])))
    return write("\n".join(lines))


def test_raw_counts_draw_a_warning_whose_remedy_works(places):
    call = ["marks", places, "--values", "cases,births,moves"]
    plain, allowed = result(*call), result(*call, "--totals", "people")
    assert any("--counts" in warning for warning in plain["warnings"])
    assert max(mark["p_holm"] for mark in plain["marks"]) < 1e-6
    assert min(mark["p_holm"] for mark in allowed["marks"]) > 0.01
    assert "poor total" in run(*call, "--counts").stderr
    assert "Allowing for each point's total, x" in prose(
        *call, "--totals", "people", "--adjust", "x", "--columns", "x,y"
    )


@pytest.mark.parametrize("values", ["v", "all"])
@pytest.mark.parametrize(
    ("header", "adjust", "coordinates", "warning"),
    [
        ("x,y", "x", "x,y", None),
        ("x,y", "y,x", "x,y", None),
        ("x,y,w", "w,y", "x,y", None),
        ("x,y,z", "y", "x,y,z", None),
        ("x,y,z", "x,y,z", "x,y,z", None),
        ("x,y,z", "z", "x,y", "z is a covariate"),
        ("x,y,x_global,y_global", "x,y,x_global", "x_global,y_global", "one field of view"),
        ("lon,lat", "lat", "lon,lat", None),
        ("centroid-0,centroid-1", "centroid-0", "centroid-0,centroid-1", None),
        ("x", "x", "x", None),
        ("V1,V2,w", "w", "V1,V2", None),
    ],
)
def test_a_coordinate_may_be_a_covariate_too(write, values, header, adjust, coordinates, warning):
    draw = random.Random(1)
    rows = [",".join(str(draw.random()) for _ in range(header.count(",") + 2)) for _ in range(60)]
    call = ["marks", write("\n".join([header + ",v", *rows])), "--adjust", adjust, "--seed", "1"]
    if values == "all" and header in ("x", "V1,V2,w"):  # Nothing says that v is no coordinate.
        assert "cannot tell which" in refusal(*call, "--values", values)
        return
    found = result(*call, "--values", values)
    assert found["marks"] == result(*call, "--values", "v", "--columns", coordinates)["marks"]
    assert found["adjusted_for"] == adjust.split(",")
    left_out = [text for text in found["warnings"] if "left out" in text]
    assert [warning in text for text in left_out] == ([True] if warning else [])


def test_totals_and_covariates_are_set_apart_from_all_the_values(places):
    named = result(
        "marks", places, "--values", "cases,births", "--totals", "6", "--adjust", "moves,rate"
    )
    among_all = result(
        "marks", places, "--values", "all", "--totals", "People", "--adjust", "moves,rate"
    )
    assert among_all["marks"] == named["marks"]
    assert named["adjusted_for"] == ["moves", "rate"]
    by_label = [
        result("marks", places, "--labels", "side", *flags)["marks"][0]["effect"]
        for flags in ([], ["--adjust", "x", "--columns", "x,y"])
    ]
    assert by_label[1] < by_label[0] - 0.1


def test_a_column_of_cases_is_not_passed_over_in_silence(places):
    assert "the column cases was not used" in run("spots", places, "--replicates", "19").stderr
    found = result(
        "spots",
        places,
        "--values",
        "cases",
        "--totals",
        "people",
        "--seed",
        "1",
        "--replicates",
        "99",
    )
    assert (found["spots"], found["warnings"]) == ([], [])
    assert found["p_value"] == found["strongest"]["p_adjusted"] > 0.05


def test_each_group_is_tested_on_its_own(places, write, tmp_path):
    found = result(
        "marks", places, "--values", "cases,people", "--by", "side", "--method", "asymptotic"
    )
    assert {(m["column"], m["group"]) for m in found["marks"]} == {
        (c, g) for c in ("cases", "people") for g in "LR"
    }
    left = write(
        "\n".join(x for x in places.read_text().split("\n") if not x.endswith("R")), "left.csv"
    )
    (alone,) = result("marks", left, "--values", "people", "--scales", found["effect_scale"])[
        "marks"
    ]
    (own,) = [m for m in found["marks"] if (m["column"], m["group"]) == ("people", "L")]
    assert own["effect"] == pytest.approx(alone["effect"], 1e-9)
    assert "L: people" in prose(
        "marks", places, "--values", "people", "--by", "side", "--plot", tmp_path / "p.svg"
    )


def test_the_incinerator_has_the_values_of_dense_sums(tmp_path):
    call = [*CANCERS, "--at", "354.5,413.6", "--scales", "0.25,1"]
    near, far = result(*call)["places"]
    assert [near["ratio"], near["z"], far["ratio"], far["z"]] == pytest.approx(
        [5.794437442154525, 3.329137158508156, 3.6087769547538273, 3.9881100370592697], 1e-10
    )
    assert far["p_adjusted"] < 0.01
    assert result(*call, "--label", "lung")["places"][1]["z"] == pytest.approx(-far["z"])
    features = json.loads(run(*call, "--format", "geojson", "--plot", tmp_path / "p.svg").stdout)[
        "features"
    ]
    assert [own["geometry"]["coordinates"] for own in features] == [[354.5, 413.6]] * 2
    assert len(run(*call, "--format", "csv").stdout.splitlines()) == 3


def test_with_no_spot_the_strongest_place_is_still_named():
    assert "The strongest is (355.6" in prose(*CANCERS, "--replicates", "99", "--level", "0.01")


def test_a_named_place_is_in_the_order_of_the_columns(write):
    draw = random.Random(1)
    rows = "".join(f"{draw.uniform(50, 51)},{draw.uniform(4, 5)},{k % 5 == 0}\n" for k in range(60))
    found = result(
        "spots",
        write("lat,lon,ill\n" + rows),
        "--columns",
        "lat,lon",
        "--labels",
        "ill",
        "--at",
        "50.2,4.7",
    )
    assert found["places"][0]["centre"] == pytest.approx([4.7, 50.2])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("marks --values cases --counts", "cannot be its own total"),
        ("marks --values cases --adjust side", "give it to --within"),
        ("marks --values all --adjust side", "categories to --within"),
        ("marks --labels side --totals people", "labels are not counts"),
        ("spots --values cases,births", "one mark at a time"),
        ("spots --values rate --totals people", "not whole"),
        ("spots --labels cases", "--label one of"),
        ("spots --labels side --label up", "no label 'up'"),
        ("spots --labels side --jitter", "leave out the jitter"),
        ("spots --within side", "--within is for marks"),
        ("spots --at 0.5", "needs 2 finite coordinates"),
        ("spots --at here", "--at cannot be"),
    ],
)
def test_what_cannot_be_meant_is_refused(places, call, words):
    command, *flags = call.split()
    assert words in refusal(command, places, *flags)


def test_spots_name_the_label_that_they_chose():
    assert result(*CANCERS, "--replicates", 19)["label"] == "larynx"
    assert result("spots", EXAMPLES / "cells.csv", "--replicates", 19)["label"] is None
