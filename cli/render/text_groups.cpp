#include <fmt/format.h>

#include <cmath>

#include "render/text.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

std::vector<std::string> row_of(const GroupResult& group, const std::string& name) {
  const std::string shown = name.empty() ? "(blank)" : name;
  if (!group.test) {
    return {shown, with_commas(group.n), too_small_to_test()};
  }
  const TestResult& test = *group.test;
  return {shown,
          with_commas(group.n),
          statistic_text(test.statistic, test.dim),
          (test.p_is_bound ? "≤" : "") + probability_text(test.log10_p_value),
          adjusted_text(group.p_holm),
          adjusted_text(group.p_bh),
          std::string(name_of(test.method))};
}

}  // namespace

std::string render_text(const GroupsReport& report) {
  const GroupsResult& result = report.result;
  Table rows{{report.column, "n", "Statistic", "p-value", "Holm", "BH", "Method"}};
  std::size_t tested = 0;
  std::size_t by_holm = 0;
  std::size_t by_bh = 0;
  std::uint64_t replicates = 0;
  for (const GroupResult& group : result.groups) {
    rows.push_back(row_of(group, report.names[group.group]));
    if (group.test) {
      ++tested;
      by_holm += group.p_holm <= 0.05 ? 1 : 0;
      by_bh += group.p_bh <= 0.05 ? 1 : 0;
      replicates = std::max(replicates, group.test->counts.replicates);
    }
  }
  std::string text(test_title);
  text += describe_input(report.source, result.n, result.window);
  text += describe_jitter(report.source, result.jittered, result.seed);
  text += field("Alternative", name_of(report.alternative));
  if (replicates > 0) {
    text += field("Simulation", method_text(Method::monte_carlo, replicates, result.seed));
  }
  return text + "\n" + text_table(rows) + "\n" +
         wrapped(fmt::format(
             "Of {} tested, {} depart from complete randomness at the 5% level after Holm's "
             "adjustment (for any false finding), and {} after Benjamini and Hochberg's (BH, for "
             "the share of false findings). That does not prove any other group random.",
             counted(tested, "group"), with_commas(by_holm), with_commas(by_bh)));
}

}  // namespace cornerstat::cli
