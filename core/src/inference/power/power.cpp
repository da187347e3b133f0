#include "cornerstat/power.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "cornerstat/error.hpp"
#include "inference/compare/ranking.hpp"
#include "inference/entries.hpp"
#include "inference/power/asymptotic_power.hpp"
#include "law/law.hpp"
#include "simulate/processes.hpp"

namespace cornerstat {
namespace detail {
namespace {

/// Patterns to measure: those of the process, or the null ones.
struct RowOrder {
  std::size_t n = 0;
  bool of_process = false;
  ReplicateRange range;
};

/// The tests' powers at any n, each computed once.
class PowerCurve {
 public:
  using Compute = std::function<std::vector<Power>(std::size_t n, Work work)>;

  /// A search ends when it has n to that share of itself.
  PowerCurve(Compute compute, double resolution)
      : compute_(std::move(compute)), resolution_(resolution) {}

  /// In the order of the options' tests.
  const std::vector<Power>& at(std::size_t n, Work work) {
    if (!known_.contains(n)) {
      known_[n] = compute_(n, work);
    }
    return known_[n];
  }

  [[nodiscard]] const std::map<std::size_t, std::vector<Power>>& known() const { return known_; }

  /// Doubles n and then bisects, taking power to rise with n.
  std::optional<Power> search(std::size_t test, double target, std::size_t max_n, Work work) {
    const auto reaches = [&](std::size_t n) { return at(n, work.part(0))[test].power >= target; };
    std::size_t low = 1;
    std::size_t high = std::min<std::size_t>(16, max_n);
    while (!reaches(high)) {
      if (high == max_n) {
        return {};
      }
      low = std::exchange(high, high + std::min(high, max_n - high));
    }
    while (real(high - low) > 1 + real(low) * resolution_) {
      const std::size_t middle = std::midpoint(low, high);
      (reaches(middle) ? high : low) = middle;
    }
    work.advance();
    return known_[high][test];
  }

 private:
  Compute compute_;
  double resolution_;
  std::map<std::size_t, std::vector<Power>> known_;
};

class SimulatedPower {
 public:
  SimulatedPower(const Process& process, const Window& window, const PowerOptions& options,
                 Work work)
      : process_(process),
        options_(options),

        site_(window, work) {}

  [[nodiscard]] Measures measures_for(std::size_t n, Work work) const {
    static_cast<void>(site_.null().centre());  // Once and on all threads, not in each of them.
    return {{&site_.null(), n}, options_.tests, options_.rivals, work.part(0)};
  }

  [[nodiscard]] std::vector<double> rows_of(const Measures& measures, const RowOrder& order,
                                            Work work) const {
    if (!order.of_process) {
      return measures.null_rows(order.range, work);
    }
    return measures.rows(
        order.range, work, [&](std::uint64_t replicate, std::span<double> row, Work part) {
          Generator random(
              {.seed = order.range.seed, .purpose = Purpose::process, .replicate = replicate},
              part);
          const Coordinates pattern = draw_pattern(process_, {site_, order.n, 0, random});
          measures.measure(PointsView::row_major(pattern.data(), order.n, site_.dim()), row, part);
        });
  }

  std::vector<Power> powers_at(std::size_t n, std::uint64_t seed, Remote* remote, Work work) const {
    const Measures measures = measures_for(n, work);
    const auto measured = [&](bool of_process, std::uint64_t count) {
      const RowOrder order{n, of_process, {.seed = seed, .count = count}};
      check_keepable(order.range, measures.width());
      return remote != nullptr
                 ? remote->rows("power_rows",
                                {{"size", {real(n)}}, {"of_process", {of_process ? 1.0 : 0.0}}},
                                order.range,
                                real(measures.width()) * NullModel{&site_.null(), n}.cost())
                 : rows_of(measures, order,
                           work.part(real(count) / real(options_.patterns + options_.replicates)));
    };
    // The process comes first, so that an impossible one fails before the calibration is paid for.
    const std::vector<double> rows = measured(true, options_.patterns);
    const Ranking ranking(measures, measured(false, options_.replicates));
    std::vector<Ranking::Outcome> outcomes(options_.patterns);
    work.parallel_for(outcomes.size(), [&](std::size_t r) {
      outcomes[r] = ranking.rank(std::span(rows).subspan(r * measures.width(), measures.width()));
      work.advance(0);
    });
    std::vector<Power> powers;
    for (const TestKind test : options_.tests) {
      const auto rate = [&](double level) {
        return real(std::ranges::count_if(
                   outcomes, [&](const auto& o) { return o.p_values[column_of(test)] <= level; })) /
               real(outcomes.size());
      };
      // The calibration's own level is off by about `drift`, and moves the rate by the slope there.
      const double level = options_.level;
      const double drift = std::sqrt(level * (1 - level) / real(options_.replicates));
      // No p-value is below 1 / (replicates + 1), so the slope is not measured there.
      const double low = std::max(level - 3 * drift, 1 / real(options_.replicates + 1));
      const double high = level + 3 * drift;
      const double from_calibration = drift * (rate(high) - rate(low)) / (high - low);
      const double power = rate(level);
      powers.push_back(
          {test, n, power,
           std::hypot(std::sqrt(power * (1 - power) / real(outcomes.size())), from_calibration)});
    }
    return powers;
  }

 private:
  const Process& process_;
  const PowerOptions& options_;
  Site site_;
};

void check_power_options(const PowerOptions& options) {
  checked_probability(options.level);
  checked_probability(options.target.value_or(0.5));
  if (options.tests.empty() || (options.sizes.empty() && !options.target)) {
    throw InputError("a power study needs a test, and numbers of points or a target power");
  }
  if (std::ranges::count(options.sizes, 0) > 0 || options.max_n.value_or(2) < 2) {
    throw InputError("a number of points must be at least 1, and the largest to search at least 2");
  }
  if (options.method == Method::asymptotic) {
    if (options.tests != std::vector{TestKind::cvm}) {
      throw InputError(
          "asymptotic power is known for the test cvm only; use the Monte Carlo method for others");
    }
    return;
  }
  check_range({.count = options.replicates});
  if (options.level * real(options.replicates + 1) < 1) {
    throw InputError(fmt::format("{} replicates can never reach the level {}; use more",
                                 options.replicates, options.level));
  }
}

void trace_curve(PowerCurve curve, const PowerOptions& options, PowerResult& result, Work work) {
  // A search's length is unknown, so each counts as much as the listed sizes together.
  const double searches = options.target ? real(options.tests.size()) : 0;
  const Work each = work.part(1 / (searches + (options.sizes.empty() ? 0 : 1)));
  const double total = std::accumulate(options.sizes.begin(), options.sizes.end(), 0.0);
  for (const std::size_t n : options.sizes) {
    std::ranges::copy(curve.at(n, each.part(real(n) / total)), std::back_inserter(result.results));
  }
  for (std::size_t test = 0; options.target && test < options.tests.size(); ++test) {
    result.sample_sizes.push_back(
        {options.tests[test], curve.search(test, *options.target, result.max_n, each)});
  }
  for (const auto& [n, powers] : curve.known()) {
    if (std::ranges::count(options.sizes, n) == 0) {
      std::ranges::copy(powers, std::back_inserter(result.searched));
    }
  }
}

void warn_of_small_samples(std::size_t dim, PowerResult& result) {
  constexpr std::size_t least_n = 200;
  constexpr std::size_t most_dim = 10;
  const auto is_small = [](const std::optional<Power>& power) {
    return power && power->n < least_n;
  };
  if (dim > most_dim || std::ranges::any_of(result.results, is_small) ||
      std::ranges::any_of(result.sample_sizes, is_small, &SampleSize::reached)) {
    result.warnings.push_back({Warning::Kind::not_validated,
                               fmt::format("asymptotic power has been checked against simulation "
                                           "from n = {} and up to dimension {} only",
                                           least_n, most_dim)});
  }
}

}  // namespace

std::vector<double> power_rows(const Process& process, const Window& window,
                               const PowerOptions& options, std::size_t n, bool of_process,
                               const ReplicateRange& range) {
  const RowOrder order{n, of_process, range};
  Job job(options.execution);
  const SimulatedPower study(process, window, options, Work(job));
  return study.rows_of(study.measures_for(order.n, Work(job)), order, Work(job));
}

PowerResult power(const Process& process, const Window& window, const PowerOptions& options,
                  Remote* remote) {
  check_power_options(options);
  require_even(window, "a power study");
  Job job(options.execution);
  const Work work(job);
  PowerResult result;
  if (options.method == Method::asymptotic) {
    result.method = Method::asymptotic;
    result.max_n = options.max_n.value_or(1'000'000'000);
    const NoncentralLimit limit = limit_under(process, window);
    const auto compute = [&](std::size_t n, Work part) {
      part.advance();
      return std::vector{Power{TestKind::cvm, n, limit.power(real(n), options.level), 0}};
    };
    trace_curve({compute, 0}, options, result, work);
    warn_of_small_samples(window.box()->dim(), result);
    return result;
  }
  result.method = Method::monte_carlo;
  result.max_n = options.max_n.value_or(5000);
  result.seed = resolve_seed(options.seed);
  const SimulatedPower simulated(process, window, options, work);
  const auto compute = [&](std::size_t n, Work part) {
    return simulated.powers_at(n, *result.seed, remote, part);
  };
  trace_curve({compute, 0.02}, options, result, work);
  return result;
}

}  // namespace detail

PowerResult power(const Process& process, const Window& window, const PowerOptions& options) {
  return detail::power(process, window, options, nullptr);
}

}  // namespace cornerstat
