"""The null command, and the methods of the test."""

import csv
import io
import math

import pytest
from conftest import EXAMPLES, PINES, prose, refusal, result, run


def test_the_limit_law_in_the_plane():
    # The figures here and in the next two tests are from studies/law_table_reference.py.
    found = result("null", "--dim", 2, "--quantiles", "0.05,0.95", "--at", 7.43, "--eigenvalues", 2)
    assert found["mean"] == pytest.approx(5 / 36)
    assert found["quantiles"] == [
        {"p": 0.05, "value": pytest.approx(0.058336792, rel=1e-7)},
        {"p": 0.95, "value": pytest.approx(0.28102317, rel=1e-7)},
    ]
    assert found["tails"][0]["p_upper"] == pytest.approx(2.173122e-47, rel=1e-6, abs=0)
    assert found["eigenvalues"][0] == {"value": pytest.approx(0.03422208814), "multiplicity": 2}


def test_without_questions_it_prints_a_table():
    assert "0.95 0.05 0.461361" in prose("null", "--dim", 1)
    rows = csv.DictReader(io.StringIO(run("null", "--dim", 1, "--format", "csv").stdout))
    values = {(row["quantity"], row["argument"]): row["value"] for row in rows}
    assert float(values["quantile", "0.99"]) == pytest.approx(0.74345931)


def test_simulation_matches_another_programs():
    # 0.146262 is the 95% point of 10 million replicates, where the density is about 1.9.
    options = ["--method", "monte-carlo", "--replicates", 199_999, "--seed", 1]
    found = result(
        "null", "--dim", 3, "--points", 30, "--quantiles", 0.95, "--at", 0.146262, *options
    )
    error = math.sqrt(0.05 * 0.95 / 199_999)
    assert found["tails"][0]["p_upper"] == pytest.approx(0.05, abs=4 * error)
    assert found["quantiles"][0]["value"] == pytest.approx(0.146262, abs=4 * error / 1.9)
    assert found["variance"] == pytest.approx(0.000929552469136, rel=1e-11)


@pytest.mark.parametrize(
    ("n", "table"),
    [
        (5, [0.052, 0.063, 0.071, 0.091, 0.122, 0.170, 0.229, 0.273, 0.360]),
        (10, [0.049, 0.061, 0.069, 0.090, 0.121, 0.169, 0.229, 0.273, 0.372]),
        (15, [0.047, 0.060, 0.068, 0.089, 0.122, 0.171, 0.232, 0.281, 0.385]),
        (20, [0.046, 0.059, 0.067, 0.088, 0.121, 0.170, 0.232, 0.280, 0.392]),
    ],
)
def test_zimmermans_table(n, table):
    # Zimmerman (1993) looks simulated: allow for its rounding and for 10,000 replicates.
    at = ",".join(f"{value + shift:.4f}" for value in table for shift in (-0.0005, 0.0005))
    options = ["--method", "monte-carlo", "--replicates", 400_000, "--seed", 1]
    tails = result("null", "--dim", 2, "--points", n, "--at", at, *options)["tails"]
    for k, p in enumerate([0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99]):
        margin = 4 * math.sqrt(p * (1 - p) / 10_000)
        assert tails[2 * k]["p_lower"] - margin <= p <= tails[2 * k + 1]["p_lower"] + margin


def test_auto_follows_the_validated_range():
    def method(*options):
        return result("null", "--dim", 2, *options)["method"]

    assert method("--points", 50) == "asymptotic"
    assert method("--points", 5) == "monte-carlo"
    assert method("--points", 50, "--window", "bounds") == "monte-carlo"
    assert (
        "not been shown" in run("null", "--dim", 2, "--points", 5, "--method", "asymptotic").stderr
    )


def test_a_quantile_beyond_the_replicates_is_flagged():
    assert (
        "Raise --replicates" in run("null", "--dim", 2, "--points", 5, "--quantiles", 1e-6).stderr
    )


def test_a_large_pattern_gets_a_far_tail_and_its_caveat():
    found = result("test", EXAMPLES / "bei.csv", "--window", "0:1000,0:500")
    assert (found["method"], found["replicates"], found["seed"]) == ("asymptotic", 0, None)
    assert found["log10_p_value"] < -80
    assert "approximation" in found["warnings"][0]


def test_a_bound_is_called_one():
    call = ["test", PINES[0], "--window", "0:200,0:100", "--seed", 1]
    found = result(*call)
    assert (found["p_value"], found["p_is_bound"]) == (1e-4, True)
    assert 0 < found["p_approximate"] < 1e-10
    assert "a bound" in prose(*call)
    assert "rough approximation" in prose(*call)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], "--dim"),
        (["--dim", 0], "from 1 to 64"),
        (["--dim", 2, "--quantiles", "0.5,1"], "between 0 and 1"),
        (["--dim", 2, "--quantiles", "half"], "'half'"),
        (["--dim", 2, "--at", "-0.1"], "0 or more"),
        (["--dim", 2, "--points", 0], "from 1 to"),
        (["--dim", 2, "--method", "monte-carlo"], "--points"),
        (["--dim", 30, "--points", 10**12], "too large to simulate"),
        (["--dim", 2, "--points", 5, "--replicates", 10**11], "past the limit"),
    ],
)
def test_bad_questions(options, message):
    assert message in refusal("null", *options)
