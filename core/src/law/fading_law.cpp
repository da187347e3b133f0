#include "law/fading_law.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "law/chi_square_sum.hpp"
#include "law/roots.hpp"

namespace cornerstat::detail {
namespace {

constexpr std::size_t most_fading_modes = 48;

/// An eigenvalue of the uncentred kernel, and the squared mean of its eigenfunction.
struct FadingMode {
  double value;
  double mass;
};

/// On an axis the eigenfunctions are cos ω(s - ½) and sin ω(s - ½) in turn, with
/// ω = jπ + 2 atan(rate/ω) and the eigenvalue 2 rate/(rate² + ω²).
FadingMode axis_fading_mode(double rate, std::size_t j) {
  const double start = real(j) * std::numbers::pi;
  const double omega = find_root([&](double w) { return w - start - 2 * std::atan2(rate, w); },
                                 start, start + std::numbers::pi);
  const double mean = 2 * std::sin(omega / 2) / omega;
  return {2 * rate / (rate * rate + omega * omega),
          j % 2 == 0 ? 2 * mean * mean / (1 + std::sin(omega) / omega) : 0};
}

std::vector<FadingMode> leading_products(const Fading& fading, std::size_t scale) {
  std::vector<FadingMode> products{{1, 1}};
  for (std::size_t axis = 0; axis < fading.sides.size(); ++axis) {
    std::vector<FadingMode> longer;
    for (std::size_t j = 0; j < most_fading_modes; ++j) {
      const FadingMode mode = axis_fading_mode(std::max(1e-6, fading.rate(scale, axis)), j);
      for (std::size_t i = 0; i < products.size() && (i + 1) * (j + 1) <= most_fading_modes; ++i) {
        longer.push_back({products[i].value * mode.value, products[i].mass * mode.mass});
      }
    }
    std::ranges::stable_sort(longer, std::greater(), &FadingMode::value);
    longer.resize(std::min(longer.size(), most_fading_modes));
    products = std::move(longer);
  }
  return products;
}

/// Centring keeps the eigenvalues with no mass. Between each two of the others it has a root of
/// Σ mass/(value - λ), in which those not listed count as one at their mean value.
std::vector<double> centred_eigenvalues(const std::vector<FadingMode>& modes, double mean) {
  std::vector<double> values;
  std::vector<FadingMode> poles;
  FadingMode rest{mean, 1};
  for (const FadingMode& mode : modes) {
    mode.mass > 0 ? poles.push_back(mode) : values.push_back(mode.value);
    rest = {rest.value - mode.mass * mode.value, rest.mass - mode.mass};
  }
  rest.value = rest.mass > 1e-12 ? std::clamp(rest.value / rest.mass, 0.0, modes.back().value) : 0;
  for (std::size_t j = 1; j < poles.size(); ++j) {
    double low = poles[j].value;
    double high = poles[j - 1].value;
    while (high - low > 1e-10 * high) {
      const double middle = (low + high) / 2;
      double total = rest.mass / (rest.value - middle);
      for (const FadingMode& pole : poles) {
        total += pole.mass / (pole.value - middle);
      }
      (total < 0 ? low : high) = middle;
    }
    values.push_back(low);
  }
  return values;
}

/// Another law, stretched about its mean.
class Stretched final : public Law {
 public:
  Stretched(std::vector<ChiSquareTerm> terms, double shift, double variance)
      : law_(std::move(terms), shift), stretch_(std::sqrt(variance / law_.cumulant(2))) {}

  [[nodiscard]] double centre() const override { return law_.centre(); }
  [[nodiscard]] LogProbabilities at(Centred value) const override {
    LogProbabilities logs = law_.at(law_.from_excess(value.excess / stretch_));
    logs.density -= std::log(stretch_);
    return logs;
  }
  [[nodiscard]] double cumulant(int order) const override {
    return law_.cumulant(order) * (order == 1 ? 1 : std::pow(stretch_, order));
  }

 private:
  ChiSquareSum law_;
  double stretch_;
};

}  // namespace

std::shared_ptr<const Law> box_scale_law(std::size_t n, const Fading& fading, std::size_t scale,
                                         const Cumulants& cumulants) {
  double c = 1;
  for (std::size_t axis = 0; axis < fading.sides.size(); ++axis) {
    c *= uniform_fading_mean(fading.rate(scale, axis));
  }
  const std::vector<FadingMode> modes = leading_products(fading, scale);
  std::vector<ChiSquareTerm> terms;
  double mean = 1 - c;
  Cumulants rest = cumulants;
  for (const double value : centred_eigenvalues(modes, c)) {
    terms.push_back({value});
    mean -= value;
    rest = {0, rest.variance - 2 * value * value, rest.third - 8 * value * value * value};
  }
  // At broad scales what is left is swamped by terms in 1/n, which the stretch then takes up. The
  // gamma's weight is at most that of the next eigenvalue, or what one pair can add.
  const double next = modes.back().value;
  mean = std::max(mean, next);
  const double variance = std::max(rest.variance, next * next);
  const double weight = std::max(
      variance / (2 * mean), std::min(rest.third / (4 * variance), std::max(next, 2 / real(n))));
  terms.push_back({weight, variance / (2 * weight * weight)});
  return std::make_shared<Stretched>(
      std::move(terms), std::max(0.0, mean - variance / (2 * weight)), cumulants.variance);
}

}  // namespace cornerstat::detail
