#pragma once

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <cmath>

#include "cornerstat/error.hpp"
#include "frontend/choices.hpp"
#include "read/number.hpp"
#include "words.hpp"

// Kinds of flag. Each converts its own text, so that a bad value gets a message with the remedy.
namespace cornerstat::cli {

template <class Value>
using Choices = std::vector<std::pair<std::string, Value>>;

/// Adds a flag whose text goes through `parse` and into `target`. A vector takes a list with
/// commas.
template <class Target, class Parse>
CLI::Option* add_parsed(CLI::App& app, const std::string& flag, Target& target, Parse parse,
                        const std::string& help) {
  if constexpr (requires { target.emplace_back(); }) {
    const auto assign = [&target, parse](const std::vector<std::string>& texts) {
      target.clear();
      std::ranges::transform(texts, std::back_inserter(target), parse);
    };
    return app.add_option_function<std::vector<std::string>>(flag, assign, help)
        ->delimiter(',')
        ->allow_extra_args(false);
  } else {
    return app.add_option_function<std::string>(
        flag, [&target, parse](const std::string& text) { target = parse(text); }, help);
  }
}

template <class Value, class Target>
CLI::Option* add_choice(CLI::App& app, const std::string& flag, Target& target,
                        const Choices<Value>& choices, const std::string& help) {
  std::vector<std::string> names(choices.size());
  std::ranges::transform(choices, names.begin(), &std::pair<std::string, Value>::first);
  const auto parse = [flag, choices, names](const std::string& text) {
    const auto found = std::ranges::find(names, text);
    if (found == names.end()) {
      throw InputError(
          fmt::format("{} cannot be '{}'. Choose from {}.", flag, text, joined(names, "|")));
    }
    return choices[found - names.begin()].second;
  };
  return add_parsed(app, flag, target, parse, help)->type_name(joined(names, "|"));
}

/// A choice among the library's names for an enumeration.
template <class Enum, class Target>
CLI::Option* add_named(CLI::App& app, const std::string& flag, Target& target,
                       const std::string& help) {
  Choices<Enum> choices;
  for (const std::string_view name : frontend::choices_of<Enum>()) {
    choices.emplace_back(name, static_cast<Enum>(choices.size()));
  }
  return add_choice(app, flag, target, choices, help);
}

/// Decimal only: CLI11's own conversion reads 010 as eight and wraps negative numbers.
template <class Count = std::uint64_t, class Target>
CLI::Option* add_count(CLI::App& app, const std::string& flag, Target& target, std::uint64_t least,
                       std::uint64_t most, const std::string& help) {
  const auto parse = [flag, least, most](const std::string& text) {
    std::uint64_t value = 0;
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    if (error != std::errc() || stop != end || value < least || value > most) {
      throw InputError(fmt::format("{} cannot be '{}'. Give a whole number from {} to {}.", flag,
                                   text, least, most));
    }
    return static_cast<Count>(value);
  };
  return add_parsed(app, flag, target, parse, help)->type_name("N");
}

template <class Target>
CLI::Option* add_number(CLI::App& app, const std::string& flag, Target& target,
                        const std::string& help) {
  const auto parse = [flag](const std::string& text) {
    const auto number = parse_number(trimmed(text));
    if (!number || !std::isfinite(*number)) {
      throw InputError(fmt::format(
          "{} cannot be '{}'. Give a number, with a point before any decimals.", flag, text));
    }
    return *number;
  };
  return add_parsed(app, flag, target, parse, help)->type_name("X");
}

}  // namespace cornerstat::cli
