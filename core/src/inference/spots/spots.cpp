#include "cornerstat/spots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"
#include "inference/shared/fit_summary.hpp"
#include "inference/shared/prepared.hpp"
#include "inference/shared/ranker.hpp"
#include "inference/spots/outlines.hpp"
#include "inference/spots/patches.hpp"
#include "inference/spots/scores.hpp"
#include "inference/spots/search.hpp"
#include "inference/spots/surface.hpp"
#include "support/pool.hpp"

namespace cornerstat {
namespace detail {
namespace {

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
                                         const Extremes& extremes, SpotsResult& result,
                                         Columns& room, Work work) {
  result.p_value = 1;
  std::vector<FoundNode> found;
  const BandedPoints points(unit);
  for (std::size_t j = 0; j < surfaces.size(); ++j) {
    const double least =
        std::min(extremes.p_value(extremes.strength(2 * j, observed[2 * j])),
                 extremes.p_value(extremes.strength(2 * j + 1, observed[2 * j + 1])));
    result.p_value = std::min(result.p_value, least);
    const auto sums =
        least <= result.level ? surfaces[j].sums(points, room, work) : std::span<double>();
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

void find_spots(const NullModel& model, const Columns& unit, const Lengths& lengths,
                SpotsResult& result, Work work) {
  const ReplicateRange range{.seed = result.seed, .count = result.replicates};
  std::vector<Surface> surfaces;
  double cost = 0;
  const double setting_up = 20 / (20 + real(range.count));
  for (NodeGrid& grid : grids_for(model.null->frame(), lengths, result.scales, work)) {
    cost += 3 * real(model.n + grid.size());
    // Each grid has a quarter of the nodes of the one before, or so.
    const Work share = work.part(0.75 * setting_up / std::pow(4, real(surfaces.size())));
    surfaces.emplace_back(std::move(grid), model, lengths.sides(), result.scales[surfaces.size()],
                          share);
  }
  Pool<Columns> rooms;
  const auto measure = [&](const Columns& points, std::span<double> row, Work share) {
    const std::vector<double> scores =
        model.absorbed != nullptr && &points != &unit
            ? model.absorbed->fitted().mean_scores(points.view()).values
            : std::vector<double>();
    const BandedPoints banded(points.view());
    rooms.lend([&](Columns& room) {
      for (std::size_t j = 0; j < surfaces.size(); ++j) {
        const std::span<double> sums = surfaces[j].sums(banded, room, share);
        if (!scores.empty()) {
          surfaces[j].refit(scores, sums);
        }
        std::ranges::copy(surfaces[j].extremes(sums), &row[2 * j]);
      }
    });
    share.advance();
  };
  std::vector<double> observed(2 * surfaces.size());
  measure(unit, observed, work.part(0));
  const Extremes extremes(
      observed, keep_replicates(patterns_one_by_one(model, observed.size(), cost, 0, measure),
                                range, work.part(1 - setting_up)));

  std::vector<FoundNode> found;
  rooms.lend([&](Columns& room) {
    found = significant_nodes(unit.view(), surfaces, observed, extremes, result, room, work);
  });
  for (const auto& patch : join_into_patches(found, {surfaces.begin(), surfaces.end()}, work)) {
    const FoundNode& peak = patch[0];
    const Surface& surface = surfaces[peak.surface];
    Spot& spot =
        result.spots.emplace_back(Spot{.kind = peak.is_hot ? Spot::Kind::hot : Spot::Kind::cold,
                                       .scale = result.scales[peak.surface],
                                       .ratio = peak.sum / surface.expected(peak.node),
                                       .p_adjusted = extremes.p_value(peak.strength),
                                       .observed = peak.sum,
                                       .expected = surface.expected(peak.node)});
    place_spot(surface.place_of(peak.node), cells_of(patch, surface), model.null->frame().box(),
               spot);
  }
}

void test_places(const NullModel& model, Columns unit, const Lengths& lengths,
                 const SpotsOptions& options, SpotsResult& result, Work work) {
  const NamedPlaces named(options.at, model.null->frame(), lengths.sides(), result.scales);
  const ColumnsView places = named.in_unit_cube().view();
  for (std::size_t j = 0; j < places.size * places.dim; ++j) {
    if (std::abs(places.axis(j % places.dim)[j / places.dim] - 0.5) > 0.5) {
      throw InputError(
          fmt::format("named place {} is outside the window's bounds; give one inside them",
                      j / places.dim + 1));
    }
  }
  std::vector<PlaceMoments> moments(named.size());
  std::vector<LocalRefit> refits;
  for (std::size_t s = 0; const double scale : result.scales) {
    Columns means = model.null->fading_means({lengths.sides(), {scale, scale / 2, scale / 3}})
                        ->means_at(places, work);
    if (model.absorbed != nullptr) {
      refits.emplace_back(model.absorbed->fitted(), lengths.sides(), scale, places.size);
    }
    for (std::size_t j = 0; j < places.size; ++j) {
      PlaceMoments& own = moments[j * result.scales.size() + s];
      own.add_draws(real(result.n), means.axis(0)[j], means.axis(1)[j], means.axis(2)[j]);
      const double left = refits.empty() ? 1 : refits[s].locate(j, places, j);
      own.variance *= left;
      own.third *= left * left;
    }
    ++s;
  }
  const auto draw = [&](std::uint64_t replicate, Work share) {
    WeightedPoints drawn{model.draw(result.seed, replicate, share)};
    if (!refits.empty()) {
      const Matrix scores = model.absorbed->fitted().mean_scores(drawn.points.view());
      drawn.refit = [&refits, scores](std::vector<double>& sums) {
        for (std::size_t s = 0; s < refits.size(); ++s) {
          refits[s].refit(scores.values, &sums[s], refits.size());
        }
      };
    }
    return drawn;
  };
  named.test(moments, {std::move(unit)}, draw, true, options.replicates, result, work);
}

}  // namespace
}  // namespace detail

SpotsResult spots(PointsView points, const Window& window, const SpotsOptions& options) {
  using namespace detail;
  SpotsResult result = begun_spots(points, options);
  const std::size_t n = points.size();
  Job job(options.execution);
  Work work(job);
  Prepared prepared(points, window,
                    {.seed = result.seed,
                     .jitter = options.jitter,
                     .rounding = options.rounding,
                     .step = options.step},
                    work);
  Lengths lengths(prepared.null(), options.metric);
  const auto default_scales = [&] {
    return spot_scales(lengths, lengths.spacing(n) / 2,
                       std::max(4 * lengths.spacing(n), lengths.longest() / 16), options);
  };
  // A lattice moves a score by about its step over the spacing, or over a scale that is finer.
  const double finest = std::min(lengths.spacing(n), 2 * default_scales()[0]);
  const auto makes_spots = [&](std::vector<double> steps) {
    std::ranges::transform(steps, lengths.sides(), steps.begin(), std::multiplies());
    return std::ranges::max(steps) > finest / 10;
  };
  if (makes_spots(prepared.steps())) {
    prepared.jitter_unasked(options.rounding, work, result.warnings);
    lengths = Lengths(prepared.null(), options.metric);
  }
  prepared.warn_of_ties(makes_spots(prepared.hidden_steps()), result.warnings);
  Columns unit = prepared.frame().to_unit_cube(prepared.points(), work);
  NullModel model = prepared.model();
  std::optional<FitDesign> design;
  std::optional<Fitted> fitted;
  std::optional<Absorption> absorbed;
  if (!options.habitat.empty()) {
    fitted.emplace(design.emplace(prepared.frame(), options.habitat, work), unit.view(), work);
    model = {&fitted->null(), n, &absorbed.emplace(*fitted, Fading(), work)};
    lengths = Lengths(fitted->null(), options.metric);
    result.fit = summary_of(*fitted, unit.view(), options.metric, result.warnings, work.part(0.05));
    work = work.part(0.95);
  }
  result.scales = default_scales();
  options.at.empty() ? find_spots(model, unit, lengths, result, work)
                     : test_places(model, std::move(unit), lengths, options, result, work);
  clip_outlines(result.spots, prepared.frame().window());
  result.window = prepared.window();
  result.jittered = prepared.jittered();
  prepared.warn_of_empty_window(result.warnings);
  if (options.jitter) {
    prepared.warn_of_rounding(n, result.warnings);
  }
  warn_of_few_replicates(result);
  return result;
}

}  // namespace cornerstat
