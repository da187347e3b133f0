#include "inference/shared/prepared.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"
#include "geometry/coverage.hpp"
#include "geometry/ties.hpp"
#include "inference/shared/calibrate.hpp"
#include "law/cumulants.hpp"
#include "support/random.hpp"

namespace cornerstat::detail {
namespace {

/// How far a lattice may raise the statistic of n points, in standard deviations. Truncating to a
/// step h of a unit axis leaves a sawtooth of mean square h²/3 in the distribution function, and
/// each other axis multiplies that by 1/3. Rounding to nearest adds a quarter of it.
double rounding_shift(const std::vector<double>& steps, std::size_t n) {
  double total = 0;
  for (const double step : steps) {
    total += real(n) * step * step * std::pow(3.0, -real(steps.size()));
  }
  return total > 0 ? total / std::sqrt(exact_cumulants({n, steps.size()}).variance) : 0;
}

void check_steps(const std::vector<double>& steps, const Frame& frame) {
  if (steps.size() > 1 && steps.size() != frame.dim()) {
    throw InputError(
        fmt::format("there are {} steps for {} axes; give one for all, or one for each",
                    steps.size(), frame.dim()));
  }
  for (std::size_t k = 0; k < frame.dim() && !steps.empty(); ++k) {
    const double step = steps[k % steps.size()];
    const double side = RecordedAxis(frame, k).side();
    if (step != 0 && !(step >= 1e-12 * side && step <= side)) {
      throw InputError(
          fmt::format("the step on axis {} is {}; give a length from {:.3g} to the window's side, "
                      "{:.6g}, or 0 if that axis was not rounded",
                      k + 1, step, 1e-12 * side, side));
    }
  }
}

Warning unexplained_ties() {
  return {Warning::Kind::unexplained_ties,
          "coordinates are tied, or nearly so, more often than chance or any lattice along the "
          "axes explains. Rounding before a change of units or a turn does that, and makes random "
          "points look clustered"};
}

}  // namespace

double lattice_gain(const std::vector<double>& steps, const std::vector<double>& sides,
                    double scale) {
  double gain = 1;
  for (std::size_t k = 0; k < steps.size(); ++k) {
    const double x = steps[k] * (sides[k] / scale) / 2;
    gain *= x > 0 ? x / std::tanh(x) : 1;
  }
  return gain;
}

/// A shift of a tenth of a standard deviation takes a 5% test to about 5.5 or 6%.
bool biases_statistic(const std::vector<double>& steps, std::size_t n) {
  return rounding_shift(steps, n) >= 0.1;
}

StatisticResult statistic_in(const Frame& frame, PointsView points, Algorithm algorithm,
                             Work work) {
  const auto null = null_of(frame, work);
  return null->result_of(points.size(), null->observe(points, algorithm, work), algorithm);
}

Prepared::Prepared(PointsView points, const Window& window, const TestOptions& options, Work work)
    : given_(points),
      null_(null_of({points, window, work}, work)),
      hidden_steps_(points.dim()),
      steps_are_given_(!options.step.empty()),
      jitter_asked_(options.jitter || steps_are_given_),
      seed_(options.seed) {
  check_steps(options.step, frame());
  for (std::size_t k = 0; k < points.dim(); ++k) {
    const AxisSample sample(points, frame(), k);
    if (steps_are_given_) {
      lattices_.push_back(place_lattice(sample, options.step[k % options.step.size()]));
    } else {
      lattices_.push_back(find_lattice(sample));
      hidden_steps_[k] = hidden_step(sample, lattices_[k]) / RecordedAxis(frame(), k).side();
    }
  }
  if (jitter_asked_ && largest_step() > 0) {
    move_within_cells(options.rounding, work);
  }
}

double Prepared::largest_step() const {
  return std::ranges::max(lattices_, {}, &Lattice::step).step;
}

void Prepared::move_within_cells(Rounding rounding, Work work) {
  seed_ = resolve_seed(seed_);
  moved_ = jitter(given_, frame(), lattices_, rounding, *seed_, work);
  null_ = null_of({moved_->points, frame().window(), work}, work);
}

void Prepared::jitter_unasked(Rounding rounding, Work work, std::vector<Warning>& warnings) {
  move_within_cells(rounding, work);
  warnings.push_back(
      {Warning::Kind::jittered_unasked,
       fmt::format("the coordinates lie on a lattice (step {:.6g}) that would pass for "
                   "clustering, so each point was moved to a random place in its cell",
                   largest_step())});
}

std::vector<double> Prepared::steps() const {
  std::vector<double> shares(lattices_.size());
  for (std::size_t k = 0; !moved_ && k < shares.size(); ++k) {
    shares[k] = lattices_[k].step / RecordedAxis(frame(), k).side();
  }
  return shares;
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
  const std::vector<double> shares = steps();
  if (jitter_asked_ && !moved_) {
    add_warning(warnings, {Warning::Kind::nothing_to_jitter,
                           "the coordinates show no lattice, so no point was jittered"});
  } else if (biases_statistic(shares, n)) {
    const std::size_t axis = std::ranges::max_element(shares) - shares.begin();
    add_warning(warnings,
                {Warning::Kind::rounded_coordinates,
                 fmt::format("the coordinates lie on a lattice (step {:.6g} on axis {}); if they "
                             "were rounded, that alone raises the statistic by up to {:.2g} "
                             "standard deviations, and can make random points look uneven",
                             lattices_[axis].step, axis + 1, rounding_shift(shares, n))});
  }
  if (biases_statistic(hidden_steps_, n)) {
    add_warning(warnings, unexplained_ties());
  }
}

void Prepared::warn_of_ties(bool hidden_steps_matter, std::vector<Warning>& warnings) const {
  if (hidden_steps_matter || (!steps_are_given_ && has_near_ties(given_, frame(), lattices_))) {
    add_warning(warnings, unexplained_ties());
  }
}

}  // namespace cornerstat::detail
