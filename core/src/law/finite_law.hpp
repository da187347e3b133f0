#pragma once

#include "cornerstat/null_distribution.hpp"
#include "law/cumulants.hpp"
#include "law/law.hpp"

namespace cornerstat::detail {

/// The law of T for n points, as an increasing map of the limit variable Q.
///
/// With z the standardised Q, the map is a + b (z + c (z² + z³/20)), and a, b and c give T its
/// exact mean, variance and third cumulant. The cubic's share is not derived: it was chosen by
/// comparing with simulation. Past Q's tails of 1e-6 the map goes on along its tangent above, and
/// in proportion to Q below, so that it stays increasing and positive.
class FiniteLaw final : public Law {
 public:
  /// Throws `InputError` if T is a constant under the model.
  explicit FiniteLaw(const BoxModel& model);

  [[nodiscard]] double centre() const override { return limit_.centre(); }
  [[nodiscard]] LogProbabilities at(Centred value) const override;
  [[nodiscard]] double cumulant(int order) const override;
  [[nodiscard]] Centred quantile(Tail tail, double probability) const override;

 private:
  struct Standardised;

  [[nodiscard]] double excess_at(double z) const;
  [[nodiscard]] double slope_at(double z) const;

  const Law& limit_;
  const Standardised& z_;
  Cumulants cumulants_;
  double largest_;  ///< T with all points in one corner.
  double offset_ = 0;
  double scale_ = 0;
  double bend_ = 0;
  double low_gain_ = 0;  ///< T/Q - 1 below the lower cut.
};

/// Throws `InputError` if there is no such model.
BoxModel checked_model(std::size_t dim, std::size_t n, WindowKind window);

/// Two points span their own bounds, so their T is the same wherever they lie.
inline bool is_constant(const BoxModel& model) { return model.bounds_from == 2 && model.n == 2; }

/// Whether simulation has shown `FiniteLaw` to be accurate for the model: see docs/null-law.md.
bool is_validated(const BoxModel& model);

/// Tails below this are further out than that simulation can check.
inline constexpr double smallest_validated_tail = 1e-3;

}  // namespace cornerstat::detail
