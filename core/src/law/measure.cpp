#include "law/measure.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "law/roots.hpp"

namespace cornerstat::detail {
namespace {

/// A Gauss rule of 5 nodes on a factor of 4 integrates log(1 + zx)/x to about 1e-10, because in
/// log x that function's singularities lie at least π/2 from the real line.
constexpr int nodes_per_bin = 5;
const double bin_width = std::log(4.0);

/// Sorts from the top and merges the atoms that differ by rounding alone.
void merge_equal(Measure& measure) {
  std::ranges::sort(measure, std::greater(), &Atom::at);
  Measure merged;
  for (const Atom& atom : measure) {
    if (!merged.empty() && merged.back().at - atom.at <= 1e-13 * atom.at) {
      merged.back().mass += atom.mass;
    } else {
      merged.push_back(atom);
    }
  }
  measure = std::move(merged);
}

/// The Gauss rule in y = log(1 + x/floor): Stieltjes' recurrence for the orthonormal polynomials,
/// then Golub and Welsch's eigenproblem.
Measure gauss_rule(const Measure& bin, double floor) {
  const auto size = static_cast<Eigen::Index>(bin.size());
  Eigen::ArrayXd y(size);
  Eigen::ArrayXd current(size);
  double mass = 0;
  for (Eigen::Index i = 0; i < size; ++i) {
    y[i] = std::log1p(bin[i].at / floor);
    current[i] = std::sqrt(bin[i].mass);
    mass += bin[i].mass;
  }
  current /= std::sqrt(mass);
  Eigen::ArrayXd previous = Eigen::ArrayXd::Zero(size);
  Eigen::Matrix<double, nodes_per_bin, 1> diagonal;
  Eigen::Matrix<double, nodes_per_bin - 1, 1> beside;
  double norm = 0;
  for (int k = 0; k < nodes_per_bin; ++k) {
    diagonal[k] = (y * current.square()).sum();
    if (k + 1 < nodes_per_bin) {
      previous = (y - diagonal[k]) * current - norm * previous;
      norm = beside[k] = std::sqrt(previous.square().sum());
      previous /= norm;
      previous.swap(current);
    }
  }
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix<double, nodes_per_bin, nodes_per_bin>> solver;
  solver.computeFromTridiagonal(diagonal, beside);
  Measure rule;
  for (int k = nodes_per_bin; k-- > 0;) {
    const double first = solver.eigenvectors()(0, k);
    rule.push_back({floor * std::expm1(solver.eigenvalues()[k]), mass * first * first});
  }
  return rule;
}

Measure product(const Measure& a, const Measure& b, double floor) {
  Measure products;
  products.reserve(a.size() * b.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    // A square lists each unordered pair once.
    for (std::size_t j = &a == &b ? i : 0; j < b.size(); ++j) {
      const double copies = &a == &b && j != i ? 2 : 1;
      products.push_back({a[i].at * b[j].at, copies * a[i].mass * b[j].mass});
    }
  }
  return condensed(products, floor);
}

}  // namespace

Measure condensed(const Measure& measure, double floor) {
  std::vector<Measure> bins(static_cast<std::size_t>(std::log1p(1 / floor) / bin_width) + 2);
  for (const Atom& atom : measure) {
    if (atom.mass > 0) {  // Products of tiny masses may underflow.
      bins[std::ilogb(1 + atom.at / floor) / 2].push_back(atom);
    }
  }
  std::ranges::reverse(bins);
  Measure result;
  for (Measure& bin : bins) {
    // Only a few products can be equal, so a crowded bin is not worth sorting.
    if (bin.size() <= 10 * nodes_per_bin) {
      merge_equal(bin);
    }
    const Measure atoms = bin.size() <= nodes_per_bin ? bin : gauss_rule(bin, floor);
    result.insert(result.end(), atoms.begin(), atoms.end());
  }
  return result;
}

Measure product_measure(const Measure& factor, std::size_t count, double floor) {
  if (count == 1) {
    return factor;
  }
  const Measure half = product_measure(factor, count / 2, floor);
  const Measure even = product(half, half, floor);
  return count % 2 == 0 ? even : product(even, factor, floor);
}

std::vector<double> interlacing_roots(const Measure& measure, std::size_t count) {
  std::vector<double> roots;
  for (std::size_t j = 0; j < count; ++j) {
    const Atom above = measure[j];
    const Atom below = measure[j + 1];
    // Multiplied by the distances to the two neighbours, the function has no pole between them.
    const auto regular = [&](double root) {
      double others = 0;
      for (std::size_t i = 0; i < measure.size(); ++i) {
        others += i == j || i == j + 1 ? 0 : measure[i].mass / (measure[i].at - root);
      }
      const double up = (above.at - root) / above.at;
      const double down = (root - below.at) / above.at;
      return above.mass * down - below.mass * up + others * above.at * up * down;
    };
    roots.push_back(find_root(regular, below.at, above.at));
  }
  return roots;
}

}  // namespace cornerstat::detail
