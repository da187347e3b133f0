#include "distance/ripley.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "cornerstat/error.hpp"
#include "distance/all_pairs.hpp"
#include "null/null.hpp"

namespace cornerstat {
namespace detail {
namespace {

constexpr std::size_t max_radii = 1000;

std::vector<double> default_radii(std::size_t n, const Extents& window) {
  const std::size_t dim = window.sides.size();
  const double crowded =
      unit_volume_radius(dim) * window.scale * std::pow(1000 / real(n), 1 / real(dim));
  const double largest = std::min(std::ranges::min(window.sides) / 4, crowded);
  std::vector<double> radii(100);
  for (std::size_t k = 0; k < radii.size(); ++k) {
    radii[k] = largest * real(k + 1) / real(radii.size());
  }
  return radii;
}

const std::vector<double>& checked_radii(const std::vector<double>& radii) {
  const auto out_of_order = [](double a, double b) { return !(a < b); };
  if (radii.size() > max_radii || !(radii[0] >= 0) ||
      !std::isnormal(4 * real(max_radii) / radii.back()) ||
      std::ranges::adjacent_find(radii, out_of_order) != radii.end()) {
    throw InputError(fmt::format(
        "the radii must be at most {} increasing numbers, from 0 or more to a finite one above 0",
        max_radii));
  }
  return radii;
}

EdgeCorrection checked_correction(EdgeCorrection asked, const Extents& window) {
  if (asked == EdgeCorrection::automatic) {
    return window.is_box ? EdgeCorrection::translation : EdgeCorrection::none;
  }
  if (asked == EdgeCorrection::translation && !window.is_box) {
    throw InputError(
        "the translation correction needs a box; in a polygon use none, which the simulation "
        "allows for");
  }
  if (asked == EdgeCorrection::isotropic && !window.is_rectangle()) {
    throw InputError("the isotropic correction needs a rectangle in two dimensions; use another");
  }
  return asked;
}

/// Appends runs that hold every later point within reach of point i.
void find_runs(const Strips& strips, std::size_t i, double radius, std::vector<PairRun>& runs) {
  const ColumnsView points = strips.points();
  const double x = points.axis(0)[i];
  const double y = points.axis(points.dim - 1)[i];
  const double reach = radius * (1 + 1e-9);  // Rounding must not lose a pair at the last radius.
  const std::size_t own = strips.strip_of(x);
  runs.push_back({i, {i + 1, strips.run(own, y, y + reach).end}});
  for (std::size_t strip = own + 1, last = strips.strip_of(x + reach); strip <= last; ++strip) {
    if (const double gap = strips.least_in(strip) - x; gap <= reach) {
      const double half_chord = std::sqrt(reach * reach - gap * gap);
      runs.push_back({i, strips.run(strip, y - half_chord, y + half_chord)});
    }
  }
}

}  // namespace

RipleyEstimator::RipleyEstimator(const RipleyOptions& options, std::size_t n, Extents window)
    : window_(std::move(window)),
      radii_(options.radii.empty() ? default_radii(n, window_) : options.radii),
      correction_(checked_correction(options.correction, window_)),
      bins_(checked_radii(radii_)) {
  if (const double most = std::ranges::min(window_.sides) / 2;
      correction_ != EdgeCorrection::none && radii_.back() > most) {
    throw InputError(
        fmt::format("edge corrections are unstable past half of the window's shortest side, {}; "
                    "use smaller radii",
                    most));
  }
  for (const double side : window_.sides) {
    inverse_sides_.push_back(correction_ == EdgeCorrection::translation ? 1 / side : 0);
  }
}

/// One over the share of the circle that is in the rectangle. A radius of at most half a side
/// reaches the nearest edge on each axis at most, and the two arcs outside may overlap.
double RipleyEstimator::isotropic_weight(ColumnsView points, std::size_t i, double radius) const {
  std::array<double, 2> half_arcs{};
  for (std::size_t k = 0; k < 2; ++k) {
    const double to_edge = std::min(points.axis(k)[i], window_.sides[k] - points.axis(k)[i]);
    half_arcs[k] = to_edge < radius ? std::acos(to_edge / radius) : 0;
  }
  const double both = half_arcs[0] + half_arcs[1];
  return 1 / (1 - (2 * both - std::max(0.0, both - std::numbers::pi / 2)) / (2 * std::numbers::pi));
}

void RipleyEstimator::add_pairs(ColumnsView points, std::span<const PairRun> runs,
                                PairHistogram& histogram) const {
  if (correction_ != EdgeCorrection::isotropic) {
    return histogram.add(points, runs);
  }
  histogram.add(points, runs, [&](std::size_t i, std::size_t j, double distance) {
    return (isotropic_weight(points, i, distance) + isotropic_weight(points, j, distance)) / 2;
  });
}

std::vector<double> RipleyEstimator::weigh_all_pairs(ColumnsView points) const {
  Columns gaps(points.size * (points.size - 1) / 2, points.dim);
  const std::size_t close = gaps_within(points, radii_.back(), gaps);
  PairHistogram histogram(bins_, inverse_sides_);
  histogram.add(gaps.view(), std::array{PairRun{.point = close, .others = {0, close}}});
  return histogram.totals();
}

std::vector<double> RipleyEstimator::weigh_by_strips(ColumnsView points, Work work) const {
  // Narrow strips fit the ball better, but each run should fill several vectors.
  const double reach = radii_.back();
  const double per_reach =
      std::clamp(reach * std::sqrt(real(points.size)) / window_.scale / 3, 1.0, 4.0);
  const Strips strips(points, reach / std::floor(per_reach));
  const std::size_t block = std::max<std::size_t>(4096, points.size / 256);
  std::vector<std::vector<double>> bins(ceil_div(points.size, block));
  work.parallel_for(bins.size(), [&](std::size_t b) {
    PairHistogram histogram(bins_, inverse_sides_);
    const std::size_t end = std::min(points.size, (b + 1) * block);
    std::vector<PairRun> runs;
    for (std::size_t i = b * block; i < end; work.advance(0), runs.clear()) {
      // Many at a time: finding one is a long chain, which would hold up the loop over its pairs.
      for (; i < end && runs.size() < 512; ++i) {
        find_runs(strips, i, reach, runs);
      }
      add_pairs(strips.points(), runs, histogram);
    }
    bins[b] = histogram.totals();
    work.advance(real(end - b * block) / real(points.size));
  });
  for (std::size_t b = 1; b < bins.size(); ++b) {
    std::ranges::transform(bins[0], bins[b], bins[0].begin(), std::plus());
  }
  return std::move(bins[0]);
}

RipleyResult RipleyEstimator::operator()(ColumnsView points, Work work) const {
  // The isotropic weights need the points themselves, and not only their differences.
  const bool is_small = points.size <= 256 && correction_ != EdgeCorrection::isotropic;
  RipleyResult result{.radii = radii_,
                      .k = is_small ? weigh_all_pairs(points) : weigh_by_strips(points, work),
                      .l = std::vector<double>(radii_.size()),
                      .correction = correction_};
  result.k.pop_back();  // The pairs beyond the last radius.
  const double dim = real(points.dim);
  const double ball_radius = unit_volume_radius(points.dim) * window_.scale;
  const double volume = std::pow(window_.scale, dim);
  const double per_pair = 2 / (real(points.size) * real(points.size - 1));
  double pairs = 0;
  for (std::size_t bin = 0; bin < radii_.size(); ++bin) {
    pairs += result.k[bin];
    const double share = pairs * per_pair;
    result.k[bin] = share * volume;
    result.l[bin] = ball_radius * (points.dim == 2 ? std::sqrt(share) : std::pow(share, 1 / dim));
  }
  return result;
}

}  // namespace detail

RipleyResult ripley_k(PointsView points, const Window& window, const RipleyOptions& options,
                      const Execution& execution) {
  detail::Job job(execution);
  const detail::Work work(job);
  detail::require_even(window, "Ripley's K");
  const detail::Frame frame(points, window, work);
  const detail::RipleyEstimator estimator(options, points.size(),
                                          detail::null_of(frame, work)->extents());
  return estimator(detail::from_corner(points, frame.box().lower()).view(), work);
}

}  // namespace cornerstat
