#pragma once

#include <optional>

#include "cornerstat/csr_test.hpp"
#include "inference/null_simulation.hpp"
#include "simulate/jitter.hpp"
#include "statistic/observation.hpp"

namespace cornerstat::detail {

/// A user's points made ready for a test: checked against the window, examined for rounded
/// coordinates, and jittered if that was asked for.
class Prepared {
 public:
  Prepared(PointsView points, const Window& window, const TestOptions& options, Work work);

  Prepared(const Prepared&) = delete;
  Prepared& operator=(const Prepared&) = delete;
  ~Prepared() = default;

  [[nodiscard]] PointsView points() const { return moved_ ? PointsView(moved_->points) : given_; }
  [[nodiscard]] const Frame& frame() const { return frame_; }
  [[nodiscard]] const Observer& observer() const { return *observer_; }
  [[nodiscard]] WindowSummary window() const { return frame_.summary(); }

  /// The null model of all the points.
  [[nodiscard]] NullModel model() const { return source_->model(given_.size()); }
  [[nodiscard]] const NullSource& source() const { return *source_; }

  /// `points` are these, or a part of them.
  [[nodiscard]] Observation observe(PointsView points, Work work) const {
    return (*observer_)(points, Algorithm::automatic, work);
  }

  [[nodiscard]] std::vector<JitteredAxis> jittered() const {
    return moved_ ? moved_->axes : std::vector<JitteredAxis>{};
  }

  /// The user's seed, or the one drawn for the jitter.
  [[nodiscard]] std::optional<std::uint64_t> seed() const { return seed_; }

  /// Adds what must be said of rounding, to a test of n of the points.
  void warn_of_rounding(std::size_t n, std::vector<Warning>& warnings) const;

  /// Adds a warning if the data's bounds are unlikely to be the study region.
  void warn_of_empty_window(std::vector<Warning>& warnings) const;

 private:
  PointsView given_;
  Frame frame_;
  std::vector<double> steps_;
  bool jitter_asked_;
  std::optional<std::uint64_t> seed_;
  std::optional<Jittered> moved_;
  std::optional<Observer> observer_;
  std::optional<NullSource> source_;
};

}  // namespace cornerstat::detail
