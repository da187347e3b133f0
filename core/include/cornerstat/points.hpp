#pragma once

#include <cstddef>
#include <initializer_list>
#include <vector>

namespace cornerstat {

inline constexpr std::size_t max_dim = 64;

/// Coordinates that the caller owns, in any regular layout. They must outlive the view.
class PointsView {
 public:
  /// Distances in doubles, not bytes. They may be negative.
  struct Strides {
    std::ptrdiff_t point;
    std::ptrdiff_t axis;
  };

  PointsView(const double* data, std::size_t size, std::size_t dim, Strides strides) noexcept
      : data_(data), size_(size), dim_(dim), strides_(strides) {}

  /// x0 y0 x1 y1 ..., as in C and NumPy.
  static PointsView row_major(const double* data, std::size_t size, std::size_t dim) noexcept {
    return {data, size, dim, {.point = static_cast<std::ptrdiff_t>(dim), .axis = 1}};
  }

  /// x0 x1 ... y0 y1 ..., as in R and Fortran.
  static PointsView column_major(const double* data, std::size_t size, std::size_t dim) noexcept {
    return {data, size, dim, {.point = 1, .axis = static_cast<std::ptrdiff_t>(size)}};
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] std::size_t dim() const noexcept { return dim_; }

  double operator()(std::size_t point, std::size_t axis) const noexcept {
    return data_[static_cast<std::ptrdiff_t>(point) * strides_.point +
                 static_cast<std::ptrdiff_t>(axis) * strides_.axis];
  }

 private:
  const double* data_;
  std::size_t size_;
  std::size_t dim_;
  Strides strides_;
};

/// Coordinates in storage of their own. Passes wherever a `PointsView` is expected.
class Points {
 public:
  /// `coordinates` holds one point after another.
  Points(std::size_t dim, std::vector<double> coordinates);

  /// One list per point: `Points{{0.1, 0.2}, {0.4, 0.5}}`.
  Points(std::initializer_list<std::initializer_list<double>> rows);

  [[nodiscard]] std::size_t size() const noexcept { return coordinates_.size() / dim_; }
  [[nodiscard]] std::size_t dim() const noexcept { return dim_; }
  [[nodiscard]] const std::vector<double>& coordinates() const noexcept { return coordinates_; }

  double operator()(std::size_t point, std::size_t axis) const noexcept {
    return coordinates_[point * dim_ + axis];
  }

  operator PointsView() const noexcept {
    return PointsView::row_major(coordinates_.data(), size(), dim_);
  }

 private:
  std::size_t dim_;
  std::vector<double> coordinates_;
};

}  // namespace cornerstat
