#pragma once

#include <nlohmann/json.hpp>

#include "render/reports.hpp"

// The pieces of the JSON and CSV outputs.
namespace cornerstat::cli {

using Json = nlohmann::ordered_json;

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

Json headline(const StatisticResult& result);

/// Adds where the points came from, their window and the warnings.
void add_context(Json& record, const Provenance& source, const WindowSummary& window,
                 const std::vector<std::string>& warnings);

std::string json_text(const Json& document);

/// `records` all have the same keys.
std::string csv_table(const Json& records);

std::string one_record(const Json& record, Format format);

}  // namespace cornerstat::cli
