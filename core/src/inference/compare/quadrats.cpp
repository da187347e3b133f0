#include "inference/compare/quadrats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"
#include "support/vector_sort.hpp"

namespace cornerstat::detail {
namespace {

constexpr std::size_t max_quadrats = 100;

}  // namespace

Quadrats::Quadrats(std::optional<std::size_t> per_axis, const NullModel& model)
    : per_axis_(per_axis.value_or(static_cast<std::size_t>(
          std::clamp(std::pow(real(model.n) / 5, 1 / real(model.dim())) + 1e-9, 2.0, 5.0)))) {
  if (per_axis_ < 2 || per_axis_ > max_quadrats ||
      real(model.dim()) * std::log2(real(per_axis_)) > 64) {
    throw InputError(
        fmt::format("there are {} quadrats per axis; give 2 to {}, and at most 2^64 in all",
                    per_axis_, max_quadrats));
  }
  shares_ = model.null->cell_masses(per_axis_);
}

/// Σ (O - E)²/E = Σ O²/E - n, so only the cells with points need a visit.
double Quadrats::operator()(ColumnsView points) const {
  std::vector<std::uint64_t> cells(points.size);
  for (std::size_t k = 0; k < points.dim; ++k) {
    for (std::size_t i = 0; i < points.size; ++i) {
      cells[i] =
          cells[i] * per_axis_ +
          std::min(per_axis_ - 1, static_cast<std::size_t>(points.axis(k)[i] * real(per_axis_)));
    }
  }
  const double n = real(points.size);
  const double all = std::pow(real(per_axis_), real(points.dim));
  double sum = 0;
  const auto add = [&](std::uint64_t cell, double count) {
    // A point on the boundary may be in a cell that the polygon only touches. It counts for
    // nothing.
    const double share = shares_.empty() ? 1 : shares_[cell];
    sum += share > 1e-12 ? count * count / share : 0;
  };
  if (all <= n) {
    std::vector<double> counts(static_cast<std::size_t>(all));
    std::ranges::for_each(cells, [&](std::uint64_t cell) { ++counts[cell]; });
    for (std::size_t cell = 0; cell < counts.size(); ++cell) {
      add(cell, counts[cell]);
    }
  } else {
    sort_words(cells);
    for (auto first = cells.begin(); first != cells.end();) {
      const auto end = std::upper_bound(first, cells.end(), *first);
      add(*first, real(end - first));
      first = end;
    }
  }
  return sum * (shares_.empty() ? all : 1) / n - n;
}

}  // namespace cornerstat::detail
