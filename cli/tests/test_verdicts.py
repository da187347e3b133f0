"""The sentences and figures that people read."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from conftest import prose, result, run

# Evenly spaced on a line, so that the first half lies together and the odd ones alternate.
PLACES = (np.arange(40) + 0.5) / 40
TOGETHER, APART = np.arange(40) // 20, np.arange(40) % 2
QUICK = ["--replicates", 999, "--seed", 1]
COUNTS = [(0, "none departs", "none"), (1, "1 departs", "1"), (2, "2 depart", "2")]


def table(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


@pytest.mark.parametrize(("found", "by_holm", "by_bh"), COUNTS)
def test_marks_and_groups_are_counted_alike(write, found, by_holm, by_bh):
    marks = [TOGETHER if k < found else APART for k in range(2)]
    said = prose("marks", write(table("x,a,b", PLACES, *marks)), "--values", "a,b", *QUICK)
    assert f"Of 2 marks tested, {by_holm} from random mixing at" in said
    assert f"and {by_bh} after Benjamini" in said
    assert ("Those rank first" in said) == (found > 0)

    places = np.concatenate([PLACES / 2 if k < found else PLACES for k in range(2)])
    path = write(table("x,g", places, np.repeat(["p", "q"], 40)))
    said = prose("test", path, "--window", "unit", "--by", "g", *QUICK)
    assert f"Of 2 groups tested, {by_holm} from complete randomness at" in said
    assert f"and {by_bh} after Benjamini" in said
    assert ("any other group" in said) == (found == 1)


@pytest.mark.parametrize(
    ("sample", "alternative", "words"),
    [
        (TOGETHER, "greater", "the samples differ, most clearly"),
        (TOGETHER, "two-sided", "the samples differ, most clearly"),
        (APART, "greater", "No evidence at the 5% level that the samples differ. But the lower"),
        (APART, "less", "the samples are more alike than"),
        (APART, "two-sided", "the samples are more alike than"),
    ],
)
def test_two_files_get_a_verdict_on_samples_and_not_on_marks(write, sample, alternative, words):
    files = [write(table("x", PLACES[sample == k]), f"{k}.csv") for k in range(2)]
    call = ["marks", *files, "--alternative", alternative, *QUICK]
    summary = result(*call)["summary"]
    assert words in summary
    assert prose(*call).endswith(summary)


@pytest.mark.parametrize(
    ("scale", "words"),
    [
        (1.53427, "1.53"),
        (999.7, "1000"),
        (1534.27, "1530"),
        (153427, "153000"),
        (1534270, "1.53e+06"),
    ],
)
def test_a_scale_in_words_has_three_digits(write, scale, words):
    path = write(table("x,a", PLACES * 10 * scale, TOGETHER))
    summary = result("marks", path, "--values", "a", "--scales", scale, *QUICK)["summary"]
    assert summary.endswith(f"at the scale {words}.")


def test_two_samples_that_differ_come_with_their_caveat(write):
    files = [write(table("x", PLACES[k == TOGETHER]), f"{k}.csv") for k in range(2)]
    assert "even if one process made both" in prose("marks", *files, *QUICK)
    assert "even if one process made both" in prose("marks", *files, *QUICK, "--format", "csv")


@pytest.mark.parametrize(
    ("mark", "alternative", "words"),
    [
        (APART, "greater", "But the lower tail, which was not tested, is extreme: unlike marks"),
        (TOGETHER, "less", "But the upper tail, which was not tested, is extreme: like marks"),
        (TOGETHER, "greater", None),
        (APART, "less", None),
        (APART, "two-sided", None),
    ],
)
def test_an_extreme_tail_that_was_not_tested_is_named(write, mark, alternative, words):
    path = write(table("x,a,b", PLACES, mark, np.random.default_rng(1).random(40)))
    flags = ["--alternative", alternative, "--columns", "x", "--method", "monte-carlo", "--seed", 1]
    found = result("marks", path, "--values", "a", *flags)
    assert found["marks"][0]["opposite"] == bool(words)
    assert (words or "At the 5% level") in found["summary"]
    assert any("--alternative two-sided" in w for w in found["warnings"]) == bool(words)
    page = run("report", path, "--values", "a", *flags[:4], "--seed", 1).stdout
    assert ("which was not tested, is extreme" in page) == bool(words)
    assert {"greater": "for positive s", "less": "for negative"}.get(alternative, "or neg") in page
    if alternative == "greater":
        several = result("marks", path, "--values", "a,b", *flags)["summary"]
        assert ("is extreme for 1 mark" in several) == bool(words)


def test_no_scale_is_clearest_where_nothing_was_found(write):
    noise = np.random.default_rng(1).random((2, 40))
    path = write(table("x,a,b,c", PLACES, TOGETHER, *noise))
    assert "Clearest" not in prose("marks", path, "--values", "b,c", "--columns", "x", *QUICK)
    lines = run("marks", path, "--values", "a,b", "--columns", "x", *QUICK).stdout.splitlines()
    assert {row[0]: len(row.split()) for row in lines if row[:2] in ("a ", "b ")} == {
        "a": 8,
        "b": 6,
    }


@pytest.mark.parametrize(
    "call",
    ["test", "scales", "test --by g", "scales --by g", "marks --values v", "marks --values v,w"],
)
def test_people_get_a_bound_on_a_tiny_p_value_and_programs_the_number(write, tmp_path, call):
    x, y = np.random.default_rng(1).random((2, 6000)) ** 4
    path = write(table("x,y,g,v,w", x, y, np.arange(6000) % 2, x, y))
    words = [*call.split(), path, "--window", "unit"]
    text = run(*words, "--plot", tmp_path / "a.svg").stdout
    drawn = " ".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    for shown in (text, drawn):
        assert "< 0.0001" in shown
        assert not re.search(r"10\^|\de-\d\d|(p|tail|value|BH) [=≤ ]*0(?![.\d])", shown), shown
    assert re.search(r'"log10_p_value": -\d{2}', run(*words, "--format", "json").stdout)


def test_the_verdict_names_the_sizes_of_clusters_and_not_the_range_of_the_evidence(write):
    random = np.random.default_rng(1)
    x, y = (
        np.vstack(
            [
                (
                    np.repeat(random.random((count, 2)), size, 0)
                    + random.normal(0, sd, (count * size, 2))
                )
                for count, size, sd in ((600, 3, 0.002), (50, 33, 0.032))
            ]
        ).T
        % 1
    )
    found = result("scales", write(table("x,y", x, y)), "--window", "unit")
    sizes = re.search(r"mostly at ([\d.]+).*? of the clustering\) and ([\d.]+)", found["summary"])
    assert list(map(float, sizes.groups())) == pytest.approx([0.003, 0.048], rel=0.6)
    assert found["findings"][0]["largest"] > 0.2
    assert "cannot tell" in prose("scales", write(table("x,y", x, y)), "--scales", 0.1)
