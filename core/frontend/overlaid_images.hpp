#pragma once

#include <array>
#include <map>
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

  [[nodiscard]] bool overlap() const;

 private:
  struct Extent {
    std::array<double, 2> lower;
    std::array<double, 2> upper;
    std::size_t points = 0;
  };
  std::map<std::string, Extent, std::less<>> images_;
};

/// How the operation that was asked for can keep images apart.
enum class Separation {
  none,
  by,      ///< It tests each group on its own.
  within,  ///< It counts no pair across two groups.
};

/// The warning for images that were not kept apart.
std::string overlaid_warning(const std::string& column, Separation separation, const Wording& say);

}  // namespace cornerstat::frontend
