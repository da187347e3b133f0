#pragma once

#include <string_view>

// The labels of rows that sum up a table, and are not points.
namespace cornerstat::cli {

/// The word of a summary that the cell starts with, in lower case, or nothing. With `is_alone` it
/// must be the only word.
std::string_view summary_word(std::string_view cell, bool is_alone);

/// Whether such a word is also the name of a gene, a person or a place.
bool is_also_a_name(std::string_view word);

}  // namespace cornerstat::cli
