#include "geometry/lattice.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "support/numeric.hpp"
#include "support/vector_sort.hpp"

namespace cornerstat::detail {
namespace {

constexpr std::size_t sample_size = 4096;

/// A gap may miss a whole number of steps by this much of a step, as when a pixel size times an
/// index has been printed with few digits.
constexpr double slack = 0.1;

/// Continuous data passes each gap with a chance of 2 * slack, so a dozen by chance once in 10^8.
constexpr std::size_t convincing_gaps = 12;
constexpr std::size_t convincing_ties = 5;

/// Irregular positions, because a regular stride through sorted data would skip every neighbour.
std::vector<std::size_t> sample_positions(std::size_t n) {
  std::vector<std::size_t> positions(std::min(n, sample_size));
  std::iota(positions.begin(), positions.end(), 0);
  if (n > sample_size) {
    std::mt19937_64 engine(n);  // Its raw output is the same in every standard library.
    std::ranges::generate(positions, [&] { return engine() % n; });
    std::ranges::sort(positions);
    positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
  }
  return positions;
}

double common_step(std::vector<double> values) {
  const auto [least, greatest] = std::ranges::minmax(values);
  // Equal up to the arithmetic that made them.
  const double noise = 1e-14 * std::max(std::abs(least), std::abs(greatest));
  for (double& value : values) {
    value = std::abs(value - least);
  }
  sort_non_negative(values);
  std::vector<double> gaps;
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (values[i] - values[i - 1] > noise) {
      gaps.push_back(values[i] - values[i - 1]);
    }
  }
  const std::size_t ties = values.size() - 1 - gaps.size();
  if (gaps.empty() || (gaps.size() <= convincing_gaps && ties < convincing_ties)) {
    return 0;
  }
  // From the shortest gap up, each one refining the step that the next is measured with.
  sort_non_negative(gaps);
  double length = 0;
  double steps = 0;
  for (const double gap : gaps) {
    const double multiple = steps == 0 ? 1 : gap * steps / length;
    if (std::abs(multiple - std::round(multiple)) > slack) {
      return 0;
    }
    length += gap;
    steps += std::round(multiple);
  }
  return values.back() / steps;
}

}  // namespace

std::vector<double> lattice_steps(PointsView points) {
  const auto positions = sample_positions(points.size());
  std::vector<double> steps;
  for (std::size_t k = 0; k < points.dim(); ++k) {
    std::vector<double> values(positions.size());
    std::ranges::transform(positions, values.begin(), [&](std::size_t i) { return points(i, k); });
    steps.push_back(common_step(std::move(values)));
  }
  return steps;
}

}  // namespace cornerstat::detail
