#include "cornerstat/spots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "cornerstat/error.hpp"
#include "inference/shared/effort.hpp"
#include "inference/shared/lengths.hpp"
#include "inference/shared/prepared.hpp"
#include "inference/shared/ranker.hpp"
#include "inference/spots/outlines.hpp"
#include "inference/spots/patches.hpp"

namespace cornerstat {
namespace detail {
namespace {

/// Rising.
std::vector<double> spot_scales(const Lengths& lengths, std::size_t n,
                                const SpotsOptions& options) {
  constexpr double most_nodes = 5e7;
  const double spacing = lengths.spacing(n);
  std::vector<double> scales = lengths.fading_at(options.scales).scales;
  std::ranges::reverse(scales);
  const double broadest =
      std::min(std::max(4 * spacing, lengths.longest() / 16), lengths.longest() / 2);
  for (double scale = spacing / 2; options.scales.empty() && scales.size() < max_scales &&
                                   (scales.empty() || scale <= broadest);) {
    scales.push_back(std::exchange(scale, 2 * scale));
  }
  double total = 0;
  for (const double scale : scales) {
    const auto nodes = NodeGrid::nodes_for(lengths.sides(), scale);
    total += std::accumulate(nodes.begin(), nodes.end(), 1.0, std::multiplies());
  }
  if (total > most_nodes) {
    throw InputError(
        fmt::format("scales from {:.3g} make {:.3g} places to look at, and the limit is {:.0e}; "
                    "give larger scales",
                    scales[0], total, most_nodes));
  }
  return scales;
}

/// Puts the extremes of every scale and kind on one footing, and ranks a place among the strongest
/// of each null pattern. The observed pattern has its say in that footing like any other, so that
/// all stay exchangeable, and quantiles keep it from swamping them.
class Extremes {
 public:
  Extremes(const std::vector<double>& observed, const std::vector<double>& null_rows) {
    std::vector<double> strongest(null_rows.size() / observed.size(), -HUGE_VAL);
    for (std::size_t column = 0; column < observed.size(); ++column) {
      std::vector<double> values{observed[column]};
      for (std::size_t k = column; k < null_rows.size(); k += observed.size()) {
        values.push_back(null_rows[k]);
      }
      std::ranges::sort(values);
      medians_.push_back(values[values.size() / 2]);
      spreads_.push_back(std::max(1e-3, values[(values.size() - 1) * 9 / 10] - medians_.back()));
      for (std::size_t r = 0; r < strongest.size(); ++r) {
        strongest[r] =
            std::max(strongest[r], strength(column, null_rows[r * observed.size() + column]));
      }
    }
    strongest_ = Ranker(std::move(strongest));
  }

  [[nodiscard]] double strength(std::size_t column, double score) const {
    return (score - medians_[column]) / spreads_[column];
  }

  /// Strengths that differ by rounding alone are ties.
  [[nodiscard]] double p_value(double strength) const {
    return strongest_.counts(strength, 1e-6).p_upper();
  }

 private:
  std::vector<double> medians_;
  std::vector<double> spreads_;
  Ranker strongest_;
};

/// Sets the result's p-value too. `observed` are the pattern's own extremes.
std::vector<FoundNode> significant_nodes(ColumnsView unit, const std::vector<Surface>& surfaces,
                                         const std::vector<double>& observed,
                                         const Extremes& extremes, SpotsResult& result, Work work) {
  result.p_value = 1;
  std::vector<FoundNode> found;
  for (std::size_t j = 0; j < surfaces.size(); ++j) {
    const double least =
        std::min(extremes.p_value(extremes.strength(2 * j, observed[2 * j])),
                 extremes.p_value(extremes.strength(2 * j + 1, observed[2 * j + 1])));
    result.p_value = std::min(result.p_value, least);
    const auto sums = least <= result.level ? surfaces[j].sums(unit, work) : std::vector<double>();
    for (std::size_t node = 0; node < sums.size(); ++node) {
      const double score = surfaces[j].score(node, sums[node]);
      const double hot = extremes.strength(2 * j, score);
      const double cold = extremes.strength(2 * j + 1, -score);
      if (!std::isnan(score) && extremes.p_value(std::max(hot, cold)) <= result.level) {
        found.push_back({j, node, hot > cold, std::max(hot, cold), sums[node]});
      }
    }
  }
  return found;
}

void find_spots(const Prepared& prepared, const Lengths& lengths, SpotsResult& result, Work work) {
  const NullModel model = prepared.model();
  const ReplicateRange range{.seed = result.seed, .count = result.replicates};
  std::vector<Surface> surfaces;
  double cost = 0;
  for (const double scale : result.scales) {
    cost += 10 * real(model.n + surfaces.emplace_back(model, lengths.sides(), scale, work).size());
  }
  const auto measure = [&](const Columns& unit, std::span<double> row, Work share) {
    for (std::size_t j = 0; j < surfaces.size(); ++j) {
      std::ranges::copy(surfaces[j].extremes(surfaces[j].sums(unit.view(), share)), &row[2 * j]);
    }
    share.advance();
  };
  const Columns unit = prepared.frame().to_unit_cube(prepared.points(), work);
  std::vector<double> observed(2 * surfaces.size());
  measure(unit, observed, work.part(0));
  const Extremes extremes(
      observed,
      keep_replicates(patterns_one_by_one(model, observed.size(), cost, 0, measure), range, work));

  const auto found = significant_nodes(unit.view(), surfaces, observed, extremes, result, work);
  for (const auto& patch : join_into_patches(found, surfaces, work)) {
    const FoundNode& peak = patch[0];
    const Surface& surface = surfaces[peak.surface];
    Spot& spot =
        result.spots.emplace_back(Spot{.kind = peak.is_hot ? Spot::Kind::hot : Spot::Kind::cold,
                                       .scale = result.scales[peak.surface],
                                       .ratio = peak.sum / surface.expected(peak.node),
                                       .p_adjusted = extremes.p_value(peak.strength)});
    place_spot(surface.place_of(peak.node), cells_of(patch, surface), prepared.frame().box(), spot);
  }
  clip_outlines(result.spots, prepared.frame().window());
}

}  // namespace
}  // namespace detail

SpotsResult spots(PointsView points, const Window& window, const SpotsOptions& options) {
  using namespace detail;
  if (points.dim() > 3) {
    throw InputError(fmt::format(
        "spots are found in one to three dimensions, and these points have {}; choose fewer axes",
        points.dim()));
  }
  const std::size_t n = points.size();
  const ReplicateRange range{.seed = resolve_seed(options.seed),
                             .count = options.replicates.value_or(spots_replicates(n))};
  check_range(range);
  SpotsResult result{.n = n,
                     .dim = points.dim(),
                     .level = checked_probability(options.level),
                     .replicates = range.count,
                     .seed = range.seed};
  Job job(options.execution);
  const Work work(job);
  Prepared prepared(points, window,
                    {.seed = range.seed,
                     .jitter = options.jitter,
                     .rounding = options.rounding,
                     .step = options.step},
                    work);
  Lengths lengths(prepared.null(), options.metric);
  // A lattice moves a score by about its step over the spacing, or over a scale that is finer.
  const double finest = std::min(lengths.spacing(n), 2 * spot_scales(lengths, n, options)[0]);
  const auto makes_spots = [&](std::vector<double> steps) {
    std::ranges::transform(steps, lengths.sides(), steps.begin(), std::multiplies());
    return std::ranges::max(steps) > finest / 10;
  };
  if (makes_spots(prepared.steps())) {
    prepared.jitter_unasked(options.rounding, work, result.warnings);
    lengths = Lengths(prepared.null(), options.metric);
  }
  prepared.warn_of_ties(makes_spots(prepared.hidden_steps()), result.warnings);
  result.scales = spot_scales(lengths, n, options);
  find_spots(prepared, lengths, result, work);
  result.window = prepared.window();
  result.jittered = prepared.jittered();
  prepared.warn_of_empty_window(result.warnings);
  if (options.jitter) {
    prepared.warn_of_rounding(n, result.warnings);
  }
  if (result.level * real(range.count + 1) < 1) {
    result.warnings.push_back({Warning::Kind::few_replicates,
                               fmt::format("with {} replicates no spot can reach the level {}",
                                           range.count, result.level)});
  }
  return result;
}

}  // namespace cornerstat
