#include "bindings/arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"

namespace cornerstat::bindings {
namespace {

[[noreturn]] void refuse(std::string_view name, std::string_view wanted) {
  throw InputError(fmt::format("{} must be {}", name, wanted));
}

std::optional<double> number_in(const Value& value) {
  if (const auto* count = value.as<std::int64_t>()) {
    return static_cast<double>(*count);
  }
  if (const auto* array = value.as<Array>(); array != nullptr && array->values.size() == 1) {
    return array->values[0];
  }
  return value.as<double>() != nullptr ? std::optional(*value.as<double>()) : std::nullopt;
}

}  // namespace

void convert(const Value& value, std::string_view name, bool& target) {
  if (value.as<bool>() == nullptr) {
    refuse(name, "true or false");
  }
  target = *value.as<bool>();
}

void convert(const Value& value, std::string_view name, double& target) {
  const auto number = number_in(value);
  if (!number) {
    refuse(name, "one number");
  }
  target = *number;
}

void convert(const Value& value, std::string_view name, std::string& target) {
  if (value.as<std::string>() == nullptr) {
    refuse(name, "text");
  }
  target = *value.as<std::string>();
}

void convert(const Value& value, std::string_view name, std::vector<double>& target) {
  if (const auto* array = value.as<Array>()) {
    target = array->values;
  } else {
    convert<double>(value, name, target);
  }
}

void convert(const Value& value, std::string_view name, Matrix& target) {
  const auto* array = value.as<Array>();
  if (array == nullptr || array->shape.size() != 2) {
    refuse(name, "a matrix of numbers");
  }
  target = Matrix(0, array->shape[1]);
  target.rows = array->shape[0];
  target.values = array->values;
}

std::uint64_t count_from(const Value& value, std::string_view name) {
  const double number = number_in(value).value_or(-1);
  if (!(number >= 0 && number <= static_cast<double>(max_seed)) || number != std::floor(number)) {
    refuse(name, "a whole number, from 0 to 2^53 - 1");
  }
  return static_cast<std::uint64_t>(number);
}

std::size_t choice_from(const Value& value, std::string_view name,
                        std::span<const std::string_view> choices) {
  std::string text = value.as<std::string>() == nullptr ? "" : *value.as<std::string>();
  // R writes two.sided, and Python monte_carlo.
  std::ranges::replace_if(
      text, [](char c) { return c == '.' || c == '_'; }, '-');
  const auto found = std::ranges::find(choices, text);
  if (found == choices.end()) {
    refuse(name, fmt::format("one of {}", fmt::join(choices, ", ")));
  }
  return found - choices.begin();
}

List items_of(const Value& value) {
  if (const auto* array = value.as<Array>()) {
    return {array->values.begin(), array->values.end()};
  }
  if (const auto* list = value.as<List>()) {
    return *list;
  }
  List alone;
  alone.resize(value.is_null() ? 0 : 1, value);
  return alone;
}

}  // namespace cornerstat::bindings
