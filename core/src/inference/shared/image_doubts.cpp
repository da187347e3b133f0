#include <fmt/format.h>

#include "cornerstat/error.hpp"
#include "geometry/coverage.hpp"
#include "inference/shared/images.hpp"
#include "inference/shared/lengths.hpp"
#include "inference/shared/prepared.hpp"

// What is wrong with images, or may mislead in them.
namespace cornerstat::detail {

/// A coordinate that only numbers sections would be taken for a sheet of points in a solid.
void Images::refuse_flat_images() const {
  constexpr std::size_t too_many_by_chance = 10;
  for (std::size_t k = 0; k < points_.dim(); ++k) {
    std::size_t ties = 0;
    bool are_all_flat = true;
    for (const Entry& entry : entries_) {
      const bool is_flat = std::ranges::all_of(entry.points, [&](std::size_t i) {
        return points_(i, k) == points_(entry.points[0], k);
      });
      are_all_flat &= is_flat;
      ties += entry.points.size() - 1;
      if ((is_flat && entry.points.size() >= too_many_by_chance) ||
          (are_all_flat && &entry == &entries_.back() && ties >= too_many_by_chance)) {
        throw InputError(fmt::format(
            "coordinate {} is the same throughout the image of point {}. If it numbers sections, "
            "choose the other columns; otherwise leave that image out",
            k + 1, entry.points[0] + 1));
      }
    }
  }
}

void Images::warn_of_two_labels(std::vector<Warning>& warnings) const {
  const auto count =
      std::ranges::count_if(entries_, [](const Entry& own) { return own.labels.size() == 2; });
  if (2 * count > std::ssize(entries_)) {
    warnings.push_back(
        {Warning::Kind::nothing_to_compare,
         fmt::format("{} of the {} images have just two labels, so a neighbour there "
                     "has no others to be compared with, and they say nothing of "
                     "that pair",
                     count, entries_.size())});
  }
}

void Images::warn_of_windows(std::span<const ImageSum> totals, std::vector<Warning>& warnings,
                             Work work) const {
  if (const auto count =
          std::ranges::count_if(entries_, [this](const Entry& own) { return is_too_small(own); });
      count > 0) {
    warnings.push_back(
        {Warning::Kind::too_few_points,
         fmt::format(
             "{} of the {} images {} left out, as too small to be set against their own bounds",
             count, entries_.size(), count == 1 ? "was" : "were")});
  }
  std::size_t unfilled = 0;
  for (std::size_t g = 0; points_.dim() == 2 && g < entries_.size(); ++g) {
    const Points own = points_of(entries_[g]);
    const Window window = window_of(entries_[g], own);
    unfilled += is_box(window) && leaves_much_empty(own, *window.box()) ? 1 : 0;
  }
  if (unfilled > 0) {
    warnings.push_back(
        {Warning::Kind::mostly_empty_window,
         fmt::format("the points leave much of their box empty{}; if they could not have "
                     "been there, that alone makes them seem to lie together",
                     entries_.size() > 1
                         ? fmt::format(" in {} of the {} images", unfilled, entries_.size())
                         : "")});
  }
  const Prepared prepared(points_, whole_.box(), {}, work);
  const Lengths lengths(prepared.null(), options_.metric);
  const std::vector<double> steps = prepared.steps();
  for (std::size_t s = 0; s < scales_.size(); ++s) {
    const double gain = lattice_gain(steps, lengths.sides(), scales_[s]);
    double shift = 0;  // The most that this moves any z.
    for (std::size_t j = s; j < totals.size(); j += scales_.size()) {
      const double spread = std::sqrt(std::max(totals[j].variance, totals[j].wider_variance));
      shift = std::max(shift, totals[j].varies() ? (gain - 1) * totals[j].expected / spread : 0);
    }
    if (shift > 0.5) {
      warnings.push_back(
          {Warning::Kind::coarse_lattice,
           fmt::format("the coordinates lie on a lattice; if they were rounded, that alone makes "
                       "points seem to lie together at the scale {:.3g} and below",
                       scales_[s])});
      return;
    }
  }
}

}  // namespace cornerstat::detail
