#include "law/chi_square_sum.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace cornerstat::detail {
namespace {

using Complex = std::complex<double>;

/// Terms with |w * weight| below this go into the series, whose first omitted term is then about
/// 1e-12 of its leading one.
constexpr double series_radius = 0.25;

/// std::log spends most of its time on cases near |z| = 1 that need no such care here.
Complex principal_log(Complex z) {
  const double squared = z.real() * z.real() + z.imag() * z.imag();
  if (!std::isnormal(squared)) {
    return std::log(z);
  }
  const double angle =
      z.real() > 0 ? std::atan(z.imag() / z.real())
                   : std::copysign(std::numbers::pi / 2, z.imag()) - std::atan(z.real() / z.imag());
  return {std::log(squared) / 2, angle};
}

}  // namespace

/// One tail at one value t. With w = 2s times the largest weight, and weights r in that unit,
///
///     P(Q > t) = (1/2πi) ∫ exp(E(w)) dw / w,
///     E(w) = Σ [-(m/2) log(1 - wr) + (δ/2) wr / (1 - wr)] - wt/2,
///
/// upwards through any point of (0, 1). Through a negative point the same integral is -P(Q ≤ t).
/// On a path through the saddle point the integrand hardly changes sign, so nothing cancels.
class ChiSquareSum::Inversion {
 public:
  Inversion(const ChiSquareSum& law, Centred value, Tail tail) : law_(law), value_(value) {
    find_saddle(tail);
  }

  struct Result {
    double log_tail;
    double log_density;
  };

  [[nodiscard]] Result integrate() const {
    const double peak = exponent(0).real();
    // The path is a hyperbola whose arms lean π/8 to the right of vertical: far enough for
    // exp(-wt/2) to damp few heavy terms, and not so far that the Gaussian factor of many light
    // ones grows. It can turn π/8 either way, so the trapezoid rule's error is about exp(-2π (π/8)
    // / step).
    constexpr double step = 0.11;
    const double lean = std::sin(std::numbers::pi / 8);
    const double rise = std::cos(std::numbers::pi / 8);
    const double scale = std::min(3 * width_, 2 * clearance());

    // Both sums are relative to the integrand at the saddle, in units of step * scale.
    double tail = rise / 2;
    double density = rise / 2;
    if (std::abs(peak) > 1e10) {
      // Rounding in E is now a larger error than the Gaussian approximation, and neither matters.
      tail = density = std::sqrt(std::numbers::pi / 2) * width_ / (step * scale);
    } else {
      const double growth = std::exp(step);
      double e = 1;
      for (double size = 1; size > 1e-10 * tail && e < 1e8;) {
        e *= growth;
        const double cosh = (e + 1 / e) / 2;
        const double sinh = (e - 1 / e) / 2;
        const Complex offset = scale * Complex(lean * (cosh - 1), rise * sinh);
        const Complex gain = exponent(offset) - peak;
        const double modulus = std::exp(gain.real());
        const Complex term = std::polar(modulus, gain.imag()) * Complex(lean * sinh, rise * cosh);
        const Complex pole = 1.0 + offset / saddle_;
        density += term.imag();
        tail += (term * std::conj(pole)).imag() / std::norm(pole);
        size = modulus * cosh;
      }
    }
    const double common = peak + std::log(step * scale / std::numbers::pi);
    return {.log_tail = common + std::log(tail / std::abs(saddle_)),
            .log_density = common + std::log(density / 2) - std::log(law_.unit_)};
  }

 private:
  /// The distance from the saddle to the nearer of the pole at 0 and the branch point at 1.
  [[nodiscard]] double clearance() const { return std::min(std::abs(saddle_), gap_); }

  /// 1 - wr at the saddle, without cancellation when the saddle is close to 1.
  [[nodiscard]] double base(double weight) const {
    return saddle_ < 0.5 ? 1 - saddle_ * weight : (1 - weight) + gap_ * weight;
  }

  [[nodiscard]] std::size_t split_for(double modulus) const {
    const auto small = std::ranges::partition_point(law_.terms_, [&](const ChiSquareTerm& term) {
      return term.weight * modulus > series_radius;
    });
    return small - law_.terms_.begin();
  }

  /// t less the mean of the series' terms, from whichever form of t loses fewer digits.
  [[nodiscard]] double uncovered(const Split& split) const {
    return value_.value < -value_.excess ? value_.value - split.mean_from_here
                                         : value_.excess + split.mean_before;
  }

  /// E(saddle + offset).
  [[nodiscard]] Complex exponent(Complex offset) const {
    const Complex w = saddle_ + offset;
    const std::size_t count = split_for(std::abs(w));
    const Split& split = law_.splits_[count];
    const Complex x = w * split.weight;
    Complex sum = 0;
    for (int k = series_order; k >= 2; --k) {
      sum = sum * x + split.series[k];
    }
    sum = sum * x * x - w * (uncovered(split) / 2);
    const std::size_t large = split_for(std::abs(w) * series_radius * series_radius);
    if (large > 0) {
      // log(1 - x) = log(-x) - Σ x^-k / k, and x / (1 - x) = -Σ x^-k from k = 0.
      const Split& head = law_.splits_[large];
      const Complex inverse = 1.0 / (w * law_.terms_[large - 1].weight);
      Complex series = 0;
      for (int k = series_order; k >= 0; --k) {
        series = series * inverse + head.inverse_series[k];
      }
      sum += series - (head.multiplicity * principal_log(-w) + head.log_weights) / 2.0;
    }
    for (std::size_t j = large; j < count; ++j) {
      const ChiSquareTerm& term = law_.terms_[j];
      const Complex rest = base(term.weight) - offset * term.weight;
      sum -= term.multiplicity / 2 * principal_log(rest);
      if (term.noncentrality != 0) {
        sum += term.noncentrality / 2 * term.weight * w / rest;
      }
    }
    return sum;
  }

  struct Derivatives {
    double slope;
    double curvature;
  };

  /// Of E(w) - log|w| at `saddle_`, per unit of `clearance()` so that neither overflows.
  [[nodiscard]] Derivatives derivatives() const {
    const double unit = clearance();
    const std::size_t count = split_for(std::abs(saddle_));
    const Split& split = law_.splits_[count];
    const double x = saddle_ * split.weight;
    double slope = 0;
    double curvature = 0;
    for (int k = series_order; k >= 2; --k) {
      slope = slope * x + k * split.series[k];
      curvature = curvature * x + k * (k - 1) * split.series[k];
    }
    const double reach = unit * split.weight;
    const double pole = unit / saddle_;
    slope = slope * x * reach - unit * uncovered(split) / 2 - pole;
    curvature = curvature * reach * reach + pole * pole;
    for (std::size_t j = 0; j < count; ++j) {
      const ChiSquareTerm& term = law_.terms_[j];
      const double inverse = 1 / base(term.weight);
      const double ratio = unit * term.weight * inverse;
      slope += ratio * (term.multiplicity + term.noncentrality * inverse) / 2;
      curvature += ratio * ratio * (term.multiplicity / 2 + term.noncentrality * inverse);
    }
    return {slope, curvature};
  }

  /// Bisects on a log scale, until a Newton step would move less than a tenth of the peak's width.
  void find_saddle(Tail tail) {
    double low = -690;
    double high = 690;
    for (int iteration = 0; iteration < 64; ++iteration) {
      const double middle = (low + high) / 2;
      const double odds = std::exp(middle);
      saddle_ = tail == Tail::upper ? odds / (1 + odds) : -1 / odds;
      gap_ = tail == Tail::upper ? 1 / (1 + odds) : 1 - saddle_;
      const auto [slope, curvature] = derivatives();
      width_ = clearance() / std::sqrt(curvature);
      if (std::isfinite(curvature) && slope * slope < 0.01 * curvature) {
        return;
      }
      (slope < 0 ? low : high) = middle;
    }
  }

  const ChiSquareSum& law_;
  Centred value_;
  double saddle_ = 0;
  double gap_ = 1;  ///< 1 - saddle_
  double width_ = 0;
};

ChiSquareSum::ChiSquareSum(std::vector<ChiSquareTerm> terms, double shift)
    : unit_(std::ranges::max(terms, {}, &ChiSquareTerm::weight).weight),
      terms_(std::move(terms)),
      splits_(terms_.size() + 1) {
  std::ranges::stable_sort(terms_, std::greater(), &ChiSquareTerm::weight);
  const auto mean_of = [](const ChiSquareTerm& term) {
    return term.weight * (term.multiplicity + term.noncentrality);
  };
  for (std::size_t j = 0; j < terms_.size(); ++j) {
    terms_[j].weight /= unit_;
    const ChiSquareTerm& term = terms_[j];
    const Split& previous = splits_[j];
    Split& split = splits_[j + 1];
    split.mean_before = previous.mean_before + mean_of(term);
    split.multiplicity = previous.multiplicity + term.multiplicity;
    split.log_weights = previous.log_weights + term.multiplicity * std::log(term.weight);
    const double ratio = j == 0 ? 0 : term.weight / terms_[j - 1].weight;
    double power = 1;
    for (int k = 0; k <= series_order; ++k, power *= ratio) {
      split.inverse_series[k] = ((k == 0 ? 0 : term.multiplicity / k) - term.noncentrality) / 2 +
                                power * previous.inverse_series[k];
    }
  }
  splits_.back().mean_from_here = shift / unit_;
  for (std::size_t j = terms_.size(); j-- > 0;) {
    const ChiSquareTerm& term = terms_[j];
    const Split& next = splits_[j + 1];
    Split& split = splits_[j];
    split.weight = term.weight;
    split.mean_from_here = next.mean_from_here + mean_of(term);
    const double ratio = next.weight / term.weight;
    double power = ratio;
    for (int k = 2; k <= series_order; ++k) {
      power *= ratio;
      split.series[k] = (term.multiplicity / k + term.noncentrality) / 2 + power * next.series[k];
    }
  }
}

LogProbabilities ChiSquareSum::at(Centred value) const {
  // The saddle point of anything beyond these would overflow.
  constexpr double smallest = 1e-280;
  const Centred scaled{value.value / unit_, value.excess / unit_};
  if (scaled.value - splits_.back().mean_from_here < smallest) {
    return LogProbabilities::below_support();
  }
  if (scaled.value > 1 / smallest) {
    return LogProbabilities::above_support();
  }
  const Tail tail = value.excess < 0 ? Tail::lower : Tail::upper;
  const auto [own, density] = Inversion(*this, scaled, tail).integrate();
  const double other = std::log1p(-std::exp(own));
  return tail == Tail::lower ? LogProbabilities{own, other, density}
                             : LogProbabilities{other, own, density};
}

double ChiSquareSum::cumulant(int order) const {
  if (order == 1) {
    return centre();
  }
  double sum = 0;
  for (const ChiSquareTerm& term : terms_) {
    sum += std::pow(term.weight, order) * (term.multiplicity + order * term.noncentrality);
  }
  // 2^(k-1) (k-1)! unit^k, a factor at a time, since each alone may leave the range of a double.
  sum *= unit_;
  for (int k = 1; k < order; ++k) {
    sum *= 2.0 * k * unit_;
  }
  return sum;
}

}  // namespace cornerstat::detail
