#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "cornerstat/points.hpp"
#include "law/axis_modes.hpp"

// The eigenfunctions of the uncentred kernel: products of one mode per axis.
namespace cornerstat::detail {

/// All the products that use the same modes, on whichever axes.
struct Product {
  std::vector<std::size_t> modes;  ///< Largest first, leaving out the axes that have mode 0.
  double eigenvalue = 0;
  double mean = 0;        ///< Of each function; 0 if any mode is a sine.
  double placements = 0;  ///< How many functions: a multinomial coefficient.
};

enum class Modes { all, cosines };

/// Products from the largest eigenvalue down, for as long as `wanted` accepts the next one.
std::vector<Product> leading_products(std::size_t dim, Modes modes,
                                      const std::function<bool(const Product&)>& wanted);

/// The mode on each axis for one of a product's placements. Placement 0 has the modes in order.
std::vector<AxisMode> placed_modes(const Product& product, std::size_t dim, double placement);

/// For each of the leading cosine products, the sum over its placements of mean times function.
/// There may be billions of placements, so the sums are built up one axis at a time.
class PlacementSums {
 public:
  explicit PlacementSums(const std::vector<Product>& products);

  [[nodiscard]] std::vector<double> at(PointsView points, std::size_t point) const;

 private:
  /// The product less one mode.
  struct Parent {
    std::size_t product;
    std::size_t mode;
  };

  std::vector<AxisMode> cosines_;
  std::vector<std::vector<Parent>> parents_;
};

}  // namespace cornerstat::detail
