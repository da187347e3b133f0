#include "cornerstat/components.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "cornerstat/error.hpp"
#include "inference/shared/prepared.hpp"
#include "law/axis_modes.hpp"
#include "law/centre_mode.hpp"

namespace cornerstat {
namespace detail {
namespace {

using Kind = Component::Kind;

/// Sums over the points of the products that have mode 0 on all axes but one or two.
struct LeadingSums {
  explicit LeadingSums(std::size_t dim) : pairs(dim * dim) { single.fill(std::vector(dim, 0.0)); }

  void add(const LeadingSums& other) {
    const auto add_to = [](std::vector<double>& to, const std::vector<double>& more) {
      std::ranges::transform(to, more, to.begin(), std::plus());
    };
    for (std::size_t mode = 0; mode < single.size(); ++mode) {
      add_to(single[mode], other.single[mode]);
    }
    add_to(pairs, other.pairs);
    centre += other.centre;
  }

  std::array<std::vector<double>, 3> single;  ///< Modes 1, 2 and 3, by axis.
  std::vector<double> pairs;                  ///< Mode 1 on the axes j < k, at j * dim + k.
  double centre = 0;
};

LeadingSums leading_sums(ColumnsView points, double centre_eigenvalue) {
  const std::array modes{axis_mode(0), axis_mode(1), axis_mode(2), axis_mode(3)};
  const std::size_t dim = points.dim;
  LeadingSums sums(dim);
  std::vector<double> lowest(dim);
  std::vector<double> slope(dim);
  for (std::size_t i = 0; i < points.size; ++i) {
    double product = 1;
    for (std::size_t k = 0; k < dim; ++k) {
      product *= lowest[k] = modes[0](points.axis(k)[i]);  // It is positive on the whole axis.
    }
    for (std::size_t k = 0; k < dim; ++k) {
      slope[k] = modes[1](points.axis(k)[i]) / lowest[k];
      sums.single[0][k] += product * slope[k];
      sums.single[1][k] += product * modes[2](points.axis(k)[i]) / lowest[k];
      sums.single[2][k] += product * modes[3](points.axis(k)[i]) / lowest[k];
      for (std::size_t j = 0; j < k; ++j) {
        sums.pairs[j * dim + k] += product * slope[j] * slope[k];
      }
    }
  }
  const PointsView view(points.data, points.size, dim,
                        {.point = 1, .axis = static_cast<std::ptrdiff_t>(points.stride)});
  const std::vector<double> values = root_eigenfunction(view, centre_eigenvalue);
  sums.centre = std::accumulate(values.begin(), values.end(), 0.0);
  return sums;
}

std::vector<Component> split(ColumnsView points, Work work) {
  constexpr std::size_t block = 8192;
  const std::size_t dim = points.dim;
  const double of_centre = centre_eigenvalue(dim);
  std::vector<LeadingSums> parts(ceil_div(points.size, block), LeadingSums(dim));
  work.parallel_for(parts.size(), [&](std::size_t b) {
    parts[b] = leading_sums(points.slice(b * block, block), of_centre);
    work.advance(1 / real(parts.size()));
  });
  LeadingSums sums(dim);
  std::ranges::for_each(parts, [&](const LeadingSums& part) { sums.add(part); });

  std::vector<Component> found;
  const auto add = [&](Kind kind, std::vector<std::size_t> axes, double eigenvalue, double sum) {
    const double score = sum / std::sqrt(real(points.size));
    found.push_back({kind, std::move(axes), eigenvalue, 1, score, eigenvalue * score * score});
  };
  const double top = std::pow(axis_mode(0).eigenvalue, real(dim));
  const auto ratio = [](std::size_t mode) {
    return axis_mode(mode).eigenvalue / axis_mode(0).eigenvalue;
  };
  for (std::size_t k = 0; k < dim; ++k) {
    add(Kind::gradient, {k}, top * ratio(1), sums.single[0][k]);
    add(Kind::wave, {k}, top * ratio(3), sums.single[2][k]);
    for (std::size_t j = 0; j < k; ++j) {
      add(Kind::diagonal, {j, k}, top * ratio(1) * ratio(1), sums.pairs[j * dim + k]);
    }
  }
  // Both signs are set by the value at the centre of the cube.
  const Points middle(dim, std::vector(dim, 0.5));
  add(Kind::centre, {}, of_centre,
      root_eigenfunction(middle, of_centre)[0] > 0 ? sums.centre : -sums.centre);
  if (dim > 1) {
    std::vector<double>& central = sums.single[1];
    const double mean = std::accumulate(central.begin(), central.end(), 0.0) / real(dim);
    for (double& sum : central) {
      sum = (sum - mean) * (axis_mode(2)(0.5) > 0 ? 1 : -1);
    }
    const auto [least, most] = std::ranges::minmax_element(central);
    add(Kind::band,
        {static_cast<std::size_t>(most - central.begin()),
         static_cast<std::size_t>(least - central.begin())},
        top * ratio(2),
        std::sqrt(std::inner_product(central.begin(), central.end(), central.begin(), 0.0)));
    found.back().multiplicity = dim - 1;
  }
  std::ranges::stable_sort(found, std::greater(), &Component::contribution);
  return found;
}

/// A phrase in which {0} and {1} stand for the component's axes.
std::string with_axes(const char* phrase, const Component& component,
                      std::span<const std::string> axes) {
  std::array<std::string, 2> names;
  for (std::size_t k = 0; k < std::min(names.size(), component.axes.size()); ++k) {
    const std::size_t axis = component.axes[k];
    names[k] = axis < axes.size() ? axes[axis] : fmt::format("axis {}", axis + 1);
  }
  return fmt::format(fmt::runtime(phrase), names[0], names[1]);
}

}  // namespace
}  // namespace detail

ComponentsResult components(PointsView points, const Window& window, const Execution& execution) {
  using namespace detail;
  require_box(window, "the split over eigenfunctions", "use the excess map");
  Job job(execution);
  const Work work(job);
  const Frame frame(points, window, work);
  ComponentsResult result{statistic_in(frame, points, Algorithm::automatic, work.part(0.3))};
  result.components = split(frame.to_unit_cube(points, work).view(), work.part(0.7));
  result.remainder = result.statistic;
  for (const Component& component : result.components) {
    result.remainder -= component.contribution;
  }
  return result;
}

std::string name_of(const Component& component, std::span<const std::string> axes) {
  constexpr std::array names{"gradient along {0}", "diagonals of {0} and {1}",
                             "centre against edge", "band across {0}", "wave along {0}"};
  return detail::with_axes(names.at(static_cast<std::size_t>(component.kind)), component, axes);
}

std::string direction_of(const Component& component, std::span<const std::string> axes) {
  constexpr std::array<std::array<const char*, 2>, 5> phrases{{
      {"more points at high {0}", "more points at low {0}"},
      {"more where {0} and {1} are both low or both high",
       "more where one of {0} and {1} is low and the other high"},
      {"more points in the centre", "more points near the edge"},
      {"more central in {0} than in {1}", "more central in {1} than in {0}"},
      {"more in the first and third quarters of {0}",
       "more in the second and last quarters of {0}"},
  }};
  return detail::with_axes(
      phrases.at(static_cast<std::size_t>(component.kind))[component.score < 0 ? 1 : 0], component,
      axes);
}

}  // namespace cornerstat
