#pragma once

#include <functional>
#include <span>

#include "cornerstat/long_run.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// Several scores of a sequence, summed over consecutive bins. Only low frequencies matter, so the
/// bins are few however long the sequence is.
class ScoreSeries {
 public:
  /// Adds the scores of `count` points from `first` on to `sums`. Calls may be concurrent.
  using AddScores =
      std::function<void(std::size_t first, std::size_t count, std::span<double> sums)>;

  /// Throws `InputError` if n is too small to estimate anything.
  ScoreSeries(std::size_t n, std::size_t width, const AddScores& add_scores, Work work);

  [[nodiscard]] std::size_t bins() const { return sums_.rows; }

  /// The position of that bin's first point, or n past the last bin.
  [[nodiscard]] std::size_t start_of(std::size_t bin) const {
    return std::min(n_, bin * bin_size_);
  }

  /// Over the bins from `first` to before `end`.
  [[nodiscard]] std::vector<double> total(std::size_t first, std::size_t end) const;

  /// The bandwidth, unless it is given, goes by the memory of the first `telling` scores.
  [[nodiscard]] LongRunCovariance long_run(std::optional<std::size_t> bandwidth,
                                           std::size_t telling, Work work) const;

 private:
  /// Less their means, with that many bins merged into each.
  [[nodiscard]] Matrix merged(std::size_t factor) const;
  [[nodiscard]] double memory(std::size_t telling) const;

  std::size_t n_;
  std::size_t bin_size_;
  Matrix sums_;
};

}  // namespace cornerstat::detail
