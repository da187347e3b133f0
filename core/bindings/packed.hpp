#pragma once

#include "frontend/output/tables.hpp"

// The rows of a described table as plain numbers, for the way back from an executor.
namespace cornerstat::bindings {

/// Calls visit(number) on all that an item holds, in a fixed order, and keeps what that sets.
template <class Item, class Visit>
void each_number(Item& item, Visit& visit) {
  if constexpr (std::is_floating_point_v<Item>) {
    visit(item);
  } else if constexpr (std::is_integral_v<Item> || std::is_enum_v<Item>) {
    auto number = static_cast<double>(static_cast<std::uint64_t>(item));
    visit(number);
    item = static_cast<Item>(static_cast<std::uint64_t>(number));
  } else if constexpr (requires { item.has_value(); }) {
    bool is_there = item.has_value();
    auto value = item.value_or(0);
    each_number(is_there, visit);
    each_number(value, visit);
    item = is_there ? Item(value) : Item();
  } else if constexpr (requires { item.size(); }) {
    std::size_t size = item.size();
    each_number(size, visit);
    item.resize(size);
    std::ranges::for_each(item, [&](auto& own) { each_number(own, visit); });
  } else {
    std::apply([&](const auto&... fields) { (each_number(item.*fields.member, visit), ...); },
               frontend::fields_of<Item>);
  }
}

template <class Row>
std::vector<double> packed(std::vector<Row> rows) {
  std::vector<double> numbers;
  auto add = [&](double number) { numbers.push_back(number); };
  each_number(rows, add);
  return numbers;
}

template <class Row>
std::vector<Row> unpacked(const std::vector<double>& numbers) {
  std::vector<Row> rows;
  auto take = [&, next = std::size_t{0}](double& number) mutable { number = numbers.at(next++); };
  each_number(rows, take);
  return rows;
}

}  // namespace cornerstat::bindings
