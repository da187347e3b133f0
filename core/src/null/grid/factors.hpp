#pragma once

#include <array>
#include <cmath>
#include <vector>

// One axis's factor of a kernel, against masses that are spread evenly over its cells. In a cell
// the factor's mean is a combination of three numbers: the mean at the lower line, the cell's own
// mass, and the mean at the upper line.

namespace cornerstat::detail {

/// The paper's factor. A share f of the way across a cell of width w, the weights are 1 - f,
/// w f (1 - f) and f.
class PaperFactor {
 public:
  using Value = double;

  /// For places that are clamped between two of the lines, and measured across them.
  PaperFactor(const std::vector<double>& lines, double lower, double upper) {
    for (std::size_t cell = 0; cell + 1 < lines.size(); ++cell) {
      const bool is_inside = lines[cell] >= lower && lines[cell] < upper;
      spans_.push_back(is_inside ? (lines[cell + 1] - lines[cell]) / (upper - lower) : 0);
    }
  }

  /// The sum over the masses on one side of a line.
  struct Running {
    double sum = 0;
    double mass = 0;

    void add(double weight, const Running& other) {
      sum += weight * other.sum;
      mass += weight * other.mass;
    }
  };
  /// Takes that across the next cell, in either direction.
  void cross(std::size_t cell, double mass, Running& running) const {
    running.sum += mass - spans_[cell] * (running.mass + mass / 2);
    running.mass += mass;
  }

  /// The weights at a place that far from the cell's two lines; or their integrals up to it.
  [[nodiscard]] std::array<double, 3> weights(std::size_t cell, double below, double above,
                                              bool integrates) const {
    const double f = below / (below + above);
    return integrates ? std::array{below * (1 - f / 2), spans_[cell] * f * below * (0.5 - f / 3),
                                   below * f / 2}
                      : std::array{1 - f, spans_[cell] * f * (1 - f), f};
  }
  /// The means over a cell of the weight of either line, and of that of its own mass.
  [[nodiscard]] std::array<double, 2> means(std::size_t cell) const {
    return {0.5, spans_[cell] / 6};
  }
  [[nodiscard]] static double fastest() { return 0; }

 private:
  std::vector<double> spans_;
};

/// A number for each of four scales, in two vectors of the width that every processor has. Left to
/// itself the compiler does these one at a time.
class Four {
 public:
  Four() = default;
  Four(double all) : low_{all, all}, high_{all, all} {}
  Four(const std::array<double, 4>& each) : low_{each[0], each[1]}, high_{each[2], each[3]} {}

  [[nodiscard]] double operator[](std::size_t j) const { return j < 2 ? low_[j] : high_[j - 2]; }

  friend Four operator+(const Four& a, const Four& b) {
    return {a.low_ + b.low_, a.high_ + b.high_};
  }
  friend Four operator-(const Four& a, const Four& b) {
    return {a.low_ - b.low_, a.high_ - b.high_};
  }
  friend Four operator*(const Four& a, const Four& b) {
    return {a.low_ * b.low_, a.high_ * b.high_};
  }
  friend Four operator/(const Four& a, const Four& b) {
    return {a.low_ / b.low_, a.high_ / b.high_};
  }

 private:
  using Two [[gnu::vector_size(16)]] = double;
  Four(Two low, Two high) : low_(low), high_(high) {}

  Two low_{};
  Two high_{};
};

/// The same for a fading factor at four rates. Let κ be w times the rate, and p, q and r be
/// 1 - exp(-κx) at x = f, 1 - f and 1. The lower line has sinh κ(1 - f) / sinh κ, which is
/// (1 - p) q (2 - q) / r (2 - r), and the cell's mass 2pq / κ (2 - r). Nothing there overflows or
/// cancels, and doubling the rate takes p to p (2 - p).
class FadingFactor {
 public:
  using Value = Four;
  static constexpr std::size_t count = 4;

  FadingFactor(const std::vector<double>& lines, const std::array<double, count>& rates)
      : rates_(rates), lengths_(1 / Four(rates)) {
    for (std::size_t cell = 0; cell + 1 < lines.size(); ++cell) {
      const Four kappa = (lines[cell + 1] - lines[cell]) * Four(rates);
      const Four r = lost_over(lines[cell + 1] - lines[cell]);
      const Four line = r / (kappa * (2 - r));
      std::array<double, count> own{};
      for (std::size_t j = 0; j < count; ++j) {
        const double k = kappa[j];
        own[j] = k < 1e-3 ? k / 6 * (1 - k * k / 10) : 2 / k * (1 - 2 * line[j]);
      }
      steps_.push_back({r, r / kappa});
      shapes_.push_back({1 / (r * (2 - r)), 2 / (kappa * (2 - r))});
      means_.push_back({line, own});
    }
  }

  struct Running {
    Four sum;

    void add(double weight, const Running& other) { sum = sum + weight * other.sum; }
  };
  /// With the loss and not what is left, as a rounded ratio near 1 would build up an error.
  void cross(std::size_t cell, const Four& mass, Running& running) const {
    running.sum = (running.sum + steps_[cell].gain * mass) - steps_[cell].loss * running.sum;
  }

  [[nodiscard]] std::array<Four, 3> weights(std::size_t cell, double below, double above,
                                            bool integrates) const {
    const Four p = lost_over(below);
    const Four q = lost_over(above);
    const auto& [norm, bulge] = shapes_[cell];
    if (!integrates) {
      return {(1 - p) * q * (2 - q) * norm, p * q * bulge, (1 - q) * p * (2 - p) * norm};
    }
    const Four lower = means_[cell][0] * (below + above) - (1 - p) * q * q * norm * lengths_;
    const Four upper = (1 - q) * p * p * norm * lengths_;
    return {lower, (below - lower - upper) * lengths_ * (2 / (below + above)), upper};
  }
  [[nodiscard]] const std::array<Four, 2>& means(std::size_t cell) const { return means_[cell]; }
  [[nodiscard]] double fastest() const { return rates_[count - 1]; }

 private:
  struct Step {
    Four loss;
    Four gain;
  };
  struct Shape {
    Four norm;
    Four bulge;
  };

  [[nodiscard]] Four lost_over(double distance) const {
    std::array<double, count> lost{};
    for (std::size_t j = 0; j < count; ++j) {
      lost[j] = j > 0 && rates_[j] == 2 * rates_[j - 1] ? lost[j - 1] * (2 - lost[j - 1])
                                                        : -std::expm1(-distance * rates_[j]);
    }
    return lost;
  }

  std::array<double, count> rates_;
  Four lengths_;
  std::vector<Step> steps_;
  std::vector<Shape> shapes_;
  std::vector<std::array<Four, 2>> means_;
};

}  // namespace cornerstat::detail
