#include <fmt/format.h>

#include <cmath>

#include "read/formats.hpp"
#include "read/limits.hpp"
#include "read/number.hpp"
#include "read/text/encoding.hpp"
#include "read/text/records.hpp"

// PLY as text: a header declares elements, each with its count and properties, and then each
// element has that many rows. Only the vertices are points.
namespace cornerstat::cli {

PointTable read_ply(Source& source, const ReadOptions& options) {
  RecordReader records(source, ' ');
  const auto fail = [&](std::string_view problem) {
    throw InputError(fmt::format("{}: {}. Export the file again.", records.place(), problem));
  };
  std::vector<Column> columns;
  double rows_before = 0;
  std::optional<double> vertices;
  for (bool in_vertex = false; records.next() && trimmed(records.text()) != "end_header";) {
    const Fields& words = records.fields();
    if (words.size() == 3 && words[0] == "element") {
      const double count = parse_number(words[2]).value_or(0);
      in_vertex = words[1] == "vertex";
      rows_before += in_vertex || vertices ? 0 : count;
      vertices = in_vertex ? count : vertices;
    } else if (in_vertex && words.size() >= 3 && words[0] == "property" &&
               columns.size() < max_columns) {
      columns.push_back({as_utf8(words.back())});
    }
  }
  if (!vertices || columns.empty()) {
    fail("the header declares no vertices");
  }
  const ColumnChoice choice = choose_columns(columns, options, source.name());
  TableBuilder builder({source.name()}, choice, options);
  std::vector<double> point(builder.dim());
  MarkTexts marks;
  for (std::size_t row = 0; static_cast<double>(row) < rows_before + *vertices;) {
    if (!records.next()) {
      fail(fmt::format("the file ends before the {} vertices that it declares", *vertices));
    }
    const Fields& cells = records.fields();
    if (cells.empty() || static_cast<double>(row++) < rows_before) {
      continue;
    }
    if (cells.size() != columns.size()) {
      fail(fmt::format("this vertex does not have the {} values that the header declares",
                       columns.size()));
    }
    for (std::size_t k = 0; k < point.size(); ++k) {
      point[k] = parse_number(cells[choice.coordinates[k]]).value_or(std::nan(""));
    }
    const auto cell_at = [&](std::size_t k) { return cells[k]; };
    builder.add(point, records.line(), group_in(choice.groups, cell_at),
                marks(choice.marks, cell_at));
    records.count_as_data();
  }
  return builder.finish();
}

}  // namespace cornerstat::cli
