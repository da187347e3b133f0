#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "cornerstat/execution.hpp"
#include "cornerstat/method.hpp"
#include "cornerstat/null_distribution.hpp"
#include "cornerstat/replicates.hpp"
#include "cornerstat/warning.hpp"

namespace cornerstat {

struct NullTableOptions {
  /// The limit law if absent.
  std::optional<std::size_t> n{};
  WindowKind window = WindowKind::known;

  /// Lower-tail probabilities at which to give quantiles.
  std::vector<double> probabilities{};

  /// Values of the statistic at which to give both tails.
  std::vector<double> values{};

  /// `automatic` takes the corrected law wherever it is validated, because its error there is
  /// smaller than that of the default number of replicates.
  Method method = Method::automatic;
  std::uint64_t replicates = default_replicates;
  std::optional<std::uint64_t> seed{};

  Execution execution{};
};

struct NullTable {
  struct Quantile {
    double p{};
    double value{};
  };
  struct Tails {
    double at{};
    double p_upper{};
    double p_lower{};
    double log10_p_upper{};
    double log10_p_lower{};
  };

  double mean{};  ///< Exact by either method, as is the variance.
  double variance{};
  std::vector<Quantile> quantiles{};
  std::vector<Tails> tails{};

  Method method{};
  std::uint64_t replicates{};  ///< 0 unless simulated.
  std::optional<std::uint64_t> seed{};
  std::vector<Warning> warnings{};
};

/// Critical values and tail probabilities of the statistic for random points in a box.
NullTable null_table(std::size_t dim, const NullTableOptions& options);

}  // namespace cornerstat
