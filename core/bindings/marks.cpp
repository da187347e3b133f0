#include <cmath>

#include "bindings/operations.hpp"
#include "frontend/output/records.hpp"

// The test of marks, and both ends of the blocks of them that go to an executor. A block has the
// `values` of its marks one after another, and where each `ends`. Sparse ones have `rows` too.

namespace cornerstat::bindings {
namespace {

using detail::MarkLayout;

const std::vector<double>& numbers_in(const Value& block, std::string_view name) {
  const auto* array = block[name].as<Array>();
  if (array == nullptr) {
    throw InputError(std::string(name) + " must be numbers");
  }
  return array->values;
}

std::vector<Mark> marks_in(const Value& block) {
  std::vector<Mark> marks;
  std::ptrdiff_t first = 0;
  const std::vector<double>& values = numbers_in(block, "values");
  for (const double last : numbers_in(block, "ends")) {
    const auto end = static_cast<std::ptrdiff_t>(last);
    if (end < first || end > std::ssize(values)) {
      throw InputError("the sparse matrix is damaged; make it again");
    }
    Mark& mark = marks.emplace_back(Mark{{values.begin() + first, values.begin() + end}});
    if (!block["rows"].is_null()) {
      const auto rows = numbers_in(block, "rows").begin();
      mark.points.emplace(rows + first, rows + end);
    }
    first = end;
  }
  return marks;
}

/// For each field, a matrix with a row per mark and a column per scale.
Record profiles_of(const MarksResult& result) {
  const auto tested =
      std::ranges::find(result.marks, MarkResult::Status::tested, &MarkResult::status);
  std::vector<double> scales;
  for (std::size_t k = 0; tested != result.marks.end() && k < tested->scales.size(); ++k) {
    scales.push_back(tested->scales[k].scale.value_or(NAN));
  }
  Record profiles{{"scale", scales}};
  for (const auto& [name, field] : mark_scale_fields) {
    Matrix values(result.marks.size(), scales.size());
    for (std::size_t j = 0; j < values.values.size(); ++j) {
      const std::vector<MarkScale>& own = result.marks[j / scales.size()].scales;
      values.values[j] = own.empty() ? NAN : own[j % scales.size()].*field;
    }
    profiles.emplace_back(name, std::move(values));
  }
  return profiles;
}

/// The argument `labels` is the groups, from the column `within`. The marks are either `codes` of
/// labels, or `count` columns that the callback `read` gives in blocks.
Value marks_of(const Value& arguments, const Execution& execution) {
  const Input input(arguments, Separation::within);
  Provenance source = input.source();
  const Ruler ruler = input.ruler(source);
  MarksOptions options{.within = {input.labels().begin(), input.labels().end()},
                       .window = input.window(),
                       .metric = ruler.metric,
                       .execution = execution};
  read_scales(arguments, options);
  read(arguments, "alternative", options.alternative);
  read(arguments, "method", options.method);
  const auto block_from = [&](std::size_t first) {
    std::vector<Mark> block = marks_in(std::get<Callback>(arguments["read"].held)(first));
    std::ranges::for_each(block,
                          [&](Mark& mark) { mark = input.for_kept_points(std::move(mark)); });
    return block;
  };
  std::vector<Mark> labelled;
  if (!arguments["codes"].is_null()) {
    labelled = input.marks_of({numbers_in(arguments, "codes")});
  }
  const MarkSource marks = arguments["codes"].is_null()
                               ? MarkSource{required<std::size_t>(arguments, "count"), block_from}
                               : detail::source_of(labelled);
  const auto remote = remote_from(arguments, {});
  const MarksResult result = input.analyse([&](PointsView points, const Window& /*window*/) {
    return detail::marks(points, marks, options, remote.get());
  });
  using enum frontend::MarksQuestion;
  Record record = record_of(result, ruler,
                            read_or(arguments, "two_samples", false) ? two_samples : mixing, false);
  record.emplace_back("profiles", profiles_of(result));
  record = merged(std::move(record),
                  *map_of(input, read_or(arguments, "within", std::string())).as<Record>());
  return input.finish(std::move(record), source, result.window, result.warnings);
}

/// Calls visit(number) on each of the members that `MarkTester` sets, in a fixed order.
template <class Visit>
void each_number(MarkResult& mark, const detail::Fading& fading, Visit visit) {
  const auto whole = [&](auto& member) {
    auto number = static_cast<double>(static_cast<std::uint64_t>(member));
    visit(number);
    member =
        static_cast<std::remove_reference_t<decltype(member)>>(static_cast<std::uint64_t>(number));
  };
  whole(mark.status);
  whole(mark.nonzero);
  whole(mark.p_is_bound);
  whole(mark.method);
  whole(mark.replicates);
  for (double* number : {&mark.p_value, &mark.log10_p_value, &mark.scale, &mark.correlation}) {
    visit(*number);
  }
  mark.scales.resize(mark.status == MarkResult::Status::tested ? fading.size() + 1 : 0);
  for (std::size_t k = 0; k < mark.scales.size(); ++k) {
    mark.scales[k].scale = k == 0 ? std::nullopt : std::optional(fading.scales[k - 1]);
    std::ranges::for_each(mark_scale_fields,
                          [&](const auto& field) { visit(mark.scales[k].*field.second); });
  }
}

Value marks_task(const Value& arguments, const Execution& execution) {
  const MarkLayout layout{{numbers_in(arguments, "sides"), numbers_in(arguments, "scales")},
                          required<std::vector<std::size_t>>(arguments, "starts"),
                          required<Matrix>(arguments, "places"),
                          required<Matrix>(arguments, "row_sums"),
                          required<Matrix>(arguments, "constants")};
  const detail::MarkSettings settings{
      required<Alternative>(arguments, "alternative"), required<Method>(arguments, "method"),
      read_or(arguments, "replicates", std::optional<std::uint64_t>()),
      required<std::uint64_t>(arguments, "seed"), required<bool>(arguments, "are_many")};
  const std::vector<Mark> marks = marks_in(arguments);
  detail::Job job(execution);
  const detail::Work work(job);
  std::vector<double> numbers;
  for (MarkResult& mark : detail::MarkTester(layout, settings, work)
                              .of_each(
                                  marks.size(), [&](std::size_t m) { return marks[m]; }, work)) {
    each_number(mark, layout.fading, [&](double number) { numbers.push_back(number); });
  }
  return numbers;
}

Record shared_by_tasks(const detail::MarkOrder& order) {
  const MarkLayout& layout = order.layout;
  Record shared{{"sides", layout.fading.sides},
                {"scales", layout.fading.scales},
                {"starts", std::vector<double>(layout.starts.begin(), layout.starts.end())},
                {"alternative", order.settings.alternative},
                {"method", order.settings.method},
                {"replicates", order.settings.replicates},
                {"seed", order.settings.seed},
                {"are_many", order.settings.are_many}};
  shared.emplace_back("places", layout.places);
  shared.emplace_back("row_sums", layout.row_sums);
  shared.emplace_back("constants", layout.constants);
  return shared;
}

}  // namespace

std::vector<MarkResult> marks_by_executor(const Callback& map, const detail::MarkOrder& order,
                                          bool is_first) {
  const std::size_t per_task = 1 + order.count / 32;
  List tasks;
  for (std::size_t first = 0; first < order.count; first += per_task) {
    std::array<std::vector<double>, 3> block;
    auto& [values, rows, ends] = block;
    for (std::size_t m = first; m < std::min(order.count, first + per_task); ++m) {
      const Mark mark = order.mark_at(m);
      values.insert(values.end(), mark.values.begin(), mark.values.end());
      rows.insert(rows.end(), mark.points->begin(), mark.points->end());
      ends.push_back(static_cast<double>(values.size()));
    }
    tasks.emplace_back(Record{{"values", values}, {"rows", rows}, {"ends", ends}});
  }
  Record request{{"operation", "marks_block"}};
  request.emplace_back("shared", is_first ? shared_by_tasks(order) : Record());
  request.emplace_back("tasks", std::move(tasks));
  std::vector<std::vector<double>> results;
  convert(map(std::move(request)), "the executor's results", results);
  std::vector<MarkResult> marks(order.count);
  for (std::size_t m = 0, next = 0; m < marks.size(); ++m) {
    next = m % per_task == 0 ? 0 : next;
    each_number(marks[m], order.layout.fading,
                [&](double& number) { number = results.at(m / per_task).at(next++); });
  }
  return marks;
}

Operations mark_operations() { return {{"marks", marks_of}, {"marks_block", marks_task}}; }

}  // namespace cornerstat::bindings
