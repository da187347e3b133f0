#include "statistic/products.hpp"

#include "statistic/product_lanes.hpp"
#include "statistic/traversal.hpp"

namespace cornerstat::detail {
namespace {

/// Tags are positions. With no `rows`, it adds each pair once to the forms in its sums.
struct ProductVisitor {
  struct alignas(64) Sums : std::array<double, (max_scales + 1) * bundle_width> {};
  static constexpr std::size_t most_axes = most_product_axes;
  static double sweep_from(std::size_t /*dim*/) { return 5; }

  [[nodiscard]] ProductArrays arrays(Sums& sums) const {
    return {fading, values, rows == nullptr ? sums.data() : rows->data(), rows == nullptr,
            has_paper ? &sums[max_scales * bundle_width] : nullptr};
  }

  void block(Block pairs, Sums& sums) const { multiply_block(pairs, arrays(sums)); }

  template <std::size_t dim>
  void sweep(const Merged<dim>& merged, Sums& sums) const {
    multiply_sweep(merged.view, arrays(sums));
  }

  const Fading& fading;
  const Bundle* values;
  Bundle* rows;
  bool has_paper = false;  ///< Its forms are last in the sums.
};

ProductVisitor::Sums multiply(ColumnsView points, ProductVisitor visitor, Work work) {
  ProductVisitor::Sums sums{};
  Traversal(visitor).visit({sorted_with_positions(points, work)}, false, sums, work);
  return sums;
}

}  // namespace

std::vector<Bundle> kernel_products(ColumnsView points, const Fading& fading,
                                    std::span<const Bundle> values, Work work) {
  std::vector<Bundle> rows = scattered_zeros<Bundle>(points.size * fading.size());
  multiply(points, {fading, values.data(), rows.data()}, work);
  return rows;
}

std::vector<Bundle> kernel_forms(ColumnsView points, const Fading& fading,
                                 std::span<const Bundle> values, Work work, bool with_paper) {
  const auto halves = multiply(points, {fading, values.data(), nullptr, with_paper}, work);
  std::vector<Bundle> forms(fading.size() + (with_paper ? 1 : 0));
  for (std::size_t j = 0; j < forms.size(); ++j) {
    for (std::size_t c = 0; c < bundle_width; ++c) {
      forms[j][c] = 2 * halves[(j < fading.size() ? j : max_scales) * bundle_width + c];
    }
  }
  return forms;
}

}  // namespace cornerstat::detail
