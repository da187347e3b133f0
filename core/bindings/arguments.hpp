#pragma once

#include <span>

#include "bindings/call.hpp"
#include "frontend/choices.hpp"

// Reading arguments. R has no scalars, so one item and a list of one are interchangeable. Whatever
// does not fit throws `InputError` with the argument's name.
namespace cornerstat::bindings {

void convert(const Value& value, std::string_view name, bool& target);
void convert(const Value& value, std::string_view name, double& target);
void convert(const Value& value, std::string_view name, std::string& target);
void convert(const Value& value, std::string_view name, std::vector<double>& target);
void convert(const Value& value, std::string_view name, Matrix& target);

std::uint64_t count_from(const Value& value, std::string_view name);
std::size_t choice_from(const Value& value, std::string_view name,
                        std::span<const std::string_view> choices);

/// The items of a list or of an array, or else the value alone.
List items_of(const Value& value);

template <std::unsigned_integral Count>
void convert(const Value& value, std::string_view name, Count& target) {
  target = static_cast<Count>(count_from(value, name));
}

template <class Enum>
requires std::is_enum_v<Enum>
void convert(const Value& value, std::string_view name, Enum& target) {
  target = static_cast<Enum>(choice_from(value, name, frontend::choices_of<Enum>()));
}

template <class Item>
void convert(const Value& value, std::string_view name, std::vector<Item>& target) {
  target.clear();
  for (const Value& item : items_of(value)) {
    convert(item, name, target.emplace_back());
  }
}

template <class Item>
void convert(const Value& value, std::string_view name, std::optional<Item>& target) {
  convert(value, name, target.emplace());
}

/// Leaves the target at its default if the argument is absent.
template <class Target>
void read(const Value& arguments, std::string_view name, Target& target) {
  if (const Value& value = arguments[name]; !value.is_null()) {
    convert(value, name, target);
  }
}

template <class Target>
Target required(const Value& arguments, std::string_view name) {
  Target target{};
  convert(arguments[name], name, target);
  return target;
}

template <class Target>
Target read_or(const Value& arguments, std::string_view name, Target target) {
  read(arguments, name, target);
  return target;
}

}  // namespace cornerstat::bindings
