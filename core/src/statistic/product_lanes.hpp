#pragma once

#include "statistic/fading_pairs.hpp"
#include "statistic/merged.hpp"
#include "statistic/products.hpp"

// The leaves of `kernel_products`, on the calling thread, in vector instructions. A point's last
// axis is its position in the arrays.

namespace cornerstat::detail {

inline constexpr std::size_t most_product_axes = 6;

struct ProductArrays {
  const Fading& fading;
  const Bundle* values;
  /// What is added to: a bundle for each point and scale, or for forms one for each scale.
  double* sums;
  bool are_forms;
  double* paper;  ///< Null, or a bundle for the forms of the paper's kernel.
};

void multiply_block(Block pairs, const ProductArrays& arrays);

void multiply_sweep(MergedView merged, const ProductArrays& arrays);

}  // namespace cornerstat::detail
