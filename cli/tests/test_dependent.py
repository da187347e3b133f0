import pytest
from conftest import EXAMPLES, prose, refusal, result, run


@pytest.fixture
def chain(write):
    return write(run("simulate", "ar1", "--rho", 0.8, "--points", 5000, "--seed", 1).stdout)


def test_the_inflation_is_reported_and_the_p_value_allows_for_it(chain, tmp_path):
    call = ["test", chain, "--window", "unit"]
    plain, found = result(*call), result(*call, "--dependent", "--plot", tmp_path / "a.svg")
    assert (plain["dependent"], plain["inflation"]) == (False, None)
    assert found["statistic"] == plain["statistic"]
    # The gradients are inflated by nearly (1 + 0.8) / (1 - 0.8), and finer scores by less.
    assert 4 < found["inflation"] < 9
    assert found["effective_n"] == pytest.approx(5000 / found["inflation"])
    assert found["p_value"] > plain["p_value"]
    assert "Effective n" in prose(*call, "--dependent")
    assert "estimated for this sequence" in (tmp_path / "a.svg").read_text()


def test_a_chain_may_repeat_itself_but_not_be_too_short(write):
    rows = run("simulate", "uniform", "--points", 30, "--seed", 1).stdout.splitlines(True)
    path = write(rows[0] + "".join(2 * row for row in rows[1:]))
    (warning,) = result("test", path, "--window", "unit", "--dependent")["warnings"]
    assert "too short or too sticky" in warning


def test_unsupported_combinations_are_refused(chain):
    vesicles = [EXAMPLES / "vesicles.csv", "--window", EXAMPLES / "vesicles.wkt"]
    assert "boxes only" in refusal("test", *vesicles, "--dependent")
    assert "by group" in refusal("test", EXAMPLES / "lansing.csv", "--by", "type", "--dependent")
    assert "simulated" in refusal("test", chain, "--dependent", "--method", "monte-carlo")


def test_asymptotic_power_needs_no_seed_and_reaches_large_samples():
    call = ["power", "trend", "--slope", 0.01, "--target", 0.8, "--method", "asymptotic"]
    found = result(*call, "--points", 100)
    assert (found["method"], found["seed"]) == ("asymptotic", None)
    assert found["results"][0]["power"] == pytest.approx(0.05, abs=1e-3)
    assert "from n = 200" in found["warnings"][0]
    assert found["sample_sizes"][0]["n"] > 500_000
    assert "Standard error" not in prose(*call)
    assert "Monte Carlo" in refusal("power", "strauss", "--points", 9, "--method", "asymptotic")
