#include "cornerstat/gaussian_process.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"
#include "geometry/dimension.hpp"
#include "law/orthants.hpp"

namespace cornerstat {
namespace detail {
namespace {

double overlap(const Orthant& a, const Orthant& b) {
  double volume = 1;
  for (std::size_t k = 0; k < a.point.size(); ++k) {
    const Span one = span_of(a, k);
    const Span other = span_of(b, k);
    volume *= std::max(0.0, std::min(one.upper, other.upper) - std::max(one.lower, other.lower));
  }
  return volume;
}

}  // namespace

void check_orthants(const std::vector<Orthant>& at, std::optional<std::size_t> dim) {
  if (at.empty()) {
    throw InputError("there are no orthants; give at least one corner with its point");
  }
  const std::size_t axes = checked_dim(dim.value_or(at[0].point.size()));
  for (std::size_t j = 0; j < at.size(); ++j) {
    const auto& [corner, point] = at[j];
    if (point.size() != axes || (axes < max_dim && (corner >> axes) != 0)) {
      throw InputError(fmt::format(
          "orthant {} is not of dimension {}; its corner and its point need one entry per axis",
          j + 1, axes));
    }
    if (!std::ranges::all_of(point, [](double x) { return x >= 0 && x <= 1; })) {
      throw InputError(
          fmt::format("the point of orthant {} is outside the unit cube; give each coordinate as a "
                      "share of the window's side, from 0 to 1",
                      j + 1));
    }
  }
}

void check_matrix_size(const std::vector<Orthant>& at) {
  if (at.size() > max_orthants) {
    throw InputError(
        fmt::format("{} orthants are too many for a covariance matrix; give at most {}", at.size(),
                    max_orthants));
  }
}

Columns unit_points_for(PointsView points, const Window& window, const std::vector<Orthant>& at,
                        Work work) {
  require_box(window, "the all-corners process");
  const Frame frame(points, window, work);
  check_orthants(at, points.dim());
  return frame.to_unit_cube(points, work);
}

}  // namespace detail

std::vector<double> corner_cdf(const std::vector<Orthant>& at) {
  detail::check_orthants(at);
  std::vector<double> volumes(at.size());
  std::ranges::transform(at, at, volumes.begin(), detail::overlap);
  return volumes;
}

std::vector<double> corner_ecdf(PointsView points, const Window& window,
                                const std::vector<Orthant>& at, const Execution& execution) {
  using namespace detail;
  Job job(execution);
  const Work work(job);
  const Columns unit = unit_points_for(points, window, at, work);
  const std::size_t per_task = 1 + 100'000 / unit.size();
  std::vector<double> shares(at.size());
  work.parallel_for(ceil_div(at.size(), per_task), [&](std::size_t task) {
    for (std::size_t j = task * per_task; j < std::min(at.size(), (task + 1) * per_task); ++j) {
      std::size_t count = 0;
      for (std::size_t i = 0; i < unit.size(); ++i) {
        count += holds(at[j], unit.view(), i) ? 1 : 0;
      }
      shares[j] = real(count) / real(unit.size());
      work.advance(1 / real(at.size()));
    }
  });
  return shares;
}

std::vector<double> empirical_process(PointsView points, const Window& window,
                                      const std::vector<Orthant>& at, const Execution& execution) {
  std::vector<double> values = corner_ecdf(points, window, at, execution);
  const double root = std::sqrt(detail::real(points.size()));
  std::ranges::transform(values, corner_cdf(at), values.begin(),
                         [root](double found, double uniform) { return root * (found - uniform); });
  return values;
}

double process_covariance(const Orthant& a, const Orthant& b) {
  return process_covariance(std::vector{a, b})(0, 1);
}

Matrix process_covariance(const std::vector<Orthant>& at) {
  detail::check_matrix_size(at);
  const std::vector<double> volumes = corner_cdf(at);
  Matrix covariance(at.size(), at.size());
  for (std::size_t a = 0; a < at.size(); ++a) {
    for (std::size_t b = 0; b < at.size(); ++b) {
      covariance(a, b) = detail::overlap(at[a], at[b]) - volumes[a] * volumes[b];
    }
  }
  return covariance;
}

}  // namespace cornerstat
