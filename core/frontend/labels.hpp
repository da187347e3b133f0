#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace cornerstat::frontend {

/// Gives labels the codes 0, 1, 2, ... in the order in which they first appear.
class Labels {
 public:
  std::size_t code_of(std::string_view label) {
    const auto [entry, is_new] = codes_.try_emplace(std::string(label), names_.size());
    if (is_new) {
      names_.push_back(entry->first);
    }
    return entry->second;
  }

  /// By code.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

 private:
  std::unordered_map<std::string, std::size_t> codes_;
  std::vector<std::string> names_;
};

}  // namespace cornerstat::frontend
