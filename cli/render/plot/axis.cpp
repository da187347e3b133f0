#include "render/plot/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "cornerstat/geographic.hpp"
#include "render/plot/svg.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

std::string with_minus(std::string number) {
  return number.starts_with('-') ? number.replace(0, 1, "−") : number;
}

std::string power_of_ten(int exponent) {
  constexpr std::array digits{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = "10";
  for (const char c : std::to_string(exponent)) {
    text += c == '-' ? "⁻" : digits.at(c - '0');
  }
  return text;
}

int exponent_of(double value) { return static_cast<int>(std::floor(std::log10(value) + 1e-9)); }

Ticks multiples(double lower, double upper, double step) {
  const double first = std::ceil(lower / step - 1e-9);
  const int count = static_cast<int>(std::floor(upper / step + 1e-9) - first) + 1;
  const int last_digit = exponent_of(step);
  const double size = std::max(std::abs(lower), std::abs(upper));
  const int digits = exponent_of(size) - last_digit;
  const double skipped = digits > 7 ? first : 0;
  const int top = exponent_of(digits > 7 ? upper - lower : size);
  const int factor = top < -3 || top > 7 ? top : 0;
  Ticks ticks;
  for (int k = 0; k < count; ++k) {
    ticks.at.push_back((first + k) * step);
    const double shown = (first - skipped + k) * step / std::pow(10.0, factor) + 0.0;
    ticks.texts.push_back(
        with_minus(fmt::format("{:.{}f}", shown, std::max(0, factor - last_digit))));
  }
  ticks.suffix = (digits > 7 ? fmt::format(", less {:.{}g}", first * step, digits + 1) : "") +
                 (factor != 0 ? ", × " + power_of_ten(factor) : "");
  return ticks;
}

Ticks decades(double lower, double upper, bool with_halves) {
  Ticks ticks;
  for (int exponent = exponent_of(lower); exponent <= exponent_of(upper); ++exponent) {
    for (const int leading : {1, 2, 5}) {
      const double value = leading * std::pow(10.0, exponent);
      if (value >= lower && value <= upper && (with_halves || leading == 1)) {
        ticks.at.push_back(value);
        ticks.texts.push_back(value >= 1 && value < 1e7
                                  ? with_commas(static_cast<std::uint64_t>(std::round(value)))
                                  : fmt::format("{:g}", value));
      }
    }
  }
  return ticks;
}

}  // namespace

double Axis::share(double value) const {
  if (kind == Kind::compressed) {
    return (std::asinh(value / 5) - std::asinh(lower / 5)) /
           (std::asinh(upper / 5) - std::asinh(lower / 5));
  }
  return kind == Kind::logarithmic ? std::log(value / lower) / std::log(upper / lower)
                                   : (value - lower) / (upper - lower);
}

double Ticks::widest() const {
  double widest = 0;
  for (const std::string& text : texts) {
    widest = std::max(widest, text_width(text, tick_size));
  }
  return widest;
}

Ticks ticks_of(const Axis& axis, double length, bool is_horizontal) {
  if (axis.kind == Axis::Kind::blank || !(axis.upper > axis.lower)) {
    return {};
  }
  if (axis.kind == Axis::Kind::logarithmic) {
    return decades(axis.lower, axis.upper, axis.upper < 400 * axis.lower);
  }
  if (axis.kind == Axis::Kind::compressed) {
    Ticks ticks = decades(5, axis.upper, axis.upper < 1000);
    ticks.at.push_back(0);
    ticks.texts.emplace_back("0");
    return ticks;
  }
  const bool is_latitude = axis.kind == Axis::Kind::latitude;
  const double lower = is_latitude ? EqualAreaMap::latitude_of(axis.lower) : axis.lower;
  const double upper = is_latitude ? EqualAreaMap::latitude_of(axis.upper) : axis.upper;
  int start = exponent_of(upper - lower) - 1;
  start = axis.kind == Axis::Kind::whole ? std::max(0, start) : start;
  for (int k = 0;; ++k) {
    const int decade = start + k / 3;
    const double step = std::array{1, 2, 5}.at(k % 3) * std::pow(10.0, decade);
    Ticks ticks = multiples(lower, upper, step);
    const double room = is_horizontal ? std::max(44.0, ticks.widest() + 16) : 2.4 * tick_size;
    if (length * step / (upper - lower) < room && ticks.at.size() > 1) {
      continue;
    }
    if (is_latitude) {
      // The map crowds the latitudes near a pole.
      Ticks apart{.suffix = ticks.suffix};
      for (std::size_t j = 0; j < ticks.at.size(); ++j) {
        const double y = EqualAreaMap::y_of(ticks.at[j]);
        if (apart.at.empty() || (axis.share(y) - axis.share(apart.at.back())) * length > room / 2) {
          apart.at.push_back(y);
          apart.texts.push_back(ticks.texts[j]);
        }
      }
      return apart;
    }
    return ticks;
  }
}

}  // namespace cornerstat::cli
