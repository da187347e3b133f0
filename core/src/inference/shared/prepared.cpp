#include "inference/shared/prepared.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"
#include "geometry/coverage.hpp"
#include "geometry/lattice.hpp"
#include "inference/shared/calibrate.hpp"
#include "law/cumulants.hpp"
#include "support/random.hpp"

namespace cornerstat::detail {

StatisticResult statistic_in(const Frame& frame, PointsView points, Algorithm algorithm,
                             Work work) {
  const auto null = null_of(frame, work);
  return null->result_of(points.size(), null->observe(points, algorithm, work), algorithm);
}

Prepared::Prepared(PointsView points, const Window& window, const TestOptions& options, Work work)
    : given_(points),
      null_(null_of({points, window, work}, work)),
      steps_(lattice_steps(points)),
      jitter_asked_(options.jitter),
      seed_(options.seed) {
  if (options.jitter && std::ranges::max(steps_) > 0) {
    move_within_cells(options.rounding, work);
  }
}

void Prepared::move_within_cells(Rounding rounding, Work work) {
  seed_ = resolve_seed(seed_);
  moved_ = jitter(given_, frame(), steps_, rounding, *seed_, work);
  null_ = null_of({moved_->points, frame().window(), work}, work);
}

void Prepared::jitter_unasked(Rounding rounding, Work work, std::vector<Warning>& warnings) {
  move_within_cells(rounding, work);
  warnings.push_back(
      {Warning::Kind::jittered_unasked,
       fmt::format("the coordinates lie on a lattice (step {:.6g}) that would pass for "
                   "clustering, so each point was moved to a random place in its cell",
                   std::ranges::max(steps_))});
}

double Prepared::step(std::size_t axis) const {
  return moved_ ? 0 : steps_[axis] / (frame().box().upper()[axis] - frame().box().lower()[axis]);
}

/// Truncating to a step h of a unit axis leaves a sawtooth of mean square h²/3 in the distribution
/// function, and each other axis multiplies that by 1/3. Rounding to nearest adds a quarter of it.
double Prepared::rounding_shift(std::size_t n) const {
  const std::size_t dim = steps_.size();
  double total = 0;
  for (std::size_t k = 0; k < dim; ++k) {
    total += real(n) * step(k) * step(k) * std::pow(3.0, -real(dim));
  }
  return total > 0 ? total / std::sqrt(exact_cumulants({n, dim}).variance) : 0;
}

void Prepared::warn_of_empty_window(std::vector<Warning>& warnings) const {
  if (frame().window().estimated() && given_.dim() == 2 &&
      leaves_much_empty(points(), frame().box())) {
    add_warning(warnings, {Warning::Kind::mostly_empty_window,
                           "the points leave much of their bounding box empty; if the study region "
                           "is not that box, the test may reject for that reason alone"});
  }
}

void Prepared::warn_of_rounding(std::size_t n, std::vector<Warning>& warnings) const {
  if (jitter_asked_) {
    if (!moved_) {
      add_warning(warnings, {Warning::Kind::nothing_to_jitter,
                             "the coordinates show no lattice, so no point was jittered"});
    }
    return;
  }
  // A shift of a tenth of a standard deviation takes a 5% test to about 5.5 or 6%.
  if (const double shift = rounding_shift(n); shift >= 0.1) {
    std::size_t axis = 0;
    for (std::size_t k = 1; k < steps_.size(); ++k) {
      axis = step(k) > step(axis) ? k : axis;
    }
    add_warning(warnings,
                {Warning::Kind::rounded_coordinates,
                 fmt::format("the coordinates lie on a lattice (step {:.6g} on axis {}); if they "
                             "were rounded, that alone raises the statistic by up to {:.2g} "
                             "standard deviations, and can make random points look uneven",
                             steps_[axis], axis + 1, shift)});
  }
}

}  // namespace cornerstat::detail
