"""Writes core/src/law/shuffle_table.hpp, whose header explains it."""

from collections import Counter
from collections.abc import Iterator
from math import factorial, prod
from pathlib import Path

# The block of each of the indices i, j, k, l, ... of a product a_ij a_kl ... y_i y_j y_k y_l ...
Partition = tuple[int, ...]

HEADER = """\
#pragma once

// Written by scripts/derive_shuffle_moments.py.
//
// Let the symmetric A have rows and a diagonal d that sum to 0, and y sum to 0, with S_p = Σ y^p.
// Over all orders of y, E (y'Ay)^r is the sum of table[k - 1][a][s] × invariant a × product s, over
// n (n - 1) ... (n - k + 1), for k up to n.
//
//     r = 2: Σ d², ΣΣ a²;                                    S4, S2²
//     r = 3: Σ d³, ΣΣ a³, Σ d (A²)_ii, d'Ad, tr A³;          S6, S4 S2, S3², S2³

#include <array>

namespace cornerstat::detail {
"""

# By the numbers of vertices and of loops in the graph of the factors; and by the powers.
INVARIANTS = {2: [(1, 2), (2, 0)], 3: [(1, 3), (2, 0), (2, 1), (2, 2), (3, 0)]}
PRODUCTS = {2: [(4,), (2, 2)], 3: [(6,), (2, 4), (3, 3), (2, 2, 2)]}


def partitions(size: int) -> Iterator[Partition]:
    if size == 0:
        yield ()
        return
    for rest in partitions(size - 1):
        for block in range(len(set(rest)) + 1):
            yield (*rest, block)


def free_sums(partition: Partition) -> Iterator[tuple[Partition, int]]:
    """Möbius inversion: a sum over distinct indices, as signed sums over unrestricted ones."""
    for merger in partitions(len(set(partition))):
        weight = prod((-1) ** (m - 1) * factorial(m - 1) for m in Counter(merger).values())
        yield tuple(merger[block] for block in partition), weight


def invariant(partition: Partition) -> tuple[int, int] | None:
    """None if it has a row's sum or the trace for a factor."""
    degrees = Counter(partition)
    loops = [a for a, b in zip(partition[::2], partition[1::2], strict=True) if a == b]
    if 1 in degrees.values() or any(degrees[a] == 2 for a in loops):
        return None
    return len(degrees), len(loops)


def table(order: int) -> str:
    entries: Counter[tuple[int, object, object]] = Counter()
    for partition in partitions(2 * order):
        free = list(free_sums(partition))
        for of_a, weight_a in free:
            for of_y, weight_y in free:
                powers = tuple(sorted(Counter(of_y).values()))
                entries[len(set(partition)), invariant(of_a), powers] += weight_a * weight_y
    rows = []
    for k in range(1, 2 * order + 1):
        values = [entries[k, a, s] for a in INVARIANTS[order] for s in PRODUCTS[order]]
        rows.append("    {" + ", ".join(map(str, values)) + "},\n")
    kind = f"std::array<std::array<int, {len(values)}>, {2 * order}>"
    name = "second" if order == 2 else "third"
    return f"\ninline constexpr {kind} {name}_shuffle_moment{{{{\n{''.join(rows)}}}}};\n"


if __name__ == "__main__":
    target = Path(__file__).resolve().parent.parent / "core/src/law/shuffle_table.hpp"
    ending = "\n}  // namespace cornerstat::detail\n"
    target.write_text(HEADER + table(2) + table(3) + ending, encoding="utf-8")
