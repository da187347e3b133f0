#pragma once

#include "cornerstat/pairs.hpp"
#include "inference/shared/image.hpp"
#include "inference/shared/projection.hpp"
#include "inference/shared/remote.hpp"

namespace cornerstat::detail {

/// What is summed in each image, here or in a task of that `operation`.
struct ImageMeasure {
  const char* operation;
  std::vector<ImageSum> (*of)(const Image& image, Work work);
};

/// Columns at the `positions` of `Images`, and what is to be taken out of them.
struct ImageValues {
  std::span<const Mark> columns{};
  const Nuisances* nuisances = nullptr;
};

/// Points that are cut into images, each with its own window.
class Images {
 public:
  /// The number of a point that is in no image.
  static constexpr std::size_t left_out = ~std::size_t{0};

  /// `numbers` has each point's image, and may tell apart more than the options' `within` does. The
  /// points and the options must outlive this. Throws `InputError` for what does not fit.
  /// With no labels, the points themselves are set against the window unless they `have_values`.
  Images(PointsView points, std::span<const std::size_t> labels,
         std::span<const std::size_t> numbers, const PairsOptions& options, Work work,
         bool have_values = false);

  struct Entry {
    std::vector<std::size_t> points;  ///< In the order of their coordinates.
    std::vector<std::size_t> labels;  ///< Positions in `labels()` of those that it has, rising.
    std::vector<std::size_t> counts;  ///< Of each of those.
    double spacing = 0;
    /// Against its own bounds: the positions in `points` of those that set them, rising.
    std::vector<std::size_t> bounding;
    /// Against its own bounds: the kernel's distance across them, or 0 if they hold nothing to
    /// test.
    double reach = HUGE_VAL;
  };

  /// By rising number.
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  /// The distinct ones, rising.
  [[nodiscard]] const std::vector<std::size_t>& labels() const { return distinct_; }
  /// Falling, as in all sums.
  [[nodiscard]] const std::vector<double>& scales() const { return scales_; }
  [[nodiscard]] Against against() const { return against_; }
  [[nodiscard]] WindowSummary window() const;
  /// Each point's position, if the images' points are put one after another.
  [[nodiscard]] std::vector<std::size_t> positions() const;

  /// Calls receive(image, sums) for each in order, on the calling thread, unless it is too small.
  void measure(ImageMeasure measure, ImageValues values, Remote* remote, Work work,
               const std::function<void(std::size_t, std::span<const ImageSum>)>& receive) const;

  /// Of images that are no use in a comparison with the other labels.
  void warn_of_two_labels(std::vector<Warning>& warnings) const;
  /// Of windows that mislead a comparison with them, for `totals` by item and then scale.
  void warn_of_windows(std::span<const ImageSum> totals, std::vector<Warning>& warnings,
                       Work work) const;

 private:
  [[nodiscard]] Points points_of(const Entry& entry) const;
  [[nodiscard]] Window window_of(const Entry& entry, PointsView own) const;
  [[nodiscard]] std::shared_ptr<const Null> null_for(const Entry& entry, PointsView own,
                                                     Work work) const;
  [[nodiscard]] Parcel task_for(std::size_t image, std::size_t start, ImageValues values) const;
  void survey(Entry& entry, Work work) const;
  [[nodiscard]] bool is_too_small(const Entry& entry) const { return entry.reach < scales_.back(); }
  [[nodiscard]] const Window& given_window(const Entry& entry) const;
  void refuse_flat_images() const;

  PointsView points_;
  std::span<const std::size_t> labels_;
  const PairsOptions& options_;
  Frame whole_;
  std::shared_ptr<const Null> shared_null_;  ///< If every image has the one window.
  std::vector<std::size_t> distinct_;
  std::vector<Entry> entries_;
  std::vector<double> scales_;
  Against against_;
  bool rests_on_window_;
};

/// The other end of a task. `window` is that of the call.
std::vector<double> run_image_task(ImageMeasure measure, const Numbers& task, const Window& window,
                                   Work work);

}  // namespace cornerstat::detail
