#include "inference/spots/search.hpp"

#include <fmt/format.h>

#include <numeric>

#include "cornerstat/error.hpp"
#include "inference/shared/calibrate.hpp"
#include "inference/shared/effort.hpp"
#include "inference/shared/node_grid.hpp"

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
  constexpr double most_nodes = 5e7;
  std::vector<double> scales = lengths.fading_at(options.scales).scales;
  std::ranges::reverse(scales);
  for (double scale = finest;
       options.scales.empty() && scales.size() < max_scales &&
       (scales.empty() || scale <= std::min(broadest, lengths.longest() / 2));) {
    scales.push_back(std::exchange(scale, 2 * scale));
  }
  double total = 0;
  for (const double scale : scales) {
    const auto nodes = NodeGrid::nodes_for(lengths.sides(), scale);
    total += std::accumulate(nodes.begin(), nodes.end(), 1.0, std::multiplies());
  }
  if (total > most_nodes && options.at.empty()) {
    throw InputError(
        fmt::format("scales from {:.3g} make {:.3g} places to look at, and the limit is {:.0e}; "
                    "give larger scales",
                    scales[0], total, most_nodes));
  }
  return scales;
}

void warn_of_few_replicates(SpotsResult& result) {
  if (result.level * real(result.replicates + 1) < 1) {
    result.warnings.push_back({Warning::Kind::few_replicates,
                               fmt::format("with {} replicates no spot can reach the level {}",
                                           result.replicates, result.level)});
  }
}

}  // namespace cornerstat::detail
