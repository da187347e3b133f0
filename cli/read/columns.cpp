#include "read/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <numeric>

#include "cornerstat/error.hpp"

namespace cornerstat::cli {
namespace {

std::vector<std::size_t> named_axes(const std::vector<std::string>& names) {
  std::vector<std::size_t> found;
  for (const std::string_view axis : {"xX", "yY", "zZ"}) {
    const auto is_axis = [&](const std::string& name) {
      return name.size() == 1 && axis.find(name[0]) != std::string_view::npos;
    };
    if (std::ranges::count_if(names, is_axis) != 1) {
      break;
    }
    found.push_back(std::ranges::find_if(names, is_axis) - names.begin());
  }
  return found.size() >= 2 ? found : std::vector<std::size_t>{};
}

/// x1, x2, ... or V1, V2, ...
bool plainly_numbered(const std::vector<std::string>& names) {
  const std::string stem = names[0].substr(0, names[0].find_first_of("0123456789"));
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (names[k] != stem + std::to_string(k + 1)) {
      return false;
    }
  }
  return true;
}

}  // namespace

std::vector<std::size_t> choose_columns(const std::vector<std::string>& names,
                                        const std::vector<std::string>& requested,
                                        const std::string& place) {
  std::vector<std::size_t> chosen;
  for (const std::string& request : requested) {
    std::size_t number = std::ranges::find(names, request) - names.begin() + 1;
    if (number > names.size()) {
      std::from_chars(request.data(), request.data() + request.size(), number);
    }
    if (number < 1 || number > names.size()) {
      throw InputError(fmt::format("{}: there is no column '{}'. Give --columns from: {}.", place,
                                   request, fmt::join(names, ", ")));
    }
    chosen.push_back(number - 1);
  }
  if (chosen.empty()) {
    chosen = named_axes(names);
  }
  if (chosen.empty() && (names.size() == 1 || plainly_numbered(names))) {
    chosen.resize(names.size());
    std::iota(chosen.begin(), chosen.end(), 0);
  }
  if (chosen.empty()) {
    throw InputError(
        fmt::format("{}: cannot tell which columns are the coordinates. Give --columns from: {}.",
                    place, fmt::join(names, ", ")));
  }
  return chosen;
}

}  // namespace cornerstat::cli
