#include "frontend/input/two_samples.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "frontend/column_names.hpp"
#include "frontend/labels.hpp"

namespace cornerstat::frontend {
namespace {

/// Whether they are in one reference system, however each shows it. The first then stands for both.
bool share_system(GivenPoints& first, const GivenPoints& second) {
  using enum Crs::Kind;
  const auto shown = [](const GivenPoints& given) {
    const Crs::Kind kind = given.crs.kind;
    if (kind == presumed) {
      return could_be_degrees(given.view) ? geographic : unstated;
    }
    const auto order = longitude_first(given.source.columns);
    return kind == unstated && order && std::ranges::is_sorted(*order) ? geographic : kind;
  };
  if (first.crs.definition != second.crs.definition) {
    return false;
  }
  if (first.crs.kind != second.crs.kind && shown(first) == shown(second)) {
    first.crs.kind = shown(first);
    return true;
  }
  return first.crs.kind == second.crs.kind;
}

}  // namespace

GivenPoints one_after_another(GivenPoints first, GivenPoints second, const Wording& say) {
  GivenPoints both = std::move(first);
  Provenance& source = both.source;
  source.file += source.file.empty() ? "" : " and " + second.source.file;
  if (source.columns != second.source.columns || both.boxes != second.boxes) {
    const std::string differ =
        fmt::format("the coordinates are {} in one, and {} in the other",
                    joined(source.columns, ", "), joined(second.source.columns, ", "));
    if (both.view.dim() != second.view.dim() || both.boxes != second.boxes ||
        std::ranges::is_permutation(source.columns, second.source.columns)) {
      throw InputError(at_place(source.file, fmt::format("{}. Choose the same coordinates with {}.",
                                                         differ, say.option("columns"))));
    }
    both.warn(differ + ", and they were paired in that order.");
  }
  if (!share_system(both, second)) {
    throw InputError(at_place(source.file,
                              "their reference systems are not the same. Reproject one, or name "
                              "the system of both with " +
                                  say.option("crs") + "."));
  }
  if (both.view.size() == 0 || second.view.size() == 0) {
    throw InputError("one of the samples has no points. Give each at least one.");
  }
  both.drop({});  // Which gives each storage, row by row.
  second.drop({});
  const std::size_t n = both.first_sample = both.view.size();
  both.storage.insert(both.storage.end(), second.storage.begin(), second.storage.end());
  both.view = PointsView::row_major(both.storage.data(), n + second.view.size(), both.view.dim());
  both.overlaid_by = both.overlaid_by.empty() ? second.overlaid_by : both.overlaid_by;
  source.dropped_missing += second.source.dropped_missing;
  std::ranges::move(second.source.warnings, std::back_inserter(source.warnings));
  both.locate = [n, own = both.locate, rest = second.locate](std::size_t point) {
    return own ? (point < n ? own(point) : rest(point - n))
               : fmt::format("point {} of {}", (point < n ? point : point - n) + 1,
                             point < n ? "x" : "y");
  };
  Labels groups;
  std::ranges::for_each(both.label_names, [&](const std::string& name) { groups.code_of(name); });
  for (const std::size_t label : second.labels) {
    both.labels.push_back(groups.code_of(second.label_names[label]));
  }
  both.label_names = groups.names();
  return both;
}

}  // namespace cornerstat::frontend
