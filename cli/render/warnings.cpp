#include <fmt/format.h>

#include "render/page.hpp"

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
    case Warning::Kind::unequal_regions:
      return " --studentise puts them on one footing.";
    case Warning::Kind::too_dependent:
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

/// For the commands that have no --jitter.
std::vector<std::string> without_jitter(const Provenance& source,
                                        const std::vector<Warning>& warnings) {
  std::vector<std::string> texts = source.warnings;
  for (const Warning& warning : warnings) {
    const bool lacks_remedy = warning.kind == Warning::Kind::rounded_coordinates;
    texts.push_back(lacks_remedy ? warning.message + "." : worded({warning})[0]);
  }
  return texts;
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
  return without_jitter(report.source, report.result.warnings);
}

std::vector<std::string> warnings_of(const RegionsReport& report) {
  return without_jitter(report.source, report.result.warnings);
}

std::vector<std::string> warnings_of(const Page& page) {
  std::vector<Warning> all = page.test.result.warnings;
  for (const auto& more :
       {page.regions.result.warnings,
        page.comparison ? page.comparison->result.warnings : std::vector<Warning>()}) {
    std::ranges::copy_if(more, std::back_inserter(all), [&all](const Warning& warning) {
      return std::ranges::count(all, warning.message, &Warning::message) == 0;
    });
  }
  return without_jitter(page.test.source, all);
}

std::vector<std::string> warnings_of(const PowerReport& report) {
  return worded(report.result.warnings);
}

}  // namespace cornerstat::cli
