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

std::vector<MarkResult> run_marks_task(const Numbers& task, Work work);

}  // namespace cornerstat::detail
