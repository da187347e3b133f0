#include <fmt/core.h>

#include "render/reports.hpp"

namespace cornerstat::cli {
namespace {

/// The library's messages name no flags, so the command adds its own remedy.
std::string_view remedy(Warning::Kind kind) {
  switch (kind) {
    case Warning::Kind::too_few_points:
      return " Give --window.";
    case Warning::Kind::not_validated:
      return " --method monte-carlo is exact.";
    case Warning::Kind::few_replicates:
      return " Raise --replicates.";
    case Warning::Kind::rounded_coordinates:
      return " --jitter allows for rounding.";
    case Warning::Kind::mostly_empty_window:
      return " Give the real region as a polygon with --window.";
    case Warning::Kind::duplicate_points:
    case Warning::Kind::nothing_to_jitter:
    case Warning::Kind::far_tail:
      break;
  }
  return "";
}

std::vector<std::string> after_those_of(const Provenance& source,
                                        const std::vector<std::string>& more) {
  std::vector<std::string> all = source.warnings;
  all.insert(all.end(), more.begin(), more.end());
  return all;
}

}  // namespace

std::vector<std::string> worded(const std::vector<Warning>& warnings) {
  std::vector<std::string> texts;
  texts.reserve(warnings.size());
  for (const Warning& warning : warnings) {
    texts.push_back(fmt::format("{}.{}", warning.message, remedy(warning.kind)));
  }
  return texts;
}

std::vector<std::string> warnings_of(const TestReport& report) {
  return after_those_of(report.source, worded(report.result.warnings));
}

std::vector<std::string> warnings_of(const GroupsReport& report) {
  return after_those_of(report.source, worded(report.result.warnings));
}

std::vector<std::string> warnings_of(const StatisticReport& report) {
  if (report.with_corners && report.result.corners.empty()) {
    return after_those_of(
        report.source,
        {fmt::format(
            "the 2^{} corners are too many to list (the limit is 2^{}), so only their even "
            "and odd averages are given.",
            report.result.dim, max_dim_for_all_corners)});
  }
  return report.source.warnings;
}

std::vector<std::string> warnings_of(const NullReport& report) {
  return worded(report.table.warnings);
}

std::vector<std::string> warnings_of(const CompareReport& report) {
  std::vector<std::string> texts = report.source.warnings;
  for (const Warning& warning : report.result.warnings) {
    const bool lacks_remedy =
        warning.kind == Warning::Kind::rounded_coordinates;  // It has no --jitter.
    texts.push_back(lacks_remedy ? warning.message + "." : worded({warning})[0]);
  }
  return texts;
}

std::vector<std::string> warnings_of(const PowerReport& /*report*/) { return {}; }

}  // namespace cornerstat::cli
