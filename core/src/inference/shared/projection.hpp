#pragma once

#include <span>

#include "cornerstat/marks.hpp"
#include "cornerstat/matrix.hpp"

// Counts and covariates. With t a point's total, y = count/√t has about the same variance
// everywhere. It is regressed on √t times the design, and its residual is tested as any mark.
// Without counts, t = 1.
namespace cornerstat::detail {

/// An `Adjustment` that has been checked, with a value for each point as it was given.
class Nuisances {
 public:
  /// It reads the source if the counts have no totals. The other two must outlive this. Throws
  /// `InputError` for what cannot be used.
  Nuisances(const Adjustment& given, const MarkSource& source, std::size_t n,
            std::vector<Warning>& warnings);

  [[nodiscard]] bool is_wanted() const { return given_.has_counts() || !given_.covariates.empty(); }
  /// Such a point has no counts, and tells nothing.
  [[nodiscard]] bool is_empty(std::size_t point) const {
    return !roots_.empty() && roots_[point] == 0;
  }

  /// Turns counts into y, in a block that starts at the mark `first`.
  void scale(std::span<Mark> block, std::size_t first);

  /// For those points: √t, and then that times each covariate.
  [[nodiscard]] Matrix design_at(std::span<const std::size_t> points) const;

  /// Of the covariates that are not `used`, which has a flag for each. Returns the others' names.
  std::vector<std::string> warn_of_unused(const std::vector<bool>& used) const;

 private:
  const Adjustment& given_;
  std::vector<double> roots_;
  std::vector<Warning>& warnings_;
};

/// The regression, as plain values. √t has a coefficient in each group, and the covariates share
/// theirs.
struct Projection {
  /// A row for each point. After √t, the columns are orthogonal to it in each group, and
  /// orthonormal over all. A covariate that adds nothing has a column of 0.
  Matrix basis{};
  /// A row for each group: its part of the columns' inner products, and then their means.
  Matrix moments{};

  /// `starts` are those of the groups among the design's rows, and the end of the last.
  static Projection of(Matrix design, std::span<const std::size_t> starts);

  [[nodiscard]] std::size_t width() const { return basis.columns; }
  [[nodiscard]] double mean(std::size_t group, std::size_t column) const {
    return moments(group, width() * width() + column);
  }
  /// Sets the flag of each covariate that has a column.
  void flag_used(std::vector<bool>& used) const;

  /// For a mark in some of the groups, from a row for each with its inner products with the
  /// columns.
  [[nodiscard]] Matrix coefficients(std::span<const std::size_t> groups, Matrix products) const;
};

}  // namespace cornerstat::detail
