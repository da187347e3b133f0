#pragma once

#include <string>
#include <vector>

#include "frontend/output/records.hpp"
#include "frontend/output/studies.hpp"
#include "render/format.hpp"

// What each command has to say, and its renderings.
namespace cornerstat::cli {

using frontend::Provenance;

struct TestReport {
  Provenance source{};
  TestResult result{};
};

struct GroupsReport {
  Provenance source{};
  std::string column{};
  bool has_own_windows = false;
  std::vector<std::string> names{};  ///< By label.
  Alternative alternative{};
  GroupsResult result{};
  bool is_uneven_as_a_whole = false;
};

struct ScalesReport {
  Provenance source{};
  frontend::Ruler ruler{};
  ScalesResult result{};
};

struct ScalesGroupsReport {
  Provenance source{};
  frontend::Ruler ruler{};
  std::string column{};
  bool has_own_windows = false;
  std::vector<std::string> names{};
  ScalesGroupsResult result{};
};

struct SpotsReport {
  Provenance source{};
  frontend::Ruler ruler{};
  std::string system{};  ///< The points' reference system, if they name one.
  std::string mark{};    ///< In words, if there is one.
  std::optional<std::string> label{};
  SpotsResult result{};
};

struct MarksReport {
  Provenance source{};
  frontend::Ruler ruler{};
  std::vector<std::string> columns{};  ///< Of each mark, or of the labels. None for two files.
  std::vector<std::string> labels{};
  std::optional<std::string> within{};
  std::vector<std::string> groups{};  ///< The names of those that are tested apart.
  MarksResult result{};

  [[nodiscard]] frontend::MarksQuestion question() const {
    return columns.empty() ? frontend::MarksQuestion::two_samples : frontend::MarksQuestion::mixing;
  }
  /// A row's label or its column, after any group.
  [[nodiscard]] std::string name_of(std::size_t row) const {
    const MarkResult& mark = result.marks[row];
    return (mark.group ? groups[*mark.group] + ": " : "") +
           (!mark.label ? columns[row / result.n_by]
                        : (labels[*mark.label].empty() ? "(blank)" : labels[*mark.label]));
  }
};

template <class Result>
struct StudyReport {
  Provenance source{};
  frontend::Ruler ruler{};
  frontend::StudyNames names{};
  std::vector<std::string> label_column{};  ///< Its name, if there are labels.
  std::string images{};                     ///< Their columns.
  bool has_own_windows = false;
  std::optional<std::string> blocks{};
  std::optional<std::string> table{};                 ///< For a CSV.
  std::optional<std::array<std::size_t, 2>> drawn{};  ///< The label and the neighbour.
  Result result{};
};

using PairsReport = StudyReport<PairsResult>;
using CohortReport = StudyReport<CohortResult>;

struct StatisticReport {
  Provenance source{};
  CornersResult result{};
  bool with_corners = false;
};

struct NullReport {
  std::size_t dim{};
  NullTableOptions options{};
  NullTable result{};
  std::vector<Eigenvalue> eigenvalues{};
};

struct CompareReport {
  Provenance source{};
  bool about_one = false;
  CompareResult result{};
};

struct RegionsReport {
  Provenance source{};
  RegionsResult result{};
  std::vector<ExcessMap> excess{};               ///< For each pair among the first three axes.
  std::optional<ComponentsResult> components{};  ///< Only for an even box.
};

struct PowerReport {
  std::string process{};
  PowerOptions options{};
  PowerResult result{};
};

/// Those about the input, and then the library's with the command's remedies.
std::vector<std::string> warning_texts(std::vector<frontend::Notice> notices,
                                       const std::vector<Warning>& warnings);

template <class Report>
std::vector<std::string> warnings_of(const Report& report) {
  if constexpr (!requires { report.source; }) {
    return warning_texts({}, report.result.warnings);
  } else if constexpr (requires { report.result.warnings; }) {
    return warning_texts(report.source.warnings, report.result.warnings);
  } else {
    return warning_texts(report.source.warnings, {});
  }
}

std::string render_text(const TestReport& report);
std::string render_text(const GroupsReport& report);
std::string render_text(const ScalesReport& report);
std::string render_text(const ScalesGroupsReport& report);
std::string render_text(const SpotsReport& report);
std::string render_text(const MarksReport& report);
std::string render_text(const PairsReport& report);
std::string render_text(const CohortReport& report);
std::string render_text(const StatisticReport& report);
std::string render_text(const NullReport& report);
std::string render_text(const CompareReport& report);
std::string render_text(const RegionsReport& report);
std::string render_text(const PowerReport& report);

/// JSON or CSV.
std::string render_structured(const TestReport& report, Format format);
std::string render_structured(const GroupsReport& report, Format format);
std::string render_structured(const ScalesReport& report, Format format);
std::string render_structured(const ScalesGroupsReport& report, Format format);
std::string render_structured(const SpotsReport& report, Format format);
std::string render_structured(const MarksReport& report, Format format);
std::string render_structured(const PairsReport& report, Format format);
std::string render_structured(const CohortReport& report, Format format);
std::string render_structured(const StatisticReport& report, Format format);
std::string render_structured(const NullReport& report, Format format);
std::string render_structured(const CompareReport& report, Format format);
std::string render_structured(const RegionsReport& report, Format format);
std::string render_structured(const PowerReport& report, Format format);

/// A fit's, as a CSV.
std::string terms_of(const TestReport& report);
std::string terms_of(const GroupsReport& report);
std::string terms_of(const ScalesReport& report);
std::string terms_of(const ScalesGroupsReport& report);
std::string terms_of(const SpotsReport& report);

/// CSV, unless JSON is asked for.
std::string render_pattern(const SimulatedPattern& pattern, Format format);

}  // namespace cornerstat::cli
