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
  /// A sample of the rows is enough. Images matter only if some group has two. If the groups
  /// `are_images` too, only the images of one group are compared.
  void add(std::string_view image, double x, double y, const std::string& group = {},
           bool are_images = false);

  [[nodiscard]] bool overlap() const;

 private:
  struct Extent {
    std::array<double, 2> lower;
    std::array<double, 2> upper;
    std::size_t points = 0;
  };
  using Images = std::map<std::string, Extent, std::less<>>;

  static bool overlap(const Images& images);

  std::map<std::string, Images> groups_;
  std::map<std::string, std::string> first_images_;  ///< By group, until one has a second.
  bool has_mixed_group_ = false;
};

/// Watches the labels of windows, such as cells' numbers, which may start again in each image.
class RestartedLabels {
 public:
  void add(const std::string& label, const std::string& column, std::string_view image);

  /// Empty unless some label is in two images. `by` names the columns of the labels.
  [[nodiscard]] std::string warning(const std::string& by, const Wording& say) const;

 private:
  std::map<std::array<std::string, 2>, std::string> first_images_;  ///< By label and column.
  std::optional<std::array<std::string, 2>> restarted_;
};

/// How the operation that was asked for can keep images apart.
enum class Separation {
  none,
  by,      ///< It tests each group on its own.
  within,  ///< It counts no pair across two groups.
};

/// The warning for images that were not kept apart. `grouped_by` names any columns of groups.
std::string overlaid_warning(const std::string& column, Separation separation, const Wording& say,
                             std::vector<std::string> grouped_by = {});

}  // namespace cornerstat::frontend
