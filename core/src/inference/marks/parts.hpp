#pragma once

#include <deque>

#include "inference/marks/tasks.hpp"

namespace cornerstat::detail {

/// The points laid out for each group of `by`, or for them all, with one ladder of scales.
class MarkParts {
 public:
  MarkParts(PointsView points, const Frame& frame, const MarksOptions& options,
            const MarkSettings& settings, const Nuisances& nuisances, Work work);

  [[nodiscard]] std::size_t size() const { return std::max<std::size_t>(1, by_.size()); }
  [[nodiscard]] const std::vector<double>& scales() const { return parts_[0].layout.fading.scales; }
  /// Those inside which marks are shuffled, and the points that are in none.
  [[nodiscard]] std::size_t groups() const { return groups_; }
  [[nodiscard]] std::size_t left_out() const { return positions_.size() - laid_out_; }
  [[nodiscard]] const std::vector<bool>& used_covariates() const { return used_; }

  /// A result for each of a block's marks and each part. The block starts at the mark `first`.
  [[nodiscard]] std::vector<MarkResult> test(const std::vector<Mark>& block, std::size_t first,
                                             RemoteMarks elsewhere, Work work) const;

  /// As in `MarkTester`, for a mark as it was given and its result in one part.
  [[nodiscard]] bool spread_explains(const Mark& mark, const MarkResult& result, Work work) const;
  /// Whether any part's like values lie together clearly, by the law alone.
  [[nodiscard]] bool has_pattern(const Mark& mark, Work work) const;

 private:
  struct Part {
    std::size_t index;  ///< In `by_`.
    std::size_t start;  ///< Of its points among all the positions.
    MarkLayout layout;
    std::optional<MarkTester> tester{};
  };

  MarkSettings settings_;
  std::vector<std::size_t> by_;  ///< The distinct numbers, rising.
  std::vector<std::size_t> positions_;
  std::deque<Part> parts_;  ///< But for groups that have nothing to shuffle.
  std::vector<bool> used_;
  std::size_t groups_ = 0;
  std::size_t laid_out_ = 0;
};

}  // namespace cornerstat::detail
