"""Flags, formats, errors and exit statuses."""

import csv
import io
import re
import subprocess

import pytest
from conftest import BINARY, EXAMPLES, PINES, refusal, result, run


@pytest.mark.parametrize(
    "command", [[], ["test"], ["statistic"], ["null"], ["compare"], ["simulate"], ["power"]]
)
def test_help_has_examples(command):
    assert "Examples:\n  cornerstat " in run(*command, "--help").stdout


def test_version():
    assert re.match(r"cornerstat \d+\.\d+\.\d+ ", run("--version").stdout)


def test_json_has_the_promised_keys():
    found = result("test", *PINES, "--seed", 3, "--alternative", "less")
    expected = {
        "n": 71,
        "dim": 2,
        "alternative": "less",
        "method": "monte-carlo",
        "replicates": 9999,
        "seed": 3,
        "columns": ["x", "y"],
        "window": {"lower": [0, 0], "upper": [96, 100], "estimated": False},
        "warnings": [],
        "p_value": found["p_lower"],
    }
    assert {key: found[key] for key in expected} == expected
    assert 10 ** found["log10_p_value"] == pytest.approx(found["p_value"])
    assert found["p_upper"] + found["p_lower"] == pytest.approx(1.0001)


@pytest.mark.parametrize("command", [["test", "--seed", 1], ["statistic", "--corners"]])
def test_csv_holds_the_same_numbers_as_json(command):
    found = result(*command, *PINES)
    (row,) = csv.DictReader(io.StringIO(run(*command, *PINES, "--format", "csv").stdout))
    for key, value in found.items():
        if isinstance(value, float):
            assert float(row[key]) == value
    assert (row["columns_2"], row["window_upper_1"]) == ("y", "96.0")


@pytest.mark.parametrize("name", ["swedishpines", "bei"])
def test_threads_do_not_change_a_byte(name):
    call = ["test", EXAMPLES / f"{name}.csv", "--seed", 1, "--replicates", 299, "--format", "json"]
    call += ["--method", "monte-carlo"]
    assert len({run(*call, "--threads", threads).stdout for threads in (1, 2, 7)}) == 1


def test_a_drawn_seed_repeats_the_run():
    first = result("test", *PINES)
    assert result("test", *PINES, "--seed", first["seed"]) == first


def test_standard_input_negative_bounds_and_chosen_columns():
    table = "id,north,east\n1,-2,-0.5\n2,-3,0.5\n"
    options = ["--columns", "east,2", "--window", "-1:1,-4:0"]
    found = result("statistic", *options, "-", input=table)
    assert found["columns"] == ["east", "north"]
    same = result("statistic", "-", "--window", "unit", input="0.25,0.5\n0.75,0.25\n")
    assert found["statistic"] == same["statistic"]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", [], r"points.csv: there are no points\. Give"),
        ("x,y\n", [], r"points.csv: there are no points\. Give"),
        ("x,y\n1,2\n\nNaN,3\n", [], r"points.csv:4: x is missing \(1 point.*--drop-missing"),
        ("x,y\n1,2\n3,inf\n", [], r"points.csv:3: y = inf .*remove"),
        ("x,y\n1,2\n3,four\n", [], r"points.csv:3: y = 'four' is not a number"),
        ("x,y\n1,2\n3\n4,5\n", [], r"points.csv:3: this row has 1"),
        (
            "x,y\n1,2\n103.2,3\n-1,3\n",
            ["--window", "0:96,0:9"],
            r"points.csv:3: x = 103.2 is outside the window 0:96 \(2 points are\)\. Check --window",
        ),
        ("x,y\n1,2\n3,4\n", ["--window", "0:9"], r"points.csv: .*2 coordinates.*1 range\. Give"),
        ("x,y\n1,2\n", ["--window", "0:9,5:5"], r"--window 0:9,5:5: .*empty"),
        ("x,y\n1,2\n", ["--window", "0:9,"], r"LOW:HIGH"),
        ("x,y\n1,2\n3,2\n", ["--columns", "x,y"], r"points.csv: every point has y = 2.*--window"),
        ("x,y\n1,2\n", ["--columns", "x,w"], r"no column 'w'"),
        (",".join(["0.5"] * 65), [], r"points.csv.*65 coordinates.*64.*--columns"),
    ],
)
def test_bad_input_names_place_and_remedy(write, content, options, message):
    assert re.search(message, refusal("test", write(content), *options))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "--help"),
        (["tset"], "tset"),
        (["scale", "a.csv"], "'scale' is not a command. Start with one of: report, test, scales,"),
        (["--seed=1", "test", *PINES], "'--seed=1' is not a command"),
        (
            ["spots", *PINES, "--by", "x"],
            "spots has no flag --by, which is for: test, scales, marks. See",
        ),
        (
            ["test", *PINES, "--labels=x"],
            "test has no flag --labels, which is for: report, spots, marks, pairs, cohort.",
        ),
        (["test", *PINES, "--sed", 1], "test has no flag --sed. See 'cornerstat test --help'"),
        (["test", *PINES, "b.csv", "c.csv"], "test did not expect 'b.csv c.csv'"),
        (["test", *PINES, "--\x1b[2J"], "no flag --\\x1b[2J"),
        (["test"], "FILE"),
        (["test", "absent.csv"], "absent.csv: cannot be read"),
        (["test", EXAMPLES], "cannot be read"),
        (["test", *PINES, "--replicates", "0"], "from 1 to"),
        (["test", *PINES, "--replicates", "-5"], "from 1 to"),
        (["test", *PINES, "--seed", 2**53], "from 0 to 9007199254740991"),
        (["test", *PINES, "--format", "xml"], "text|json|csv"),
    ],
)
def test_bad_usage(arguments, message):
    assert message in refusal(*arguments)


def test_a_full_disk_is_a_failure():
    with open("/dev/full", "w") as full:
        done = subprocess.run([BINARY, "statistic", *PINES], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 1
    assert b"could not be written" in done.stderr


def test_names_from_the_file_stay_text(write):
    path = write('=1+1,"b\x1b[2J"\n1,2\n3,5\n')
    call = ["statistic", path, "--columns", "1,2"]
    assert result(*call)["columns"] == ["=1+1", "b\x1b[2J"]
    assert "\x1b" not in run(*call).stdout + refusal(*call, "--window", "0:9,0:1")
    (row,) = csv.DictReader(io.StringIO(run(*call, "--format", "csv").stdout))
    assert row["columns_1"] == "'=1+1"
