#include "inference/spots/search.hpp"

#include <fmt/format.h>

#include <numeric>

#include "cornerstat/error.hpp"
#include "inference/shared/calibrate.hpp"
#include "inference/shared/effort.hpp"
#include "inference/spots/node_limit.hpp"

namespace cornerstat::detail {

SpotsResult begun_spots(PointsView points, const SpotsOptions& options) {
  if (points.dim() > 3) {
    throw InputError(fmt::format(
        "spots are found in one to three dimensions, and these points have {}; choose fewer axes",
        points.dim()));
  }
  const std::size_t n = points.size();
  const ReplicateRange range{.seed = resolve_seed(options.seed),
                             .count = options.replicates.value_or(spots_replicates(n))};
  check_range(range);
  return {.n = n,
          .dim = points.dim(),
          .level = checked_probability(options.level),
          .replicates = range.count,
          .seed = range.seed};
}

std::vector<double> spot_scales(const Lengths& lengths, double finest, double broadest,
                                const SpotsOptions& options) {
  std::vector<double> scales = lengths.fading_at(options.scales).scales;
  std::ranges::reverse(scales);
  for (double scale = finest;
       options.scales.empty() && scales.size() < max_scales &&
       (scales.empty() || scale <= std::min(broadest, lengths.longest() / 2));) {
    scales.push_back(std::exchange(scale, 2 * scale));
  }
  return scales;
}

std::vector<NodeGrid> grids_for(const Frame& frame, const Lengths& lengths,
                                const std::vector<double>& scales, Work work) {
  const auto check = [&](double total) {
    if (total > most_spot_nodes) {
      throw InputError(
          fmt::format("scales from {:.3g} make {:.3g} places to look at, and the limit is {:.0e}; "
                      "give larger scales",
                      scales[0], total, most_spot_nodes));
    }
  };
  // No grid has fewer nodes than this. Millions of lines would be slow to look along.
  const auto nodes = NodeGrid::nodes_for(lengths.sides(), scales[0]);
  const double all = std::accumulate(nodes.begin(), nodes.end(), 1.0, std::multiplies());
  check(nodes.size() == 2 && std::ranges::max(nodes) < 2e6 ? all * lengths.fill() : all);
  std::vector<std::optional<NodeGrid>> made(scales.size());
  work.parallel_for(scales.size(), [&](std::size_t s) {
    made[s].emplace(frame, lengths.sides(), scales[s]);
    work.advance(0);
  });
  std::vector<NodeGrid> grids;
  double total = 0;
  for (auto& grid : made) {
    total += real(grids.emplace_back(std::move(grid.value())).size());
  }
  check(total);
  return grids;
}

void warn_of_few_replicates(SpotsResult& result) {
  if (result.level * real(result.replicates + 1) < 1) {
    result.warnings.push_back({Warning::Kind::few_replicates,
                               fmt::format("with {} replicates no spot can reach the level {}",
                                           result.replicates, result.level)});
  }
}

}  // namespace cornerstat::detail
