"""Pairs, cohorts, counts and the spots of marks, against the command."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import anndata
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from conftest import command
from scipy import sparse

import cornerstat

pytestmark = pytest.mark.filterwarnings("ignore::cornerstat.CornerstatWarning")
UNITS = {"within": "image", "subject": "patient", "between": "group"}
FLAGS = [word for key, column in UNITS.items() for word in (f"--{key}", column)]


@pytest.fixture
def cells(random):
    row = np.arange(720)
    frame = pd.DataFrame(random.random((720, 2)), columns=["x", "y"])
    depth = random.integers(20, 60, 720)
    return frame.assign(
        patient=10 * (row // 120),
        image=np.where(row % 2, "left", "right"),
        group=np.where(row < 360, "ill", "well"),
        type=random.choice(["a", "$b$", "c"], 720),
        depth=depth,
        A=random.poisson(depth * frame.x / 40),
        B=random.poisson(depth / 200),
    )


@pytest.fixture
def path(cells, tmp_path):
    cells.to_csv(tmp_path / "cells.csv", index=False)
    return tmp_path / "cells.csv"


def annotated(cells):
    obs = cells.drop(columns=["x", "y", "A", "B"]).rename(index=str)
    counts = sparse.csr_matrix(cells[["A", "B"]].to_numpy(float))
    return anndata.AnnData(
        counts, obs, pd.DataFrame(index=["A", "B"]), obsm={"spatial": cells[["x", "y"]].to_numpy()}
    )


def test_pairs_are_the_commands(cells, path):
    found = cornerstat.pairs(cells, "type", within=["patient", "image"])
    for row in command("pairs", path, "--labels", "type", "--within", "patient,image")["pairs"]:
        assert found[row["label"], row["neighbour"]]["pvalue"] == row["p_value"]
        assert (
            found.matrix()[found.labels.index(row["label"]), found.labels.index(row["neighbour"])]
            == row["ratio"]
        )
    assert found.to_frame()["rank"].tolist() == [1, 2, 3, 4, 5, 6]
    assert cornerstat.pairs(annotated(cells), "type", within=["patient", "image"]) == found
    assert pickle.loads(pickle.dumps(found)) == found
    np.testing.assert_allclose(
        found.plot().images[0].get_array().filled(np.nan), np.log2(found.matrix())
    )
    profile = found.to_frame("profiles").query("label == 'c' and neighbour == '$b$'")
    np.testing.assert_array_equal(
        found.plot_curves(pair=("c", "$b$")).lines[-1].get_ydata(), profile["ratio"]
    )
    plt.close("all")
    with pytest.raises(ValueError, match="Give the study region with window"):
        cornerstat.pairs(cells, "group")


@pytest.mark.parametrize(
    ("own", "flags"),
    [
        ({"labels": "type"}, ["--labels", "type"]),
        ({"values": ["A", "B"], "totals": "depth"}, ["--values", "A,B", "--totals", "depth"]),
        ({}, []),
    ],
)
def test_cohorts_are_the_commands_on_any_executor(cells, path, own, flags):
    found, expected = (
        cornerstat.cohort(cells, **UNITS, **own),
        command("cohort", path, *FLAGS, *flags),
    )
    assert found.effects["effect"].tolist() == [row["effect"] for row in expected["effects"]]
    assert found.effects["subject"].unique().tolist() == [0, 10, 20, 30, 40, 50]
    assert sorted(found.to_frame()["pvalue"]) == sorted(
        row["p_value"] for row in expected["comparisons"]
    )
    assert "p_least" in repr(found)
    with ThreadPoolExecutor(2) as pool:
        assert cornerstat.cohort(annotated(cells), **UNITS, **own, executor=pool) == found
    first = found.to_frame().iloc[0]
    drawn = found.plot_subjects().collections
    assert len(drawn[0].get_offsets()) == 3
    assert drawn[1].get_segments()[0][0, 1] in [
        pytest.approx(x) for x in found.to_frame("means")["mean"]
    ]
    assert f"{first['scale']:.3g}" in plt.gca().get_title()
    assert len(found.plot_curves().lines) == 1 + 6 + 2
    assert len(found.plot().images) == ("labels" in own)
    plt.close("all")


def test_pairs_in_a_window_and_adjusted_marks_are_the_same_on_an_executor(cells):
    triangle = "POLYGON ((0 0, 2.1 0, 0 2.1, 0 0))"
    with ThreadPoolExecutor(2) as pool:
        for test, own in (
            (cornerstat.pairs, {"labels": "type", "against": "window", "window": triangle}),
            (
                cornerstat.marks,
                {"values": ["A", "B"], "totals": "depth", "adjust": cells.y**2, "rng": 1},
            ),
        ):
            assert test(cells, within="group", **own, executor=pool) == test(
                cells, within="group", **own
            )


def test_counts_and_groups_are_the_commands(cells, path):
    flags = [
        "--values",
        "A,B",
        "--totals",
        "depth",
        "--adjust",
        "patient",
        "--by",
        "image",
        "--seed",
        "1",
    ]
    expected = {
        (row["group"], row["column"]): row["p_value"]
        for row in command("marks", path, *flags)["marks"]
    }
    found = cornerstat.marks(annotated(cells), totals="depth", adjust="patient", by="image", rng=1)
    assert dict(zip(found.names, found.pvalue, strict=True)) == expected
    assert list(found.to_frame())[:2] == ["group", "mark"]
    assert len(found.plot_map().collections[0].get_offsets()) == 360
    plt.close("all")
    holed = cells.assign(depth=cells.depth.mask(cells.index == 5))
    with pytest.raises(ValueError, match="the total is missing at point 6"):
        cornerstat.marks(holed, "A", totals="depth")
    assert cornerstat.marks(holed, "A", totals="depth", drop_missing=True).n == 719


@pytest.mark.parametrize("values", ["A", "all"])
@pytest.mark.parametrize(
    ("adjust", "columns"), [("x", "xyz"), ("yx", "xyz"), ("xyz", "xyz"), ("z", "xy")]
)
def test_a_coordinate_may_be_a_covariate_too(cells, values, adjust, columns):
    frame = cells[["x", "y", "A"]].assign(z=np.sin(cells.index))
    found = cornerstat.marks(frame, values, adjust=list(adjust), rng=1)
    named = cornerstat.marks(frame, "A", adjust=list(adjust), columns=list(columns), rng=1)
    assert found.to_frame().equals(named.to_frame())
    assert any("z is a covariate" in text for text in found.warnings) == (columns == "xy")


def test_a_covariate_that_is_no_raster_is_named(cells):
    with pytest.raises(ValueError, match="the covariate 'height': "):
        cornerstat.scales(cells[["x", "y"]], "unit", covariates={"height": "height.tif"})


def test_spots_of_marks_are_the_commands(cells, path):
    found = cornerstat.spots(
        cells, values="A", totals="depth", within="group", n_resamples=39, rng=1
    )
    flags = [
        "--values",
        "A",
        "--totals",
        "depth",
        "--within",
        "group",
        "--replicates",
        39,
        "--seed",
        1,
    ]
    assert found.to_frame()["observed"].tolist() == [
        row["observed"] for row in command("spots", path, *flags)["spots"]
    ]
    assert {spot.kind for spot in found.spots if spot.centre[0] > 0.5} == {"hot"}
    named = cornerstat.spots(cells, labels="type", label="c", at=(0.5, 0.5), n_resamples=39, rng=1)
    assert (named.label, "Of the label 'c'" in repr(named)) == ("c", True)
    assert named.to_frame()["scale"].tolist() == named.scales.tolist()
    assert len(named.plot().collections[1].get_offsets()) == sum(cells.type == "c")
    plt.close("all")
    with pytest.warns(cornerstat.CornerstatWarning, match="the column cases was not used"):
        cornerstat.spots(cells[["x", "y"]].assign(cases=cells.A), n_resamples=19)
