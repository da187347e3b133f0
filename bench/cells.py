"""The sections on pairs, cohorts, counts and the spots of marks."""

import subprocess
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from timing import COMMAND, duration, heading, row, spatstat, theirs, whole_process

import cornerstat


def cells_of(images: int, each: int, types: int) -> Any:
    """Every type clusters, and they are unequally common."""
    random, n = np.random.default_rng(1), images * each
    places = np.repeat(random.random((n // 10, 2)), 10, axis=0)
    places = (places + random.normal(0, 2 / np.sqrt(each), (n, 2))) % 1 * 10 * np.sqrt(each)
    kinds = random.choice(
        types, n // 10, p=1 / np.arange(1, types + 1) / sum(1 / np.arange(1, types + 1))
    )
    image = np.arange(n) // each
    labels = pd.Categorical(np.repeat(kinds, 10).astype(str))
    return pd.DataFrame(
        {"x": places[:, 0], "y": places[:, 1], "type": labels, "image": image, "group": image % 2}
    )


def command_on(cells: Any, command: str, *flags: str) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        cells.to_csv(path := Path(folder) / "cells.csv", index=False, float_format="%.2f")
        return whole_process(COMMAND, command, path, "--columns", "x,y", *flags)


def squidpy_times() -> tuple[float, float]:
    """`co_occurrence` takes time as n², so it is timed on a fifth of the cells and scaled."""
    import anndata
    import squidpy

    def data_of(n: int) -> Any:
        cells = cells_of(1, n, 20)
        return anndata.AnnData(
            obs=cells[["type"]].rename(index=str), obsm={"spatial": cells[["x", "y"]].to_numpy()}
        )

    def enrichment(data: Any) -> None:
        squidpy.gr.spatial_neighbors(data, coord_type="generic")
        squidpy.gr.nhood_enrichment(data, "type", show_progress_bar=False)

    enrichment(small := data_of(2000))  # Both are compiled on their first call.
    squidpy.gr.co_occurrence(small, "type")
    return (
        theirs(partial(enrichment, data_of(10**5)), repeats=2),
        25 * theirs(partial(squidpy.gr.co_occurrence, data_of(20_000), "type"), repeats=1),
    )


def pairs() -> None:
    heading("`pairs`, 10⁵ cells of 20 types, two cores", "time", "against", "its time", "ratio")
    time = theirs(
        partial(cornerstat.pairs, cells_of(1, 10**5, 20)[["x", "y", "type"]], "type"), repeats=3
    )
    python = Path(COMMAND).parents[1] / "peers" / "bin" / "python"
    printed = subprocess.run([python, __file__], check=True, capture_output=True, text=True).stdout
    for name, peer in zip(
        ("`nhood_enrichment`, with its graph", "`co_occurrence`"),
        map(float, printed.split()[-2:]),
        strict=True,
    ):
        row(duration(time), name, duration(peer), f"{peer / time:.0f}×")


def studies() -> None:
    from dask.distributed import Client

    heading("Whole commands on tissues, two cores", "case", "time", "peak memory")
    of_cohort = ("cohort", "--labels", "type", "--within", "image", "--between", "group")
    for case, cells, call in (
        ("`pairs`, 10⁶ cells of 30 types", cells_of(1, 10**6, 30), ("pairs", "--labels", "type")),
        ("`cohort`, 33 images of 5,150 cells, 16 types", cells_of(33, 5150, 16), of_cohort),
        ("the same, 330 images", cells_of(330, 5150, 16), of_cohort),
    ):
        time, peak = command_on(cells, *call)
        row(case, duration(time), f"{peak / 1e6:,.0f} MB")

    heading("`cohort`, 1,000 images of 500 cells, 6 types", "on", "time", "the same result")
    run = partial(
        cornerstat.cohort,
        cells_of(1000, 500, 6),
        labels="type",
        within="image",
        between="group",
        rng=1,
    )
    results: list[Any] = []
    row("two threads", duration(theirs(lambda: results.append(run()), repeats=1)), "")
    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None) as client:  # type: ignore[no-untyped-call]
        time = theirs(lambda: results.append(run(executor=client)), repeats=1)
    row("two Dask processes", duration(time), "yes" if results[0] == results[1] else "no")


def risk() -> None:
    heading("`spots --labels`, 10⁵ homes with 1% cases", "time", "against", "its time", "ratio")
    homes = cells_of(1, 10**5, 1).assign(type=np.random.default_rng(1).random(10**5) < 0.01)
    time = min(command_on(homes, "spots", "--labels", "type")[0] for _ in range(3))
    with tempfile.TemporaryDirectory() as folder:
        homes.to_csv(path := Path(folder) / "homes.csv")
        peer = spatstat("scan", path)
    row(duration(time), "`scan.test`", duration(peer), f"{peer / time:.0f}×")


if __name__ == "__main__":
    print(*squidpy_times())
