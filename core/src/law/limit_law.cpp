#include "law/limit_law.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "cornerstat/points.hpp"
#include "geometry/dimension.hpp"
#include "law/axis_modes.hpp"
#include "law/chi_square_sum.hpp"
#include "law/measure.hpp"
#include "support/lazy.hpp"
#include "support/numeric.hpp"

namespace cornerstat::detail {
namespace {

/// One axis's modes, placed at their eigenvalue over the largest.
struct AxisMeasures {
  Measure trace;     ///< With that ratio as their mass, which keeps the total finite.
  Measure centring;  ///< With their squared mean as their mass.
};

AxisMeasures axis_measures(double floor) {
  const double top = axis_mode(0).eigenvalue;
  AxisMeasures measures;
  const auto add = [&](const AxisMode& mode, double count) {
    const double ratio = mode.eigenvalue / top;
    measures.trace.push_back({ratio, count * ratio});
    measures.centring.push_back({ratio, count * mode.mean * mode.mean});
  };
  constexpr int listed = 400;
  for (const int parity : {0, 1}) {
    const auto mode = parity == 0 ? cosine_mode : sine_mode;
    // The later modes are an integral over the index. Euler and Maclaurin's first correction to
    // it moves 1/24 of a mode from the last listed index to the next.
    const int last = listed + parity;
    for (int index = parity; index <= last; index += 2) {
      add(mode(index), index == last ? 23.0 / 24 : 1);
    }
    add(mode(last + 2), 1.0 / 24);
    // Three-point Gauss-Legendre panels in the log of the index, which widen far below the floor.
    const double reach = -std::log(floor) / 2 + 2;
    const double offset = std::sqrt(0.6) / 2;
    for (double start = std::log(last + 1); start < reach + 25;) {
      const double width = 0.125 * (1 + std::max(0.0, start - reach) / 2);
      for (const Atom node : {Atom{0.5 - offset, 5}, {0.5, 8}, {0.5 + offset, 5}}) {
        const double index = std::exp(start + width * node.at);
        add(mode(index), node.mass / 18 * width * index / 2);
      }
      start += width;
    }
  }
  return {condensed(measures.trace, floor), condensed(measures.centring, floor)};
}

/// E exp(sQ) = [∏(1 - 2sμ) Σ m/(1 - 2sμ)]^(-1/2) over all products μ of one-axis eigenvalues. The
/// sum is ∏(1 - 2sλ) / ∏(1 - 2sμ) over its roots λ and its own μ, so everything is a chi-square
/// term. Eigenvalues are resolved down to `floor` times the largest product.
std::vector<ChiSquareTerm> limit_terms(std::size_t dim, double floor) {
  const AxisMeasures axis = axis_measures(floor);
  std::vector<ChiSquareTerm> terms;
  for (const Atom& atom : product_measure(axis.trace, dim, floor)) {
    terms.push_back({.weight = atom.at, .multiplicity = atom.mass / atom.at});
  }
  const Measure centring = product_measure(axis.centring, dim, floor);
  for (const Atom& atom : centring) {
    const auto same = std::ranges::find_if(terms, [&](const ChiSquareTerm& term) {
      return std::abs(term.weight - atom.at) <= 1e-13 * atom.at;
    });
    if (same == terms.end()) {
      terms.push_back({.weight = atom.at, .multiplicity = -1});
    } else {
      same->multiplicity -= 1;
    }
  }
  std::erase_if(terms,
                [](const ChiSquareTerm& term) { return std::abs(term.multiplicity) < 1e-9; });
  for (const double root : interlacing_roots(centring, centring.size() - 1)) {
    terms.push_back({.weight = root});
  }
  const double top = std::pow(axis_mode(0).eigenvalue, real(dim));
  for (ChiSquareTerm& term : terms) {
    term.weight *= top;
  }
  return terms;
}

class LimitLaw final : public Law {
 public:
  explicit LimitLaw(std::size_t dim)
      : dim_(dim), mean_(null_mean(dim)), sum_(limit_terms(dim, dim <= 2 ? 1e-8 : 1e-6)) {}

  [[nodiscard]] double centre() const override { return mean_; }

  [[nodiscard]] double cumulant(int order) const override {
    return order == 1 ? mean_ : sum_.cumulant(order);
  }

  /// The lower tail at exp(-L) depends on the leading 2L or so eigenvalues. The usual set-up
  /// covers every probability that a double can hold, and a deeper one is made when first needed.
  [[nodiscard]] LogProbabilities at(Centred value) const override {
    const LogProbabilities logs = sum_.at(value);
    if (logs.lower > -750) {
      return logs;
    }
    return deep_.get([this] { return ChiSquareSum(limit_terms(dim_, 1e-40)); }).at(value);
  }

 private:
  std::size_t dim_;
  double mean_;
  ChiSquareSum sum_;
  Lazy<ChiSquareSum> deep_;
};

}  // namespace

double null_mean(std::size_t dim) {
  return std::ldexp(1 - ratio_power(2, 3, dim).value(), -static_cast<int>(dim));
}

const Law& limit_law(std::size_t dim) {
  return once_for(checked_dim(dim), [](std::size_t d) { return LimitLaw(d); });
}

}  // namespace cornerstat::detail
