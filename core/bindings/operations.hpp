#pragma once

#include <map>
#include <memory>

#include "bindings/input.hpp"
#include "cornerstat/power.hpp"
#include "cornerstat/weighted_chi_square.hpp"
#include "frontend/output/map_points.hpp"
#include "inference/entries.hpp"

namespace cornerstat::bindings {

using Operations = std::map<std::string_view, Value (*)(const Value&, const Execution&)>;

Operations column_operations();
Operations pattern_operations();
Operations scale_operations();
Operations mark_operations();
Operations study_operations();
Operations law_operations();
Operations process_operations();
Operations simulation_operations();
Operations task_operations();

RivalOptions rivals_from(const Value& arguments);

/// Reads `scales`, which may not be empty, and any `replicates` and `seed`.
template <class Options>
void read_scales(const Value& arguments, Options& options) {
  read(arguments, "scales", options.scales);
  if (options.scales.empty() && !arguments["scales"].is_null()) {
    throw InputError("scales is empty; give at least one, or leave it out");
  }
  if constexpr (requires { options.seed; }) {
    read(arguments, "replicates", options.replicates);
    read(arguments, "seed", options.seed);
  }
}

/// From `counts`, `totals`, and `adjust` with its `adjust_names`, for the points as they were
/// given.
Adjustment adjustment_from(const Value& arguments);
/// The record must outlive them.
detail::Numbers numbers_in(const Value& block);
/// The columns of values that the callback `read` gives from `first` on.
std::vector<Mark> block_from(const Value& arguments, std::size_t first);

/// For a plot: the `points` of `map_points` in the user's units. With a mark, also its values there
/// as `top`, their `rows` among the points that were given, and any `shown_group`.
Record map_of(const Input& input, const std::string& group_column = "", const Mark* mark = nullptr,
              OneGroup only = {});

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
