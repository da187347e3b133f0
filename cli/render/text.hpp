#pragma once

#include "render/reports.hpp"

// The pieces of the text reports.
namespace cornerstat::cli {

/// One labelled line.
std::string field(std::string_view label, std::string_view value);

/// Left-aligned columns; the first row is the heading.
std::string text_table(const std::vector<std::vector<std::string>>& rows);

std::string describe_input(const Provenance& source, const StatisticResult& result);

/// Six digits, and more in high dimension, where the null spread is a tiny part of the value.
std::string statistic_text(double value, std::size_t dim);

/// From its log, so that it never shows as 0 through underflow.
std::string probability_text(double log10_p);

std::string method_text(Method method, std::uint64_t replicates, std::optional<std::uint64_t> seed);

}  // namespace cornerstat::cli
