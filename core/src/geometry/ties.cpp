#include "geometry/ties.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "support/hash.hpp"
#include "support/vector_sort.hpp"

namespace cornerstat::detail {
namespace {

struct Sharing {
  double pairs = 0;
  double cells = 0;  ///< That have any.
};

/// From each point's cell, with equal ones together.
Sharing sharing_in(const std::vector<std::uint64_t>& cells) {
  Sharing found;
  for (std::size_t i = 1, before = 0; i < cells.size(); ++i) {
    before = cells[i] == cells[i - 1] ? before + 1 : 0;
    found.pairs += real(before);
    found.cells += before == 1 ? 1 : 0;
  }
  return found;
}

/// At least twice too many, and with a Poisson deviance that chance gives about once in 1,000.
bool are_too_many(double pairs, double expected) {
  return pairs > 2 * expected && pairs * std::log(pairs / expected) - (pairs - expected) > 5;
}

/// About that wide, and a whole number of any steps, so that all hold equally many nodes.
double cell_width(double wanted, const Lattice& lattice) {
  return lattice.step > 0 ? lattice.step * std::ceil(wanted / lattice.step) : wanted;
}

}  // namespace

double hidden_step(const AxisSample& sample, const Lattice& lattice) {
  const double range = sample.values.back();
  const double count = real(sample.values.size());
  const double width = cell_width(range / count / 16, lattice);
  if (!(range > 64 * width)) {
    return 0;
  }
  std::vector<std::uint64_t> cells(sample.values.size());
  std::ranges::transform(sample.values, cells.begin(), [&](double value) {
    return static_cast<std::uint64_t>((value + lattice.step / 2) / width);
  });
  const Sharing fine = sharing_in(cells);
  std::ranges::for_each(cells, [](std::uint64_t& cell) { cell /= 16; });
  const double expected = sharing_in(cells).pairs / 16;
  if (!are_too_many(fine.pairs, expected)) {
    return 0;
  }
  // If a share q of the points is on a lattice of step h, they do the harm of a step qh, and a pair
  // is tied with the chance q²h. The cells with ties are 1/h or, if ties are rare, far fewer.
  const double chance = (fine.pairs - expected) / (count * (count - 1) / 2);
  return range * std::min(std::sqrt(chance / fine.cells), 10 * chance);
}

bool has_near_ties(PointsView points, const Frame& frame, const std::vector<Lattice>& lattices) {
  const std::size_t dim = points.dim();
  const double n = real(points.size());
  // In the plane a small cell is a hundredth of the spacing wide, and a large one 4 by 4 of those.
  const double share = std::min(1.0 / 64, std::pow(1e-4 / n, 1 / real(dim)));
  const double across = std::max(2.0, std::round(std::pow(16, 1 / real(dim))));
  std::vector<RecordedAxis> axes;
  std::vector<double> widths;
  for (std::size_t k = 0; k < dim; ++k) {
    widths.push_back(cell_width(share * axes.emplace_back(frame, k).side(), lattices[k]));
    if (16 * widths[k] > axes[k].side()) {
      return false;
    }
  }
  // Of many points, a strip through one of them is enough, and keeps its pairs whole.
  const double reach = (frame.box().upper()[0] - frame.box().lower()[0]) * 65'536 / n;
  std::array<std::vector<std::uint64_t>, 2> cells;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (std::abs(points(i, 0) - points(0, 0)) <= reach) {
      std::uint64_t small = 0;
      std::uint64_t large = 0;
      for (std::size_t k = 0; k < dim; ++k) {
        const double value = axes[k].from_window(points(i, k)) - axes[k].lower();
        const double cell = (value + lattices[k].step / 2) / widths[k];
        small = hashed(small + 1) ^ static_cast<std::uint64_t>(cell);
        large = hashed(large + 1) ^ static_cast<std::uint64_t>(cell / across);
      }
      cells[0].push_back(small);
      cells[1].push_back(large);
    }
  }
  std::ranges::for_each(cells, sort_words);
  return are_too_many(sharing_in(cells[0]).pairs,
                      sharing_in(cells[1]).pairs / std::pow(across, real(dim)));
}

}  // namespace cornerstat::detail
