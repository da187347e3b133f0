#include "read/window.hpp"

#include <fmt/core.h>

#include "cornerstat/error.hpp"
#include "read/number.hpp"

namespace cornerstat::cli {
namespace {

Box parse_box(std::string_view text) {
  std::vector<double> lower;
  std::vector<double> upper;
  for (std::size_t start = 0; start <= text.size();) {
    const std::string_view range = text.substr(start, text.find(',', start) - start);
    const std::size_t colon = range.find(':');
    const auto low = parse_number(trimmed(range.substr(0, colon)));
    const auto high = parse_number(trimmed(range.substr(colon + 1)));
    if (colon == std::string_view::npos || !low || !high) {
      throw InputError(fmt::format(
          "'{}' is not LOW:HIGH. Write one range per axis, as in 0:96,0:100, or unit, or bounds",
          range));
    }
    lower.push_back(*low);
    upper.push_back(*high);
    start += range.size() + 1;
  }
  return {lower, upper};
}

}  // namespace

Window parse_window(const std::string& text, std::size_t dim) {
  if (text == "bounds") {
    return Window::data_bounds();
  }
  if (text == "unit") {
    return Box::unit(dim);
  }
  try {
    return parse_box(text);
  } catch (const InputError& error) {
    throw InputError(fmt::format("--window {}: {}.", text, error.what()));
  }
}

}  // namespace cornerstat::cli
