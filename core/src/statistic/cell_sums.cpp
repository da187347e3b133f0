#include "statistic/cell_sums.hpp"

#include "statistic/evaluate.hpp"
#include "statistic/sort.hpp"

namespace cornerstat::detail {
namespace {

/// Plain sums run this far before they join compensated ones.
constexpr std::size_t plain_run = 64;

/// Adds BR for the cells of one strip, given its points in order along `axis`. For a ≤ b on that
/// axis B = a(1 - b), so each point meets the earlier ones through running sums.
void sweep_strip(ColumnsView points, const Tiling& tiling, std::size_t axis, std::size_t strip,
                 std::vector<double>& bridges) {
  const Cuts& across = tiling.cuts[1 - axis];
  const std::size_t count = across.strips();
  // Per cell: Σ s and Σ s(1 - t) over its points so far, where t runs across the strip.
  std::vector<std::array<CompensatedSum, 2>> exact(count);
  std::vector<std::array<double, 2>> earlier(count);
  std::vector<CompensatedSum> totals(count);
  std::vector<double> recent(count);
  CompensatedSum of_all;
  for (std::size_t i = 0; i < points.size; ++i) {
    const double s = tiling.cuts[axis].local(strip, points.axis(1)[i]);
    const std::size_t own = across.strip_of(points.axis(0)[i]);
    const double t = across.local(own, points.axis(0)[i]);
    const double all = of_all.value();
    double below = 0;
    for (std::size_t q = 0; q < own; below += earlier[q++][0]) {
      recent[q] += (1 - s) * (2 * (all - below - earlier[q][1]) + s);
    }
    recent[own] += 2 * (1 - s) * ((1 - t) * below + t * (all - below - earlier[own][0]));
    for (std::size_t q = own + 1; q < count; ++q) {
      below += earlier[q - 1][0];
      recent[q] += (1 - s) * (2 * (below + earlier[q][1]) + s);
    }
    of_all += s;
    earlier[own] = {(exact[own][0] += s).value(), (exact[own][1] += s * (1 - t)).value()};
    if ((i + 1) % plain_run == 0 || i + 1 == points.size) {
      for (std::size_t q = 0; q < count; ++q) {
        totals[q] += std::exchange(recent[q], 0);
      }
    }
  }
  for (std::size_t q = 0; q < count; ++q) {
    bridges[tiling.cell(axis, strip, q)] += totals[q].value();
  }
}

/// Each cell's points, in its own coordinates.
std::vector<Columns> points_by_cell(ColumnsView points, const Tiling& tiling) {
  std::vector<std::uint32_t> cells(points.size);
  std::vector<std::size_t> counts(tiling.size());
  for (std::size_t i = 0; i < points.size; ++i) {
    cells[i] = static_cast<std::uint32_t>(tiling.cell(0, tiling.cuts[0].strip_of(points.axis(0)[i]),
                                                      tiling.cuts[1].strip_of(points.axis(1)[i])));
    ++counts[cells[i]];
  }
  std::vector<Columns> inside(tiling.size());
  for (std::size_t cell = 0; cell < inside.size(); ++cell) {
    inside[cell] = counts[cell] == 0 ? Columns() : Columns(counts[cell], 2);
  }
  for (std::size_t i = 0; i < points.size; ++i) {
    const std::size_t row = --counts[cells[i]];
    inside[cells[i]].axis(0)[row] = points.axis(0)[i];
    inside[cells[i]].axis(1)[row] = points.axis(1)[i];
  }
  for (std::size_t cell = 0; cell < inside.size(); ++cell) {
    const auto strips = tiling.strips_of(cell);
    for (std::size_t k = 0; k < inside[cell].dim(); ++k) {
      double* x = inside[cell].axis(k);
      std::transform(x, x + inside[cell].size(), x,
                     [&](double at) { return tiling.cuts[k].local(strips[k], at); });
    }
  }
  return inside;
}

CellMoments moments_of(ColumnsView points) {
  std::array<std::array<CompensatedSum, 3>, 3> totals{};
  CellMoments moments{};
  for (std::size_t first = 0; first < points.size; first += plain_run) {
    CellMoments recent{};
    for (std::size_t i = first; i < std::min(points.size, first + plain_run); ++i) {
      const auto features = [&](std::size_t k) {
        const double s = points.axis(k)[i];
        return std::array{1 - s, s, s * (1 - s)};
      };
      const auto x = features(0);
      const auto y = features(1);
      for (std::size_t j = 0; j < 9; ++j) {
        recent[j / 3][j % 3] += x[j / 3] * y[j % 3];
      }
    }
    for (std::size_t j = 0; j < 9; ++j) {
      moments[j / 3][j % 3] = (totals[j / 3][j % 3] += recent[j / 3][j % 3]).value();
    }
  }
  return moments;
}

/// Fills in the first and last moments of that axis from the cells before and after.
void spread_along(std::size_t axis, const Tiling& tiling, std::vector<Surroundings>& around) {
  const std::size_t strips = tiling.cuts[axis].strips();
  for (std::size_t across = 0; across < tiling.cuts[1 - axis].strips(); ++across) {
    for (std::size_t other = 0; other < 5; ++other) {
      const auto at = [&](std::size_t strip, std::size_t moment) -> double& {
        Surroundings& cell = around[tiling.cell(axis, strip, across)];
        return axis == 0 ? cell[moment][other] : cell[other][moment];
      };
      for (std::size_t j = 1; j < strips; ++j) {
        at(j, 0) = at(j - 1, 0) + (at(j - 1, 1) + at(j - 1, 2));
        const std::size_t back = strips - j;
        at(back - 1, 4) = at(back, 4) + (at(back, 1) + at(back, 2));
      }
    }
  }
}

}  // namespace

SortedPlane::SortedPlane(ColumnsView points, Work work) {
  for (std::size_t axis = 0; axis < 2; ++axis) {
    along[axis] = Columns(points.size, 2);
    std::copy_n(points.axis(1 - axis), points.size, along[axis].axis(0));
    std::copy_n(points.axis(axis), points.size, along[axis].axis(1));
    sort_by_last_axis(along[axis], work.part(0.5));
  }
}

CellSums cell_sums(const SortedPlane& points, const Tiling& tiling, Work work) {
  CellSums sums(tiling.size());
  for (std::size_t axis = 0; axis < 2; ++axis) {
    ColumnsView left = points.along[axis].view();
    for (std::size_t strip = 0; left.size > 0; ++strip) {
      const double* z = left.axis(1);
      const auto size = static_cast<std::size_t>(
          std::partition_point(z, z + left.size,
                               [&](double x) { return tiling.cuts[axis].strip_of(x) == strip; }) -
          z);
      sweep_strip(left.slice(0, size), tiling, axis, strip, sums.bridges);
      left = left.slice(size, left.size);
      work.advance(0);
    }
  }
  std::vector<Columns> inside = points_by_cell(points.along[1].view(), tiling);
  for (std::size_t cell = 0; cell < tiling.size(); ++cell) {
    if (inside[cell].size() > 0) {
      sums.moments[cell] = moments_of(inside[cell].view());
      sums.within[cell] = all_pairs(std::move(inside[cell]), work.part(0)).value();
    }
  }
  work.advance();
  return sums;
}

std::vector<Surroundings> surroundings(const CellSums& sums, const Tiling& tiling) {
  std::vector<Surroundings> around(tiling.size());
  for (std::size_t cell = 0; cell < tiling.size(); ++cell) {
    for (std::size_t a = 0; a < 3; ++a) {
      std::ranges::copy(sums.moments[cell][a], around[cell][a + 1].begin() + 1);
    }
  }
  spread_along(0, tiling, around);
  spread_along(1, tiling, around);
  return around;
}

double sum_of_product(const Surroundings& moments, const StripFunction& x, const StripFunction& y) {
  double total = 0;
  for (std::size_t a = 0; a < 5; ++a) {
    double row = 0;
    for (std::size_t b = 0; b < 5; ++b) {
      row += moments[a][b] * y[b];
    }
    total += x[a] * row;
  }
  return total;
}

std::vector<double> cell_pair_sums(const CellSums& sums, const std::vector<Surroundings>& around,
                                   const Tiling& tiling) {
  constexpr std::array<StripFunction, 2> clamped{{{1, 1, 0, 0, 0}, {0, 0, 1, 0, 1}}};
  std::vector<double> pairs(tiling.size());
  for (std::size_t cell = 0; cell < tiling.size(); ++cell) {
    double total = sums.within[cell] + 2 * sums.bridges[cell];
    for (std::size_t j = 0; j < 4; ++j) {
      const double all = sum_of_product(around[cell], clamped[j / 2], clamped[j % 2]);
      const double inside = sums.moments[cell][j / 2][j % 2];
      total += (all - inside) * (all + inside);
    }
    const auto [p, q] = tiling.strips_of(cell);
    pairs[cell] = total * tiling.cuts[0].width(p) * tiling.cuts[1].width(q);
  }
  return pairs;
}

}  // namespace cornerstat::detail
