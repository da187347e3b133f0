"""Every command, format and plot, with nothing and with one thing to show."""

import csv
import io
import json
import re
from xml.etree import ElementTree

import pytest
from conftest import refusal, rows, run

SQUARE = "g,x,y\na,0,0\na,10,0\na,10,10\na,0,10\n"
TABLES = {
    "one": "x,y,g,v\n1,2,a,1\n",
    "line": "x,g,v\n1,a,1\n",
    "tied": "x,y,g,v\n" + "1,2,a,1\n" * 3,
    "lone": "x,y,g,v\n" + rows("{x},{y},g{i},{i}\n"),
    "same": "x,y,g,v,w\n" + rows("{x},{y},a,1,NA\n"),
    "outside": "x,y,g\n" + rows("{x},{y},a\n") + "11,5,a\n",
}
BOX = "--window 0:10,0:10"
OWN = "--window square.csv --window-by g --by g"
CALLS = [
    *(
        f"{command} {rest}"
        for command in ("test", "scales", "spots", "regions")
        for rest in (
            f"one.csv {BOX} --replicates 1",
            "line.csv --columns x --window 0:10 --replicates 19",
            f"tied.csv {BOX} --replicates 19",
        )
    ),
    f"statistic one.csv {BOX}",
    f"compare tied.csv {BOX} --replicates 1",
    f"regions same.csv {BOX} --grid 1 --replicates 19",
    f"scales same.csv {BOX} --scales 1 --replicates 19",
    f"spots same.csv {BOX} --scales 1 --replicates 19",
    *(
        f"{command} {rest} --replicates 19"
        for command in ("test", "scales")
        for rest in (
            "lone.csv --by g",
            "same.csv --by g",
            "lone.csv --by g --own-bounds",
            "tied.csv --by g --own-bounds",
            "line.csv --columns x --by g --own-bounds",
            f"outside.csv {OWN}",
            f"one.csv {OWN}",
            f"same.csv {OWN}",
        )
    ),
    "marks same.csv --values v",
    "marks same.csv --values v,w",
    "marks same.csv --labels g",
    "marks lone.csv --labels g",
    f"marks tied.csv --values v {BOX}",
    "marks lone.csv --columns x --values v",
    "marks lone.csv --values v --scales 1",
    f"marks one.csv one.csv {BOX}",
    "null --dim 1",
    "power uniform --points 2 --patterns 1 --replicates 19",
]


@pytest.fixture
def folder(write, tmp_path):
    write(SQUARE, "square.csv")
    for name, table in TABLES.items():
        write(table, f"{name}.csv")
    return tmp_path


def assert_is_whole(text):
    assert not re.search(r"\b(nan|inf)\b", text), text


@pytest.mark.parametrize("call", CALLS)
def test_each_format_is_whole(folder, call):
    def output(*more):
        seed = [] if call.startswith("statistic") else ["--seed", 1]
        return run(*call.split(), *seed, *more, cwd=folder).stdout

    text = output("--plot", "plot.svg")
    assert text == output()
    assert text.count("\n") > 2
    assert_is_whole(text)
    assert_is_whole((folder / "plot.svg").read_text())
    assert list(ElementTree.parse(folder / "plot.svg").iter("{http://www.w3.org/2000/svg}text"))
    assert json.loads(output("--format", "json"))
    header, *body = csv.reader(io.StringIO(output("--format", "csv")))
    assert all(len(row) == len(header) > 1 for row in body)


@pytest.mark.parametrize("table", ["tied", "same"])
@pytest.mark.parametrize("marks", ["", "--values v", "--labels g", "--values v --within g"])
def test_the_report_is_whole(folder, table, marks):
    assert_page_is_whole(folder, f"{table}.csv {marks}")


def test_points_that_cannot_be_shuffled_have_a_report_but_no_marks(folder):
    for table, within in (("one.csv", []), ("lone.csv", ["--within", "g"])):
        assert_page_is_whole(folder, table)
        for command in ("marks", "report"):
            said = refusal(command, folder / table, *BOX.split(), "--values", "v", *within)
            assert "no marks can be shuffled" in said


def assert_page_is_whole(folder, call):
    page = run(*f"report {call} {BOX} --replicates 19".split(), cwd=folder).stdout
    assert page.rstrip().endswith("</html>")
    assert_is_whole(re.sub(r"base64,[^\"]*", "", page))
