#include "geometry/lattice.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <random>

#include "cornerstat/geographic.hpp"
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

/// The different values of a sample, rising, and how often each occurs.
struct Levels {
  explicit Levels(const AxisSample& sample) : total(real(sample.values.size())) {
    for (std::size_t i = 0; i < sample.values.size(); ++i) {
      if (i == 0 || sample.values[i] - sample.values[i - 1] > sample.noise) {
        values.push_back(sample.values[i]);
        counts.push_back(0);
      }
      ++counts.back();
    }
  }

  [[nodiscard]] double ties() const { return total - real(values.size()); }

  /// Where most points are heavily tied, values that are not must be off the lattice, and may
  /// outnumber its nodes. These are the others.
  [[nodiscard]] std::vector<double> usual() const {
    std::vector<double> rising = counts;
    sort_non_negative(rising);
    auto typical = rising.begin();  // The count of the median point.
    for (double below = *typical; 2 * below < total; below += *typical) {
      ++typical;
    }
    std::vector<double> kept;
    for (std::size_t j = 0; j < values.size(); ++j) {
      if (4 * counts[j] >= *typical) {
        kept.push_back(values[j]);
      }
    }
    return kept;
  }

  std::vector<double> values;
  std::vector<double> counts;
  double total;
};

/// Rising.
std::vector<double> gaps_in(const std::vector<double>& values, double noise) {
  std::vector<double> gaps;
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (values[i] - values[i - 1] > noise) {
      gaps.push_back(values[i] - values[i - 1]);
    }
  }
  sort_non_negative(gaps);
  return gaps;
}

/// The step that every gap is a multiple of, or 0.
double common_step(const AxisSample& sample) {
  const std::vector<double> gaps = gaps_in(sample.values, sample.noise);
  const std::size_t ties = sample.values.size() - 1 - gaps.size();
  if (gaps.empty() || (gaps.size() <= convincing_gaps && ties < convincing_ties)) {
    return 0;
  }
  // From the shortest gap up, each one refining the step that the next is measured with.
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
  return sample.values.back() / steps;
}

/// Improves a guess at the step on ever longer distances, each of which it can then count in steps.
/// Returns 0 once the distances are clearly no multiples of it.
double sharpened(const std::vector<double>& values, double step) {
  const double range = values.back() - values.front();
  for (double reach = 1.5 * step; reach < 3 * range;) {
    const double size = real(values.size());
    const auto lag = static_cast<std::size_t>(std::clamp(size * reach / range, 2.0, size) / 2);
    double pairs = 0;
    double near = 0;
    double product = 0;
    double square = 0;
    for (std::size_t i = lag; i < values.size(); ++i) {
      const double distance = values[i] - values[i - lag];
      const double multiple = std::round(distance / step);
      const double miss = std::abs(distance / step - multiple);
      if (distance <= reach && multiple > 0) {
        ++pairs;
        near += miss < 0.25 ? 1 : 0;
        product += miss < 0.35 ? distance * multiple : 0;
        square += miss < 0.35 ? multiple * multiple : 0;
      }
    }
    if (pairs >= 50 && near < 0.6 * pairs) {
      return 0;
    }
    step = square > 0 ? product / square : step;
    reach *= 3;
  }
  return step;
}

/// The mean of the values, once they are wound round a circle that is a step long.
std::complex<double> mean_phase(const std::vector<double>& values, double step) {
  std::complex<double> sum;
  for (const double value : values) {
    sum += std::polar(1.0, 2 * std::numbers::pi * std::remainder(value / step, 1));
  }
  return sum / real(values.size());
}

/// Least squares on the values near a node. Each round narrows what counts as near, until only the
/// error of printing is left, which may be up to `widest` of a step.
Lattice fitted_lattice(const std::vector<double>& values, double step, double widest) {
  Lattice lattice{step, Lattice::Fit::loose,
                  step * std::arg(mean_phase(values, step)) / (2 * std::numbers::pi)};
  std::vector<double> misses(values.size());
  for (int round = 0;; ++round) {
    std::ranges::transform(values, misses.begin(), [&](double value) {
      return std::abs(std::remainder(value - lattice.origin, lattice.step));
    });
    sort_non_negative(misses);
    lattice.tolerance = std::min(widest * step, 3 * misses[misses.size() / 2] + 1e-6 * step);
    if (round == 4) {
      return lattice;
    }
    double count = 0;
    std::array<double, 4> sums{};  // Of the node, its square, the miss, and their product.
    for (const double value : values) {
      if (const auto node = lattice.node_of(value)) {
        const double at = *node - lattice.origin;
        const double miss = value - *node;
        sums = {sums[0] + at, sums[1] + at * at, sums[2] + miss, sums[3] + at * miss};
        ++count;
      }
    }
    const double spread = count * sums[1] - sums[0] * sums[0];
    if (spread > step * step / 2) {
      const double slope = (count * sums[3] - sums[0] * sums[2]) / spread;
      lattice.origin += (sums[2] - slope * sums[0]) / count;
      lattice.step *= 1 + slope;
    }
  }
}

/// How a sample occupies a lattice. Rounding gives a node one value, so only its commonest counts.
/// That keeps rows of planted trees, which scatter about their nodes, from passing for rounding.
struct Occupancy {
  Occupancy(const Levels& levels, const Lattice& lattice) {
    std::vector<std::pair<double, double>> taken;  // A node, and its count.
    for (std::size_t j = 0; j < levels.values.size(); ++j) {
      if (const auto node = lattice.node_of(levels.values[j])) {
        if (taken.empty() || taken.back().first != *node) {
          taken.emplace_back(*node, 0);
        }
        points += std::max(0.0, levels.counts[j] - taken.back().second);
        taken.back().second = std::max(taken.back().second, levels.counts[j]);
      }
    }
    nodes = real(taken.size());
    span = taken.empty() ? 0 : 1 + (taken.back().first - taken.front().first) / lattice.step;
    holds_most = points >= 0.9 * levels.total;
  }

  [[nodiscard]] bool is_crowded() const {
    return nodes >= 4 && nodes >= 0.8 * span && points >= 3 * nodes;
  }

  double points = 0;
  double nodes = 0;
  double span = 0;  ///< The nodes from the first that is taken to the last.
  bool holds_most = false;
};

/// Tries gaps of several ranks for the step, from the median down to `finest`.
std::optional<Lattice> coarser_lattice(const Levels& levels, double finest) {
  const std::vector<double> usual = levels.usual();
  const std::vector<double> gaps = gaps_in(usual, 0);
  double tried = HUGE_VAL;
  for (std::size_t rank = (gaps.size() + 1) / 2; rank > 0; rank /= 2) {
    const double guess = gaps[rank - 1];
    if (guess > 0.8 * tried || guess < finest) {
      continue;
    }
    const double step = sharpened(usual, tried = guess);
    if (step > finest) {
      const Lattice lattice = fitted_lattice(usual, step, 0.25);
      const Occupancy occupancy(levels, lattice);
      // Values that know nothing of the step pass this, Rayleigh's test, with the chance e^-18.
      const bool is_in_phase = real(usual.size()) * std::norm(mean_phase(usual, step)) >= 18;
      if (occupancy.holds_most && (is_in_phase || occupancy.is_crowded())) {
        return lattice;
      }
    }
  }
  return std::nullopt;
}

}  // namespace

RecordedAxis::RecordedAxis(const Frame& frame, std::size_t axis)
    : is_latitude_(axis == 1 && frame.window().is_on_equal_area_map()),
      lower_(from_window(frame.box().lower()[axis])),
      upper_(from_window(frame.box().upper()[axis])) {}

double RecordedAxis::from_window(double x) const {
  return is_latitude_ ? EqualAreaMap::latitude_of(x) : x;
}

double RecordedAxis::to_window(double value) const {
  return is_latitude_ ? EqualAreaMap::y_of(std::clamp(value, -90.0, 90.0)) : value;
}

AxisSample::AxisSample(PointsView points, const Frame& frame, std::size_t axis) {
  const RecordedAxis recorded(frame, axis);
  for (const std::size_t i : sample_positions(points.size())) {
    values.push_back(recorded.from_window(points(i, axis)));
  }
  const auto [low, high] = std::ranges::minmax(values);
  least = low;
  noise = 1e-14 * std::max(std::abs(low), std::abs(high));
  std::ranges::for_each(values, [this](double& value) { value = std::abs(value - least); });
  sort_non_negative(values);
  if (frame.window().estimated() && values.size() < points.size()) {
    unseen_ends = {recorded.lower() - least, recorded.upper() - least};
  }
}

Lattice find_lattice(const AxisSample& sample) {
  // One value that is off a lattice either hides it from this, or shows a finer one.
  const double step = common_step(sample);
  const Levels levels(sample);
  auto loose = levels.ties() >= 2 ? coarser_lattice(levels, 1.5 * step) : std::nullopt;
  if (!loose && step > 0 && !sample.unseen_ends.empty()) {
    // A rare value that is off the lattice does harm only where it sets the window.
    const Lattice fitted = fitted_lattice(levels.values, step, 0.25);
    if (!fitted.node_of(sample.unseen_ends[0]) || !fitted.node_of(sample.unseen_ends[1])) {
      loose = fitted;
    }
  }
  if (loose) {
    loose->origin += sample.least;
  }
  return loose.value_or(Lattice{step});
}

Lattice place_lattice(const AxisSample& sample, double step) {
  if (step == 0) {
    return {};
  }
  if (const Lattice found = find_lattice(sample); std::abs(found.step - step) <= 1e-9 * step) {
    return found;
  }
  const Levels levels(sample);
  const std::vector<double> usual = levels.usual();
  for (const double own : {step, sharpened(usual, step)}) {
    // With only one step to try, weaker signs will do.
    if (std::abs(own - step) <= step / 20 &&
        real(usual.size()) * std::norm(mean_phase(usual, own)) >=
            std::min(9.0, 0.8 * real(usual.size()))) {
      Lattice lattice = fitted_lattice(usual, own, 0.45);
      // The user's digits are kept if they are as good.
      const double drift = (lattice.step - step) * sample.values.back() / step;
      if (std::abs(drift) < step / 20) {
        lattice = {step, lattice.fit, lattice.origin + drift / 2,
                   lattice.tolerance + std::abs(drift)};
      }
      if (Occupancy(levels, lattice).holds_most) {
        lattice.origin += sample.least;
        return lattice;
      }
    }
  }
  return {step, Lattice::Fit::unknown};
}

}  // namespace cornerstat::detail
