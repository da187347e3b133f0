#include "inference/power/asymptotic_power.hpp"

#include <cmath>
#include <numeric>

#include "cornerstat/error.hpp"
#include "simulate/processes.hpp"

namespace cornerstat::detail {
namespace {

constexpr std::size_t axis_cells = 4096;

/// A law on one axis, as its masses in equal cells.
using Margin = std::vector<double>;

/// A mixture of laws with independent coordinates. Margin 0 is the uniform one.
struct Mixture {
  struct Part {
    double weight;
    std::vector<std::size_t> margins;  ///< By axis.
  };

  std::vector<Margin> margins{Margin(axis_cells, 1.0 / axis_cells)};
  std::vector<Part> parts;
};

/// Each factor of the density is integrated exactly over a cell, as one may be infinite at an end.
Margin beta_margin(double a, double b) {
  const auto log_integral = [](double shape, std::size_t cell) {
    return shape * std::log(real(cell + 1)) +
           std::log(-std::expm1(shape * std::log1p(-1 / real(cell + 1))));
  };
  Margin masses(axis_cells);
  for (std::size_t i = 0; i < axis_cells; ++i) {
    masses[i] = log_integral(a, i) + log_integral(b, axis_cells - 1 - i);
  }
  const double top = std::ranges::max(masses);
  std::ranges::transform(masses, masses.begin(), [top](double m) { return std::exp(m - top); });
  const double total = std::accumulate(masses.begin(), masses.end(), 0.0);
  std::ranges::transform(masses, masses.begin(), [total](double m) { return m / total; });
  return masses;
}

Mixture mixture_of(const Process& process, std::size_t dim) {
  Mixture mixture;
  const auto* poisson = std::get_if<process::Poisson>(&process);
  const auto* trend = std::get_if<process::Trend>(&process);
  const double steepness = trend == nullptr ? 0 : checked_steepness(*trend, dim);
  if (const auto* beta = std::get_if<process::Beta>(&process)) {
    const auto a = shapes_by_axis(beta->a, dim);
    const auto b = beta->b.empty() ? a : shapes_by_axis(beta->b, dim);
    auto& part = mixture.parts.emplace_back(Mixture::Part{1, {}});
    for (std::size_t k = 0; k < dim; ++k) {
      if (k == 0 || a[k] != a[k - 1] || b[k] != b[k - 1]) {
        mixture.margins.push_back(beta_margin(a[k], b[k]));
      }
      part.margins.push_back(mixture.margins.size() - 1);
    }
  } else if (trend != nullptr && steepness > 0) {
    // A trend along several axes is a mixture of steeper ones along one each.
    for (const double slope : {steepness, -steepness}) {
      Margin& masses = mixture.margins.emplace_back(AxisRule::even(axis_cells).nodes);
      std::ranges::transform(masses, masses.begin(),
                             [slope](double x) { return (1 + slope * (x - 0.5)) / axis_cells; });
    }
    for (std::size_t k = 0; k < trend->slopes.size(); ++k) {
      mixture.parts.push_back(
          {std::abs(trend->slopes[k]) / steepness, std::vector<std::size_t>(dim)});
      mixture.parts.back().margins[k] = trend->slopes[k] > 0 ? 1 : 2;
    }
  } else if (trend != nullptr || std::holds_alternative<process::Uniform>(process) ||
             (poisson != nullptr && !poisson->restriction)) {
    mixture.parts.push_back({1, std::vector<std::size_t>(dim)});
  } else {
    throw InputError(
        "asymptotic power is known for independent points with a smooth density: uniform, beta and "
        "trend; use the Monte Carlo method for this process");
  }
  return mixture;
}

/// The means of the modes and of their products under one margin. The last row holds the former.
Matrix mode_moments(const Margin& margin, const Matrix& modes) {
  const std::size_t count = modes.columns;
  Matrix moments(count + 1, count);
  for (std::size_t i = 0; i < axis_cells; ++i) {
    for (std::size_t a = 0; a <= count; ++a) {
      const double weight = margin[i] * (a < count ? modes(i, a) : 1);
      for (std::size_t b = 0; b < count; ++b) {
        moments(a, b) += weight * modes(i, b);
      }
    }
  }
  return moments;
}

void add_score_moments(const Mixture& mixture, const ProductBasis& basis, Departure& departure) {
  const AxisRule rule = AxisRule::even(axis_cells);
  const std::size_t count = basis.modes().size();
  Matrix modes(axis_cells, count);
  for (std::size_t j = 0; j < modes.values.size(); ++j) {
    modes.values[j] = basis.modes()[j % count](rule.nodes[j / count]);
  }
  std::vector<Matrix> moments(mixture.margins.size());
  std::ranges::transform(mixture.margins, moments.begin(),
                         [&](const Margin& margin) { return mode_moments(margin, modes); });
  const auto mean_of = [&](const std::vector<Mixture::Part>& parts,
                           const std::vector<std::size_t>& a, const std::vector<std::size_t>& b) {
    double total = 0;
    for (const Mixture::Part& part : parts) {
      double product = part.weight;
      for (std::size_t k = 0; k < a.size(); ++k) {
        product *= moments[part.margins[k]](a[k], b[k]);
      }
      total += product;
    }
    return total;
  };
  const std::vector constant(basis.dim(), count);
  const std::vector uniform{Mixture::Part{1, std::vector<std::size_t>(basis.dim())}};
  std::vector<double> means(basis.size());
  for (std::size_t a = 0; a < basis.size(); ++a) {
    means[a] = mean_of(mixture.parts, constant, basis[a].modes);
    departure.shifts[a] = means[a] - mean_of(uniform, constant, basis[a].modes);
    for (std::size_t b = 0; b <= a; ++b) {
      departure.covariance(a, b) = departure.covariance(b, a) =
          mean_of(mixture.parts, basis[a].modes, basis[b].modes) - means[a] * means[b];
    }
  }
}

void add_kernel_means(const Mixture& mixture, std::size_t dim, Departure& departure) {
  const AxisRule rule = AxisRule::even(axis_cells);
  Matrix between(mixture.margins.size(), mixture.margins.size());
  for (std::size_t a = 0; a < between.rows; ++a) {
    Margin applied = mixture.margins[a];
    rule.apply_kernel(applied.data(), 1);
    for (std::size_t b = 0; b < between.rows; ++b) {
      between(a, b) =
          std::inner_product(applied.begin(), applied.end(), mixture.margins[b].begin(), 0.0);
    }
  }
  const auto mean_kernel = [&](const std::vector<Mixture::Part>& ones,
                               const std::vector<Mixture::Part>& others) {
    double total = 0;
    for (const Mixture::Part& one : ones) {
      for (const Mixture::Part& other : others) {
        double product = one.weight * other.weight;
        for (std::size_t k = 0; k < dim; ++k) {
          product *= between(one.margins[k], other.margins[k]);
        }
        total += product;
      }
    }
    return total;
  };
  const std::vector uniform{Mixture::Part{1, std::vector<std::size_t>(dim)}};
  const double own = mean_kernel(mixture.parts, mixture.parts);
  const double null = mean_kernel(uniform, uniform);
  departure.squared_norm = own - 2 * mean_kernel(mixture.parts, uniform) + null;
  departure.extra_trace = null - own;  // The kernel is constant on its diagonal.
}

}  // namespace

NoncentralLimit limit_under(const Process& process, const Window& window) {
  require_box(window, "asymptotic power", "use the Monte Carlo method");
  const std::size_t dim = known_frame(window).dim();
  const Mixture mixture = mixture_of(process, dim);
  const ProductBasis basis(dim, noncentral_scores(dim));
  Departure departure{std::vector<double>(basis.size()), Matrix(basis.size(), basis.size()), 0, 0};
  add_score_moments(mixture, basis, departure);
  add_kernel_means(mixture, dim, departure);
  return {basis, departure};
}

}  // namespace cornerstat::detail
