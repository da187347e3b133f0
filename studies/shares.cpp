// Prints the tables of shares in docs/scales.md.

#include <fmt/format.h>

#include <algorithm>

#include "clusters.hpp"
#include "rates.hpp"
#include "tables.hpp"

namespace cornerstat::studies {
namespace {

/// `draw(random, coordinates)` adds a pattern in the unit square.
template <class Draw>
std::vector<ScalesResult> scales_of_many(std::size_t trials, Draw draw) {
  std::vector<ScalesResult> results(trials);
  rates<1>(trials, [&](testing::Random& random, std::size_t trial) {
    std::vector<double> coordinates;
    draw(random, coordinates);
    results[trial] = scales(Points(2, std::move(coordinates)), Box::unit(2),
                            {.replicates = 99, .seed = trial, .execution = alone});
    return std::array{true};
  });
  std::erase_if(results, [](const ScalesResult& own) { return !own.scales.back().share; });
  return results;
}

void one_size_table(std::size_t trials) {
  fmt::print("| clusters | spread 0.002 | 0.005 | 0.015 | 0.05 |\n|---|---|---|---|---|\n");
  for (const auto& design : {std::pair{500U, 4U}, {100U, 20U}, {20U, 100U}, {25U, 8U}}) {
    fmt::print("| {} of {} points |", design.first, design.second);
    for (const double spread : {0.002, 0.005, 0.015, 0.05}) {
      const auto results = scales_of_many(trials, [&](testing::Random& random, auto& coordinates) {
        testing::add_clusters(random, design.first, design.second, spread, coordinates);
      });
      double mean = 0;
      double enough = 0;
      for (const ScalesResult& result : results) {
        const double near = testing::share_near(result, spread, 4);
        mean += near / detail::real(results.size());
        enough += near >= 0.8 ? 1 / detail::real(results.size()) : 0;
      }
      fmt::print(" {:.2f} ({:.2f}) |", mean, enough);
    }
    fmt::print("\n");
  }
}

/// How many sizes the verdict names: runs of scales that each have 5% and together 10%.
std::size_t sizes_named(const ScalesResult& result) {
  std::size_t count = 0;
  double run = 0;
  for (const ScaleResult& row : result.scales) {
    const double before = std::exchange(run, row.share >= 0.05 ? run + *row.share : 0);
    count += before < 0.1 && run >= 0.1 ? 1 : 0;
  }
  return count;
}

/// Half the points are in clusters of each size. The larger have as many more points as gives both
/// sizes the same z, which goes as a cluster's points over its spread.
void two_sizes_table(std::size_t trials) {
  fmt::print("\n| ratio of the spreads | two sizes named |\n|---|---|\n");
  constexpr double small = 0.002;
  for (const std::size_t ratio : {1, 2, 4, 6, 8, 12, 16, 32}) {
    const double large = small * detail::real(ratio);
    const auto results = scales_of_many(trials, [&](testing::Random& random, auto& coordinates) {
      testing::add_clusters(random, 768, 3, small, coordinates);
      testing::add_clusters(random, 2304 / (2 * ratio + 1), 2 * ratio + 1, large, coordinates);
    });
    const auto named = std::ranges::count_if(
        results, [](const ScalesResult& result) { return sizes_named(result) >= 2; });
    fmt::print("| {} | {:.2f} |\n", ratio, detail::real(named) / detail::real(results.size()));
  }
}

}  // namespace

std::vector<Table> share_tables() {
  return {{"shares", one_size_table, 200}, {"shares", two_sizes_table, 200}};
}

}  // namespace cornerstat::studies
