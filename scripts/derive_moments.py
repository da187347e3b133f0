"""Writes core/src/law/moment_table.hpp, whose header explains it, in exact rational arithmetic."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import lcm
from pathlib import Path

# A factor is (i, j) for 1 - |x_i - x_j|, or (i,) for 1/2 + x_i - x_i².
Graph = tuple[tuple[int, ...], ...]
Polynomial = dict[tuple[int, ...], Fraction]

HEADER = """\
#pragma once

// Written by scripts/derive_moments.py.

#include <array>
#include <cstdint>

namespace cornerstat::detail {

/// One way for the indices to coincide in a product of `pairs` factors K(x_i, x_j), i ≠ j, and
/// `singles` factors G(x_i). The axes are independent, so the product's expectation is its
/// expectation on one axis to the power d.
struct MomentShape {
  int pairs;
  int singles;
  int points;  ///< Distinct indices.
  int ways;    ///< Assignments of the factors' indices that have this shape.

  /// One-axis integrals over `denominator`: with all points uniform; summed over the choices of
  /// one point held at 0 or at 1; summed over the choices of one held at 0 and another at 1.
  std::array<std::int64_t, 3> integrals;
  std::int64_t denominator;
};

"""


def index_patterns(slots: int) -> Iterator[tuple[int, ...]]:
    """Every partition of the slots, as the block number of each."""
    if slots == 0:
        yield ()
        return
    for head in index_patterns(slots - 1):
        for block in range(max(head, default=-1) + 2):
            yield (*head, block)


def relabelled(graph: Graph, order: tuple[int, ...]) -> Graph:
    return tuple(sorted(tuple(sorted(order[i] for i in factor)) for factor in graph))


def size(graph: Graph) -> int:
    return 1 + max(map(max, graph))


def shapes(pairs: int, singles: int) -> Counter[Graph]:
    found: Counter[Graph] = Counter()
    for pattern in index_patterns(2 * pairs + singles):
        edges = [pattern[2 * k : 2 * k + 2] for k in range(pairs)]
        if all(i != j for i, j in edges):
            graph = (*edges, *((i,) for i in pattern[2 * pairs :]))
            found[min(relabelled(graph, order) for order in permutations(range(size(graph))))] += 1
    return found


@cache
def ordered_integral(graph: Graph, first_at_0: bool, last_at_1: bool) -> Fraction:
    """The integral over x_0 < x_1 < ..., where 1 - |x_i - x_j| is 1 + x_i - x_j for i < j."""
    count = size(graph)
    product: Polynomial = {(0,) * count: Fraction(1)}
    for factor in graph:
        i, j = factor[0], factor[-1]
        constant, last_power = (Fraction(1), 1) if i != j else (Fraction(1, 2), 2)
        terms = [(constant, i, 0), (Fraction(1), i, 1), (Fraction(-1), j, last_power)]
        grown: Polynomial = defaultdict(Fraction)
        for powers, value in product.items():
            for scale, variable, power in terms:
                raised = tuple(p + power * (k == variable) for k, p in enumerate(powers))
                grown[raised] += value * scale
        product = grown
    total = Fraction()
    for powers, value in product.items():
        if first_at_0 and powers[0] > 0:
            continue
        degree = 0
        for power in powers[int(first_at_0) : count - int(last_at_1)]:
            degree += power + 1
            value /= degree
        total += value
    return total


def integrals(graph: Graph) -> list[Fraction]:
    count = size(graph)
    orders = [relabelled(graph, order) for order in permutations(range(count))]

    def total(first_at_0: bool, last_at_1: bool) -> Fraction:
        return sum((ordered_integral(g, first_at_0, last_at_1) for g in orders), Fraction())

    both = total(True, True) if count > 1 else Fraction()
    return [total(False, False), total(True, False) + total(False, True), both]


def main() -> None:
    rows = []
    for order in (1, 2, 3):
        for pairs in range(order + 1):
            for graph, ways in sorted(shapes(pairs, order - pairs).items()):
                values = integrals(graph)
                denominator = lcm(*(value.denominator for value in values))
                listed = ", ".join(str(value * denominator) for value in values)
                shape = f"{pairs}, {order - pairs}, {size(graph)}, {ways}"
                rows.append(f"    {{{shape}, {{{listed}}}, {denominator}}},\n")
    table = f"inline constexpr std::array<MomentShape, {len(rows)}> moment_shapes{{{{\n"
    ending = "}};\n\n}  // namespace cornerstat::detail\n"
    target = Path(__file__).resolve().parent.parent / "core/src/law/moment_table.hpp"
    target.write_text(HEADER + table + "".join(rows) + ending, encoding="utf-8")


if __name__ == "__main__":
    main()
