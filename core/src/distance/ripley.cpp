#include "distance/ripley.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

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

/// `std::lower_bound` without branches, which mispredict half of the time on such short runs.
const double* first_not_below(const double* first, const double* end, double limit) {
  for (std::ptrdiff_t count = end - first; count > 0; count /= 2) {
    first += (count - count / 2) * static_cast<std::ptrdiff_t>(first[count / 2] < limit);
  }
  return first;
}

}  // namespace

/// The points in strips across the first axis, each sorted along the last. A point's close pairs
/// are then a few runs of consecutive points.
class RipleyEstimator::Strips {
 public:
  Strips(ColumnsView points, double width, double reach)
      : sorted_(points.size, points.dim), reach_(reach) {
    // Narrow strips fit the ball better, but each run should fill a few vectors.
    const double per_reach = std::clamp(reach * std::sqrt(real(points.size)) / width / 3, 1.0, 4.0);
    const double count =
        points.dim == 1
            ? 1
            : std::clamp(std::floor(width / reach * std::floor(per_reach)), 1.0, real(points.size));
    strip_width_ = width / count;
    std::vector<std::tuple<std::size_t, double, std::size_t>> order(points.size);
    starts_.resize(static_cast<std::size_t>(count) + 1);
    for (std::size_t i = 0; i < points.size; ++i) {
      order[i] = {strip_of(points.axis(0)[i]), points.axis(points.dim - 1)[i], i};
      ++starts_[std::get<0>(order[i]) + 1];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    std::ranges::sort(order);
    for (std::size_t k = 0; k < points.dim; ++k) {
      std::ranges::transform(order, sorted_.axis(k),
                             [&](const auto& entry) { return points.axis(k)[std::get<2>(entry)]; });
    }
  }

  [[nodiscard]] ColumnsView points() const { return sorted_.view(); }

  /// Calls visit(first, count) for runs that hold every later point within reach of point i.
  template <class Visit>
  void for_each_run(std::size_t i, Visit visit) const {
    const double* along = points().axis(points().dim - 1);
    const double x = points().axis(0)[i];
    const double reach = reach_ * (1 + 1e-9);  // Rounding must not lose a pair at the last radius.
    const std::size_t own = strip_of(x);
    for (std::size_t strip = own; strip <= strip_of(x + reach); ++strip) {
      const double gap = std::max(0.0, real(strip) * strip_width_ - x);
      const double half_chord = std::sqrt(std::max(0.0, reach * reach - gap * gap));
      const double* end = along + starts_[strip + 1];
      const double* first =
          strip == own ? along + i + 1
                       : first_not_below(along + starts_[strip], end, along[i] - half_chord);
      visit(first - along,
            first_not_below(first, end, (along[i] + half_chord) * (1 + 1e-15)) - first);
    }
  }

 private:
  [[nodiscard]] std::size_t strip_of(double x) const {
    return static_cast<std::size_t>(std::min(real(starts_.size() - 2), x / strip_width_));
  }

  Columns sorted_;
  double reach_;
  double strip_width_;
  std::vector<std::size_t> starts_;
};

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
  if (correction_ == EdgeCorrection::translation) {
    std::ranges::transform(window_.sides, std::back_inserter(inverse_sides_),
                           [](double side) { return 1 / side; });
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

void RipleyEstimator::add_pairs(const Strips& strips, std::size_t i, PairRun& run,
                                std::vector<double>& sums) const {
  const ColumnsView points = strips.points();
  strips.for_each_run(i, [&](std::size_t first, std::size_t count) {
    for (std::size_t done = 0; done < count; done += PairRun::capacity) {
      const ColumnsView others =
          points.slice(first + done, std::min(PairRun::capacity, count - done));
      measure_pairs(points, i, others, inverse_sides_, bins_, run);
      for (std::size_t j = 0; correction_ == EdgeCorrection::isotropic && j < others.size; ++j) {
        run.weights[j] = (isotropic_weight(points, i, run.distances[j]) +
                          isotropic_weight(others, j, run.distances[j])) /
                         2;
      }
      run.add_to(sums, others.size);
    }
  });
}

std::vector<double> RipleyEstimator::weigh_all_pairs(ColumnsView points) const {
  Columns gaps(points.size * (points.size - 1) / 2, points.dim);
  const ColumnsView close = gaps.view().slice(0, gaps_within(points, radii_.back(), gaps));
  static constexpr std::array<double, max_dim> zeros{};
  const ColumnsView origin{zeros.data(), 1, 1, points.dim};
  std::vector<double> sums(bins_.limits.size());
  PairRun run;
  for (std::size_t done = 0; done < close.size; done += PairRun::capacity) {
    const ColumnsView some = close.slice(done, PairRun::capacity);
    measure_pairs(origin, 0, some, inverse_sides_, bins_, run);
    run.add_to(sums, some.size);
  }
  return sums;
}

std::vector<double> RipleyEstimator::weigh_by_strips(ColumnsView points, Work work) const {
  const Strips strips(points, window_.sides[0], radii_.back());
  const std::size_t block = std::max<std::size_t>(4096, points.size / 256);
  std::vector<std::vector<double>> bins(ceil_div(points.size, block),
                                        std::vector<double>(bins_.limits.size()));
  work.parallel_for(bins.size(), [&](std::size_t b) {
    PairRun run;
    const std::size_t end = std::min(points.size, (b + 1) * block);
    for (std::size_t i = b * block; i < end; ++i) {
      add_pairs(strips, i, run, bins[b]);
      if (i % 256 == 255) {
        work.advance(0);
      }
    }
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
