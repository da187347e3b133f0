#include "cornerstat/long_run.hpp"

#include <fmt/format.h>

#include <cmath>

#include "cornerstat/error.hpp"
#include "cornerstat/weighted_chi_square.hpp"
#include "inference/dependence/series.hpp"
#include "law/orthants.hpp"
#include "law/symmetric.hpp"

namespace cornerstat {
namespace detail {
namespace {

LongRunCovariance indicator_covariance(ColumnsView points, const std::vector<Orthant>& at,
                                       std::optional<std::size_t> bandwidth, Work work) {
  const auto add_indicators = [&](std::size_t first, std::size_t count, std::span<double> sums) {
    for (std::size_t j = 0; j < at.size(); ++j) {
      for (std::size_t i = first; i < first + count; ++i) {
        sums[j] += holds(at[j], points, i) ? 1 : 0;
      }
    }
  };
  return ScoreSeries(points.size, at.size(), add_indicators, work.part(0.5))
      .long_run(bandwidth, at.size(), work.part(0.5));
}

/// v' S⁻¹ v over the chosen entries.
double wald_statistic(const Matrix& covariance, const std::vector<double>& values,
                      const std::vector<std::size_t>& chosen, Work work) {
  Matrix part(chosen.size(), chosen.size());
  std::vector<double> left(chosen.size());
  for (std::size_t a = 0; a < chosen.size(); ++a) {
    left[a] = values[chosen[a]];
    for (std::size_t b = 0; b < chosen.size(); ++b) {
      part(a, b) = covariance(chosen[a], chosen[b]);
    }
  }
  const auto [factors, pivots] = factorise(part, 1e-9, work);
  if (pivots.size() < chosen.size()) {
    throw InputError(
        "the sequence never enters some part that the orthants mark out, so their covariance "
        "cannot be inverted; give fewer or larger orthants, or test the full statistic");
  }
  double statistic = 0;
  for (std::size_t j = 0; j < pivots.size(); ++j) {
    const double z = left[pivots[j]] / factors(j, pivots[j]);
    statistic += z * z;
    for (std::size_t a = 0; a < left.size(); ++a) {
      left[a] -= z * factors(j, a);
    }
  }
  return statistic;
}

}  // namespace
}  // namespace detail

LongRunCovariance long_run_covariance(PointsView points, const Window& window,
                                      const std::vector<Orthant>& at,
                                      const LongRunOptions& options) {
  using namespace detail;
  check_matrix_size(at);
  Job job(options.execution);
  const Work work(job);
  return indicator_covariance(unit_points_for(points, window, at, work).view(), at,
                              options.bandwidth, work);
}

OrthantTestResult orthant_test(PointsView points, const Window& window,
                               const std::vector<Orthant>& at, const LongRunOptions& options) {
  using namespace detail;
  OrthantTestResult result{long_run_covariance(points, window, at, options)};
  const Execution unreported{options.execution.threads, {}, options.execution.cancel};
  result.process = empirical_process(points, window, at, unreported);
  Job job(unreported);
  // The indicators' linear relations hold for any sequence, so the null covariance shows them.
  const auto chosen = factorise(process_covariance(at), 1e-9, Work(job)).pivots;
  result.rank = chosen.size();
  if (result.rank == 0 || result.rank > result.bandwidth) {
    throw InputError(fmt::format(
        "the orthants span {} dimensions, and this sequence can serve from 1 to {}, its bandwidth; "
        "give other orthants or a longer sequence",
        result.rank, result.bandwidth));
  }
  result.statistic = wald_statistic(result.covariance, result.process, chosen, Work(job));
  // Hotelling's law is B χ²(m) / χ²(B - m + 1).
  const double freedom = real(result.bandwidth - result.rank + 1);
  result.p_value =
      WeightedChiSquare({{real(result.bandwidth) / freedom, real(result.rank)}}, {}, freedom)
          .sf(result.statistic);
  return result;
}

}  // namespace cornerstat
