#include "bindings/operations.hpp"
#include "bindings/packed.hpp"
#include "frontend/output/records.hpp"
#include "inference/marks/tasks.hpp"

namespace cornerstat::bindings {
namespace {

/// The argument `labels` is the groups, from the column `within`. The marks are two samples, or the
/// `codes` of labels, or `count` columns that the callback `read` gives in blocks.
Value marks_of(const Value& arguments, const Execution& execution) {
  const Input input(arguments, Separation::within);
  Provenance source = input.source();
  const Ruler ruler = input.ruler(source);
  MarksOptions options{.within = {input.labels().begin(), input.labels().end()},
                       .window = input.window(),
                       .metric = ruler.metric,
                       .execution = execution};
  read_scales(arguments, options);
  options.adjustment = input.for_kept_points(adjustment_from(arguments));
  const Mark by = input.for_kept_points(Mark{read_or(arguments, "by", std::vector<double>())});
  options.by.assign(by.values.begin(), by.values.end());
  read(arguments, "alternative", options.alternative);
  read(arguments, "method", options.method);
  const std::vector<Mark> labelled =
      input.is_two_samples()
          ? input.marks_of_samples()
          : (arguments["codes"].is_null() ? std::vector<Mark>()
                                          : input.marks_of({numbers_in(arguments)("codes")}));
  const auto marks_from = [&](std::size_t first) {
    if (!labelled.empty()) {
      return std::vector(labelled.begin() + static_cast<std::ptrdiff_t>(first), labelled.end());
    }
    std::vector<Mark> block = block_from(arguments, first);
    std::ranges::for_each(block,
                          [&](Mark& mark) { mark = input.for_kept_points(std::move(mark)); });
    return block;
  };
  const MarkSource marks{read_or(arguments, "count", labelled.size()), marks_from};
  const auto remote = remote_from(arguments, {});
  const MarksResult result = input.analyse([&](PointsView points, const Window& /*window*/) {
    return detail::marks(points, marks, options, {remote.get(), unpacked<MarkResult>});
  });

  if (read_or(arguments, "drop_missing", false) &&
      std::ranges::count(result.marks, MarkResult::Status::missing, &MarkResult::status) > 0) {
    source.warnings.push_back(
        {"untested_marks",
         "drop_missing drops no points for a gap in a whole table of values. "
         "To test such a column on the other points, give it alone or by name."});
  }

  using enum frontend::MarksQuestion;
  Record record = record_of(result, ruler, input.is_two_samples() ? two_samples : mixing);
  record.emplace_back("profiles", matrices_of(table_in(record, "marks").take("scales")));
  const std::size_t top =
      std::ranges::find(result.marks, 1U, &MarkResult::rank) - result.marks.begin();
  const Mark drawn = std::move(marks_from(top / result.n_by % marks.count).at(0));
  record = merged(std::move(record),
                  map_of(input, read_or(arguments, "within", std::string()), &drawn,
                         {result.marks[top % result.marks.size()].group, options.by}));
  return input.finish(std::move(record), source, result.window, result.warnings);
}

Value marks_task(const Value& arguments, const Execution& execution) {
  detail::Job job(execution);
  return packed(detail::run_marks_task(numbers_in(arguments), detail::Work(job)));
}

}  // namespace

detail::Numbers numbers_in(const Value& block) {
  return [&block](std::string_view name) -> const std::vector<double>& {
    if (block[name].as<Array>() == nullptr) {
      throw InputError(std::string(name) + " must be numbers");
    }
    return block[name].as<Array>()->values;
  };
}

Adjustment adjustment_from(const Value& arguments) {
  Adjustment given{read_or(arguments, "counts", false),
                   read_or(arguments, "totals", std::vector<double>())};
  const auto columns = read_or(arguments, "adjust", std::vector<std::vector<double>>());
  for (const std::string& name : read_or(arguments, "adjust_names", std::vector<std::string>())) {
    given.covariates.push_back({name, columns.at(given.covariates.size())});
  }
  return given;
}

std::vector<Mark> block_from(const Value& arguments, std::size_t first) {
  const Value given = std::get<Callback>(arguments["read"].held)(first);
  return detail::marks_in(numbers_in(given), !given["rows"].is_null());
}

Operations mark_operations() { return {{"marks", marks_of}, {"marks_block", marks_task}}; }

}  // namespace cornerstat::bindings
