#include "frontend/input/label_names.hpp"

#include <fmt/format.h>

#include <unordered_map>

#include "frontend/ascii.hpp"
#include "frontend/input/unicode.hpp"

namespace cornerstat::frontend {

std::string label_key(std::string_view name) {
  std::string key;
  for (std::size_t start = 0; start <= name.size();) {
    const std::string_view part = name.substr(start, name.find('/', start) - start);
    const bool is_whole =
        part.ends_with(".0") && part.find_first_not_of("-0123456789") == part.size() - 2;
    key.append(start == 0 ? "" : "/").append(part.substr(0, part.size() - (is_whole ? 2 : 0)));
    start += part.size() + 1;
  }
  return key;
}

std::optional<std::string> similar_names_warning(const std::vector<std::string>& names) {
  std::unordered_map<std::u32string, const std::string*> first_spelling;
  for (const std::string& name : names) {
    std::u32string plain = appearance_of(label_key(name));
    for (char32_t& c : plain) {
      c += c >= 'A' && c <= 'Z' ? 'a' - 'A' : 0;
    }
    plain.erase(plain.find_last_not_of(U". ") + 1);
    if (const auto [entry, is_new] = first_spelling.emplace(std::move(plain), &name); !is_new) {
      return fmt::format(
          "'{:.60}' and '{:.60}' were kept as separate groups.{} If they are one, spell them "
          "alike.",
          *entry->second, name,
          appearance_of(*entry->second) == appearance_of(name)
              ? " They differ only by a character such as a no-break space, a separate accent or "
                "a full-width letter."
              : "");
    }
  }
  return std::nullopt;
}

bool is_missing_label(std::string_view label) {
  return label.empty() || is_listed(label, " NA N/A n/a <NA> NaN nan NULL null \\N #N/A #NV ");
}

std::string group_name(const std::vector<std::string>& parts) {
  std::string name;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    name += k == 0 ? "" : "/";
    for (const char c : parts[k]) {
      name += parts.size() > 1 && (c == '/' || c == '\\') ? std::string{'\\', c} : std::string{c};
    }
  }
  return name;
}

std::vector<std::string> parts_of_name(const std::string& name, std::size_t count) {
  std::vector<std::string> parts(1);
  for (std::size_t k = 0; k < name.size(); ++k) {
    if (count > 1 && name[k] == '/') {
      parts.emplace_back();
    } else {
      k += count > 1 && name[k] == '\\' && k + 1 < name.size() ? 1 : 0;
      parts.back() += name[k];
    }
  }
  return parts;
}

}  // namespace cornerstat::frontend
