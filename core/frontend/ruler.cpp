#include "frontend/ruler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace cornerstat::frontend {

std::string Ruler::text(double length) const {
  // Rounded apart from being printed, so that thousands need no exponent.
  const double unit = length >= 999.5 ? std::pow(10, std::floor(std::log10(length)) - 2) : 0;
  return fmt::format("{:.{}g}{}{}", unit > 0 ? std::round(length / unit) * unit : length,
                     unit > 0 ? 6 : 3, units.empty() ? "" : " ", units);
}

Ruler ruler_for(const Sample& sample, bool relative, const std::string& units, const Wording& say,
                Provenance& source) {
  if (relative || !source.is_geographic) {
    return {{.relative = relative}, relative ? "of a side" : units};
  }
  const PointsView points = sample.points();
  if (points.dim() > 2) {
    throw InputError(at_place(
        source.file,
        fmt::format("{} is not in kilometres like the other axes. Leave it out, or pass {}.",
                    source.columns[2], say.flag("relative"))));
  }
  const auto& box = sample.window().box();
  double south = box ? box->lower()[1] : HUGE_VAL;
  double north = box ? box->upper()[1] : -HUGE_VAL;
  for (std::size_t i = 0; !box && i < points.size(); ++i) {
    south = std::min(south, points(i, 1));
    north = std::max(north, points(i, 1));
  }
  south = EqualAreaMap::latitude_of(south);
  north = EqualAreaMap::latitude_of(north);
  // The map keeps areas, so it is as much too short one way as it is too long the other.
  const auto parallel = [](double degrees) { return std::cos(degrees * std::numbers::pi / 180); };
  constexpr double km_per_degree = 111.195;  // On the sphere of the Earth's area.
  const double middle = (south + north) / 2;
  source.warnings.push_back(
      {"coordinates",
       at_place(source.file,
                fmt::format(
                    "scales are in kilometres, and true at latitude {:.4g}. Across the window "
                    "they stand for {:.3f} to {:.3f} times as much from east to west, and "
                    "the reciprocal from north to south.",
                    middle, parallel(std::max(-south, north)) / parallel(middle),
                    parallel(std::clamp(0.0, std::min(south, north), north)) / parallel(middle)))});
  return {{.unit_lengths = {km_per_degree * parallel(middle), km_per_degree / parallel(middle)}},
          "km"};
}

}  // namespace cornerstat::frontend
