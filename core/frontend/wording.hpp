#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "cornerstat/error.hpp"
#include "cornerstat/warning.hpp"

// Messages are written once, and each interface spells their options in its own way.

namespace cornerstat::frontend {

enum class Interface { command, python, r };

/// A warning as users read it. R makes a condition's class of the kind.
struct Notice {
  std::string kind{};
  std::string message{};
};

struct Wording {
  Interface interface = Interface::command;

  /// `--drop-outside` or `drop_outside`, given the latter.
  [[nodiscard]] std::string option(std::string name) const;
  /// `--jitter`, `jitter=True` or `jitter = TRUE`.
  [[nodiscard]] std::string flag(const std::string& name) const;
  /// `--crs planar`, `crs="planar"` or `crs = "planar"`.
  [[nodiscard]] std::string choice(const std::string& name, std::string_view value) const;
  /// `--by a,b`, `by=["a", "b"]` or `by = c("a", "b")`.
  [[nodiscard]] std::string choices(const std::string& name,
                                    const std::vector<std::string>& values) const;
  /// The function or command that tests a pattern.
  [[nodiscard]] std::string test() const;

  /// Adds the library's warnings, each with its remedy.
  void add(std::vector<Notice>& notices, const std::vector<Warning>& warnings) const;
};

/// "place: text". Points in memory have no file to name, so the place may be empty.
std::string at_place(const std::string& place, const std::string& text);

/// Returns `make()`, and puts the place in front of the library's message if that throws.
template <class Make>
auto in_place(const std::string& place, Make make) {
  try {
    return make();
  } catch (const InputError& error) {
    throw InputError(at_place(place, error.what()) + ".");
  }
}

/// No law here has been checked further out, and nothing that people decide turns on it.
inline constexpr double least_shown_p = 0.99995e-4;

/// "0.02", or "< 0.0001"
std::string p_text(double p);

/// "9,999"
std::string with_commas(std::uint64_t count);

/// "1 point", "3 points"
std::string counted(std::uint64_t count, std::string_view noun);

std::string joined(const std::vector<std::string>& items, std::string_view separator);

}  // namespace cornerstat::frontend
