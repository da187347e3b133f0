#include "cornerstat/corners.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cornerstat/error.hpp"
#include "inference/shared/prepared.hpp"
#include "statistic/evaluate.hpp"

namespace cornerstat {
namespace detail {
namespace {

Frame box_frame(PointsView points, const Window& window, Work work) {
  require_box(window, "the statistic of a single corner");
  return {points, window, work};
}

/// Reflects the axes on which the corner is low, since `Kernel::corner` has its origin high.
double at_corner(ColumnsView points, Corner corner, Algorithm algorithm, Work work) {
  Columns reflected(points.size, points.dim);
  for (std::size_t k = 0; k < points.dim; ++k) {
    const bool high = ((corner >> k) & 1U) != 0;
    std::transform(points.axis(k), points.axis(k) + points.size, reflected.axis(k),
                   [high](double x) { return high ? x : 1 - x; });
  }
  if (points.dim == 1) {  // Both ends of a line give T itself.
    return cube_statistic(std::move(reflected), algorithm, work).value;
  }
  CompensatedSum total = uncentred_statistic(std::move(reflected), Kernel::corner, algorithm, work);
  total += ratio_power(1, 3, points.dim) * real(points.size);
  return total.value();
}

CornersResult all_corners(PointsView points, const Frame& frame, Algorithm algorithm, Work work) {
  const std::size_t dim = points.dim();
  const std::size_t listed = dim <= max_dim_for_all_corners ? std::size_t{1} << dim : 0;
  const Work each = work.part(1 / real(listed + 2));
  CornersResult result{statistic_in(frame, points, algorithm, each)};

  Columns unit = frame.to_unit_cube(points, work);
  result.corners.resize(listed);
  work.parallel_for(listed, [&](std::size_t corner) {
    result.corners[corner] = at_corner(unit.view(), corner, algorithm, each);
  });

  const double half_gap = even_corner_gap(std::move(unit), algorithm, each);
  result.even_corners = result.statistic + half_gap;
  result.odd_corners = result.statistic - half_gap;
  return result;
}

}  // namespace
}  // namespace detail

CornersResult corner_statistics(PointsView points, const Window& window,
                                const StatisticOptions& options) {
  detail::Job job(options.execution);
  const detail::Work work(job);
  return detail::all_corners(points, detail::box_frame(points, window, work), options.algorithm,
                             work);
}

double corner_statistic(PointsView points, const Window& window, Corner corner,
                        const StatisticOptions& options) {
  detail::Job job(options.execution);
  const detail::Work work(job);
  const detail::Frame frame = detail::box_frame(points, window, work);
  if (points.dim() < max_dim && (corner >> points.dim()) != 0) {
    throw InputError(
        fmt::format("there is no corner {} in dimension {}; corners run from 0 to 2^{} - 1", corner,
                    points.dim(), points.dim()));
  }
  return detail::at_corner(frame.to_unit_cube(points, work).view(), corner, options.algorithm,
                           work);
}

}  // namespace cornerstat
