#pragma once

#include <cstddef>

#include "cornerstat/distribution.hpp"
#include "cornerstat/window.hpp"

namespace cornerstat {

enum class WindowKind { known, data_bounds };

/// The law of the statistic for random points.
class NullDistribution : public Distribution {
 public:
  /// In a box, the limit as n grows. Each tail has a relative error under 1e-6 down to 1e-300.
  explicit NullDistribution(std::size_t dim);

  /// In a box, an approximation for n points. Its cumulants are exact, and known up to the third.
  NullDistribution(std::size_t dim, std::size_t n, WindowKind window = WindowKind::known);

  /// The approximation that `csr_test` has for n points in any window.
  static NullDistribution in_window(std::size_t n, std::size_t dim, const Window& window);

  /// Whether the accuracy stated in docs/null-law.md has been shown for this n and d.
  [[nodiscard]] bool validated() const noexcept { return validated_; }

 private:
  NullDistribution(std::shared_ptr<const detail::Law> law, bool validated)
      : Distribution(std::move(law)), validated_(validated) {}

  bool validated_ = true;
};

}  // namespace cornerstat
