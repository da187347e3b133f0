#pragma once

#include <optional>

#include "cornerstat/csr_test.hpp"
#include "geometry/frame.hpp"

namespace cornerstat::detail {

/// A user's points made ready for a test: checked against the window, examined for rounded
/// coordinates, and jittered if that was asked for.
class Prepared {
 public:
  Prepared(PointsView points, const Window& window, const TestOptions& options, Work work);

  [[nodiscard]] PointsView points() const { return moved_ ? PointsView(*moved_) : given_; }
  [[nodiscard]] const Frame& frame() const { return frame_; }
  [[nodiscard]] const std::vector<JitteredAxis>& jittered() const { return jittered_; }

  /// The user's seed, or the one drawn for the jitter.
  [[nodiscard]] std::optional<std::uint64_t> seed() const { return seed_; }

  /// Adds what must be said of rounding, to a test of n of the points.
  void warn_of_rounding(std::size_t n, std::vector<Warning>& warnings) const;

 private:
  PointsView given_;
  Frame frame_;
  std::vector<double> steps_;
  bool jitter_asked_;
  std::optional<std::uint64_t> seed_;
  std::optional<Points> moved_;
  std::vector<JitteredAxis> jittered_;
};

}  // namespace cornerstat::detail
