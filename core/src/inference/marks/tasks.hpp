#pragma once

#include "inference/entries.hpp"
#include "inference/marks/tester.hpp"

// Both ends of the blocks of marks that go to other processes.
namespace cornerstat::detail {

/// As `MarkTester::of_each`. The layout travels only if this `is_first` of the call's blocks.
std::vector<MarkResult> test_remotely(const MarkLayout& layout, const MarkSettings& settings,
                                      std::size_t count,
                                      const std::function<Mark(std::size_t)>& mark_at,
                                      bool is_first, RemoteMarks elsewhere);

/// The numbers of a task or a block, by their name.
using Numbers = std::function<const std::vector<double>&(std::string_view)>;

/// A block has the `values` of its marks one after another, and where each `ends`. If it
/// `is_sparse` it has their `rows` too.
std::vector<Mark> marks_in(const Numbers& block, bool is_sparse);

std::vector<MarkResult> run_marks_task(const Numbers& task, Work work);

}  // namespace cornerstat::detail
