#include "statistic/sweep.hpp"

#include <algorithm>
#include <array>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "statistic/sweep.cpp"
#include <hwy/foreach_target.h>

#include "support/vector-inl.hpp"

// On an ordered axis the pair factor is u(a) + v(b), so over the d - 1 such axes the product is
// Σ_S U_S(a) V_S'(b), with S a subset of them, S' the others and U_S the product of u over S. The
// sweep takes both sets a block at a time along the last axis. Two blocks that overlap there are
// summed pair by pair; a block and everything before it are ordered on that axis too, and meet
// through the sums of U_S and of U_S z.
HWY_BEFORE_NAMESPACE();
namespace cornerstat::detail::HWY_NAMESPACE {

/// One set's sums, over its current block and over all its earlier ones. Entry 2S is the sum of
/// U_S, and entry 2S + 1 that of U_S z.
class Moments {
 public:
  Moments(std::size_t dim, std::uint32_t is_upper, OrderedFactor factor)
      : dim_(dim), size_(std::size_t{1} << dim), storage_(4 * size_) {
    for (std::size_t k = 0; k + 1 < dim; ++k) {
      forms_[k] = ((is_upper >> k) & 1U) != 0 ? factor.upper : factor.lower;
    }
  }

  [[nodiscard]] const double* block() const { return storage_.data(); }
  [[nodiscard]] const double* earlier() const { return &storage_[size_]; }

  void measure(ColumnsView points) {
    // Axis 0 and the last axis vary in registers, and the subsets of the others in this loop.
    for (std::size_t subset = 0; subset < size_ / 4; ++subset) {
      std::array<Vec, 4> sums{splat(0), splat(0), splat(0), splat(0)};
      for (std::size_t i = 0; i < points.size; i += lanes) {
        Vec plain = first_lanes(splat(1), points.size - i);
        for (std::size_t rest = subset; rest != 0; rest &= rest - 1) {
          plain = hn::Mul(plain, weight(points, 1 + hwy::Num0BitsBelowLS1Bit_Nonzero64(rest), i));
        }
        const Vec with_first = hn::Mul(plain, weight(points, 0, i));
        const Vec z = load(points.axis(dim_ - 1) + i);
        sums[0] = hn::Add(sums[0], plain);
        sums[1] = hn::MulAdd(plain, z, sums[1]);
        sums[2] = hn::Add(sums[2], with_first);
        sums[3] = hn::MulAdd(with_first, z, sums[3]);
      }
      for (std::size_t k = 0; k < 4; ++k) {
        storage_[4 * subset + k] = lane_sum(sums[k]);
      }
    }
  }

  /// Adds the current block to the earlier ones. This is `CompensatedSum` on separate arrays, so
  /// that the loop vectorises.
  void retire() {
    const double* HWY_RESTRICT term = storage_.data();
    double* HWY_RESTRICT total = &storage_[size_];
    double* HWY_RESTRICT high = &storage_[2 * size_];
    double* HWY_RESTRICT low = &storage_[3 * size_];
    for (std::size_t s = 0; s < size_; ++s) {
      add_compensated(high[s], low[s], term[s]);
      total[s] = high[s] + low[s];
    }
  }

 private:
  [[nodiscard]] HWY_INLINE Vec weight(ColumnsView points, std::size_t axis, std::size_t i) const {
    return hn::MulAdd(load(points.axis(axis) + i), splat(forms_[axis].slope),
                      splat(forms_[axis].constant));
  }

  std::size_t dim_;
  std::size_t size_;
  std::vector<double> storage_;
  std::array<Affine, max_recursive_dim> forms_{};
};

/// All pairs of one side's points that are `lower` on the last axis with the other's `upper` ones.
HWY_INLINE double ordered_pairs(const double* lower, const double* upper, std::size_t size,
                                OrderedFactor last) {
  const double constant = last.lower.constant + last.upper.constant;
  double total = 0;
  for (std::size_t s = 0; s < size; s += 2) {
    const double* partner = upper + (size - 2 - s);
    total += (constant * lower[s] + last.lower.slope * lower[s + 1]) * partner[0] +
             last.upper.slope * lower[s] * partner[1];
  }
  return total;
}

/// How many of the first points are at most `limit` on the last axis.
HWY_INLINE std::size_t count_up_to(ColumnsView points, double limit) {
  const double* z = points.axis(points.dim - 1);
  std::size_t count = 0;
  for (std::size_t found = lanes; found == lanes && count < points.size; count += found) {
    const auto inside = first_mask(points.size - count);
    found = hn::CountTrue(Tag{}, hn::And(inside, hn::Le(load(z + count), splat(limit))));
  }
  return count;
}

CompensatedSum sweep(ColumnsView a, ColumnsView b, std::uint32_t a_is_upper, Kernel kernel,
                     Work work) {
  const OrderedFactor factor = ordered_factor(kernel);
  const std::size_t block = sweep_block(a.dim);
  const std::size_t size = std::size_t{1} << a.dim;
  Moments of_a(a.dim, a_is_upper, factor);
  Moments of_b(a.dim, ~a_is_upper, factor);
  const auto last_of = [](ColumnsView points) {
    return points.axis(points.dim - 1)[points.size - 1];
  };
  CompensatedSum total;
  for (std::size_t step = 1; a.size > 0 || b.size > 0; ++step) {
    // Both blocks are short, which bounds their rounding errors, and nothing in either comes
    // after anything that is left.
    ColumnsView now_a = a.slice(0, block);
    ColumnsView now_b = b.slice(0, 2 * block);
    if (now_b.size < b.size && (now_a.size == a.size || last_of(now_b) < last_of(now_a))) {
      now_a.size = count_up_to(now_a, last_of(now_b));
    } else if (now_a.size < a.size) {
      now_b.size = count_up_to(now_b, last_of(now_a));
    }
    of_a.measure(now_a);
    of_b.measure(now_b);
    total += pairs_between(now_a, now_b, kernel);
    total += ordered_pairs(of_a.earlier(), of_b.block(), size, factor) +
             ordered_pairs(of_b.earlier(), of_a.block(), size, factor);
    of_a.retire();
    of_b.retire();
    a = a.slice(now_a.size, a.size);
    b = b.slice(now_b.size, b.size);
    if (step % 4096 == 0) {
      work.advance(0);
    }
  }
  return total;
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cornerstat::detail {

HWY_EXPORT(sweep);

CompensatedSum sweep_between(ColumnsView a, ColumnsView b, std::uint32_t a_is_upper, Kernel kernel,
                             Work work) {
  return HWY_DYNAMIC_DISPATCH(sweep)(a, b, a_is_upper, kernel, work);
}

}  // namespace cornerstat::detail
#endif
