#include "frontend/overlaid_images.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace cornerstat::frontend {

void OverlaidImages::add(std::string_view image, double x, double y, const std::string& group,
                         bool are_images) {
  constexpr std::size_t most = 256;
  const std::string key = are_images ? group : "";
  if (!std::isfinite(x + y) || image.empty() ||
      (groups_.size() == most && !groups_.contains(key))) {
    return;
  }
  has_mixed_group_ =
      has_mixed_group_ || first_images_.try_emplace(group, image).first->second != image;
  Images& images = groups_[key];
  auto found = images.find(image);
  if (found == images.end()) {
    if (images.size() == most) {
      return;
    }
    found = images.emplace(image, Extent{{x, y}, {x, y}}).first;
  }
  auto& [lower, upper, points] = found->second;
  lower = {std::min(lower[0], x), std::min(lower[1], y)};
  upper = {std::max(upper[0], x), std::max(upper[1], y)};
  ++points;
}

bool OverlaidImages::overlap() const {
  return has_mixed_group_ &&
         std::ranges::any_of(groups_, [](const auto& group) { return overlap(group.second); });
}

bool OverlaidImages::overlap(const Images& images) {
  constexpr double most_shared_by_tiles = 0.4;
  const auto shared = [](const Extent& a, const Extent& b) {
    const auto side = [&](std::size_t k) {
      return std::max(0.0, std::min(a.upper[k], b.upper[k]) - std::max(a.lower[k], b.lower[k]));
    };
    return side(0) * side(1);
  };
  for (auto one = images.begin(); one != images.end(); ++one) {
    for (auto other = images.begin(); other != one; ++other) {
      const Extent& a = one->second;
      const Extent& b = other->second;
      if (std::min(a.points, b.points) >= 3 &&
          shared(a, b) > most_shared_by_tiles * std::min(shared(a, a), shared(b, b))) {
        return true;
      }
    }
  }
  return false;
}

void RestartedLabels::add(const std::string& label, const std::string& column,
                          std::string_view image) {
  if (!restarted_ && first_images_.try_emplace({label, column}, image).first->second != image) {
    restarted_ = {label, column};
  }
}

std::string RestartedLabels::warning(const std::string& by, const Wording& say) const {
  if (!restarted_) {
    return "";
  }
  const auto& [label, column] = *restarted_;
  return fmt::format(
      "the polygons of {0} '{1:.60}' have several values of {2}, and were joined. If {0} starts "
      "again in each {2}, give {3}, and the same to any {4}.",
      by, label, column, say.choice("window_by", column + "," + by), say.option("by"));
}

std::string overlaid_warning(const std::string& column, Separation separation, const Wording& say,
                             std::vector<std::string> grouped_by) {
  grouped_by.insert(grouped_by.begin(), column);
  const std::string by =
      fmt::format("test each on its own with {}{} and {}",
                  say.interface == Interface::command ? "" : "the function for groups, ",
                  say.choices("by", grouped_by), say.flag("own_bounds"));
  return fmt::format(
      "the points of several values of {} cover the same ground, and were laid over one another. "
      "If those are separate images or plots, {}.",
      column,
      separation == Separation::none ? "give the points of one at a time"
      : separation == Separation::by ? by
                                     : "keep them apart with " + say.choices("within", grouped_by));
}

}  // namespace cornerstat::frontend
