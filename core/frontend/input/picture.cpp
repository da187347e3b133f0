#include "frontend/input/picture.hpp"

#include <fmt/format.h>

#include <cmath>

namespace cornerstat::frontend {

GivenIntensity intensity_of(Picture picture, const std::vector<double>& scales,
                            const Wording& say) {
  const std::size_t dim = picture.shape.size();
  in_place(picture.name, [&] { Raster::check_size(picture.shape); });
  if ((scales.size() > 1 && scales.size() != dim) ||
      std::ranges::any_of(scales, [](double scale) { return scale <= 0; })) {
    throw InputError(at_place(
        picture.name, fmt::format("has {} axes. Give {} one positive length, or one for each.", dim,
                                  say.option("intensity_scale"))));
  }
  const bool is_in_pixels = picture.step.empty() && scales.empty();
  picture.origin.resize(dim, 0);
  picture.step.resize(dim, 1);
  std::vector<std::vector<double>> borders(dim);
  std::size_t count = 1;
  for (std::size_t k = 0; k < dim; ++k) {
    for (std::size_t j = 0; j <= picture.shape[k]; ++j) {
      borders[k].push_back((picture.origin[k] + picture.step[k] * static_cast<double>(j)) *
                           (scales.empty() ? 1 : scales[k % scales.size()]));
    }
    count *= picture.shape[k];
  }
  std::vector<double> values(count);
  for (std::size_t first = 0; first < count; first += picture.shape[0]) {
    picture.next_row(std::span(values).subspan(first, picture.shape[0]));
  }
  return {in_place(picture.name, [&] { return Raster(std::move(borders), std::move(values)); }),
          picture.crs, picture.name, is_in_pixels};
}

Region mask_of(const Picture& picture, bool by_value, const Wording& say) {
  const auto refuse = [&](const std::string& why) {
    throw InputError(at_place(picture.name, why));
  };
  if (picture.shape.size() != 2) {
    refuse(fmt::format("has {} axes, and a window's mask has 2. As 0 and 1, give it to {} instead.",
                       picture.shape.size(), say.option("intensity")));
  }
  const auto [width, height] = std::pair{picture.shape[0], picture.shape[1]};
  if (std::max(width, height) > 1'000'000 || width * height > 1'000'000'000) {
    refuse(
        fmt::format("has {} by {} pixels, and a mask's limits are a million a side and a billion "
                    "in all. Crop or shrink it.",
                    width, height));
  }
  const bool is_in_pixels = picture.step.empty();
  Mask mask = in_place(picture.name, [&] {
    return is_in_pixels
               ? Mask()
               : Mask({picture.origin[0], picture.origin[1]}, {picture.step[0], picture.step[1]});
  });
  std::vector<double> row(width);
  for (std::size_t j = 0; j < height; ++j) {
    picture.next_row(row);
    in_place(picture.name, [&] { mask.add_row(row); });
  }
  Region region = in_place(picture.name, [&] {
    std::vector<Patch> patches;
    for (auto& [value, polygon] : by_value ? mask.polygons() : std::map<double, Polygon>()) {
      patches.push_back({fmt::format("{}", value), std::move(polygon)});
    }
    return patches.empty() ? Region{mask.polygon()} : region_around(std::move(patches));
  });
  region.crs = picture.crs;
  region.is_in_pixels = is_in_pixels;
  return region;
}

}  // namespace cornerstat::frontend
