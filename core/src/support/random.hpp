#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace cornerstat::detail {

/// What a stream is for. The values are part of the key, so changing one changes seeded results.
enum class Purpose : std::uint32_t {
  null_coordinates = 0,
  null_extremes = 1,
  jitter = 2,
  polygon_sample = 3,
  process = 4,
  limit_process = 5,
  shuffle = 6,
  triangles = 7,
  jitter_piece = 8,
};

/// An endless sequence of uniforms with random access, the same on every processor.
///
/// Draws 2m and 2m + 1 are the two words of Threefry-2x64-20 with the counter (m, replicate) and
/// the key (seed, purpose * 2^32 + axis). A word w becomes (floor(w / 2^12) + 1/2) / 2^52.
struct Stream {
  std::uint64_t seed = 0;
  Purpose purpose{};
  std::size_t axis = 0;
  std::uint64_t replicate = 0;
};

/// Writes draws `first`, ..., `first + count - 1`. `first` must be even.
void draw_uniforms(const Stream& stream, std::size_t first, std::size_t count, double* out);

/// Writes draw i of replicate `stream.replicate + l` to `out[i * max_lanes + l]`, for i < count.
void draw_uniforms_interleaved(const Stream& stream, std::size_t count, double* out);

/// Draws 0 and 1.
std::array<double, 2> draw_uniform_pair(const Stream& stream);

/// One of 0, ..., count - 1, each as likely, from a uniform.
inline std::size_t index_from(double uniform, std::size_t count) {
  return std::min(count - 1, static_cast<std::size_t>(uniform * static_cast<double>(count)));
}

/// The user's seed, checked, or else a fresh one from the operating system.
std::uint64_t resolve_seed(std::optional<std::uint64_t> seed);

}  // namespace cornerstat::detail
