#pragma once

#include <array>

#include "cornerstat/points.hpp"
#include "geometry/columns.hpp"
#include "support/random.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// n points, each made by place(pick, point) from the uniforms of the stream's first `dim` axes and
/// a pick from the next.
template <class Place>
Columns draw_with(std::size_t n, std::size_t dim, Stream stream, Work work, Place place) {
  constexpr std::size_t block = std::size_t{1} << 14;
  Columns points(n, dim);
  work.parallel_for(ceil_div(n, block), [&](std::size_t b) {
    const std::size_t first = b * block;
    const std::size_t count = std::min(block, n - first);
    const Buffer<double> picks(count);
    for (Stream own = stream; own.axis <= dim; ++own.axis) {
      draw_uniforms(own, first, count,
                    own.axis < dim ? points.axis(own.axis) + first : picks.data());
    }
    std::array<double, max_dim> point{};
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t k = 0; k < dim; ++k) {
        point[k] = points.axis(k)[first + i];
      }
      place(picks.data()[i], point.data());
      for (std::size_t k = 0; k < dim; ++k) {
        points.axis(k)[first + i] = point[k];
      }
    }
    work.advance(0);
  });
  return points;
}

}  // namespace cornerstat::detail
