#pragma once

#include <span>
#include <vector>

#include "support/random.hpp"

namespace cornerstat::detail {

/// Deals values to random positions, each within its own group. Its time goes by the values and not
/// by the groups' sizes, so zeros can stay implicit. One thread uses it at a time.
class Shuffler {
 public:
  /// `count` values, for the `size` positions from `start` on.
  struct Hand {
    std::size_t start;
    std::size_t size;
    std::size_t count;
  };

  explicit Shuffler(std::vector<Hand> hands);

  /// A position for each value, hand after hand. They last until the next call.
  std::span<const std::size_t> deal(const Stream& stream);

 private:
  std::vector<Hand> hands_;
  std::vector<double> uniforms_;
  std::vector<std::size_t> positions_;
  std::vector<std::size_t> deck_;
};

}  // namespace cornerstat::detail
