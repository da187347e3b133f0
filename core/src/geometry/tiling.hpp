#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>
#include <span>
#include <vector>

#include "cornerstat/box.hpp"
#include "support/numeric.hpp"

namespace cornerstat::detail {

inline std::size_t cell_count(const Grid& grid) {
  return std::accumulate(grid.begin(), grid.end(), std::size_t{1}, std::multiplies());
}

/// The position along each axis of a grid's cell, with the last changing fastest.
inline std::vector<std::size_t> cell_index(const Grid& grid, std::size_t cell) {
  std::vector<std::size_t> index(grid.size());
  for (std::size_t k = grid.size(); k-- > 0; cell /= grid[k]) {
    index[k] = cell % grid[k];
  }
  return index;
}

inline double volume_between(std::span<const double> lower, std::span<const double> upper) {
  return std::inner_product(upper.begin(), upper.end(), lower.begin(), 1.0, std::multiplies(),
                            std::minus());
}

/// Lines that cut a unit axis into strips.
class Cuts {
 public:
  static Cuts even(std::size_t strips) {
    std::vector<double> lines(strips + 1);
    for (std::size_t j = 0; j <= strips; ++j) {
      lines[j] = real(j) / real(strips);
    }
    return Cuts(std::move(lines));
  }

  /// The fewest that have this interval as a strip.
  static Cuts around(double lower, double upper) {
    std::vector<double> lines{0, lower, upper, 1};
    lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
    return Cuts(std::move(lines));
  }

  [[nodiscard]] std::size_t strips() const { return lines_.size() - 1; }
  [[nodiscard]] const std::vector<double>& lines() const { return lines_; }
  [[nodiscard]] double line(std::size_t j) const { return lines_[j]; }
  [[nodiscard]] double width(std::size_t strip) const { return lines_[strip + 1] - lines_[strip]; }

  /// A place on a line is in the strip above it, if there is one.
  [[nodiscard]] std::size_t strip_of(double x) const {
    std::size_t j = std::min<std::size_t>(strips() - 1, static_cast<int>(x * real(strips())));
    while (x < lines_[j]) {
      --j;
    }
    while (x >= lines_[j + 1] && j + 1 < strips()) {
      ++j;
    }
    return j;
  }

  /// From 0 at the strip's lower line to 1 at its upper one.
  [[nodiscard]] double local(std::size_t strip, double x) const {
    return (x - lines_[strip]) / width(strip);
  }

 private:
  explicit Cuts(std::vector<double> lines) : lines_(std::move(lines)) {}

  std::vector<double> lines_;
};

/// Rectangles that tile the unit square.
struct Tiling {
  std::array<Cuts, 2> cuts;

  [[nodiscard]] std::size_t size() const { return cuts[0].strips() * cuts[1].strips(); }

  /// The cell in strip `along` of that axis and strip `across` of the other.
  [[nodiscard]] std::size_t cell(std::size_t axis, std::size_t along, std::size_t across) const {
    return axis == 0 ? along * cuts[1].strips() + across : across * cuts[1].strips() + along;
  }
  [[nodiscard]] std::array<std::size_t, 2> strips_of(std::size_t cell) const {
    return {cell / cuts[1].strips(), cell % cuts[1].strips()};
  }
};

}  // namespace cornerstat::detail
