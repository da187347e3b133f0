#include "inference/marks/tasks.hpp"

#include <algorithm>

namespace cornerstat::detail {
namespace {

Parcel shared_by_tasks(const MarkLayout& layout, const MarkSettings& settings) {
  return {{"sides", layout.fading.sides},
          {"scales", layout.fading.scales},
          {"starts", {layout.starts.begin(), layout.starts.end()}},
          {"places", layout.places.values},
          {"row_sums", layout.row_sums.values},
          {"constants", layout.constants.values},
          {"basis", layout.projection.basis.values},
          {"moments", layout.projection.moments.values},
          {"applied", layout.applied.values},
          {"forms", layout.forms.values},
          {"settings",
           {real(static_cast<int>(settings.alternative)), real(static_cast<int>(settings.method)),
            real(settings.replicates.value_or(0)), real(settings.seed),
            settings.are_many ? 1.0 : 0.0}}};
}

}  // namespace

std::vector<MarkResult> test_remotely(const MarkLayout& layout, const MarkSettings& settings,
                                      std::size_t count,
                                      const std::function<Mark(std::size_t)>& mark_at,
                                      bool is_first, RemoteMarks elsewhere) {
  std::vector<Parcel> tasks;
  for (std::size_t m = 0; m < count;) {
    std::vector<Mark> marks(std::min(1 + count / 32, count - m));
    std::ranges::generate(marks, [&] { return mark_at(m++); });
    tasks.push_back(parcel_of(marks));
  }
  std::vector<MarkResult> results;
  for (const auto& numbers :
       elsewhere.remote->run("marks_block", std::move(tasks),
                             is_first ? shared_by_tasks(layout, settings) : Parcel())) {
    std::ranges::move(elsewhere.unpack(numbers), std::back_inserter(results));
  }
  return results;
}

std::vector<MarkResult> run_marks_task(const Numbers& task, Work work) {
  MarkLayout layout{{.fading = {task("sides"), task("scales")}}};
  layout.starts.assign(task("starts").begin(), task("starts").end());
  const auto matrix = [&](std::string_view name, std::size_t rows) {
    Matrix made(0, task(name).size() / rows);
    made.rows = made.columns > 0 ? rows : 0;
    made.values = task(name);
    return made;
  };
  layout.places = matrix("places", layout.starts.back());
  layout.row_sums = matrix("row_sums", layout.starts.back());
  layout.constants = matrix("constants", layout.groups() * layout.kernels());
  layout.projection = {matrix("basis", layout.starts.back()), matrix("moments", layout.groups())};
  layout.applied = matrix("applied", layout.starts.back());
  layout.forms = matrix("forms", layout.groups());
  const std::vector<std::uint64_t> set(task("settings").begin(), task("settings").end());
  const MarkSettings settings{static_cast<Alternative>(set[0]), static_cast<Method>(set[1]),
                              set[2] > 0 ? std::optional(set[2]) : std::nullopt, set[3],
                              set[4] > 0};
  const std::vector<Mark> marks = marks_in(task, true);
  return MarkTester(layout, settings, work)
      .of_each(
          marks.size(), [&](std::size_t m) { return marks[m]; }, work);
}

}  // namespace cornerstat::detail
