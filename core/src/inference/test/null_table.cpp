#include "cornerstat/null_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"
#include "inference/shared/calibrate.hpp"
#include "law/finite_law.hpp"
#include "law/limit_law.hpp"
#include "statistic/evaluate.hpp"
#include "support/random.hpp"

namespace cornerstat {
namespace detail {
namespace {

/// Quantiles need every replicate in memory: 8 bytes each.
constexpr std::uint64_t max_stored_replicates = 250'000'000;
constexpr double max_simulated_coordinates = 1e9;

void fill_from_law(const Law& law, const NullTableOptions& options, NullTable& table) {
  for (const double p : options.probabilities) {
    table.quantiles.push_back({p, law.quantile(Tail::lower, p).value});
  }
  for (const double value : options.values) {
    const PValues p = p_values(law.at(law.from_value(value)), Alternative::greater);
    table.tails.push_back({value, p.p_upper, p.p_lower, p.log10_p_upper, p.log10_p_lower});
  }
}

/// The order statistic of rank p (B + 1): the critical value of the Monte Carlo test.
void add_simulated_quantiles(std::vector<double>& excesses, double mean,
                             const std::vector<double>& probabilities, NullTable& table) {
  const double count = real(excesses.size());
  for (const double p : probabilities) {
    const double rank = std::round(p * (count + 1));
    if (std::min(rank, count + 1 - rank) < 5) {
      add_warning(
          table.warnings,
          {Warning::Kind::few_replicates,
           fmt::format(
               "fewer than 5 of the {} replicates lie beyond the {} quantile, so it is unreliable",
               excesses.size(), p)});
    }
    const auto chosen =
        excesses.begin() + static_cast<std::ptrdiff_t>(std::clamp(rank, 1.0, count)) - 1;
    std::ranges::nth_element(excesses, chosen);
    table.quantiles.push_back({p, mean + *chosen});
  }
}

void fill_by_simulation(const NullModel& model, const NullTableOptions& options, NullTable& table,
                        Work work) {
  const bool stored = !options.probabilities.empty();
  if (stored && options.replicates > max_stored_replicates) {
    throw InputError(fmt::format("quantiles from {} replicates are past the limit of {}; use fewer",
                                 options.replicates, max_stored_replicates));
  }
  if (real(model.n) * real(model.dim()) > max_simulated_coordinates) {
    throw InputError(
        fmt::format("patterns of {} points in dimension {} are too large to simulate; use the "
                    "asymptotic method",
                    model.n, model.dim()));
  }
  table.seed = resolve_seed(options.seed);
  table.replicates = options.replicates;
  const double mean = null_mean(model.dim());
  std::vector<double> observed = options.values;
  for (double& value : observed) {
    value -= mean;
  }
  TailTally tally(observed, Formula(model.n, model.dim()).tie_tolerance());
  std::vector<double> excesses(stored ? options.replicates : 0);
  run_simulation(null_simulation(model), {.seed = *table.seed, .count = options.replicates}, work,
                 [&](ReplicateRange batch, std::span<const double> values) {
                   tally.add(values);
                   if (stored) {
                     std::ranges::copy(values, &excesses[batch.first]);
                   }
                 });
  add_simulated_quantiles(excesses, mean, options.probabilities, table);
  for (std::size_t k = 0; k < observed.size(); ++k) {
    const TailCounts& counts = tally.counts()[k];
    table.tails.push_back({options.values[k], counts.p_upper(), counts.p_lower(),
                           std::log10(counts.p_upper()), std::log10(counts.p_lower())});
    if (counts.at_least == 0 || counts.at_most == 0) {
      add_warning(table.warnings,
                  {Warning::Kind::few_replicates,
                   fmt::format("no replicate lies beyond {}, so its smaller tail is only a bound",
                               options.values[k])});
    }
  }
}

NullTable limit_table(std::size_t dim, const NullTableOptions& options) {
  const Law& law = limit_law(dim);
  if (options.method == Method::monte_carlo) {
    throw InputError("the limit law cannot be simulated; give the number of points");
  }
  NullTable table{
      .mean = law.cumulant(1), .variance = law.cumulant(2), .method = Method::asymptotic};
  fill_from_law(law, options, table);
  return table;
}

NullTable finite_table(const BoxModel& box, const NullTableOptions& options) {
  Job job(options.execution);
  const Window window = box.bounds_from > 0 ? Window::data_bounds() : Box::unit(box.dim);
  const auto null = null_of({window, box.dim, box.bounds_from}, Work(job));
  const NullModel model{null.get(), box.n};
  const Cumulants cumulants = exact_cumulants(box);
  NullTable table{.mean = null_mean(model.dim()) + cumulants.mean_excess,
                  .variance = is_constant(box) ? 0 : cumulants.variance,
                  .method = choose_method(options.method, model, Preference::law)};
  if (table.method == Method::monte_carlo) {
    fill_by_simulation(model, options, table, Work(job));
    return table;
  }
  fill_from_law(FiniteLaw(box), options, table);
  double smallest = 1;
  for (const double p : options.probabilities) {
    smallest = std::min({smallest, p, 1 - p});
  }
  for (const auto& tails : table.tails) {
    smallest = std::min({smallest, tails.p_upper, tails.p_lower});
  }
  warn_of_approximation(model, is_validated(box), smallest, table.warnings);
  return table;
}

}  // namespace
}  // namespace detail

NullTable null_table(std::size_t dim, const NullTableOptions& options) {
  detail::check_range({.seed = options.seed.value_or(0), .count = options.replicates});
  std::ranges::for_each(options.probabilities, detail::checked_probability);
  std::ranges::for_each(options.values, detail::checked_value);
  return options.n
             ? detail::finite_table(detail::checked_model(dim, *options.n, options.window), options)
             : detail::limit_table(dim, options);
}

}  // namespace cornerstat
