#include "law/products.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <queue>

#include "support/numeric.hpp"

namespace cornerstat::detail {
namespace {

Product make_product(std::vector<std::size_t> modes, std::size_t dim) {
  const AxisMode lowest = axis_mode(0);
  const double rest = real(dim - modes.size());
  Product product{.modes = std::move(modes),
                  .eigenvalue = std::pow(lowest.eigenvalue, rest),
                  .mean = std::pow(lowest.mean, rest),
                  .placements = 1};
  std::size_t repeats = 0;
  for (std::size_t k = 0; k < product.modes.size(); ++k) {
    const AxisMode mode = axis_mode(product.modes[k]);
    repeats = k > 0 && product.modes[k] == product.modes[k - 1] ? repeats + 1 : 1;
    product.eigenvalue *= mode.eigenvalue;
    product.mean *= mode.mean;
    product.placements = product.placements * real(dim - k) / real(repeats);
  }
  return product;
}

}  // namespace

std::vector<Product> leading_products(std::size_t dim, Modes modes,
                                      const std::function<bool(const Product&)>& wanted) {
  const std::size_t step = modes == Modes::all ? 1 : 2;
  const auto smaller = [](const Product& a, const Product& b) {
    return a.eigenvalue < b.eigenvalue;
  };
  std::priority_queue<Product, std::vector<Product>, decltype(smaller)> frontier;
  frontier.push(make_product({}, dim));
  std::vector<Product> products;
  // Lowering a list's last mode gives its one parent, whose eigenvalue is larger.
  while (wanted(frontier.top())) {
    products.push_back(frontier.top());
    frontier.pop();
    std::vector<std::size_t> child = products.back().modes;
    if (child.size() == 1 || (child.size() > 1 && child.back() < child[child.size() - 2])) {
      child.back() += step;
      frontier.push(make_product(child, dim));
      child.back() -= step;
    }
    if (child.size() < dim) {
      child.push_back(step);
      frontier.push(make_product(child, dim));
    }
  }
  return products;
}

std::vector<AxisMode> placed_modes(const Product& product, std::size_t dim, double placement) {
  std::vector<std::size_t> left = product.modes;
  left.resize(dim, 0);
  std::vector<AxisMode> by_axis;
  for (double remaining = product.placements; !left.empty();) {
    // The placements that put a mode on this axis are in proportion to its copies still left.
    const auto chosen =
        left.begin() + static_cast<std::ptrdiff_t>(placement * real(left.size()) / remaining);
    const auto [first, last] = std::equal_range(left.begin(), left.end(), *chosen, std::greater());
    placement -= remaining * real(first - left.begin()) / real(left.size());
    remaining = remaining * real(last - first) / real(left.size());
    by_axis.push_back(axis_mode(*chosen));
    left.erase(chosen);
  }
  return by_axis;
}

PlacementSums::PlacementSums(const std::vector<Product>& products) : cosines_{axis_mode(0)} {
  std::map<std::vector<std::size_t>, std::size_t> position;
  for (const Product& product : products) {
    position.emplace(product.modes, parents_.size());
    auto& parents = parents_.emplace_back();
    for (std::size_t k = 0; k < product.modes.size(); ++k) {
      if (k == 0 || product.modes[k] != product.modes[k - 1]) {
        auto fewer = product.modes;
        fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(k));
        parents.push_back({.product = position.at(fewer), .mode = product.modes[k] / 2});
      }
      while (2 * cosines_.size() <= product.modes[k]) {
        cosines_.push_back(axis_mode(2 * cosines_.size()));
      }
    }
  }
}

std::vector<double> PlacementSums::at(PointsView points, std::size_t point) const {
  std::vector<double> sums(parents_.size());
  sums[0] = 1;
  std::vector<double> factors(cosines_.size());
  for (std::size_t k = 0; k < points.dim(); ++k) {
    std::ranges::transform(cosines_, factors.begin(), [&](const AxisMode& mode) {
      return mode.mean * mode(points(point, k));
    });
    // Parents come earlier, so going backwards reads their sums over the axes before this one.
    for (std::size_t p = sums.size(); p-- > 0;) {
      sums[p] *= factors[0];
      for (const Parent& parent : parents_[p]) {
        sums[p] += sums[parent.product] * factors[parent.mode];
      }
    }
  }
  return sums;
}

}  // namespace cornerstat::detail
