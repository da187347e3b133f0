#include "inference/prepared.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"
#include "geometry/coverage.hpp"
#include "geometry/lattice.hpp"
#include "inference/calibrate.hpp"
#include "law/cumulants.hpp"
#include "simulate/random.hpp"

namespace cornerstat::detail {

Prepared::Prepared(PointsView points, const Window& window, const TestOptions& options, Work work)
    : given_(points),
      frame_(points, window, work),
      steps_(lattice_steps(points)),
      jitter_asked_(options.jitter),
      seed_(options.seed) {
  if (window.polygon() && options.method == Method::asymptotic) {
    throw InputError(
        "the asymptotic law is known for boxes only, because its eigenvalues depend on the "
        "window's shape; in a polygon use the Monte Carlo method, which is exact");
  }
  if (options.jitter && std::ranges::max(steps_) > 0) {
    seed_ = resolve_seed(options.seed);
    moved_ = jitter(points, frame_, steps_, options.rounding, *seed_, work);
    frame_ = Frame(moved_->points, window, work);
  }
  observer_.emplace(frame_, work);
  source_.emplace(*observer_, points.dim(), frame_.estimated() ? points.size() : 0);
}

void Prepared::warn_of_empty_window(std::vector<Warning>& warnings) const {
  if (frame_.estimated() && given_.dim() == 2 && leaves_much_empty(points(), frame_.box())) {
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
    const double h = steps_[k] / (frame_.box().upper()[k] - frame_.box().lower()[k]);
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
