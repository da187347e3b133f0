#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The names of groups and of labels.
namespace cornerstat::frontend {

/// One program's 7 is another's 7.0, in each part of a `group_name`.
std::string label_key(std::string_view name);

/// A warning about the first two of these distinct names that may have been meant as one, such as
/// "oak" and "Oak.", or two that look the same.
std::optional<std::string> similar_names_warning(const std::vector<std::string>& names);

/// Fewer spellings than for a number, since "-" and "none" make good labels.
bool is_missing_label(std::string_view label);

/// The name of a group that several columns define, as in "P11/3". Unlike parts give unlike names.
std::string group_name(const std::vector<std::string>& parts);
/// The `count` parts that such a name was made of, or else more.
std::vector<std::string> parts_of_name(const std::string& name, std::size_t count);

}  // namespace cornerstat::frontend
