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
  check_has_law(*null_, options.method);
  if (options.jitter && std::ranges::max(steps_) > 0) {
    seed_ = resolve_seed(options.seed);
    moved_ = jitter(points, frame(), steps_, options.rounding, *seed_, work);
    null_ = null_of({moved_->points, window, work}, work);
  }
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
  // Truncating to a step h of a unit axis leaves a sawtooth of mean square h²/3 in the distribution
  // function, and each other axis multiplies that by 1/3. Rounding to nearest adds a quarter of it.
  const std::size_t dim = steps_.size();
  std::vector<double> added(dim);
  double total = 0;
  for (std::size_t k = 0; k < dim; ++k) {
    const double h = steps_[k] / (frame().box().upper()[k] - frame().box().lower()[k]);
    added[k] = real(n) * h * h * std::pow(3.0, -real(dim));
    total += added[k];
  }
  // A shift of a tenth of a standard deviation takes a 5% test to about 5.5 or 6%.
  const double shift = total > 0 ? total / std::sqrt(exact_cumulants({n, dim}).variance) : 0;
  if (shift >= 0.1) {
    const auto axis = std::ranges::max_element(added) - added.begin();
    add_warning(warnings,
                {Warning::Kind::rounded_coordinates,
                 fmt::format("the coordinates lie on a lattice (step {:.6g} on axis {}); if they "
                             "were rounded, that alone raises the statistic by up to {:.2g} "
                             "standard deviations, and can make random points look uneven",
                             steps_[axis], axis + 1, shift)});
  }
}

}  // namespace cornerstat::detail
