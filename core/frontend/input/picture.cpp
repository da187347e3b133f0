#include "frontend/input/picture.hpp"

#include <fmt/format.h>

#include <cmath>

#include "frontend/input/given_points.hpp"

namespace cornerstat::frontend {
namespace {

/// Watches the pixels for a value that stands for no data, though the picture does not say so.
class PixelValues {
 public:
  void add(std::span<const double> row) {
    for (const double value : row) {
      if (value == 0 || std::isnan(value)) {
        has_background = true;
      } else if (value != greatest_) {
        least_ = std::min(least_, value);
        second_ = std::max(second_, std::min(greatest_, value));
        greatest_ = std::max(greatest_, value);
      }
    }
  }

  [[nodiscard]] bool are_several() const { return least_ < greatest_; }

  /// One that is negative, or stands far above the rest.
  [[nodiscard]] std::optional<double> code() const {
    const auto is_code = [](double x) {
      return std::isfinite(x) && (is_code_for_missing(x) || x == 255 || x == 0x7fff'ffff ||
                                  x == -0x1p31 || x == 0xffff'ffff);
    };
    if (least_ < 0 && is_code(least_)) {
      return least_;
    }
    return second_ > 0 && greatest_ > 4 * second_ && is_code(greatest_) ? std::optional(greatest_)
                                                                        : std::nullopt;
  }

  bool has_background = false;

 private:
  double least_ = HUGE_VAL;
  double second_ = -HUGE_VAL;
  double greatest_ = -HUGE_VAL;
};

std::string doubt_of_code(const Picture& picture, double code, std::string_view effect) {
  return at_place(picture.name,
                  fmt::format("the value {} looks like a code for no data, but is not marked as "
                              "one, so {}. If it is one, make it 0 or mark it.",
                              code, effect));
}

/// Smoothing by Fourier transform leaves such values wherever the true one is all but 0.
void clear_rounding_below_zero(std::vector<double>& values, Picture& picture) {
  constexpr double rounding = 1e-12;  // Of the greatest value.
  double least = 0;
  double greatest = 0;
  for (const double value : values) {
    least = std::min(least, value);
    greatest = std::max(greatest, value);
  }
  if (least < 0 && -least <= rounding * greatest && greatest < 1e30) {
    std::ranges::replace_if(
        values, [](double value) { return value < 0; }, 0.0);
    picture.warnings.push_back(at_place(
        picture.name,
        fmt::format(
            "the intensity goes below 0 by rounding alone, down to {:.2g}. Those cells count as 0.",
            least)));
  }
}

/// Arrays often keep an axis of length 1 for their one band or plane.
void drop_axes_of_one(Picture& picture) {
  for (std::size_t k = picture.shape.size(); k-- > 0 && picture.shape.size() > 2;) {
    if (picture.shape[k] != 1 || !picture.step.empty()) {
      continue;
    }
    picture.shape.erase(picture.shape.begin() + static_cast<std::ptrdiff_t>(k));
    if (k == 0) {
      picture.next_row = [next_pixel = picture.next_row](std::span<double> row) {
        std::ranges::for_each(row, [&](double& pixel) { next_pixel({&pixel, 1}); });
      };
    }
  }
}

}  // namespace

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
  const bool is_in_pixels = picture.step.empty();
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
  clear_rounding_below_zero(values, picture);
  PixelValues seen;
  seen.add(values);
  if (const double code = seen.code().value_or(0); code >= 1e30) {
    throw InputError(doubt_of_code(picture, code, "it would take all of the intensity"));
  } else if (code > 0) {
    picture.warnings.push_back(doubt_of_code(picture, code, "it counts as a density"));
  }
  return {in_place(picture.name, [&] { return Raster(std::move(borders), std::move(values)); }),
          picture.crs,
          picture.name,
          is_in_pixels,
          !scales.empty(),
          picture.warnings};
}

Region mask_of(Picture picture, bool by_value, const Wording& say) {
  drop_axes_of_one(picture);
  const auto refuse = [&](const std::string& why) {
    throw InputError(at_place(picture.name, why));
  };
  if (picture.shape.size() != 2) {
    refuse(
        fmt::format("has {} axes, and a window's mask has 2. As 0 and 1, give it to {} instead; or "
                    "if one axis holds colours or bands, choose one of those.",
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
  PixelValues seen;
  for (std::size_t j = 0; j < height; ++j) {
    picture.next_row(row);
    seen.add(row);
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
  region.is_mask = true;
  region.warnings = picture.warnings;
  if (const auto code = seen.code(); code && !by_value) {
    region.warnings.push_back(doubt_of_code(picture, *code, "it is a part of the window"));
  } else if (!by_value && !seen.has_background && seen.are_several()) {
    region.warnings.push_back(at_place(
        picture.name,
        fmt::format("no pixel is 0, so the window is the whole picture. Make the background 0{}.",
                    say.interface == Interface::command
                        ? ", or test each class with --window-by value"
                        : "")));
  }
  return region;
}

}  // namespace cornerstat::frontend
