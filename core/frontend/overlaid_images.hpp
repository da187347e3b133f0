#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "frontend/wording.hpp"

namespace cornerstat::frontend {

/// Watches a column that says which image each point is from. Images that cover the same ground
/// each have coordinates of their own, whereas tiles of one specimen lie side by side.
class OverlaidImages {
 public:
  /// A sample of the rows is enough.
  void add(std::string_view image, double x, double y);

  [[nodiscard]] std::optional<std::string> warning(const std::string& column,
                                                   const Wording& say) const;

 private:
  struct Extent {
    std::array<double, 2> lower;
    std::array<double, 2> upper;
    std::size_t points = 0;
  };
  std::map<std::string, Extent, std::less<>> images_;
};

}  // namespace cornerstat::frontend
