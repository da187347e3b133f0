#pragma once

#include <map>
#include <memory>

#include "bindings/input.hpp"
#include "cornerstat/power.hpp"
#include "cornerstat/weighted_chi_square.hpp"
#include "inference/shared/remote.hpp"

namespace cornerstat::bindings {

using Operations = std::map<std::string_view, Value (*)(const Value&, const Execution&)>;

Operations column_operations();
Operations pattern_operations();
Operations scale_operations();
Operations law_operations();
Operations process_operations();
Operations simulation_operations();
Operations task_operations();

RivalOptions rivals_from(const Value& arguments);

/// What the operation "law" takes.
Value law_record(const WeightedChiSquare& law);

struct PowerStudy {
  Process process;
  Window window;
  PowerOptions options;
};

PowerStudy study_from(const Value& arguments, const Execution& execution);

/// Null unless the arguments have an `executor`. That callback gets a record of an `operation`, the
/// `shared` arguments and a list of `tasks`. For each task in turn it returns the operation's
/// result on the two together.
std::unique_ptr<detail::Remote> remote_from(const Value& arguments, const Record& shared);

}  // namespace cornerstat::bindings
