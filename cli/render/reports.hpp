#pragma once

#include <string>
#include <vector>

#include "cornerstat/components.hpp"
#include "cornerstat/corners.hpp"
#include "cornerstat/csr_test.hpp"
#include "cornerstat/excess_map.hpp"
#include "cornerstat/groups.hpp"
#include "cornerstat/null_table.hpp"
#include "cornerstat/power.hpp"
#include "cornerstat/regions.hpp"
#include "cornerstat/spectrum.hpp"
#include "render/format.hpp"

// What each command has to say, and its renderings.
namespace cornerstat::cli {

struct Provenance {
  std::string file{};
  std::vector<std::string> columns{};
  bool is_geographic = false;
  std::size_t dropped_missing = 0;
  std::size_t dropped_outside = 0;
  std::vector<std::string> warnings{};
};

struct TestReport {
  Provenance source{};
  TestResult result{};
};

struct GroupsReport {
  Provenance source{};
  std::string column{};
  std::vector<std::string> names{};  ///< By label.
  Alternative alternative{};
  GroupsResult result{};
};

struct StatisticReport {
  Provenance source{};
  CornersResult result{};
  bool with_corners = false;
};

struct NullReport {
  std::size_t dim{};
  NullTableOptions options{};
  NullTable table{};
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
  std::optional<ComponentsResult> components{};  ///< Absent in a polygon.
};

struct PowerReport {
  std::string process{};
  PowerOptions options{};
  PowerResult result{};
};

/// The library's warnings, with the command's remedies.
std::vector<std::string> worded(const std::vector<Warning>& warnings);

std::vector<std::string> warnings_of(const TestReport& report);
std::vector<std::string> warnings_of(const GroupsReport& report);
std::vector<std::string> warnings_of(const StatisticReport& report);
std::vector<std::string> warnings_of(const NullReport& report);
std::vector<std::string> warnings_of(const CompareReport& report);
std::vector<std::string> warnings_of(const RegionsReport& report);
std::vector<std::string> warnings_of(const PowerReport& report);

std::string render_text(const TestReport& report);
std::string render_text(const GroupsReport& report);
std::string render_text(const StatisticReport& report);
std::string render_text(const NullReport& report);
std::string render_text(const CompareReport& report);
std::string render_text(const RegionsReport& report);
std::string render_text(const PowerReport& report);

/// JSON or CSV.
std::string render_structured(const TestReport& report, Format format);
std::string render_structured(const GroupsReport& report, Format format);
std::string render_structured(const StatisticReport& report, Format format);
std::string render_structured(const NullReport& report, Format format);
std::string render_structured(const CompareReport& report, Format format);
std::string render_structured(const RegionsReport& report, Format format);
std::string render_structured(const PowerReport& report, Format format);

/// CSV, unless JSON is asked for.
std::string render_pattern(const SimulatedPattern& pattern, Format format);

}  // namespace cornerstat::cli
