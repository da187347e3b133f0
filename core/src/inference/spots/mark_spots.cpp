#include "cornerstat/error.hpp"
#include "inference/shared/calibrate.hpp"
#include "inference/shared/monte_carlo.hpp"
#include "inference/spots/dealer.hpp"
#include "inference/spots/outlines.hpp"
#include "inference/spots/patches.hpp"
#include "inference/spots/search.hpp"
#include "support/pool.hpp"

namespace cornerstat {
namespace detail {
namespace {

/// Where the kernel's sum over all the points is less, a place has next to nobody around it.
constexpr double least_reach = 0.5;

/// Shuffles take the values to spread alike everywhere, and rates from small populations do not.
/// `place` is in the unit cube, and its `strength` had to pass `critical`.
using DoubtSpread = std::function<void(const std::vector<double>& place, double scale,
                                       double strength, double critical)>;

/// Of a few places, given their sums.
template <class Sums>
std::vector<PlaceMoments> moments_of(const Dealer& dealer, std::size_t places, Sums sums,
                                     Work work) {
  std::vector<PlaceMoments> moments(places);
  dealer.find_moments(
      places, 0,
      [&](ColumnsView points, const double* weights, double power) {
        return Columns({sums(points, weights, power).data(), 0, places, 1});
      },
      [&](std::size_t first, std::span<PlaceMoments> own) {
        std::ranges::copy(own, &moments[first]);
      },
      work.part(0));
  return moments;
}

class MarkSearch {
 public:
  MarkSearch(const Dealer& dealer, const Frame& frame, const Lengths& lengths,
             const std::vector<double>& scales, Work work)
      : dealer_(dealer), frame_(frame), grids_(grids_for(frame, lengths, scales, work)) {
    std::size_t nodes = 0;
    for (const NodeGrid& grid : grids_) {
      nodes += grid.size();
    }
    for (const NodeGrid& grid : grids_) {
      PlaceScores& scores = scores_.emplace_back(grid.size());
      const auto take = [&](std::size_t first, std::span<PlaceMoments> moments) {
        if (!is_box(frame.window())) {
          const std::vector<std::size_t> inside = grid.inside(frame, first, moments.size()).second;
          for (std::size_t j = 0, next = 0; j < moments.size(); ++j) {
            const bool is_inside = next < inside.size() && inside[next] == first + j;
            moments[j].variance *= is_inside ? 1 : 0;
            next += is_inside ? 1 : 0;
          }
        }
        scores.set(first, moments);
      };
      dealer.find_moments(grid.size(), least_reach, sums_on(grid, work), take,
                          work.part(real(grid.size()) / real(nodes)));
    }
  }

  void run(SpotsResult& result, const DoubtSpread& doubt, Work work) const {
    const Ranker ranker(null_strengths(result, work));
    const double critical = ranker.critical(result.level) + 1e-6;
    std::vector<FoundNode> found;
    const FoundNode strongest = observe(critical, found, work);
    if (strongest.strength < 0) {
      result.p_value = 1;
      return;
    }
    const auto patches = join_into_patches(found, grids_, work);
    std::vector peaks{strongest};
    std::ranges::for_each(patches, [&](const auto& patch) { peaks.push_back(patch[0]); });
    std::vector<TestedPlace> places = described(peaks, work);
    for (std::size_t j = 0; j < peaks.size(); ++j) {
      places[j].centre =
          in_user_units(grids_[peaks[j].surface].place_of(peaks[j].node), frame_.box());
      places[j].scale = result.scales[peaks[j].surface];
      places[j].p_adjusted = ranker.counts(peaks[j].strength, 1e-6).p_upper();
    }
    result.strongest = places[0];
    result.p_value = places[0].p_adjusted;
    for (const auto& patch : patches) {
      const TestedPlace& peak = places[1 + result.spots.size()];
      const NodeGrid& grid = grids_[patch[0].surface];
      Spot& spot = result.spots.emplace_back(
          Spot{.kind = patch[0].is_hot ? Spot::Kind::hot : Spot::Kind::cold,
               .scale = peak.scale,
               .ratio = peak.ratio,
               .p_adjusted = peak.p_adjusted,
               .observed = peak.observed,
               .expected = peak.expected});
      place_spot(grid.place_of(patch[0].node), cells_of(patch, grid), frame_.box(), spot);
      if (result.spots.size() <= 20) {
        doubt(grid.place_of(patch[0].node), peak.scale, patch[0].strength, critical);
      }
    }
    clip_outlines(result.spots, frame_.window());
  }

 private:
  static Dealer::Sums sums_on(const NodeGrid& grid, Work work) {
    return [&grid, work](ColumnsView points, const double* weights, double power) {
      Columns room;
      grid.sums(BandedPoints(points, weights), room, work, power);
      return room;
    };
  }

  [[nodiscard]] std::vector<double> null_strengths(const SpotsResult& result, Work work) const {
    Pool<Columns> rooms;
    const auto draw_one = [&](std::uint64_t replicate, std::span<double> row, Work share) {
      const WeightedPoints own = dealer_.drawn(result.seed, replicate, share.part(0));
      const BandedPoints banded(own.points.view(), own.weights.data());
      rooms.lend([&](Columns& room) {
        for (std::size_t s = 0; s < grids_.size(); ++s) {
          row[0] = scores_[s].largest(grids_[s].sums(banded, room, share), row[0]);
        }
      });
      share.advance();
    };
    return keep_replicates(one_by_one(1, 10 * real(result.n + grids_[0].size()), draw_one),
                           {result.seed, 0, result.replicates}, work);
  }

  /// Finds the nodes past the `critical` strength, and returns the strongest of all.
  FoundNode observe(double critical, std::vector<FoundNode>& found, Work work) const {
    const WeightedPoints observed = dealer_.observed();
    const BandedPoints banded(observed.points.view(), observed.weights.data());
    Columns room;
    FoundNode strongest{0, 0, false, -1, 0};
    for (std::size_t s = 0; s < grids_.size(); ++s) {
      const auto sums = grids_[s].sums(banded, room, work);
      const PlaceScores& scores = scores_[s];
      for (std::size_t node = 0;
           (node = scores.next_above(sums, node, std::min(critical, strongest.strength))) <
           sums.size();
           ++node) {
        const FoundNode own{s, node, scores.is_high(node, sums[node]),
                            scores.strength(node, sums[node]), sums[node]};
        strongest = own.strength > strongest.strength ? own : strongest;
        if (own.strength > critical) {
          found.push_back(own);
        }
      }
    }
    return strongest;
  }

  /// The moments of all the nodes would be most of the memory, so those of a few are found again.
  [[nodiscard]] std::vector<TestedPlace> described(const std::vector<FoundNode>& nodes,
                                                   Work work) const {
    const auto sums_at_nodes = [&](ColumnsView points, const double* weights, double power) {
      std::vector<double> sums(nodes.size());
      for (std::size_t s = 0; s < grids_.size(); ++s) {
        if (std::ranges::count(nodes, s, &FoundNode::surface) > 0) {
          Columns all = sums_on(grids_[s], work)(points, weights, power);
          for (std::size_t j = 0; j < nodes.size(); ++j) {
            sums[j] = nodes[j].surface == s ? all.axis(0)[nodes[j].node] : sums[j];
          }
        }
      }
      return sums;
    };
    std::vector<TestedPlace> places;
    for (const PlaceMoments& own : moments_of(dealer_, nodes.size(), sums_at_nodes, work)) {
      places.push_back(tested_place(own, nodes[places.size()].sum, dealer_.is_positive()));
    }
    return places;
  }

  const Dealer& dealer_;
  const Frame& frame_;
  // By scale.
  std::vector<NodeGrid> grids_;
  std::vector<PlaceScores> scores_;
};

}  // namespace
}  // namespace detail

SpotsResult mark_spots(PointsView points, const SpotMarks& marks, const Window& window,
                       const SpotsOptions& options) {
  using namespace detail;
  SpotsResult result = begun_spots(points, options);
  require_even(window, "a search for spots of marks");
  if (!options.habitat.empty()) {
    throw InputError(
        "spots of marks hold the points fixed, so there is no intensity to fit; leave out the "
        "covariates and the trend, or the marks");
  }
  if (options.jitter || !options.step.empty()) {
    throw InputError(
        "the points of marks stay where they are, so rounding does no harm; leave out the jitter");
  }
  Job job(options.execution);
  const Work work(job);
  const Frame frame(points, window, work);
  const Lengths lengths(*null_of(frame, work), options.metric);
  const double spacing = lengths.spacing(points.size());
  result.is_of_marks = true;
  result.window = frame.summary();
  result.scales = spot_scales(lengths, spacing / 4, 4 * spacing, options);
  const Dealer dealer(frame.to_unit_cube(points, work.part(0)), marks);
  warn_of_totals(marks, result.warnings);
  const DoubtSpread doubt = [&](const std::vector<double>& place, double scale, double strength,
                                double critical) {
    const double gain = dealer.spread_near(place, lengths.sides(), scale, spacing);
    if (gain > 1.25 && strength < critical * std::sqrt(gain)) {
      add_warning(
          result.warnings,
          {Warning::Kind::uneven_spread,
           "the value spreads more around a spot than elsewhere, by enough to explain that spot"});
    }
  };
  if (options.at.empty()) {
    const double setting_up = 20 / (20 + real(result.replicates));
    MarkSearch(dealer, frame, lengths, result.scales, work.part(setting_up))
        .run(result, doubt, work.part(1 - setting_up));
  } else {
    const NamedPlaces named(options.at, frame, lengths.sides(), result.scales);
    const auto moments = moments_of(
        dealer, named.size(),
        [&](ColumnsView own, const double* weights, double power) {
          return named.sums(own, work, weights, power);
        },
        work);
    const double critical = named.test(
        moments, dealer.observed(),
        [&](std::uint64_t replicate, Work share) {
          return dealer.drawn(result.seed, replicate, share);
        },
        dealer.is_positive(), options.replicates, result, work);
    for (std::size_t j = 0; j < result.places.size(); ++j) {
      if (const TestedPlace& own = result.places[j]; own.p_adjusted <= result.level) {
        std::vector<double> place(frame.dim());
        for (std::size_t k = 0; k < place.size(); ++k) {
          place[k] = named.in_unit_cube().view().axis(k)[j / result.scales.size()];
        }
        doubt(place, own.scale, std::abs(own.z), critical);
      }
    }
  }
  warn_of_few_replicates(result);
  return result;
}

}  // namespace cornerstat
