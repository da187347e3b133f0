#pragma once

#include "render/reports.hpp"

// The pieces of the text reports.
namespace cornerstat::cli {

/// One labelled line.
std::string field(std::string_view label, std::string_view value);

/// Left-aligned columns; the first row is the heading.
std::string text_table(const std::vector<std::vector<std::string>>& rows);

std::string describe_input(const Provenance& source, std::size_t n, const WindowSummary& window);

/// Nothing if no axis was jittered.
std::string describe_jitter(const Provenance& source, const std::vector<JitteredAxis>& axes,
                            std::optional<std::uint64_t> seed);

inline constexpr std::string_view test_title =
    "Test of complete spatial randomness (origin-invariant Cramér–von Mises)\n\n";

/// Six digits, and more in high dimension, where the null spread is a tiny part of the value.
std::string statistic_text(double value, std::size_t dim);

/// From its log, so that it never shows as 0 through underflow.
std::string probability_text(double log10_p);

std::string method_text(Method method, std::uint64_t replicates, std::optional<std::uint64_t> seed);

}  // namespace cornerstat::cli
