#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <vector>

#include "cornerstat/box.hpp"
#include "cornerstat/points.hpp"
#include "cornerstat/polygon.hpp"

namespace cornerstat {

/// An intensity: a density per unit of volume, on any scale, that is constant in each cell of a
/// grid and 0 outside it. It is immutable and cheap to copy.
///
/// Values go as in a picture, with the first axis changing fastest. NaN is no data, and counts as
/// 0. Making one throws `InputError` for a value that is negative or infinite, or if none is
/// positive.
class Raster {
 public:
  /// Equal cells, from the lower corner up.
  Raster(const Box& extent, const Grid& cells, std::vector<double> values);

  /// The borders of the cells along each axis, which all rise or all fall.
  Raster(std::vector<std::vector<double>> borders, std::vector<double> values);

  /// Throws `InputError` past 25 million cells, or in d dimensions about 200 million over 2^d.
  static void check_size(const Grid& cells);

  [[nodiscard]] std::size_t dim() const noexcept { return borders().size(); }
  [[nodiscard]] Grid cells() const;
  /// Rising, and the values in that order.
  [[nodiscard]] const std::vector<std::vector<double>>& borders() const noexcept;
  [[nodiscard]] const std::vector<double>& values() const noexcept;

  /// The smallest box around the positive cells.
  [[nodiscard]] const Box& support() const noexcept;

  /// A cell's border counts as part of it, to within the rounding of the coordinates.
  [[nodiscard]] bool is_positive_at(PointsView points, std::size_t point) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

/// Turns the pixels of a picture into polygons, exactly. It takes a row at a time, and keeps only
/// the runs of pixels that are neither 0 nor NaN.
class Mask {
 public:
  /// The outer corner of the first pixel, and the steps to the next column and the next row.
  explicit Mask(Polygon::Vertex origin = {0, 0}, Polygon::Vertex step = {1, 1});

  /// Throws `InputError` past 2 million runs in all.
  void add_row(std::span<const double> pixels);

  /// Of all those pixels. Throws `InputError` if there are none.
  [[nodiscard]] Polygon polygon() const;
  /// Of those with each value.
  [[nodiscard]] std::map<double, Polygon> polygons() const;

 private:
  struct Run {
    std::uint32_t row;
    std::uint32_t first;
    std::uint32_t end;
    double value;
  };

  [[nodiscard]] Polygon traced(const std::vector<Run>& runs) const;

  Polygon::Vertex origin_;
  Polygon::Vertex step_;
  std::uint32_t rows_ = 0;
  std::vector<Run> runs_;
};

}  // namespace cornerstat
