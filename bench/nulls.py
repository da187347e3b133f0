"""Whole commands in polygons, masks and intensities."""

import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from timing import COMMAND, EXAMPLES, alternating, duration, heading, row, spatstat, whole_process

import cornerstat

random = np.random.default_rng(1)


def seconds(*words: object) -> float:
    return whole_process(COMMAND, *words)[0]


def ring(radii: Any) -> Any:
    angles = 2 * np.pi * np.arange(len(radii)) / len(radii)
    return 0.5 + radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])


def wkt(vertices: Any) -> str:
    return "POLYGON((" + ",".join(f"{x} {y}" for x, y in vertices) + "))"


def write_points(path: Path, n: int, window: Any, **more: Any) -> Path:
    points = cornerstat.simulate("uniform", n, window, rng=1, **more)
    np.savetxt(path, points, "%.12g", ",", header="x,y", comments="")
    return path


def beside_a_box(folder: Path) -> None:
    heading("Any null, two cores", "command", "n", "box", "500 vertices", "1,000² raster", "both")
    flower = wkt(ring(0.38 + 0.1 * np.sin(14 * np.pi * np.arange(500) / 500)))
    (folder / "flower.wkt").write_text(flower)
    cells = random.gamma(4, size=(1000, 1000)) * np.linspace(1, 3, 1000)
    np.save(folder / "cells.npy", cells)
    raster = cornerstat.Raster(cells, [(0, 1), (0, 1)])
    polygon = ("--window", folder / "flower.wkt")
    intensity = ("--intensity", folder / "cells.npy", "--intensity-scale", 0.001)
    for n in (10**5, 10**6):
        calls = [
            (write_points(folder / "a.csv", n, "unit"), "--window", "unit"),
            (write_points(folder / "b.csv", n, flower), *polygon),
            (write_points(folder / "c.csv", n, "unit", intensity=raster), *intensity),
            (write_points(folder / "d.csv", n, flower, intensity=raster), *polygon, *intensity),
        ]
        for command in ("test", "scales"):
            box, *others = alternating(*(partial(seconds, command, *call) for call in calls))
            ratios = (f"{duration(time)}, {time / box:.1f}×" for time in others)
            row(f"`{command}`", f"{n:,}", duration(box), *ratios)


def jagged(folder: Path) -> None:
    heading("Jagged and many windows, two cores", "case", "command", "n", "time", "peak memory")

    def run(case: str, command: str, n: int, *words: object) -> None:
        time, peak = whole_process(COMMAND, command, *words)
        row(case, f"`{command}`", f"{n:,}", duration(time), f"{peak / 1e6:.0f} MB")

    spiky = wkt(ring(random.uniform(0.15, 0.5, 20_000)))
    (folder / "spiky.wkt").write_text(spiky)
    for command, n in (("statistic", 100), ("test", 100), ("test", 10**5)):
        points = write_points(folder / "a.csv", n, spiky)
        run("a spiky ring of 20,000 vertices", command, n, points, "--window", folder / "spiky.wkt")

    across = np.linspace(-1, 1, 10_000, dtype="f4")
    mask = np.hypot(across[:, None], across) < 0.98 - 0.01 * random.random((10_000, 10_000), "f4")
    np.save(folder / "mask.npy", mask)
    for command, n in (("test", 100), ("test", 10**5), ("scales", 10**5)):
        points = write_points(folder / "a.csv", n, mask)
        run("a ragged 10,000² mask", command, n, points, "--window", folder / "mask.npy")

    vertices, spots = [], []
    for cell in range(10_000):
        outline = ring(random.uniform(0.3, 0.5, 24)) + divmod(cell, 100)
        vertices.append(np.column_stack([np.full(24, cell), outline]))
        spots.append(cornerstat.simulate("uniform", 100, wkt(outline), rng=cell))
    header = "cell_id,vertex_x,vertex_y"
    np.savetxt(folder / "b.csv", np.vstack(vertices), "%.17g", ",", header=header, comments="")
    np.savetxt(folder / "a.csv", np.vstack(spots), "%.12g", ",", header="x,y", comments="")
    own = folder / "a.csv", "--window", folder / "b.csv", "--window-by", "cell_id"
    run("10,000 cells of 24 vertices", "test", 10**6, *own)


def beside_spatstat(folder: Path) -> None:
    heading("bei under its slope, 999 replicates", "command", "time", "`mad.test`", "ratio")
    peer = spatstat("inhomogeneous", folder / "slope.asc")
    given = EXAMPLES / "bei.csv", "--window", "0:1000,0:500", "--intensity", folder / "slope.asc"
    for command in ("test", "scales"):
        call = command, *given, "--method", "monte-carlo", "--replicates", 999
        (time,) = alternating(partial(seconds, *call))
        row(f"`{command}`", duration(time), duration(peer), f"{peer / time:.0f}×")


def nulls() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for table in (beside_a_box, jagged, beside_spatstat):
            table(Path(folder))
