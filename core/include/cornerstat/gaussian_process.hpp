#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "cornerstat/corners.hpp"
#include "cornerstat/matrix.hpp"

// The paper's all-corners empirical process and its Gaussian limit, in a box.
namespace cornerstat {

/// The box between a corner and a point: one of the paper's (corner, point) pairs.
struct Orthant {
  Corner corner = 0;
  std::vector<double> point{};  ///< In the unit cube, that is as shares of the window's sides.
};

/// The most orthants that a covariance matrix may have.
inline constexpr std::size_t max_orthants = 4096;

/// F: the share of uniform points in each orthant.
std::vector<double> corner_cdf(const std::vector<Orthant>& at);

/// F_n: the share of these points in each, boundary included.
std::vector<double> corner_ecdf(PointsView points, const Window& window,
                                const std::vector<Orthant>& at, const Execution& execution = {});

/// √n (F_n - F).
std::vector<double> empirical_process(PointsView points, const Window& window,
                                      const std::vector<Orthant>& at,
                                      const Execution& execution = {});

/// The covariance of the process for independent uniform points, at any n and in the limit.
double process_covariance(const Orthant& a, const Orthant& b);

/// The same for all pairs. It is often singular: the 2^d orthants of one point add up to the cube.
Matrix process_covariance(const std::vector<Orthant>& at);

struct ProcessDrawOptions {
  std::uint64_t count = 1;
  std::optional<std::uint64_t> seed{};
  Execution execution{};
};

struct ProcessDraws {
  Matrix values{};  ///< A row per draw. Row r depends on the seed and r, and not on the count.
  std::uint64_t seed{};
};

/// Independent draws of the Gaussian limit at the orthants.
ProcessDraws draw_limit_process(const std::vector<Orthant>& at,
                                const ProcessDrawOptions& options = {});

}  // namespace cornerstat
