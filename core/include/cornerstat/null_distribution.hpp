#pragma once

#include <cstddef>

#include "cornerstat/distribution.hpp"

namespace cornerstat {

enum class WindowKind { known, data_bounds };

/// The law of the statistic for random points in a box.
class NullDistribution : public Distribution {
 public:
  /// The limit as n grows. Each tail has a relative error under 1e-6 down to 1e-300.
  explicit NullDistribution(std::size_t dim);

  /// An approximation for n points. Its cumulants are exact, and known up to the third.
  NullDistribution(std::size_t dim, std::size_t n, WindowKind window = WindowKind::known);

  /// Whether the accuracy stated in docs/null-law.md has been shown for this n and d.
  [[nodiscard]] bool validated() const noexcept { return validated_; }

 private:
  bool validated_ = true;
};

}  // namespace cornerstat
