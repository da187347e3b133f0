"""compare, simulate and power."""

import csv
import io

import pytest
from conftest import EXAMPLES, PINES, prose, refusal, result, rows, run

# From spatstat 3.0-3: clarkevans without and with Donnelly's correction, and Kest.
# studies/spatstat_reference.R prints them.
SPATSTAT = {
    "swedishpines": {
        "window": "0:96,0:100",
        "clark_evans": [1.3600816512459, 1.29106904281497],
        "r": [4.734375, 14.390625, 23.296875],
        "none": [27.0422535211268, 544.708249496982, 1348.24949698189],
        "translation": [28.181721892078, 629.55954271796, 1682.65116190319],
        "isotropic": [30.7556281383627, 609.049656898944, 1661.67661694656],
    },
    "redwood": {
        "window": "0:1,-1:0",
        "clark_evans": [0.618650157291248, 0.584990626589943],
        "r": [0.04931640625, 0.14990234375, 0.24267578125],
        "none": [0.0264410364886304, 0.110523532522475, 0.176097303014278],
        "translation": [0.0276748964622165, 0.123979790618364, 0.210732764492987],
        "isotropic": [0.0264410364886304, 0.116414599697055, 0.197439737755924],
    },
    "cells": {
        "window": "0:1,0:1",
        "clark_evans": [1.6716795148414, 1.56042560611446],
        "r": [0.04931640625, 0.14990234375, 0.24267578125],
        "none": [0, 0.0418118466898955, 0.140534262485482],
        "translation": [0, 0.0497469573026685, 0.178331394369927],
        "isotropic": [0, 0.0479495029781677, 0.16579518552791],
    },
    "bei": {
        "window": "0:1000,0:500",
        "clark_evans": [0.735178648208087, 0.72980580020251],
        "r": [24.658203125, 74.951171875, 121.337890625],
        "none": [5082.31979578, 26851.4676541284, 54135.0422311164],
        "translation": [5226.57016971199, 29359.0406123292, 62744.957777995],
        "isotropic": [5257.70670414497, 30935.8261449148, 67844.4934012728],
    },
    "lansing": {
        "window": "0:1,0:1",
        "clark_evans": [1.03165525562193, 1.02264234538955],
        "r": [0.04931640625, 0.14990234375, 0.24267578125],
        "none": [0.00745782121526235, 0.0612488276815243, 0.145356434177403],
        "translation": [0.00778075716936477, 0.0698494559549431, 0.180709188145344],
        "isotropic": [0.00781504092083789, 0.0709561211601388, 0.183986748555952],
    },
}
VESICLES = [EXAMPLES / "vesicles.csv", "--window", EXAMPLES / "vesicles.wkt"]


def example(name):
    return [EXAMPLES / f"{name}.csv", "--window", SPATSTAT[name]["window"], "--seed", 1]


def by_name(found):
    return {test["name"]: test for test in found["tests"]}


@pytest.mark.parametrize("name", SPATSTAT)
@pytest.mark.parametrize("correction", ["none", "translation", "isotropic"])
def test_values_match_spatstat(name, correction):
    expected = SPATSTAT[name]
    options = ["--correction", correction, "--radii", ",".join(map(str, expected["r"]))]
    found = result("compare", *example(name), *options, "--replicates", 1)
    assert found["ripley"]["k"] == pytest.approx(expected[correction], rel=1e-9)
    assert list(found["clark_evans"].values()) == pytest.approx(expected["clark_evans"], rel=1e-9)


def test_quadrats_and_a_polygon_match_spatstat():
    # From studies/spatstat_reference.R.
    redwood = result("compare", *example("redwood"), "--quadrats", 3)
    assert by_name(redwood)["quadrat"]["statistic"] == pytest.approx(22.7741935484, rel=1e-9)
    found = result("compare", *VESICLES, "--quadrats", 4, "--radii", "50,100")
    assert by_name(found)["quadrat"]["statistic"] == pytest.approx(28.7641027925, rel=1e-7)
    assert found["ripley"]["k"] == pytest.approx([12473.4093021, 46151.6144179], rel=1e-9)
    assert found["ripley"]["correction"] == "none"
    assert found["clark_evans"] == {
        "uncorrected": pytest.approx(1.03362065651135),
        "donnelly": None,
    }


@pytest.mark.parametrize(("name", "kind"), [("cells", "regularity"), ("redwood", "clustering")])
def test_what_the_upper_tail_misses_is_found(name, kind):
    found = result("compare", *example(name))
    assert list(by_name(found)) == ["cvm", "even-corners", "clark-evans", "ripley-l", "quadrat"]
    assert by_name(found)["cvm"]["p_value"] > 0.05
    assert found["p_combined"] <= 0.01
    assert [key for key, holds in found["evidence"].items() if holds] == [kind]
    assert f"It points to {kind}" in prose("compare", *example(name))


def test_a_trend_is_called_uneven_density(write):
    path = write(run("simulate", "trend", "--slope", 1.2, "--points", 200, "--seed", 1).stdout)
    assert "It points to uneven density" in prose("compare", path, "--window", "unit", "--seed", 1)


def test_compare_shares_the_patterns_of_test_and_ignores_threads():
    call = ["compare", *PINES, "--seed", 4, "--format", "csv"]
    outputs = {run(*call, "--threads", threads).stdout for threads in (1, 2, 7)}
    (output,) = outputs
    table = {row["name"]: row for row in csv.DictReader(io.StringIO(output))}
    alone = result("test", *PINES, "--seed", 4, "--replicates", 999)
    assert float(table["cvm"]["p_value"]) == alone["p_value"]
    assert float(table["cvm"]["statistic"]) == pytest.approx(alone["statistic"], abs=1e-15)
    assert float(table["even-corners"]["statistic"]) == pytest.approx(0.09896338265, abs=1e-11)
    assert table["ripley-l"]["correction"] == "translation"
    assert float(table["combined"]["p_value"]) < 0.05


def test_compare_refuses_what_it_cannot_measure(write):
    assert "true distances" in refusal("compare", write("lon,lat\n" + rows("{x},{y}\n")))
    assert "at least 2 points" in refusal("compare", write("0.5,0.5\n"), "--window", "unit")
    assert "needs a box" in refusal("compare", *VESICLES, "--correction", "translation")
    assert "rectangle" in refusal("compare", EXAMPLES / "osteo.csv", "--correction", "isotropic")
    assert "increasing" in refusal("compare", *PINES, "--radii", "5,4")
    assert "half of" in refusal("compare", *PINES, "--radii", "60")


@pytest.mark.parametrize(
    "process",
    ["uniform", "poisson", "beta", "trend", "matern", "thomas", "hardcore", "strauss", "ar1"],
)
@pytest.mark.parametrize("window", ["-5:5", "0:96,0:100", "0:1,0:1,0:1,0:2", VESICLES[2]])
def test_every_process_reads_back_inside_its_window(write, process, window):
    call = ["simulate", process, "--window", window, "--seed", 1]
    if process == "ar1" and window == VESICLES[2]:
        assert "boxes only" in refusal(*call)
        return
    fixed = run(*call, "--points", 12).stdout
    assert fixed == run(*call, "--points", 12).stdout
    assert result("statistic", write(fixed), "--window", window)["n"] == 12
    natural = result(*call)
    assert result("statistic", write(run(*call).stdout), "--window", window)["n"] == natural["n"]


def test_a_drawn_seed_is_printed():
    first = run("simulate", "uniform")
    seed = first.stderr.split("seed is ")[1].split(";")[0]
    assert run("simulate", "uniform", "--seed", seed).stdout == first.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["simulate", "gibbs"], "uniform|poisson"),
        (["simulate", "uniform", "--radius", 1], "has no --radius"),
        (["simulate", "beta", "--restrict", "unit"], "has no --restrict"),
        (["simulate", "matern", "--mean-count", 5], "--parents times --offspring"),
        (["simulate", "uniform", "--dim", 3, "--window", "0:1"], "Leave --dim out"),
        (["simulate", "uniform", "--window", "bounds"], "no data"),
        (["simulate", "uniform", "--points", 10**14], "GB of memory"),
        (["simulate", "hardcore", "--points", 1000, "--radius", 0.2], "do not fit"),
        (["power", "trend"], "--points"),
        (["power", "trend", "--points", 50, "--level", 1], "between 0 and 1"),
        (["power", "trend", "--points", 50, "--tests", "ks"], "cvm|even-corners"),
        (["power", "hardcore", "--points", 500], "do not fit"),
    ],
)
def test_bad_requests(arguments, message):
    assert message in refusal(*arguments)


def test_power_and_sample_size():
    call = ["power", "beta", "--a", 0.5, "--points", "30,50", "--target", 0.76, "--seed", 1]
    found = result(*call)
    # The paper's rates, from 5,000 patterns.
    for row, expected in zip(found["results"], (0.4768, 0.7582), strict=True):
        assert row["test"] == "cvm"
        assert row["power"] == pytest.approx(expected, abs=4 * 1.2 * row["standard_error"])
    # Power rises by about 0.011 a point there, so four standard errors are 6 points.
    assert abs(found["sample_sizes"][0]["n"] - 50) <= 6
    assert "Points needed for a power of 0.76" in prose(*call)
    hopeless = ["power", "uniform", "--target", 0.5, "--max-points", 20]
    assert result(*hopeless)["sample_sizes"][0]["n"] is None
