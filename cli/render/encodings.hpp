#pragma once

#include <string>

#include "frontend/output/value.hpp"

namespace cornerstat::cli {

std::string json_text(const frontend::Value& document);

/// The rows are records with the same keys.
std::string csv_table(const frontend::List& rows);
/// With the `shared` entries after each row's own.
std::string csv_table(const frontend::Table& table, const frontend::Record& shared);

}  // namespace cornerstat::cli
