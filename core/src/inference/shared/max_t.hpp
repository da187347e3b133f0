#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace cornerstat::detail {

/// Westfall and Young's adjusted p-values for a family of upper-tail tests, one null row at a time.
class MaxT {
 public:
  /// A test's score is its value less `centre`, over `spread`. A null value within `tie_tolerance`
  /// of the observed one counts against it.
  MaxT(std::span<const double> observed, std::vector<double> centres, std::vector<double> spreads,
       double tie_tolerance, bool step_down);

  /// Rows of the observed one's width, one after another.
  void add(std::span<const double> rows);

  [[nodiscard]] std::vector<double> p_values() const;

 private:
  [[nodiscard]] double score(std::size_t test, double value) const {
    return (value - centres_[test]) / spreads_[test];
  }

  std::vector<double> centres_;
  std::vector<double> spreads_;
  double tie_tolerance_;
  bool step_down_;
  std::vector<double> scores_;
  std::vector<std::size_t> order_;  ///< From the lowest observed score up.
  std::vector<std::uint64_t> reached_;
  std::uint64_t rows_ = 0;
};

/// Scores in units of each column's standard deviation about its mean. Both are taken over the null
/// rows and the observed one alike, so that all stay exchangeable and the p-values exact.
MaxT studentised_max_t(std::span<const double> observed, std::span<const double> null_rows,
                       double tie_tolerance, bool step_down);

}  // namespace cornerstat::detail
