#include "cornerstat/spectrum.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"
#include "geometry/dimension.hpp"
#include "geometry/frame.hpp"
#include "law/centre_mode.hpp"
#include "law/measure.hpp"
#include "law/products.hpp"

// Centring the kernel is a change of rank one. Products of mean 0 stay eigenfunctions. Those of
// another mean lose one dimension, and a new simple eigenvalue appears between each two of them,
// at a root λ of Σ mean² / (μ - λ).
namespace cornerstat {
namespace detail {
namespace {

/// Sums over cosine products are listed down to this fraction of λ. What is left out enters at
/// second order.
constexpr double depth = 1e-4;

struct Eigenspace {
  Eigenvalue eigenvalue;
  std::vector<Product> products;  ///< Empty for a root.
};

/// The functions of mean 0 in the span of a product's placements.
double centred_placements(const Product& product) {
  return product.placements - (product.mean == 0 ? 0 : 1);
}

std::vector<Product> cosines_down_to(std::size_t dim, double least) {
  return leading_products(dim, Modes::cosines,
                          [&](const Product& p) { return p.eigenvalue >= least; });
}

/// Squared means at their eigenvalues. One last atom stands for the products not listed: over all
/// of them Σ mean² = 1 and Σ mean² μ = 3^-d.
Measure centring_measure(const std::vector<Product>& cosines, std::size_t dim) {
  Measure measure;
  CompensatedSum mass(1);
  CompensatedSum moment = ratio_power(1, 3, dim);
  for (const Product& product : cosines) {
    measure.push_back({product.eigenvalue, product.placements * product.mean * product.mean});
    mass += -measure.back().mass;
    moment += -measure.back().mass * product.eigenvalue;
  }
  if (mass.value() > 0) {
    measure.push_back(
        {std::clamp(moment.value() / mass.value(), 0.0, measure.back().at), mass.value()});
  }
  return measure;
}

std::vector<Eigenspace> leading_eigenspaces(std::size_t dim, std::size_t count) {
  checked_dim(dim);
  if (count < 1 || count > max_eigenvalues) {
    throw InputError(
        fmt::format("{} eigenvalues were asked for; ask for 1 to {}", count, max_eigenvalues));
  }
  // Every distinct product gives an eigenvalue: itself, or the root below it.
  std::vector<Eigenspace> spaces;
  std::size_t roots = 0;
  leading_products(dim, Modes::all, [&](const Product& product) {
    // Different sines can have the same product, as 1·9 and 3·3 do.
    if (spaces.empty() || product.eigenvalue < spaces.back().eigenvalue.value * (1 - 1e-13)) {
      spaces.push_back({.eigenvalue = {.value = product.eigenvalue}, .products = {}});
    }
    spaces.back().eigenvalue.multiplicity +=
        static_cast<std::uint64_t>(centred_placements(product));
    spaces.back().products.push_back(product);
    roots += product.mean == 0 ? 0 : 1;
    return spaces.size() <= count + 1;
  });
  // Neighbouring cosine products differ by a factor of less than 20.
  const double least = spaces.back().eigenvalue.value / 20 * depth;
  std::erase_if(spaces, [](const Eigenspace& space) { return space.eigenvalue.multiplicity == 0; });
  for (const double root :
       interlacing_roots(centring_measure(cosines_down_to(dim, least), dim), roots)) {
    spaces.push_back({.eigenvalue = {.value = root, .multiplicity = 1}, .products = {}});
  }
  std::ranges::sort(spaces, std::greater(),
                    [](const Eigenspace& space) { return space.eigenvalue.value; });
  spaces.resize(count);
  return spaces;
}

double product_at(const std::vector<AxisMode>& modes, PointsView points, std::size_t point) {
  double value = 1;
  for (std::size_t k = 0; k < modes.size(); ++k) {
    value *= modes[k](points(point, k));
  }
  return value;
}

std::vector<double> product_eigenfunction(PointsView points, const Product& product,
                                          double member) {
  const std::size_t dim = points.dim();
  const auto modes = placed_modes(product, dim, member);
  std::vector<double> values(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    values[i] = product_at(modes, points, i);
  }
  if (product.mean == 0) {
    return values;
  }
  // The Householder reflection that takes the last placement to the normalised sum of them all
  // takes the others to an orthonormal basis of mean 0.
  const PlacementSums sums(cosines_down_to(dim, product.eigenvalue));
  const auto last = placed_modes(product, dim, product.placements - 1);
  const double root = std::sqrt(product.placements);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double all = sums.at(points, i).back() / (product.mean * root);
    values[i] -= (all + product_at(last, points, i)) / (root + 1);
  }
  return values;
}

}  // namespace

double centre_eigenvalue(std::size_t dim) {
  const double second = std::pow(axis_mode(0).eigenvalue, real(dim - 1)) * axis_mode(2).eigenvalue;
  return interlacing_roots(centring_measure(cosines_down_to(dim, second * depth), dim), 1)[0];
}

/// ψ ∝ Σ mean φ / (λ - μ). With 1/(λ - μ) = 1/λ + μ/λ² + μ²/(λ²(λ - μ)), the first two parts sum
/// to the constant 1 and to the kernel's mean g, and the third converges fast.
std::vector<double> root_eigenfunction(PointsView points, double root) {
  const auto cosines = cosines_down_to(points.dim(), root * depth);
  double norm = 0;
  for (const Atom& atom : centring_measure(cosines, points.dim())) {
    norm += atom.mass / std::pow(1 - atom.at / root, 2);
  }
  const PlacementSums sums(cosines);
  std::vector<double> values(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    double g = 1;
    for (std::size_t k = 0; k < points.dim(); ++k) {
      g *= (0.5 + points(i, k) * (1 - points(i, k))) / 2;
    }
    double value = 1 + g / root;
    const std::vector<double> terms = sums.at(points, i);
    for (std::size_t p = 0; p < cosines.size(); ++p) {
      const double ratio = cosines[p].eigenvalue / root;
      value += terms[p] * ratio * ratio / (1 - ratio);
    }
    values[i] = value / std::sqrt(norm);
  }
  return values;
}

}  // namespace detail

std::vector<Eigenvalue> eigenvalues(std::size_t dim, std::size_t count) {
  std::vector<Eigenvalue> values;
  for (const auto& space : detail::leading_eigenspaces(dim, count)) {
    values.push_back(space.eigenvalue);
  }
  return values;
}

std::vector<double> eigenfunction(PointsView points, EigenfunctionIndex index) {
  auto space = detail::leading_eigenspaces(points.dim(), index.eigenvalue + 1).back();
  if (index.member >= space.eigenvalue.multiplicity) {
    throw InputError(
        fmt::format("there is no member {} of an eigenvalue of multiplicity {}; members start at 0",
                    index.member, space.eigenvalue.multiplicity));
  }
  const Execution one_thread{.threads = 1};
  detail::Job job(one_thread);
  const detail::Frame checked(points, Box::unit(points.dim()), detail::Work(job));

  std::ranges::sort(space.products, {}, &detail::Product::modes);  // Not by their rounding.
  double member = detail::real(index.member);
  for (const detail::Product& product : space.products) {
    if (member < detail::centred_placements(product)) {
      return detail::product_eigenfunction(points, product, member);
    }
    member -= detail::centred_placements(product);
  }
  return detail::root_eigenfunction(points, space.eigenvalue.value);
}

}  // namespace cornerstat
