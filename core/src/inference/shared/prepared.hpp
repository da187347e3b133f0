#pragma once

#include <optional>

#include "cornerstat/csr_test.hpp"
#include "inference/shared/null_simulation.hpp"
#include "null/null.hpp"
#include "simulate/jitter.hpp"

namespace cornerstat::detail {

/// The statistic alone, of points that the frame has checked.
StatisticResult statistic_in(const Frame& frame, PointsView points, Algorithm algorithm, Work work);

/// On a lattice of step 2xσ, the kernel's mean on an axis is x coth x times what it should be. This
/// is the product over the axes, for steps that are shares of the `sides`.
double lattice_gain(const std::vector<double>& steps, const std::vector<double>& sides,
                    double scale);

/// Whether a lattice with these steps, as shares of the sides, would bias the paper's statistic.
bool biases_statistic(const std::vector<double>& steps, std::size_t n);

/// A user's points made ready for a test: checked against the window, examined for rounded
/// coordinates, and jittered if that was asked for.
class Prepared {
 public:
  Prepared(PointsView points, const Window& window, const TestOptions& options, Work work);

  [[nodiscard]] PointsView points() const { return moved_ ? PointsView(moved_->points) : given_; }
  [[nodiscard]] const Null& null() const { return *null_; }
  [[nodiscard]] const Frame& frame() const { return null_->frame(); }
  [[nodiscard]] WindowSummary window() const { return frame().summary(); }
  /// The null model of all the points.
  [[nodiscard]] NullModel model() const { return {null_.get(), given_.size()}; }

  [[nodiscard]] Centred observe(Work work) const {
    return null_->observe(points(), Algorithm::automatic, work);
  }
  [[nodiscard]] StatisticResult result_of(Centred value) const {
    return null_->result_of(given_.size(), value, Algorithm::automatic);
  }

  [[nodiscard]] std::vector<JitteredAxis> jittered() const {
    return moved_ ? moved_->axes : std::vector<JitteredAxis>{};
  }

  /// The user's seed, or the one drawn for the jitter.
  [[nodiscard]] std::optional<std::uint64_t> seed() const { return seed_; }

  /// The step of the points' lattice on each axis, as a share of the side. 0 if there is none, or
  /// if they have been jittered.
  [[nodiscard]] std::vector<double> steps() const;
  /// The same for a lattice that only ties hint at, which no jitter has undone.
  [[nodiscard]] const std::vector<double>& hidden_steps() const { return hidden_steps_; }

  /// Jitters them although that was not asked for, and says so.
  void jitter_unasked(Rounding rounding, Work work, std::vector<Warning>& warnings);

  /// Adds what must be said of rounding, to a test of n of the points.
  void warn_of_rounding(std::size_t n, std::vector<Warning>& warnings) const;

  /// For a test at fine scales, which tied points mislead too. It says whether `hidden_steps`
  /// would.
  void warn_of_ties(bool hidden_steps_matter, std::vector<Warning>& warnings) const;

  /// Adds a warning if the data's bounds are unlikely to be the study region.
  void warn_of_empty_window(std::vector<Warning>& warnings) const;

 private:
  void move_within_cells(Rounding rounding, Work work);
  [[nodiscard]] double largest_step() const;

  PointsView given_;
  std::unique_ptr<const Null> null_;
  std::vector<Lattice> lattices_;
  std::vector<double> hidden_steps_;
  bool steps_are_given_;
  bool jitter_asked_;
  std::optional<std::uint64_t> seed_;
  std::optional<Jittered> moved_;
};

}  // namespace cornerstat::detail
