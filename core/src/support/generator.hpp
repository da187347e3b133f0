#pragma once

#include <array>

#include "support/random.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// A stream's draws one after another, and the usual laws made from them. Every rule is written
/// out, because the standard library's differ between implementations.
class Generator {
 public:
  /// Drawing is also where a simulation notices that it has been cancelled.
  Generator(Stream stream, Work work) : stream_(stream), work_(work) {}

  double uniform() {
    if (position_ % block_.size() == 0) {
      refill();
    }
    return block_[position_++ % block_.size()];
  }

  /// One of 0, ..., count - 1.
  std::size_t below(std::size_t count) { return index_from(uniform(), count); }

  double normal();
  double beta(double a, double b);

  /// Takes time in proportion to the mean, like the points that it counts.
  std::size_t poisson(double mean);

 private:
  void refill();
  double log_gamma_variate(double shape);

  Stream stream_;
  Work work_;
  std::size_t position_ = 0;
  std::array<double, 128> block_{};
};

}  // namespace cornerstat::detail
