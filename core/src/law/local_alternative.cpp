#include "cornerstat/local_alternative.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <numeric>

#include "cornerstat/error.hpp"
#include "geometry/dimension.hpp"
#include "law/noncentral.hpp"
#include "law/orthants.hpp"
#include "support/gauss.hpp"

namespace cornerstat {
namespace detail {
namespace {

constexpr std::size_t panel_nodes = 8;

/// Panels per axis by dimension, which keep a rule to about a million nodes.
constexpr std::array<std::size_t, 6> panels_by_dim{512, 64, 8, 3, 2, 1};

AxisRule gauss_rule(std::size_t panels, Span span = {0, 1}) {
  AxisRule rule;
  for (std::size_t j = 0; j < panels; ++j) {
    const auto edge = [&](std::size_t k) {
      return std::lerp(span.lower, span.upper, real(k) / real(panels));
    };
    auto nodes = gauss_nodes<panel_nodes>(edge(j), edge(j + 1));
    std::ranges::sort(nodes, {}, &GaussNode::at);
    for (const auto [at, weight] : nodes) {
      rule.nodes.push_back(at);
      rule.widths.push_back(weight);
    }
  }
  return rule;
}

/// f times the weight at each node of the rules' product.
std::vector<double> masses_of(const LocalAlternative::Function& f,
                              const std::vector<AxisRule>& rules) {
  std::size_t count = 1;
  for (const AxisRule& rule : rules) {
    count *= rule.nodes.size();
  }
  std::vector<double> coordinates(count * rules.size());
  std::vector<double> weights(count, 1);
  for (std::size_t k = 0, run = count; k < rules.size(); ++k) {
    run /= rules[k].nodes.size();
    for (std::size_t i = 0; i < count;) {
      for (std::size_t node = 0; node < rules[k].nodes.size(); ++node) {
        for (const std::size_t end = i + run; i < end; ++i) {
          coordinates[k * count + i] = rules[k].nodes[node];
          weights[i] *= rules[k].widths[node];
        }
      }
    }
  }
  std::vector<double> masses = f(PointsView::column_major(coordinates.data(), count, rules.size()));
  if (masses.size() != count) {
    throw InputError(
        fmt::format("the perturbation gave {} values for {} points; return one for each",
                    masses.size(), count));
  }
  std::ranges::transform(masses, weights, masses.begin(), std::multiplies());
  return masses;
}

double integral_of(const std::vector<double>& masses) {
  CompensatedSum total;
  for (const double mass : masses) {
    total += mass;
  }
  if (!std::isfinite(total.value())) {
    throw InputError("the perturbation has a value that is not finite; it must be bounded");
  }
  return total.value();
}

void check_integral(const std::vector<double>& masses, double quadrature_error) {
  const double size = std::accumulate(masses.begin(), masses.end(), 0.0,
                                      [](double sum, double mass) { return sum + std::abs(mass); });
  if (const double integral = integral_of(masses);
      std::abs(integral) > 1e-6 * size + quadrature_error) {
    throw InputError(fmt::format(
        "the perturbation integrates to {:.6g}, and must integrate to 0 for 1 + f/√n to be a "
        "density; subtract that from it",
        integral));
  }
}

/// Sums the first axis out, against those weights.
std::vector<double> contracted(const std::vector<double>& tensor,
                               const std::vector<double>& weights) {
  std::vector<double> rest(tensor.size() / weights.size());
  for (std::size_t i = 0; i < weights.size(); ++i) {
    for (std::size_t j = 0; j < rest.size(); ++j) {
      rest[j] += weights[i] * tensor[i * rest.size() + j];
    }
  }
  return rest;
}

/// ∫ f φ for each function of the basis. A grid's masses are spread over their cells.
std::vector<double> basis_shifts(const ProductBasis& basis, const std::vector<double>& masses,
                                 const std::vector<AxisRule>& rules, bool is_spread) {
  // Functions that begin with the same modes share those axes' sums.
  std::map<std::vector<std::size_t>, std::vector<double>> partial;
  std::vector<double> shifts(basis.size());
  for (std::size_t j = 0; j < basis.size(); ++j) {
    std::vector<std::size_t> prefix;
    const std::vector<double>* tensor = &masses;
    for (const AxisRule& rule : rules) {
      prefix.push_back(basis[j].modes[prefix.size()]);
      if (!partial.contains(prefix)) {
        const AxisMode& mode = basis.modes()[prefix.back()];
        const double half_turn = mode.frequency * rule.widths[0] / 2;
        const double averaged = is_spread ? std::sin(half_turn) / half_turn : 1;
        std::vector<double> weights(rule.nodes.size());
        std::ranges::transform(rule.nodes, weights.begin(),
                               [&](double x) { return averaged * mode(x); });
        partial[prefix] = contracted(*tensor, weights);
      }
      tensor = &partial[prefix];
    }
    shifts[j] = tensor->front();
  }
  return shifts;
}

/// ∬ k f f.
double kernel_norm(const std::vector<double>& masses, const std::vector<AxisRule>& rules) {
  std::vector<double> applied = masses;
  std::size_t block = masses.size();
  for (const AxisRule& rule : rules) {
    const std::size_t step = block / rule.nodes.size();
    for (std::size_t first = 0; first < applied.size(); first += block) {
      for (std::size_t line = 0; line < step; ++line) {
        rule.apply_kernel(&applied[first + line], step);
      }
    }
    block = step;
  }
  return std::inner_product(masses.begin(), masses.end(), applied.begin(), 0.0);
}

NoncentralLimit local_limit(const std::vector<double>& masses,
                            const std::vector<std::size_t>& shape, bool is_grid) {
  std::vector<AxisRule> rules(shape.size());
  std::ranges::transform(shape, rules.begin(), [is_grid](std::size_t size) {
    return is_grid ? AxisRule::even(size) : gauss_rule(size / panel_nodes);
  });
  const ProductBasis basis(shape.size(), noncentral_scores(shape.size()));
  Departure departure{basis_shifts(basis, masses, rules, is_grid),
                      Matrix(basis.size(), basis.size()), kernel_norm(masses, rules), 0};
  for (std::size_t a = 0; a < basis.size(); ++a) {
    for (std::size_t b = 0; b < basis.size(); ++b) {
      departure.covariance(a, b) = (a == b ? 1 : 0) - basis[a].mean * basis[b].mean;
    }
  }
  return {basis, departure};
}

}  // namespace
}  // namespace detail

LocalAlternative::LocalAlternative(std::size_t dim, Function f) : function_(std::move(f)) {
  using namespace detail;
  if (checked_dim(dim) > panels_by_dim.size() || !function_) {
    throw InputError(fmt::format(
        "a perturbation may be a function in up to {} dimensions; past that give a grid of values, "
        "with one cell along each axis that it does not depend on",
        panels_by_dim.size()));
  }
  const std::size_t panels = panels_by_dim[dim - 1];
  shape_.assign(dim, panels * panel_nodes);
  masses_ = masses_of(function_, std::vector(dim, gauss_rule(panels)));
  // Where f jumps the rule is not exact, and rules with other panels show by how much.
  double error = 0;
  for (std::size_t k = 0; k < dim; ++k) {
    for (const std::size_t other : {panels + 1, panels + 2}) {
      std::vector rules(dim, gauss_rule(panels));
      rules[k] = gauss_rule(other);
      error += 2 * std::abs(integral_of(masses_of(function_, rules)) - integral_of(masses_));
    }
  }
  check_integral(masses_, error);
}

LocalAlternative::LocalAlternative(std::vector<std::size_t> shape, std::vector<double> values)
    : shape_(std::move(shape)), masses_(std::move(values)) {
  using namespace detail;
  checked_dim(shape_.size());
  const double cells = std::accumulate(shape_.begin(), shape_.end(), 1.0,
                                       [](double all, std::size_t n) { return all * real(n); });
  if (masses_.empty() || cells != real(masses_.size())) {
    throw InputError(fmt::format("the grid has {} cells and {} values; give one for each cell",
                                 cells, masses_.size()));
  }
  for (double& mass : masses_) {
    mass /= cells;
  }
  check_integral(masses_, 0);
}

std::vector<double> LocalAlternative::mean_shift(const std::vector<Orthant>& at) const {
  using namespace detail;
  check_orthants(at, dim());
  const auto over = [this](const Orthant& orthant) {
    std::vector<AxisRule> rules;
    std::vector<double> tensor;
    for (std::size_t k = 0; k < dim(); ++k) {
      const Span span = span_of(orthant, k);
      if (function_) {
        rules.push_back(gauss_rule(shape_[k] / panel_nodes, span));
        continue;
      }
      std::vector<double> inside(shape_[k]);
      for (std::size_t i = 0; i < inside.size(); ++i) {
        const auto part = [&](double x) {
          return std::clamp(x * real(shape_[k]) - real(i), 0.0, 1.0);
        };
        inside[i] = part(span.upper) - part(span.lower);
      }
      tensor = contracted(k == 0 ? masses_ : tensor, inside);
    }
    return integral_of(function_ ? masses_of(function_, rules) : tensor);
  };
  std::vector<double> shifts(at.size());
  std::ranges::transform(at, shifts.begin(), over);
  return shifts;
}

double LocalAlternative::directional_shift(const std::vector<Orthant>& at,
                                           std::span<const double> direction) const {
  if (direction.size() != at.size()) {
    throw InputError(fmt::format("the direction has {} entries for {} orthants; give one for each",
                                 direction.size(), at.size()));
  }
  const Matrix covariance = process_covariance(at);
  double variance = 0;
  double size = 0;
  for (std::size_t a = 0; a < at.size(); ++a) {
    size += direction[a] * direction[a] * covariance(a, a);
    for (std::size_t b = 0; b < at.size(); ++b) {
      variance += direction[a] * direction[b] * covariance(a, b);
    }
  }
  if (!(variance > 1e-12 * size)) {
    throw InputError(
        "the process does not vary in that direction, so no shift can be standardised; choose "
        "another");
  }
  const std::vector<double> shifts = mean_shift(at);
  return std::inner_product(shifts.begin(), shifts.end(), direction.begin(), 0.0) /
         std::sqrt(variance);
}

WeightedChiSquare LocalAlternative::limit_law() const {
  return detail::local_limit(masses_, shape_, !function_).at(1);
}

double LocalAlternative::power(double level) const {
  return detail::local_limit(masses_, shape_, !function_).power(1, level);
}

}  // namespace cornerstat
