#include "inference/spots/scores.hpp"

#include <fmt/format.h>

#include "cornerstat/error.hpp"
#include "inference/shared/effort.hpp"
#include "inference/shared/monte_carlo.hpp"
#include "inference/spots/node_lanes.hpp"
#include "law/cube_root.hpp"

namespace cornerstat::detail {
namespace {

/// Less than this may be rounding, in the floats of a score.
bool varies(const PlaceMoments& own) {
  return own.variance > std::max(1e-60, 1e-10 * own.mean * own.mean);
}

}  // namespace

PlaceScores::PlaceScores(std::size_t places)
    : slopes_(places + 2 * max_lanes), offsets_(slopes_.size()), qs_(slopes_.size()) {}

void PlaceScores::set(std::size_t first, std::span<const PlaceMoments> moments) {
  for (const PlaceMoments& own : moments) {
    const double slope = varies(own) ? 1 / std::sqrt(own.variance) : NAN;
    const double skewness = varies(own) ? own.third * slope * slope * slope : 0;
    slopes_[first] = static_cast<float>(slope);
    offsets_[first] = static_cast<float>(-slope * own.mean);
    qs_[first++] = static_cast<float>(
        std::copysign(CubeRootMap(std::abs(skewness)).sixth_of_skewness(), skewness));
  }
}

double PlaceScores::strength(std::size_t place, double sum) const {
  const double z = (slopes_[place] * sum + offsets_[place]) * (qs_[place] < 0 ? -1 : 1);
  const double q = std::abs(qs_[place]);
  const double score = (std::cbrt(1 + 3 * q * z) - 1) / q + q;
  return std::isnan(z) ? -1 : std::abs(z < 0 ? std::max(score, z) : score);
}

std::size_t PlaceScores::next_above(std::span<const double> sums, std::size_t first,
                                    double strength) const {
  return next_stronger(sums, first, {slopes_.data(), offsets_.data(), qs_.data()}, strength);
}

double PlaceScores::largest(std::span<const double> sums, double most) const {
  for (std::size_t place = 0; (place = next_above(sums, place, most)) < sums.size(); ++place) {
    most = std::max(most, strength(place, sums[place]));
  }
  return most;
}

TestedPlace tested_place(const PlaceMoments& moments, double sum, bool if_positive) {
  const auto [observed, expected] =
      std::array{sum + moments.omitted, moments.mean + moments.omitted};
  return {.ratio = if_positive && expected > 0 ? std::max(0.0, observed) / expected : NAN,
          .z = varies(moments) ? (sum - moments.mean) / std::sqrt(moments.variance) : NAN,
          .observed = observed,
          .expected = expected};
}

NamedPlaces::NamedPlaces(const std::vector<std::vector<double>>& at, const Frame& frame,
                         const std::vector<double>& sides, const std::vector<double>& scales)
    : at_(at), sides_(sides), scales_(scales), places_(at.size(), frame.dim()) {
  if (at.size() > max_named_places) {
    throw InputError(
        fmt::format("there are {} named places, and the limit is {}; search the whole map instead",
                    at.size(), max_named_places));
  }
  const Box& box = frame.box();
  for (std::size_t j = 0; j < at.size(); ++j) {
    if (at[j].size() != box.dim() ||
        !std::ranges::all_of(at[j], [](double x) { return std::isfinite(x); })) {
      throw InputError(fmt::format("named place {} needs {} finite coordinates, as the points have",
                                   j + 1, box.dim()));
    }
    for (std::size_t k = 0; k < box.dim(); ++k) {
      places_.axis(k)[j] = (at[j][k] - box.lower()[k]) / (box.upper()[k] - box.lower()[k]);
      // Further off, every point would be out of reach: the units or the order of the axes are
      // wrong.
      if ((std::abs(places_.axis(k)[j] - 0.5) - 0.5) * sides[k] > 5 * scales.back()) {
        throw InputError(
            fmt::format("named place {} is far from all the points on axis {}; give it in their "
                        "units and order, in which longitude is first unless you chose the columns",
                        j + 1, k + 1));
      }
    }
  }
}

std::vector<double> NamedPlaces::sums(ColumnsView points, Work work, const double* weights,
                                      double power) const {
  const Fading fading{sides_, {scales_.rbegin(), scales_.rend()}};
  std::vector<double> totals(size());
  ByScale kernels{};
  for (std::size_t j = 0; j < places_.size(); ++j) {
    for (std::size_t i = 0; i < points.size; ++i) {
      double distance = 0;
      for (std::size_t k = 0; k < points.dim; ++k) {
        distance += sides_[k] * std::abs(points.axis(k)[i] - places_.view().axis(k)[j]);
      }
      fading.at(power * distance, kernels.data());
      for (std::size_t s = 0; s < fading.size(); ++s) {
        totals[(j + 1) * fading.size() - 1 - s] +=
            kernels[s] * (weights != nullptr ? weights[i] : 1);
      }
    }
    work.advance(0);
  }
  return totals;
}

double NamedPlaces::test(const std::vector<PlaceMoments>& moments, const WeightedPoints& observed,
                         const std::function<WeightedPoints(std::uint64_t, Work)>& draw,
                         bool is_positive, std::optional<std::uint64_t> replicates,
                         SpotsResult& result, Work work) const {
  PlaceScores scores(moments.size());
  scores.set(0, moments);
  const auto sums_of = [&](const WeightedPoints& own) {
    auto found = sums(own.points.view(), work, own.weights.empty() ? nullptr : own.weights.data());
    if (own.refit) {
      own.refit(found);
    }
    return found;
  };
  const double cost = named_places_cost(observed.points.size(), places_.size());
  result.replicates = replicates.value_or(scales_replicates(cost));
  const auto draw_one = [&](std::uint64_t replicate, std::span<double> row, Work share) {
    const std::vector<double> drawn = sums_of(draw(replicate, share.part(0)));
    for (std::size_t j = 0; j < drawn.size(); ++j) {
      row[0] = std::max(row[0], scores.strength(j, drawn[j]));
    }
    share.advance();
  };
  const Ranker ranker(
      keep_replicates(one_by_one(1, cost, draw_one), {result.seed, 0, result.replicates}, work));
  const std::vector<double> own = sums_of(observed);
  double strongest = -1;
  result.p_value = 1;
  for (std::size_t j = 0; j < own.size(); ++j) {
    TestedPlace& place = result.places.emplace_back(tested_place(moments[j], own[j], is_positive));
    const double strength = scores.strength(j, own[j]);
    place.centre = at_[j / scales_.size()];
    place.scale = scales_[j % scales_.size()];
    place.p_adjusted = ranker.counts(strength, 1e-6).p_upper();
    if (strength > strongest) {
      strongest = strength;
      result.strongest = place;
      result.p_value = place.p_adjusted;
    }
  }
  return ranker.critical(result.level);
}

}  // namespace cornerstat::detail
