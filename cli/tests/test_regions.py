import csv
import io
import math

import pytest
from conftest import EXAMPLES, PINES, prose, refusal, result, run

QUICK = ["--replicates", 19, "--seed", 1]

# A 3×3 grid, with y changing fastest. From `studies/example_reference.py exact`.
REFERENCE = {
    "swedishpines": (
        "0:96,0:100",
        [0.003863720862, 0.01151059013, 0.0116483845, 0.01053546906, 0.01960619941,
         0.01521245089, 0.008141396628, 0.01259142894, 0.00824737486],
    ),
    "redwood": (
        "0:1,-1:0",
        [0.01609566812, 0.01515894691, 0.01718040867, 0.0105673673, 0.04247496052,
         0.02030297877, 0.006841676377, 0.009627387722, 0.01068149171],
    ),
    "cells": (
        "0:1,0:1",
        [0.005491951999, 0.006641354131, 0.009944787147, 0.002256691413, 0.003818791187,
         0.004973336134, 0.001312016608, 0.002447371309, 0.003452315226],
    ),
    "bei": (
        "0:1000,0:500",
        [2.394700424, 1.685878894, 2.382507791, 2.64503821, 2.523909053,
         1.644740098, 0.4069369719, 0.5338759692, 0.7835455237],
    ),
    "lansing": (
        "0:1,0:1",
        [0.03529404239, 0.02644041303, 0.03462268508, 0.02677813985, 0.02255249179,
         0.01612145169, 0.01440396613, 0.0084372866, 0.004053214325],
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", REFERENCE)
def test_contributions_match_and_add_up(name):
    window, expected = REFERENCE[name]
    found = result("regions", EXAMPLES / f"{name}.csv", "--window", window, "--grid", "3x3", *QUICK)
    regions = found["regions"]
    assert [r["index"] for r in regions] == [[i, j] for i in range(3) for j in range(3)]
    assert [r["contribution"] for r in regions] == pytest.approx(expected, rel=1e-9)
    assert abs(math.fsum(r["contribution"] for r in regions) - found["statistic"]) < 1e-12
    assert sum(r["count"] for r in regions) == found["n"]


@pytest.mark.parametrize("line", ["32:64,0:50", '"32:64";"0:50";', "32:64\t0:50\n,,"])
def test_a_box_of_ones_own_is_the_same_as_that_cell(write, line):
    listed = write(f"# the middle\r\n\r\n{line}\r\n", "boxes.txt")
    found = result("regions", *PINES, "--grid", "3x2", "--box", "-5:32,50:100", "--boxes", listed)
    cells, (first, second) = found["regions"][:6], found["regions"][6:]
    for box, cell in ((first, cells[1]), (second, cells[2])):
        assert (box["lower"], box["upper"]) == (cell["lower"], cell["upper"])
        assert box["contribution"] == pytest.approx(cell["contribution"], abs=1e-15)
        assert box["p_adjusted"] == cell["p_adjusted"]


def test_scales_are_one_family_and_want_studentising():
    scales = ["regions", *PINES, "--grid", "2,4", *QUICK]
    found = result(*scales)
    assert (found["grids"], len(found["regions"])) == ([[2, 2], [4, 4]], 20)
    assert "--studentise" in found["warnings"][-1]
    assert not any("studentise" in w for w in result(*scales, "--studentize")["warnings"])


def test_stepping_down_keeps_the_least_p_value_and_raises_none():
    plain = ["regions", EXAMPLES / "redwood.csv", "--window", "0:1,-1:0", "--seed", 1]
    single, stepped = (
        [r["p_adjusted"] for r in result(*plain, *more)["regions"]]
        for more in ([], ["--step-down"])
    )
    assert min(single) == min(stepped)
    assert all(b <= a for a, b in zip(single, stepped, strict=True))
    assert stepped != single


def test_every_format_carries_the_caveats():
    call = ["regions", *PINES, "--box", "0:9,0:9", "--grid", 2, *QUICK]
    rows = list(csv.DictReader(io.StringIO(run(*call, "--format", "csv").stdout)))
    assert len(rows) == 5
    for text in (prose(*call), result(*call)["caveat"], rows[-1]["caveat"]):
        for words in ("is weak", "chosen before", "cumulative distributions differ"):
            assert words in text


def test_the_diagnostics_find_a_trend():
    pattern = run("simulate", "trend", "--slope", "0,-1", "--points", 2000, "--seed", 1).stdout
    found = result("regions", "-", "--window", "unit", *QUICK, input=pattern)
    parts = found["descriptive"]
    first = parts["components"][0]
    assert (first["name"], first["direction"]) == ("gradient along y", "more points at low y")
    total = sum(c["contribution"] for c in parts["components"]) + parts["remainder"]
    assert total == pytest.approx(found["statistic"])
    assert parts["excess_map"]["highest"]["at"][1] < 0.2
    assert parts["excess_map"]["lowest"]["at"][1] > 0.8


def test_polygons_and_three_dimensions():
    vesicles = [EXAMPLES / "vesicles.csv", "--window", EXAMPLES / "vesicles.wkt"]
    for call, count in ((vesicles, 16), ([EXAMPLES / "osteo.csv"], 27)):
        found = result("regions", *call, *QUICK)
        assert len(found["regions"]) == count
        assert abs(sum(r["contribution"] for r in found["regions"]) - found["statistic"]) < 1e-12
        assert sum(r["expected"] for r in found["regions"]) == pytest.approx(found["n"])


def test_regions_on_the_globe_are_in_degrees_and_of_equal_area(write):
    path = write("lon,lat\n175,10\n-178,40\n179,70\n-172,25\n")
    call = ["--window", "170:190,0:90", "--grid", "1x2", "--box", "-180:-170,0:30"]
    south, north, box = result("regions", path, *call, *QUICK)["regions"]
    assert south["upper"] == pytest.approx([190, 30])
    assert (south["count"], north["count"], box["count"]) == (2, 2, 1)
    assert box["lower"] + box["upper"] == pytest.approx([180, 0, 190, 30])
    assert box["expected"] == pytest.approx(1)


def test_grids_and_boxes_follow_the_order_of_the_columns(write):
    path = write("lon,lat\n175,10\n-178,40\n179,70\n-172,25\n")
    usual = ["--columns", "lon,lat", "--grid", "3x2", "--box", "176:-175,0:50"]
    swapped = ["--columns", "lat,lon", "--grid", "2x3", "--box", "0:50,176:-175"]
    found = result("regions", path, *usual, *QUICK)["regions"]
    assert found[-1]["count"] == 1
    assert result("regions", path, *swapped, *QUICK)["regions"] == found


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--grid", "1000x1000"], "the limit is 4096"),
        (["--grid", "99999999999999999999x2"], "as in 3x3"),
        (["--grid", "3x"], "as in 3x3"),
        (["--grid", "0"], "as in 3x3"),
        (["--grid", "2x2x2"], "each of the 2 axes"),
        (["--box", "0:1,2"], "--box 0:1,2: '2' is not LOW:HIGH"),
        (["--box", "9:1,0:2"], "--box 9:1,0:2"),
        (["--box", "100:110,0:2"], "no part inside"),
    ],
)
def test_refusals(flags, words):
    assert words in refusal("regions", *PINES, *flags)


def test_a_fault_in_a_list_of_boxes_has_its_line(write):
    assert "boxes.txt:2: " in refusal(
        "regions", *PINES, "--boxes", write("0:1,0:1\nx\n", "boxes.txt")
    )
    assert "has no boxes" in refusal("regions", *PINES, "--boxes", write("\n", "none.txt"))
