#pragma once

#include "cornerstat/cornerstat.hpp"
#include "frontend/input/given_points.hpp"
#include "frontend/output/summaries.hpp"
#include "frontend/output/tables.hpp"
#include "frontend/output/value.hpp"
#include "frontend/ruler.hpp"

// The one way out: each result as a record. Its keys are those of the command's JSON and CSV, and
// what Python and R build their results from.

namespace cornerstat::frontend {

/// The names of the axes.
using Axes = std::vector<std::string>;

Record record_of(const StatisticResult& result);
Record record_of(const CornersResult& result);
Record record_of(const TestResult& result, const Axes& axes);
Record record_of(const GroupsResult& result, const Axes& axes);
Record record_of(const ScalesResult& result, const Axes& axes, const Ruler& ruler);
Record record_of(const ScalesGroupsResult& result, const Axes& axes, const Ruler& ruler);
Record record_of(const SpotsResult& result, const Axes& axes, const Ruler& ruler);
/// Its `marks` have no names, and their labels are numbers.
Record record_of(const MarksResult& result, const Ruler& ruler, MarksQuestion question);
Record record_of(const ClarkEvans& ratio);
Record record_of(const RipleyResult& ripley);
Record record_of(const CompareResult& result);
Record record_of(const RegionsResult& result);
Record record_of(const ExcessMap& map);
Record record_of(const ComponentsResult& result, const Axes& axes);
Record record_of(const PowerResult& result, const std::string& process,
                 const PowerOptions& options);
Record record_of(const NullTable& table);
Record record_of(const std::vector<Eigenvalue>& spectrum);

/// With nothing from `rank` on in the rows that were not tested.
template <class Row>
Table tested_table(const std::vector<Row>& rows) {
  Table table = table_of(rows);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (rows[k].rank == 0) {
      table.clear(k, "rank");
    }
  }
  return table;
}

/// Null if they have no name.
inline Value units_of(const Ruler& ruler) { return ruler.units.empty() ? Value() : ruler.units; }

/// Where the points came from, and their window.
Record context_of(const Provenance& source, const WindowSummary& window);

struct PolygonCounts {
  std::size_t parts = 0;
  std::size_t holes = 0;
  std::size_t vertices = 0;
};

PolygonCounts counts_of(const Polygon& polygon);

}  // namespace cornerstat::frontend
