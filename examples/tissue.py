"""Writes a simulated tissue study as CSV. No cell of it is real.

    python3 examples/tissue.py > tissue.csv

Each of twelve patients has one square image, of 800 µm. These things are true of it:

- Tumour cells lie in nests, and B cells in follicles that have nothing to do with those.
- Macrophages gather around the vessels.
- T cells enter the nests in the group "inflamed", and keep out of them in the group "excluded".
- Of the genes, Marker is high in all tumour cells, Hypoxia is high towards the middles of their
  nests, Gradient rises from left to right, and Flat has no pattern.
- A cell's `total` is its count over a whole panel of genes. It does not depend on its place.
"""

import math
import random
from collections.abc import Callable, Iterator

SIDE = 800
Place = tuple[float, float]
# Python promises the same `random()` from a seed in every version, and no other draws.
uniform = random.Random(1).random


def normal() -> float:
    return math.sqrt(-2 * math.log(1 - uniform())) * math.cos(2 * math.pi * uniform())


def poisson(mean: float) -> int:
    count, waited = 0, -math.log(1 - uniform())
    while waited < mean:
        count, waited = count + 1, waited - math.log(1 - uniform())
    return count


def scattered(mean_count: float, chance: Callable[[Place], float] = lambda _: 1) -> list[Place]:
    places = [(SIDE * uniform(), SIDE * uniform()) for _ in range(poisson(mean_count))]
    return [place for place in places if uniform() < chance(place)]


def nearness(centres: list[Place], spread: float) -> Callable[[Place], float]:
    """1 at a centre, and 0 far from them all."""
    return lambda place: max(
        (math.exp(-((math.dist(place, centre) / spread) ** 2) / 2) for centre in centres), default=0
    )


def cells_of(group: str) -> Iterator[tuple[object, ...]]:
    in_nest = nearness(scattered(9), 55)
    vessels = scattered(60)
    t_cell_chance = {
        "inflamed": lambda place: 0.4 + 0.6 * in_nest(place),
        "excluded": lambda place: 0.7 * (1 - in_nest(place)),
    }
    places = {
        "tumour": scattered(2200, in_nest),
        "stroma": scattered(600, lambda place: 1 - 0.8 * in_nest(place)),
        "T cell": scattered(400, t_cell_chance[group]),
        "B cell": scattered(4000, nearness(scattered(6), 22)),
        "macrophage": scattered(1200, nearness(vessels, 14)),
        "vessel": vessels,
    }
    for kind, own in places.items():
        for x, y in own:
            total = round(200 * math.exp(0.4 * normal()))
            is_tumour = kind == "tumour"
            hypoxia = 1 + 8 * is_tumour * in_nest((x, y)) ** 2
            per_thousand = [20 if is_tumour else 2, 4 * hypoxia, 6 + 8 * x / SIDE, 10]
            counts = [poisson(total * rate / 1000) for rate in per_thousand]
            yield f"{x:.1f}", f"{y:.1f}", kind, total, *counts


if __name__ == "__main__":
    print("patient,group,x,y,celltype,total,Marker,Hypoxia,Gradient,Flat")
    for patient in range(1, 13):
        group = "inflamed" if patient <= 6 else "excluded"
        for cell in cells_of(group):
            print(f"P{patient}", group, *cell, sep=",")
