#include "statistic/products.hpp"

#include "statistic/product_lanes.hpp"
#include "statistic/traversal.hpp"

namespace cornerstat::detail {
namespace {

/// Tags are positions. With no `rows`, it adds each pair once to the forms in its sums.
struct ProductVisitor {
  using Sums = std::array<double, max_scales * bundle_width>;
  static constexpr std::size_t most_axes = 6;
  static double sweep_from(std::size_t /*dim*/) { return 5; }

  [[nodiscard]] ProductArrays arrays(Sums& sums) const {
    return {fading, values, rows == nullptr ? sums.data() : rows->data(), rows == nullptr};
  }

  void block(Block pairs, Sums& sums) const { multiply_block(pairs, arrays(sums)); }

  template <std::size_t dim>
  void sweep(const Merged<dim>& merged, Sums& sums) const {
    Columns plane(merged.size(), 3);
    std::size_t i = 0;
    merged.template each<false>([&](const auto& point, double z) {
      plane.axis(0)[i] = std::copysign(point.offset, real(static_cast<int>(point.side)) - 0.5);
      plane.axis(1)[i] = z;
      plane.axis(2)[i++] = point.tag;
    });
    multiply_sweep(plane.view(), arrays(sums));
  }

  const Fading& fading;
  const Bundle* values;
  Bundle* rows;
};

ProductVisitor::Sums multiply(ColumnsView points, ProductVisitor visitor, Work work) {
  ProductVisitor::Sums sums{};
  Traversal(visitor).visit({sorted_with_positions(points, work)}, false, sums, work);
  work.advance();
  return sums;
}

}  // namespace

std::vector<Bundle> kernel_products(ColumnsView points, const Fading& fading,
                                    std::span<const Bundle> values, Work work) {
  std::vector<Bundle> rows(points.size * fading.size());
  multiply(points, {fading, values.data(), rows.data()}, work);
  return rows;
}

std::vector<Bundle> kernel_forms(ColumnsView points, const Fading& fading,
                                 std::span<const Bundle> values, Work work) {
  const auto halves = multiply(points, {fading, values.data(), nullptr}, work);
  std::vector<Bundle> forms(fading.size());
  for (std::size_t j = 0; j < forms.size() * bundle_width; ++j) {
    forms[j / bundle_width][j % bundle_width] = 2 * halves[j];
  }
  return forms;
}

}  // namespace cornerstat::detail
