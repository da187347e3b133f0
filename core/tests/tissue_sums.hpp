#pragma once

#include "helpers.hpp"
#include "tissues.hpp"

// Small tissues, and the definitions that `pairs` and `cohort` are held to.
namespace cornerstat::testing {

inline double kernel_between(PointsView points, std::size_t i, std::size_t j, double scale) {
  double distance = 0;
  for (std::size_t k = 0; k < points.dim(); ++k) {
    distance += std::abs(points(i, k) - points(j, k));
  }
  return std::exp(-distance / scale);
}

/// g in the unit cube, in closed form.
inline double edge_mean(PointsView points, std::size_t i, double scale) {
  double mean = 1;
  for (std::size_t k = 0; k < points.dim(); ++k) {
    mean *= scale * (2 - std::exp(-points(i, k) / scale) - std::exp((points(i, k) - 1) / scale));
  }
  return mean;
}

/// The mean and the variance of sum(labels), over every order of the labels of the `movable`
/// points.
template <class Sum>
std::array<double, 2> over_all_orders(std::vector<std::size_t> labels, std::size_t first_movable,
                                      Sum sum) {
  const std::span movable = std::span(labels).subspan(first_movable);
  std::ranges::sort(movable);
  std::array<double, 3> totals{};
  do {
    const double value = sum(labels);
    totals = {totals[0] + 1, totals[1] + value, totals[2] + value * value};
  } while (std::ranges::next_permutation(movable).found);
  const double mean = totals[1] / totals[0];
  return {mean, totals[2] / totals[0] - mean * mean};
}

inline Tissue uniform_tissue(std::uint64_t seed, std::size_t dim,
                             const std::vector<std::size_t>& counts) {
  Random random(seed);
  Tissue tissue{dim};
  for (std::size_t label = 0; label < counts.size(); ++label) {
    tissue.add_uniform(random, label, counts[label]);
  }
  return tissue;
}

/// Subjects of one image each, with three clustered labels.
inline Tissue subjects_of(Random& random, std::size_t count) {
  Tissue tissue;
  for (; tissue.image < count; ++tissue.image) {
    for (std::size_t label = 0; label < 3; ++label) {
      tissue.add_clusters(random, label, 2 + random.below(6), 4, 0.04);
    }
  }
  return tissue;
}

inline std::vector<std::size_t> by_image(const Tissue& tissue,
                                         const std::vector<std::size_t>& of_images) {
  std::vector<std::size_t> all(tissue.images.size());
  std::ranges::transform(tissue.images, all.begin(),
                         [&](std::size_t image) { return of_images[image]; });
  return all;
}

}  // namespace cornerstat::testing
