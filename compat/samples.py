"""The calls whose results are recorded. Add to them; never change one."""

from collections.abc import Callable
from typing import Any

from promises import ROOT

COMMAND_NAMES = ["test", "statistic", "null", "compare", "regions", "report", "simulate", "power"]
COMMAND_NAMES += ["scales", "spots", "marks", "pairs", "cohort"]

_PINES = "examples/swedishpines.csv --window 0:96,0:100"
_VESICLES = "examples/vesicles.csv --window examples/vesicles.wkt"
_BEI_ON_SLOPE = "examples/bei.csv --window 0:1000,0:500 --intensity examples/bei_slope.asc.gz"
_FEW = "--replicates 99 --seed 1"
# Uniform points, in halves of 513 and 514. Four are cases, and each of v0 to v21 has four values.
_SIMULATED = "compat/simulated.csv"
# Twelve simulated subjects. In the treated, type b lies near a, and the count rises along x.
_STUDY = "compat/study.csv --columns x,y"
_BY_GROUP = "--subject subject --between group --window unit --seed 1"
_BEI_FITTED = (
    "examples/bei.csv --window 0:1000,0:500 "
    "--covariates examples/bei_height.asc.gz,examples/bei_slope.asc.gz"
)

COMMANDS = [
    f"test {_PINES} --seed 1",
    "test examples/redwood.csv --alternative two-sided --seed 9007199254740991",
    "test examples/osteo.csv --alternative less --replicates 999 --seed 2",
    f"test {_VESICLES} --replicates 999 --seed 3",
    "test examples/bei.csv --window 0:1000,0:500",
    f"test examples/bei.csv --method monte-carlo {_FEW}",
    f"test {_PINES} --jitter --replicates 999 --seed 4",
    f"test {_PINES} --dependent",
    f"test examples/swedishpines.csv --window 0:96,0:80 --crs planar --drop-outside {_FEW}",
    f"test examples/cells.csv --window unit --crs lonlat {_FEW}",
    f"test examples/lansing.csv --by type --method monte-carlo {_FEW}",
    "test examples/lansing.csv --by type --window unit",
    f"statistic {_PINES} --corners",
    f"statistic {_VESICLES} --algorithm recursive",
    "null --dim 2 --at 0.5 --quantiles 0.95 --eigenvalues 3",
    "null --dim 3 --points 20 --window bounds --method monte-carlo --at 0.1 --seed 1",
    f"compare examples/cells.csv --window unit {_FEW}",
    f"compare {_VESICLES} {_FEW}",
    f"compare examples/osteo.csv --quadrats 2 --clark-evans-about-one --radii 10,20 {_FEW}",
    f"regions {_PINES} --grid 2 --box 0:48,0:30 --studentise --step-down {_FEW}",
    f"regions {_VESICLES} --grid 2x1 {_FEW}",
    f"regions examples/osteo.csv --grid 2x1x1 {_FEW}",
    f"power strauss --points 20 --tests cvm,ripley-l,combined --patterns 50 {_FEW}",
    f"power trend --window examples/vesicles.wkt --points 30 --patterns 50 {_FEW}",
    f"power trend --slope 2 --dim 1 --target 0.5 --patterns 50 {_FEW}",
    "power beta --a 1.1 --b 1 --points 300 --target 0.9 --method asymptotic",
    "simulate uniform --points 3 --seed 1",
    f"scales {_PINES} --seed 1",
    f"scales {_VESICLES} --scales 20,80 {_FEW}",
    f"scales {_BEI_ON_SLOPE}",
    f"scales examples/lansing.csv --by type --window unit {_FEW}",
    f"test {_BEI_ON_SLOPE} --method monte-carlo {_FEW}",
    f"spots examples/redwood.csv --window 0:1,-1:0 {_FEW}",
    "marks examples/lansing.csv --labels type",
    f"marks examples/lansing.csv --labels type --alternative less --method monte-carlo {_FEW}",
    f"spots examples/bei.csv --window 0:1000,0:500 {_FEW}",
    f"spots examples/chorley.csv --window examples/chorley.wkt {_FEW}",
    f"spots {_BEI_ON_SLOPE} {_FEW}",
    # The default shuffles: of a rare label, of a slow mark, and of many marks, which stop early.
    f"marks {_SIMULATED} --columns x,y --labels status --seed 1",
    "marks examples/bei.csv --columns x --values y --method monte-carlo --seed 1",
    f"marks {_SIMULATED} --columns x,y --values {','.join(f'v{k}' for k in range(22))} --seed 1",
    # The default replicates fall to 999 between these halves.
    f"scales {_SIMULATED} --columns x,y,z --window unit --by half --seed 1",
    "pairs examples/lansing.csv --labels type --window unit",
    f"pairs {_STUDY} --labels type --within subject --against window --window unit",
    f"cohort {_STUDY} --labels type {_BY_GROUP}",
    f"cohort {_STUDY} --values count --totals total {_BY_GROUP}",
    f"cohort {_STUDY} --subject subject --between group --own-bounds --seed 1",
    f"marks {_STUDY} --values count --totals total --adjust size --within subject --by group",
    f"spots examples/lansing.csv --labels type --label maple --window unit {_FEW}",
    f"spots {_STUDY} --values count --totals total --within subject {_FEW}",
    "spots examples/chorley.csv --labels cancer --at 354.5,413.6 --seed 1",
    f"scales {_BEI_FITTED}",
    f"test {_BEI_FITTED} --method monte-carlo {_FEW}",
    f"spots {_BEI_FITTED} --scales 20 {_FEW}",
    f"scales {_PINES} --step 1 {_FEW}",
]

# The files that `simulate` writes. These take only arithmetic, which every system rounds alike.
EXACT_PATTERNS = [
    "uniform --points 8 --dim 3",
    "uniform --points 8 --window examples/vesicles.wkt",
    "poisson --points 8 --restrict 0:0.5,0:1",
    "trend --points 8 --slope 1,-0.5 --window 0:96,0:100",
    "hardcore --points 8 --radius 0.2",
    "strauss --points 8 --radius 0.3",
]
# These also take logarithms and cosines, whose last bits are the system's.
OTHER_PATTERNS = [
    "uniform --mean-count 8",
    "beta --points 8 --a 0.5 --b 2",
    "matern --points 8",
    "thomas --points 8",
    "strauss --mean-count 8",
    "ar1 --points 8",
]


def python_results() -> dict[str, Callable[[], Any]]:
    import numpy as np

    import cornerstat as cs

    pines = np.loadtxt(ROOT / "examples/swedishpines.csv", delimiter=",", skiprows=1)
    plot, triangle = [(0, 96), (0, 100)], "POLYGON ((0 0, 200 0, 0 200, 0 0))"
    few: dict[str, Any] = {"n_resamples": 99, "rng": 1}
    chain = cs.simulate("ar1", 300, rng=1)
    halves = [[0.5, 0.5]]
    clumps, even = cs.simulate("thomas", 300, sigma=0.02, rng=1), cs.simulate("uniform", 549, rng=1)
    wide, steps = (
        "POLYGON ((0 0, 2 0, 0 2, 0 0))",
        cs.Raster([[1.0, 2.0], [3.0, 4.0]], [(0, 1)] * 2),
    )
    sparse = np.arange(549)[:, None] % 137 == np.arange(22)
    # Without the encoding, NumPy 1 would read the labels as bytes.
    study = np.genfromtxt(
        ROOT / "compat/study.csv", None, delimiter=",", names=True, encoding="utf-8"
    )
    cells = np.column_stack([study["x"], study["y"]])
    groups: dict[str, Any] = {"subject": study["subject"], "between": study["group"], "rng": 1}
    counts: dict[str, Any] = {"values": study["count"], "totals": study["total"]}
    sloping = cs.simulate("trend", 300, slope=1.8, rng=1)
    east = {"east": cs.Raster([np.linspace(0, 1, 8)], [(0, 1)] * 2)}
    return {
        "test": lambda: cs.csr_test(pines, plot, rng=1),
        "test in bounds": lambda: cs.csr_test(pines, method="asymptotic"),
        "test in a polygon": lambda: cs.csr_test(pines, triangle, jitter=True, **few),
        "test on the globe": lambda: cs.csr_test(
            pines / 2, [(0, 48), (0, 50)], crs="lonlat", **few
        ),
        "test on the globe in a polygon": lambda: cs.csr_test(
            pines / 4, "POLYGON ((0 0, 30 0, 30 30, 0 30, 0 0))", crs="lonlat", **few
        ),
        "dependent test": lambda: cs.csr_test(chain, "unit", dependent=True),
        "groups": lambda: cs.csr_test_by(pines, ["a", "b"] * 35 + ["c"], **few),
        "corners": lambda: cs.corner_statistics(pines, plot),
        "compare": lambda: cs.compare(pines, plot, radii=[5, 10], **few),
        "clark_evans": lambda: cs.clark_evans(pines, plot),
        "ripley_k": lambda: cs.ripley_k(pines, plot, radii=[5, 10]),
        "regions": lambda: cs.regions(pines, plot, grid=2, boxes=[[(0, 48), (0, 50)]], **few),
        "excess_map": lambda: cs.excess_map(pines, triangle, resolution=4),
        "components": lambda: cs.components(pines, plot),
        "power": lambda: cs.power("trend", 20, slope=2, target=0.5, patterns=50, **few),
        "eigenvalues": lambda: cs.eigenvalues(2, 3),
        "null_distribution": lambda: cs.null_distribution(2, 71, window="bounds"),
        "weighted_chi_square": lambda: cs.weighted_chi_square([1, 0.5], [2, 1], [0, 1]),
        "long_run_covariance": lambda: cs.long_run_covariance(chain, "unit", at=halves),
        "orthant_test": lambda: cs.orthant_test(chain, "unit", at=halves, corners=["00", "11"]),
        "local_alternative": lambda: cs.LocalAlternative([[1.0, 2.0], [-1.0, -2.0]]),
        "limit_draws": lambda: cs.draw_limit_process([0.2, 0.5], size=2, rng=1),
        "scales": lambda: cs.scales(pines, plot, **few),
        "scales of groups": lambda: cs.scales_by(pines, ["a", "b"] * 35 + ["c"], **few),
        "test under an intensity": lambda: cs.csr_test(
            pines, plot, intensity=cs.Raster([[1.0, 2.0], [3.0, 4.0]], plot), **few
        ),
        "spots": lambda: cs.spots(chain, "unit", **few),
        "marks": lambda: cs.marks(pines, pines[::-1], **few),
        "two_sample": lambda: cs.two_sample(pines[::2], pines[1::2], **few),
        "spots in a box": lambda: cs.spots(clumps, "unit", **few),
        "spots in a polygon": lambda: cs.spots(clumps, wide, **few),
        "spots under an intensity": lambda: cs.spots(clumps, intensity=steps, **few),
        "marks by default shuffles": lambda: cs.marks(even, sparse[:, 1], rng=1),
        "marks that stop early": lambda: cs.marks(even, sparse, rng=1),
        "scales in a polygon, with 9,999": lambda: cs.scales(even[:349], wide, rng=1),
        "scales in a polygon, with 999": lambda: cs.scales(even[:350], wide, rng=1),
        "scales under an intensity, with 9,999": lambda: cs.scales(
            even[:548], intensity=steps, method="monte-carlo", rng=1
        ),
        "scales under an intensity, with 999": lambda: cs.scales(
            even, intensity=steps, method="monte-carlo", rng=1
        ),
        "pairs": lambda: cs.pairs(cells, study["type"], within=study["subject"]),
        "cohort of pairs": lambda: cs.cohort(cells, labels=study["type"], window="unit", **groups),
        "cohort of counts": lambda: cs.cohort(cells, **counts, **groups),
        "counts by group": lambda: cs.marks(
            cells, **counts, adjust=study["size"], by=study["group"], rng=1
        ),
        "spots of counts": lambda: cs.spots(cells, "unit", **counts, **few),
        "a label at a named place": lambda: cs.spots(
            sloping, labels=sloping[:, 0] < 0.3, at=(0.1, 0.5), **few
        ),
        "test with a fit": lambda: cs.csr_test(clumps, "unit", trend=2, **few),
        "scales with a fit": lambda: cs.scales(
            np.vstack([sloping, clumps[:60]]), "unit", covariates=east, **few
        ),
        "spots with a fit": lambda: cs.spots(clumps, "unit", covariates=east, **few),
    }
