"""Marks in every container give the bits of a plain array's, and are never made dense."""

import tracemalloc

import anndata
import dask.array
import numpy as np
import pandas as pd
import polars as pl
import pytest
from conftest import EXAMPLES, command
from matplotlib.figure import Figure
from scipy import sparse

import cornerstat
from cornerstat import _columns

RANDOM = np.random.default_rng(1)
PLACES = RANDOM.random((300, 2))
COUNTS = RANDOM.poisson(0.2 + np.outer(PLACES[:, 0], np.arange(6) / 9)).astype(float)
GENES = list("abcdef")
KINDS = RANDOM.choice(["p", "q"], 300)
FRAME = pd.DataFrame({"x": PLACES[:, 0], "y": PLACES[:, 1], "kind": KINDS}).join(
    pd.DataFrame(COUNTS, columns=GENES)
)
EXPECTED = cornerstat.marks(PLACES, COUNTS, within=KINDS, rng=1)


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(_columns, "_BLOCK", 100)


def annotated(matrix):
    # This AnnData cannot write pandas's own strings.
    cells, genes = pd.Index([f"c{k}" for k in range(300)], object), pd.Index(GENES, object)
    kinds = pd.Categorical(KINDS, pd.Index(["p", "q"], object))
    obs = pd.DataFrame({"kind": kinds, "size": COUNTS[:, 5]}, cells)
    return anndata.AnnData(matrix, obs, pd.DataFrame(index=genes), obsm={"spatial": PLACES})


def assert_expected(found, at=slice(None)):
    assert np.array_equal(found.pvalue, EXPECTED.pvalue[at])
    assert np.array_equal(found.profiles.z, EXPECTED.profiles.z[at])


@pytest.mark.parametrize(
    "convert",
    [
        sparse.csr_matrix,
        sparse.csc_array,
        sparse.coo_array,
        np.ndarray.tolist,
        np.asfortranarray,
        pd.DataFrame,
        pl.DataFrame,
        lambda counts: counts.astype(np.uint8),
        lambda counts: dask.array.from_array(counts, (70, 4)),
        lambda counts: dask.array.from_array(counts, (70, 4)).map_blocks(sparse.csr_matrix),
    ],
)
def test_any_container(convert):
    assert_expected(cornerstat.marks(PLACES, convert(COUNTS), within=KINDS, rng=1))


@pytest.mark.parametrize("frame", [FRAME, pl.DataFrame(FRAME.to_dict("list"))])
def test_a_frames_own_columns(frame):
    found = cornerstat.marks(frame, "all", within="kind", rng=1)
    assert_expected(found)
    assert found.to_frame()["mark"].tolist() == [GENES[k] for k in np.argsort(found.rank)]
    assert_expected(cornerstat.marks(frame, ["e", "b"], within="kind", rng=1), [4, 1])
    by_name = cornerstat.marks(frame, labels="kind")
    assert by_name == cornerstat.marks(frame, frame["kind"]) == cornerstat.marks(frame, list(KINDS))
    as_flags = cornerstat.marks(frame, frame["kind"] == by_name.names[0])
    assert as_flags.pvalue == by_name.pvalue


@pytest.mark.parametrize("convert", [np.array, sparse.csr_matrix, sparse.csc_matrix])
def test_anndata_in_memory_and_backed(convert, tmp_path):
    data = annotated(convert(COUNTS))
    data.write_h5ad(tmp_path / "cells.h5ad")
    for given in (data, anndata.read_h5ad(tmp_path / "cells.h5ad", backed="r")):
        found = cornerstat.marks(given, within="kind", rng=1)
        assert_expected(found)
        assert found.names == tuple(GENES)
        assert_expected(cornerstat.marks(given, ["e", "a", "e"], within="kind", rng=1), [4, 0, 4])


def test_anndatas_layers_and_observations():
    data = annotated(0 * COUNTS)
    data.layers["counts"] = sparse.csr_matrix(COUNTS)
    data.obsm["moved"] = data.obsm.pop("spatial")
    options = {"within": "kind", "columns": "moved", "rng": 1}
    assert_expected(cornerstat.marks(data, layer="counts", **options))
    assert_expected(cornerstat.marks(data, "size", **options), [5])
    assert cornerstat.marks(data, labels="kind", columns="moved").names[0] in "pq"
    with pytest.raises(ValueError, match=r"no 'spatial'.*moved"):
        cornerstat.marks(data)
    with pytest.raises(ValueError, match="no layer 'raw'"):
        cornerstat.marks(data, layer="raw", **options)


def test_a_sparse_matrix_is_left_as_it_is(monkeypatch):
    monkeypatch.undo()
    rows = np.tile(RANDOM.permutation(5000)[:12], 2000)
    rows[1] = rows[0]  # SciPy adds such entries up.
    matrix = sparse.csc_matrix((np.ones(len(rows)), rows, 12 * np.arange(2001)), (5000, 2000))
    tracemalloc.start()
    found = cornerstat.marks(RANDOM.random((5000, 2)), matrix)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5000 * 2000  # A byte for each entry.
    assert found.nonzero[:2].tolist() == [11, 12]
    assert np.array_equal(matrix.indices, rows)


@pytest.mark.filterwarnings("ignore::cornerstat.CornerstatWarning")
def test_dropped_points_take_their_marks_with_them():
    holed = np.vstack([[np.nan, 0], PLACES])
    matrix = sparse.csr_matrix(np.vstack([np.ones(6), COUNTS]))
    assert_expected(
        cornerstat.marks(holed, matrix, within=[KINDS[0], *KINDS], drop_missing=True, rng=1)
    )
    found = cornerstat.marks(PLACES, np.c_[COUNTS[:, 5], holed[:300, 0], np.ones(300)])
    assert found.status == ("tested", "missing", "constant")
    assert np.isnan(found.pvalue).tolist() == [False, True, True]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({}, "give either"),
        ({"values": COUNTS, "labels": KINDS}, "give either"),
        ({"values": COUNTS.T}, "300 points, but marks for 6"),
        ({"labels": KINDS[1:]}, "300 points, but marks for 299"),
        ({"values": "a"}, "no frame"),
        ({"values": COUNTS * 1j}, "real numbers"),
        ({"values": COUNTS[:, :0]}, "no marks"),
        ({"values": COUNTS, "layer": "raw"}, "AnnData"),
        ({"values": COUNTS, "within": [None] * 300}, "point 1 has no label"),
    ],
)
def test_refusals(arguments, words):
    with pytest.raises(ValueError, match=words):
        cornerstat.marks(PLACES, **arguments)


@pytest.mark.parametrize("frame", [FRAME, pl.DataFrame(FRAME.to_dict("list"))])
def test_a_column_of_text_is_pointed_to_labels(frame):
    with pytest.raises(ValueError, match=r"'kind' does not hold numbers.*give it to labels"):
        cornerstat.marks(frame, "kind")


@pytest.mark.filterwarnings("ignore::cornerstat.CornerstatWarning")
def test_plots_take_one_name_and_refuse_what_is_no_mark():
    frame = FRAME.rename(columns={"a": "first"})
    found = cornerstat.marks(frame, "all", window=[(0, 0.9), (0, 1)], drop_outside=True)
    assert found.plot(Figure().subplots(), "first").get_legend_handles_labels()[1] == [" first"]
    with pytest.raises(ValueError, match="no mark 'z'; choose from: first, b"):
        found.plot(marks=["z"])
    (dots,) = found.plot_map(Figure().subplots(), frame["x"]).collections
    assert np.array_equal(dots.get_array(), dots.get_offsets()[:, 0])
    for values in ("b", frame["b"][: found.n], COUNTS):
        with pytest.raises(ValueError, match="a number for each of the 300 points"):
            found.plot_map(values=values)


def test_the_command_agrees(tmp_path):
    FRAME.to_csv(tmp_path / "cells.csv", index=False)
    rows = command("marks", tmp_path / "cells.csv", "--values", "all", "--within", "kind")["marks"]
    assert [row["p_value"] for row in rows] == EXPECTED.pvalue.tolist()
    assert [row["rank"] for row in rows] == EXPECTED.rank.tolist()
    files = [EXAMPLES / "cells.csv", EXAMPLES / "redwood.csv"]
    found = cornerstat.two_sample(*map(pd.read_csv, files), rng=1)
    assert found.profiles.z[0, 1] == command("marks", *files)["marks"][0]["scales"][1]["z"]
    assert found.summary == command("marks", *files, "--seed", 1)["summary"]


def test_two_samples_are_joined_by_the_commands_rules(random):
    x, y = (pd.DataFrame(random.random((30, 2)), columns=["x", "y"]) for _ in range(2))
    expected = cornerstat.two_sample(x, y, rng=1)
    assert cornerstat.two_sample(x.to_numpy(), y, rng=1) == expected
    with pytest.warns(cornerstat.CornerstatWarning, match="paired in that order"):
        found = cornerstat.two_sample(x, y.set_axis(["X", "Y"], axis=1), rng=1)
    assert found.pvalue == expected.pvalue
    y.iloc[3, 0] = np.nan
    for other, words in ((y, "point 4 of y"), (y[["x"]], "same coordinates"), (y[:0], "no points")):
        with pytest.raises(ValueError, match=words):
            cornerstat.two_sample(x, other)


def test_of_two_equally_common_labels_the_first_to_appear_is_reported(random):
    assert cornerstat.marks(random.random((40, 2)), labels=["q", "p"] * 20).names == ("q",)
