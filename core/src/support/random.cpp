#include "support/random.hpp"

#include <Random123/threefry.h>
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <random>

#include "cornerstat/error.hpp"
#include "cornerstat/replicates.hpp"
#include "support/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "support/random.cpp"
#include <hwy/foreach_target.h>

#include "support/vector-inl.hpp"

// Threefry is only adds, rotations and xors, so the compiler vectorises these loops for each
// target, and the generator itself stays Random123's.
HWY_BEFORE_NAMESPACE();
namespace cornerstat::detail::HWY_NAMESPACE {

HWY_INLINE double to_uniform(std::uint64_t word) {
  constexpr std::uint64_t one = 0x3ff0'0000'0000'0000;
  return std::bit_cast<double>(one | (word >> 12)) - (1 - 0x1p-53);
}

HWY_INLINE void draw_block(const Stream& stream, std::uint64_t replicate, std::uint64_t block,
                           double& even, double& odd) {
  const std::uint64_t channel = (static_cast<std::uint64_t>(stream.purpose) << 32) | stream.axis;
  const threefry2x64_ctr_t words =
      threefry2x64_R(20, {{block, replicate}}, {{stream.seed, channel}});
  even = to_uniform(words.v[0]);
  odd = to_uniform(words.v[1]);
}

void draw_run(Stream stream, std::size_t first, std::size_t count, double* HWY_RESTRICT out) {
  for (std::size_t m = 0; m < count / 2; ++m) {
    draw_block(stream, stream.replicate, first / 2 + m, out[2 * m], out[2 * m + 1]);
  }
  if (count % 2 != 0) {
    double unused = 0;
    draw_block(stream, stream.replicate, (first + count) / 2, out[count - 1], unused);
  }
}

void draw_lanes(Stream stream, std::size_t count, double* HWY_RESTRICT out) {
  // One flat loop over several blocks gives the processor independent chains to overlap.
  constexpr std::size_t blocks = 4;
  std::array<double, blocks * max_lanes> even;
  std::array<double, blocks * max_lanes> odd;
  for (std::size_t first = 0; first < count; first += 2 * blocks) {
    for (std::size_t j = 0; j < even.size(); ++j) {
      draw_block(stream, stream.replicate + j % max_lanes, first / 2 + j / max_lanes, even[j],
                 odd[j]);
    }
    for (std::size_t i = 0; i < 2 * blocks && first + i < count; ++i) {
      const double* row = &(i % 2 == 0 ? even : odd)[i / 2 * max_lanes];
      for (std::size_t lane = 0; lane < max_lanes; lane += lanes) {
        store(load(row + lane), out + (first + i) * max_lanes + lane);
      }
    }
  }
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cornerstat::detail {

HWY_EXPORT(draw_run);
HWY_EXPORT(draw_lanes);

void draw_uniforms(const Stream& stream, std::size_t first, std::size_t count, double* out) {
  HWY_DYNAMIC_DISPATCH(draw_run)(stream, first, count, out);
}

void draw_uniforms_interleaved(const Stream& stream, std::size_t count, double* out) {
  HWY_DYNAMIC_DISPATCH(draw_lanes)(stream, count, out);
}

std::array<double, 2> draw_uniform_pair(const Stream& stream) {
  std::array<double, 2> pair{};
  draw_uniforms(stream, 0, pair.size(), pair.data());
  return pair;
}

std::uint64_t resolve_seed(std::optional<std::uint64_t> seed) {
  if (!seed) {
    // 31 bits are easy to copy by hand, and fit R's integers.
    return std::random_device()() & 0x7fff'ffffU;
  }
  if (*seed > max_seed) {
    throw InputError(fmt::format("the seed is {}, and must be from 0 to {}", *seed, max_seed));
  }
  return *seed;
}

}  // namespace cornerstat::detail
#endif
