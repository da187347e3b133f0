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

std::optional<std::string> OverlaidImages::warning(const std::string& column,
                                                   const Wording& say) const {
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
        return fmt::format(
            "the points of several values of {0} cover the same ground, and were laid over one "
            "another. If those are separate images or plots, test each on its own with {1}",
            column,
            (say.interface == Interface::command
                 ? "'cornerstat test " + say.choice("by", column) + "'"
                 : "csr_test_by and " + say.choice("by", column)));
      }
    }
  }
  return std::nullopt;
}

}  // namespace cornerstat::frontend
