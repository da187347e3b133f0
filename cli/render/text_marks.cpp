#include <fmt/format.h>

#include <utility>

#include "frontend/output/summaries.hpp"
#include "render/text.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

constexpr std::size_t most_listed_marks = 20;

std::string why_untested(const MarkResult& mark) {
  return mark.status == MarkResult::Status::constant ? "not tested: it is constant"
                                                     : "not tested: a value is missing";
}

Table scales_of_mark(const MarksReport& report) {
  const MarkResult& mark = report.result.marks[0];
  Table rows{
      {scale_heading(report.ruler), "Statistic", "z", "Correlation", "Upper tail", "Lower tail"}};
  for (const MarkScale& row : mark.scales) {
    rows.push_back({row.scale ? fmt::format("{:.4g}", *row.scale) : "whole window",
                    statistic_text(row.statistic, report.result.dim), fmt::format("{:+.2f}", row.z),
                    fmt::format("{:+.3g}", row.correlation), p_text(row.p_upper),
                    p_text(row.p_lower)});
  }
  return rows;
}

Table ranked_marks(const MarksReport& report) {
  Table rows{{report.labels.empty() ? "Column" : report.columns[0],
              report.labels.empty() ? "Non-zero" : "n", "Effect", "p-value", "Holm", "BH",
              "Clearest at", "Correlation"}};
  std::size_t untested = 0;
  for (const MarkResult* ranked : frontend::by_rank(report.result.marks)) {
    const MarkResult& mark = *ranked;
    const std::size_t m = ranked - report.result.marks.data();
    if (mark.rank == 0 && ++untested <= 5) {
      rows.push_back({report.name_of(m), with_commas(mark.nonzero), why_untested(mark)});
    } else if (mark.rank > 0 && mark.rank <= most_listed_marks) {
      rows.push_back({report.name_of(m), with_commas(mark.nonzero),
                      fmt::format("{:+.3f}", mark.effect), p_text_of(mark), p_text(mark.p_holm),
                      p_text(mark.p_bh)});
      if (mark.p_bh <= 0.05) {
        rows.back().insert(rows.back().end(), {report.ruler.text(mark.scale),
                                               fmt::format("{:+.3f}", mark.correlation)});
      } else if (mark.opposite) {
        rows.back().emplace_back("the other tail is extreme");
      }
    }
  }
  if (frontend::tally_of(report.result.marks).by_bh == 0) {
    rows[0].resize(6);
    rows[0].resize(std::ranges::max(rows, {}, &std::vector<std::string>::size).size());
  }
  return rows;
}

std::string one_mark(const MarksReport& report) {
  const MarkResult& mark = report.result.marks[0];
  if (mark.status != MarkResult::Status::tested) {
    return field("p-value", why_untested(mark));
  }
  return field("p-value", fmt::format("{:<9} for all the scales", p_text_of(mark))) + "\n" +
         text_table(scales_of_mark(report));
}

std::string many_marks(const MarksReport& report) {
  const Table rows = ranked_marks(report);
  const std::size_t more = report.result.marks.size() + 1 - rows.size();
  return "\n" + text_table(rows) +
         (more > 0 ? fmt::format("and {} more; --format csv lists them all\n", with_commas(more))
                   : "");
}

}  // namespace

Table mark_table(const MarksReport& report) {
  const std::vector<MarkResult>& marks = report.result.marks;
  return marks.size() == 1 && marks[0].status == MarkResult::Status::tested ? scales_of_mark(report)
                                                                            : ranked_marks(report);
}

std::string only_mark(const MarksReport& report) {
  return report.name_of(0) + (report.labels.empty()
                                  ? ""
                                  : fmt::format(" ({}) against the rest",
                                                counted(report.result.marks[0].nonzero, "point")));
}

std::string allowed_for(const MarksResult& result) {
  std::vector<std::string> allowed = result.adjusted_for;
  allowed.insert(allowed.begin(), result.counts ? 1 : 0, "each point's total");
  return joined(allowed, ", ");
}

std::vector<std::string> mark_methods(const MarksResult& result) {
  std::size_t shuffled = 0;
  std::uint64_t most = 0;
  for (const MarkResult& mark : result.marks) {
    shuffled += mark.replicates > 0 ? 1 : 0;
    most = std::max(most, mark.replicates);
  }
  const std::string law = "a law from the moments of all shuffles";
  if (shuffled == 0) {
    return {law};
  }
  const std::string shuffles =
      fmt::format("{}, seed {}", counted(most, "shuffle"), result.seed.value_or(0));
  if (result.marks.size() == 1) {
    return {shuffles};
  }
  std::vector methods{fmt::format("for {}, up to {}", counted(shuffled, "mark"), shuffles)};
  if (shuffled < result.marks.size()) {
    methods.push_back("for any others, " + law);
  }
  return methods;
}

std::string render_text(const MarksReport& report) {
  const MarksResult& result = report.result;
  std::string text = report.question() == frontend::MarksQuestion::two_samples
                         ? "Test of whether two samples are from one distribution\n\n"
                         : "Test of whether marks are mixed at random over the points\n\n";
  for (const auto& [label, value] : input_fields(report.source, result.n, result.window)) {
    if (label == "Window") {  // It only sets the sides of the axes.
      break;
    }
    text += field(label, value);
  }
  text += field("Coordinates", joined(report.source.columns, ", "));
  if (result.marks.size() == 1) {
    text += field("Mark", only_mark(report));
  }
  if (report.within) {
    text +=
        field("Within", fmt::format("{} of {}", counted(result.n_groups, "group"), *report.within));
  }
  if (const std::string allowed = allowed_for(result); !allowed.empty()) {
    text += field("Allowing for", allowed);
  }
  text += field("Alternative", name_of(result.alternative));
  std::string_view label = "Method";
  for (const std::string& method : mark_methods(result)) {
    text += field(std::exchange(label, ""), method);
  }
  return text + (result.marks.size() == 1 ? one_mark(report) : many_marks(report)) + "\n" +
         wrapped(printable(frontend::summary_of(result, report.ruler, report.question())));
}

}  // namespace cornerstat::cli
