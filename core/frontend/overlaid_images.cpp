#include "frontend/overlaid_images.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace cornerstat::frontend {

void OverlaidImages::add(std::string_view image, double x, double y) {
  constexpr std::size_t most_images = 256;
  auto found = images_.find(image);
  if (!std::isfinite(x + y) || image.empty() ||
      (found == images_.end() && images_.size() == most_images)) {
    return;
  }
  if (found == images_.end()) {
    found = images_.emplace(image, Extent{{x, y}, {x, y}}).first;
  }
  auto& [lower, upper, points] = found->second;
  lower = {std::min(lower[0], x), std::min(lower[1], y)};
  upper = {std::max(upper[0], x), std::max(upper[1], y)};
  ++points;
}

bool OverlaidImages::overlap() const {
  constexpr double most_shared_by_tiles = 0.4;
  const auto shared = [](const Extent& a, const Extent& b) {
    const auto side = [&](std::size_t k) {
      return std::max(0.0, std::min(a.upper[k], b.upper[k]) - std::max(a.lower[k], b.lower[k]));
    };
    return side(0) * side(1);
  };
  for (auto one = images_.begin(); one != images_.end(); ++one) {
    for (auto other = images_.begin(); other != one; ++other) {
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

std::string overlaid_warning(const std::string& column, Separation separation, const Wording& say) {
  const std::string by =
      fmt::format("test each on its own with {}{} and {}",
                  say.interface == Interface::command ? "" : "the function for groups, ",
                  say.choice("by", column), say.flag("own_bounds"));
  return fmt::format(
      "the points of several values of {} cover the same ground, and were laid over one another. "
      "If those are separate images or plots, {}.",
      column,
      separation == Separation::none ? "give the points of one at a time"
      : separation == Separation::by ? by
                                     : "keep them apart with " + say.choice("within", column));
}

}  // namespace cornerstat::frontend
