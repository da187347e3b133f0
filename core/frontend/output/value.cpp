#include "frontend/output/value.hpp"

namespace cornerstat::frontend {

const Value& Value::operator[](std::string_view key) const {
  static const Value null;
  if (const auto* record = as<Record>()) {
    const auto found = std::ranges::find(*record, key, &Record::value_type::first);
    return found == record->end() ? null : found->second;
  }
  return null;
}

Record merged(Record record, Record more) {
  for (auto& entry : more) {
    const auto found = std::ranges::find(record, entry.first, &Record::value_type::first);
    (found == record.end() ? record.emplace_back() : *found) = std::move(entry);
  }
  return record;
}

}  // namespace cornerstat::frontend
