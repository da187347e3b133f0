#include "simulate/null_pattern.hpp"

#include <algorithm>
#include <array>

#include "simulate/random.hpp"

namespace cornerstat::detail {
namespace {

/// Turns iid uniforms on one axis into a sample rescaled by its bounds.
///
/// Given the minimum and the maximum of iid uniforms, the others are iid uniform between them, and
/// any two points are equally likely to be those extremes. So rescaling has the same law as moving
/// two randomly chosen points to 0 and 1, which is cheaper and has no rounding.
void pin_extremes(const NullModel& model, double u, double v, double* axis, std::size_t step) {
  const std::size_t lowest = index_from(u, model.bounds_from);
  std::size_t highest = index_from(v, model.bounds_from - 1);
  highest += highest >= lowest ? 1 : 0;
  if (lowest < model.n) {
    axis[lowest * step] = 0;
  }
  if (highest < model.n) {
    axis[highest * step] = 1;
  }
}

}  // namespace

Columns draw_null_pattern(const NullModel& model, std::uint64_t seed, std::uint64_t replicate,
                          Work work) {
  constexpr std::size_t block = std::size_t{1} << 16;
  Columns points(model.n, model.dim);
  work.parallel_for(ceil_div(model.n, block), [&](std::size_t b) {
    for (std::size_t k = 0; k < model.dim; ++k) {
      draw_uniforms({seed, Purpose::null_coordinates, k, replicate}, b * block,
                    std::min(block, model.n - b * block), points.axis(k) + b * block);
    }
    work.advance(0);
  });
  for (std::size_t k = 0; model.bounds_from > 0 && k < model.dim; ++k) {
    const auto [u, v] = draw_uniform_pair({seed, Purpose::null_extremes, k, replicate});
    pin_extremes(model, u, v, points.axis(k), 1);
  }
  return points;
}

void draw_null_lanes(const NullModel& model, std::uint64_t seed, std::uint64_t first,
                     Columns& interleaved) {
  for (std::size_t k = 0; k < model.dim; ++k) {
    double* axis = interleaved.axis(k);
    draw_uniforms_interleaved({seed, Purpose::null_coordinates, k, first}, model.n, axis);
    if (model.bounds_from > 0) {
      std::array<double, 2 * max_lanes> picks{};
      draw_uniforms_interleaved({seed, Purpose::null_extremes, k, first}, 2, picks.data());
      for (std::size_t lane = 0; lane < max_lanes; ++lane) {
        pin_extremes(model, picks[lane], picks[max_lanes + lane], axis + lane, max_lanes);
      }
    }
  }
}

}  // namespace cornerstat::detail
