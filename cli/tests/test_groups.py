"""--by, --jitter and --algorithm."""

import csv
import io
import random

import pytest
from conftest import EXAMPLES, prose, refusal, result, run

LANSING = [EXAMPLES / "lansing.csv", "--by", "type"]


def assert_adjusted_by_definition(groups):
    ranked = sorted(groups, key=lambda group: group["p_value"])
    m = len(ranked)
    holm = [(m - k) * group["p_value"] for k, group in enumerate(ranked)]
    bh = [m / (k + 1) * group["p_value"] for k, group in enumerate(ranked)]
    for k, group in enumerate(ranked):
        assert group["p_holm"] == pytest.approx(min(1, max(holm[: k + 1])), rel=1e-14, abs=0)
        assert group["p_bh"] == pytest.approx(min(bh[k:]), rel=1e-14, abs=0)


def test_each_species_matches_its_own_file(write):
    found = result("test", *LANSING, "--window", "unit")
    with open(LANSING[0]) as file:
        trees = list(csv.DictReader(file))
    assert {group["group"] for group in found["groups"]} == {tree["type"] for tree in trees}
    for group in found["groups"]:
        rows = "".join(f"{t['x']},{t['y']}\n" for t in trees if t["type"] == group["group"])
        alone = result("test", write(rows), "--window", "unit", "--method", "asymptotic")
        for key in ("n", "statistic", "p_value", "method", "window"):
            assert group[key] == alone[key]
        assert set(alone) < set(group)
    assert_adjusted_by_definition(found["groups"])


def test_adjustments_keep_the_order_of_the_p_values(write):
    draw = random.Random(1)
    rows = "".join(f"{draw.random()},{draw.random()},g{k % 20}\n" for k in range(1200))
    groups = result("test", write("x,y,g\n" + rows), "--by", "g", "--window", "unit")["groups"]
    assert_adjusted_by_definition(groups)
    # Some take the value of a later rank, and some the cap, or neither rule would be tested.
    assert len({group["p_bh"] for group in groups}) < len({group["p_value"] for group in groups})
    assert max(group["p_holm"] for group in groups) == 1


def test_the_default_window_is_the_bounds_of_all_points():
    whole = result("statistic", LANSING[0])["window"]
    assert all(group["window"] == whole for group in result("test", *LANSING)["groups"])


def test_a_tiny_group_has_its_row_in_every_format(write):
    call = ["test", write("x,y,g\n1,2,a\n3,5,=b\n4,1,a\n2,2,a\n"), "--by", "g", "--seed", 1]
    tested, tiny = result(*call)["groups"]
    assert (tiny["group"], tiny["n"], tiny["p_value"], tiny["p_holm"]) == ("=b", 1, None, None)
    assert tested["p_holm"] == tested["p_bh"] == tested["p_value"]
    assert "=b 1 not tested" in prose(*call)
    rows = list(csv.DictReader(io.StringIO(run(*call, "--format", "csv").stdout)))
    assert [(row["group"], row["p_value"] == "") for row in rows] == [("a", False), ("'=b", True)]


def test_too_few_replicates_for_the_adjustment_are_pointed_out():
    done = run("test", *LANSING, "--method", "monte-carlo", "--replicates", 99)
    assert "0.05 needs 119 replicates" in done.stderr


@pytest.mark.parametrize("twin", ["OAK", "oak."])
def test_groups_that_are_spelt_alike_are_pointed_out(write, twin):
    path = write(f"x,y,g\n1,2,oak\n3,5,oak\n4,1,{twin}\n")
    assert f"'oak' and '{twin}' were kept as separate" in run("test", path, "--by", "g").stderr


def test_an_unknown_group_column_is_refused():
    assert "no column 'kind'" in refusal("test", LANSING[0], "--by", "kind")


def test_whole_pixels_are_noticed_and_can_be_jittered(write):
    draw = random.Random(1)
    path = write("".join(f"{draw.randrange(64)},{draw.randrange(64)}\n" for _ in range(50_000)))
    call = ["test", path, "--window", "0:64,0:64"]
    plain = result(*call)
    assert plain["p_value"] < 1e-6
    assert "--jitter" in plain["warnings"][-1]
    jittered = result(*call, "--jitter", "--seed", 1)
    assert jittered["p_value"] > 1e-4
    assert jittered["jitter"][0] == {"column": "column 1", "step": 1, "rounding": "down"}
    assert "(rounding up)" in prose(*call, "--jitter", "--rounding", "up")


def test_both_algorithms_give_the_statistic():
    # From `studies/example_reference.py exact`.
    for algorithm in ("direct", "recursive"):
        found = result("statistic", EXAMPLES / "bei.csv", "--algorithm", algorithm)
        assert found["algorithm"] == algorithm
        assert found["statistic"] == pytest.approx(14.97492133377329, abs=1e-10)
