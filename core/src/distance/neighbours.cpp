#include "distance/neighbours.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <nanoflann.hpp>
#include <numeric>

#include "cornerstat/error.hpp"
#include "distance/all_pairs.hpp"
#include "geometry/dimension.hpp"
#include "null/null.hpp"

namespace cornerstat {
namespace detail {
namespace {

/// What nanoflann asks of a set of points.
struct Cloud {
  ColumnsView points;

  [[nodiscard]] std::size_t kdtree_get_point_count() const { return points.size; }
  [[nodiscard]] double kdtree_get_pt(std::size_t i, std::size_t axis) const {
    return points.axis(axis)[i];
  }
  template <class Bounds>
  bool kdtree_get_bbox(Bounds& /*bounds*/) const {
    return false;
  }
};

/// The nearest point other than the query's own.
struct NearestOther {
  using DistanceType = double;
  using IndexType = std::size_t;

  std::size_t self;
  double least = HUGE_VAL;

  [[nodiscard]] double worstDist() const { return least; }
  [[nodiscard]] static bool full() { return true; }
  static void sort() {}

  /// Nothing beats a duplicate, and stopping there keeps a heap of them from taking n² time.
  bool addPoint(double squared, std::size_t index) {
    least = index == self ? least : std::min(least, squared);
    return least > 0;
  }
};

/// `dim` is -1 for any.
template <int dim>
void search_tree(ColumnsView points, std::vector<double>& distances, Work work) {
  const Cloud cloud{points};
  const nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud>, Cloud, dim>
      tree(static_cast<int>(points.dim), cloud, nanoflann::KDTreeSingleIndexAdaptorParams(16));
  const std::size_t block = points.dim <= 3 ? 8192 : 256;
  work.parallel_for(ceil_div(points.size, block), [&](std::size_t b) {
    std::array<double, max_dim> query{};
    const std::size_t end = std::min(points.size, (b + 1) * block);
    for (std::size_t i = b * block; i < end; ++i) {
      for (std::size_t k = 0; k < points.dim; ++k) {
        query[k] = points.axis(k)[i];
      }
      NearestOther nearest{i};
      tree.findNeighbors(nearest, query.data(), {});
      distances[i] = std::sqrt(nearest.least);
    }
    work.advance(real(end - b * block) / real(points.size));
  });
}

/// An order in which neighbours are mostly close in memory: by the cells of a grid on two axes.
std::vector<std::size_t> cell_order(ColumnsView points) {
  const auto side = static_cast<std::size_t>(std::sqrt(real(points.size) / 256)) + 1;
  std::vector<std::size_t> cells(points.size);
  for (std::size_t k = 0; k < std::min<std::size_t>(2, points.dim); ++k) {
    const auto [least, greatest] =
        std::minmax_element(points.axis(k), points.axis(k) + points.size);
    const double width = *greatest - *least;
    for (std::size_t i = 0; i < points.size && width > 0; ++i) {
      cells[i] = cells[i] * side + static_cast<std::size_t>((points.axis(k)[i] - *least) / width *
                                                            (real(side) - 0.5));
    }
  }
  std::vector<std::size_t> next(side * side + 1);
  for (const std::size_t cell : cells) {
    ++next[cell + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (std::size_t& cell : cells) {
    cell = next[cell]++;
  }
  return cells;
}

}  // namespace

void check_has_pairs(std::size_t n) {
  if (n < 2) {
    throw InputError(fmt::format("distances need at least 2 points, and there {}",
                                 n == 1 ? "is 1" : "are none"));
  }
}

Columns from_corner(PointsView points, const std::vector<double>& corner) {
  check_has_pairs(points.size());
  Columns shifted(points.size(), points.dim());
  for (std::size_t k = 0; k < points.dim(); ++k) {
    for (std::size_t i = 0; i < points.size(); ++i) {
      shifted.axis(k)[i] = points(i, k) - corner[k] + 0.0;
    }
  }
  return shifted;
}

std::vector<double> nearest_distances(ColumnsView points, Work work) {
  std::vector<double> distances(points.size);
  if (constexpr std::size_t most_without_a_tree = 1000; points.size <= most_without_a_tree) {
    nearest_among_all(points, distances.data());
    work.advance();
    return distances;
  }
  const auto positions = cell_order(points);
  Columns ordered(points.size, points.dim);
  for (std::size_t k = 0; k < points.dim; ++k) {
    for (std::size_t i = 0; i < points.size; ++i) {
      ordered.axis(k)[positions[i]] = points.axis(k)[i];
    }
  }
  std::vector<double> found(points.size);
  (points.dim == 2 ? search_tree<2> : search_tree<-1>)(ordered.view(), found, work);
  std::ranges::transform(positions, distances.begin(),
                         [&](std::size_t position) { return found[position]; });
  return distances;
}

ClarkEvans clark_evans_ratios(ColumnsView points, const Extents& window, Work work) {
  const auto distances = nearest_distances(points, work);
  const double n = real(points.size);
  const double root = 1 / real(points.dim);
  const double observed = std::accumulate(distances.begin(), distances.end(), 0.0) / n;
  // The volume of the ball that reaches the neighbour is exponential with mean (volume / n).
  const double expected =
      std::tgamma(1 + root) * unit_volume_radius(points.dim) * window.scale / std::pow(n, root);
  ClarkEvans ratios{.uncorrected = observed / expected};
  if (window.is_rectangle()) {
    const double perimeter = 2 * (window.sides[0] + window.sides[1]);
    ratios.donnelly = observed / (expected + (0.0514 + 0.0412 / std::sqrt(n)) * perimeter / n);
  }
  return ratios;
}

}  // namespace detail

std::vector<double> nearest_neighbour_distances(PointsView points, const Execution& execution) {
  detail::Job job(execution);
  const detail::Work work(job);
  // Any finite points will do, short of squares that overflow.
  const std::size_t dim = detail::checked_dim(points.dim());
  const detail::Frame checked(points, Box(std::vector(dim, -1e150), std::vector(dim, 1e150)), work);
  return detail::nearest_distances(detail::from_corner(points, std::vector(dim, 0.0)).view(), work);
}

ClarkEvans clark_evans(PointsView points, const Window& window, const Execution& execution) {
  detail::Job job(execution);
  const detail::Work work(job);
  detail::require_even(window, "the Clark–Evans ratio");
  const detail::Frame frame(points, window, work);
  return detail::clark_evans_ratios(detail::from_corner(points, frame.box().lower()).view(),
                                    detail::null_of(frame, work)->extents(), work);
}

}  // namespace cornerstat
