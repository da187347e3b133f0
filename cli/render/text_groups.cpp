#include <fmt/format.h>

#include <cmath>

#include "frontend/output/summaries.hpp"
#include "render/text.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

/// `cell_of(test)` fills the column with that heading.
template <class Report, class Cell>
std::string groups_text(const Report& report, const std::string& heading,
                        const std::string& settings, Cell cell_of) {
  const auto& result = report.result;
  Table rows{{report.column, "n", heading, "p-value", "Holm", "BH", "Method"}};
  frontend::Tally tally;
  for (const auto& group : result.groups) {
    const std::string& name = report.names[group.group];
    auto& row =
        rows.emplace_back(std::vector{name.empty() ? "(blank)" : name, with_commas(group.n)});
    if (!group.test) {
      row.push_back(why_untested(group.problem));
      continue;
    }
    row.insert(row.end(), {cell_of(*group.test), p_text_of(*group.test), p_text(group.p_holm),
                           p_text(group.p_bh), std::string(name_of(group.test->method))});
    tally.add(group);
  }
  // With bounds of their own, the groups do not want the advice to give a window.
  WindowSummary window = result.window;
  window.estimated &= !report.has_own_windows;
  return describe_input(report.source, result.n, window) +
         (report.has_own_windows
              ? field("",
                      fmt::format("(around them all: each {} is tested in its own)", report.column))
              : "") +
         describe_jitter(report.source, result.jittered, result.seed) + settings + "\n" +
         text_table(rows) + "\n" +
         wrapped(frontend::summary_of(tally, "group", frontend::hypothesis_in(result.window)) +
                 (tally.tested == tally.by_bh ? ""
                  : tally.by_bh > 0           ? " That does not prove any other group random."
                                              : " That does not prove any group random."));
}

/// Nothing if no group was simulated.
template <class Result, class Replicates>
std::string simulation_field(const ByGroup<Result>& result, Replicates replicates_of) {
  std::uint64_t most = 0;
  for (const auto& group : result.groups) {
    most = std::max(most, group.test ? replicates_of(*group.test) : 0);
  }
  return most == 0 ? "" : field("Simulation", method_text(Method::monte_carlo, most, result.seed));
}

}  // namespace

std::string render_text(const GroupsReport& report) {
  const std::string settings = field("Alternative", name_of(report.alternative)) +
                               simulation_field(report.result, [](const TestResult& test) {
                                 return test.counts.replicates;
                               });
  return std::string(test_title) +
         groups_text(
             report, "Statistic", settings,
             [](const TestResult& test) { return statistic_text(test.statistic, test.dim); }) +
         (report.is_uneven_as_a_whole
              ? "\n" + wrapped(printable(fmt::format(
                           "All the points together are uneven, so each group may only be "
                           "following the whole. To ask whether the groups lie differently from "
                           "each other, use 'cornerstat marks' with --labels {}.",
                           report.column)))
              : "");
}

std::string render_text(const ScalesGroupsReport& report) {
  const std::string settings =
      simulation_field(report.result, [](const ScalesResult& test) { return test.replicates; });
  return std::string(scales_title) +
         groups_text(report, "Strongest sign", settings, [&](const ScalesResult& test) {
           return test.findings.empty() ? "none" : frontend::brief(test.findings[0], report.ruler);
         });
}

}  // namespace cornerstat::cli
