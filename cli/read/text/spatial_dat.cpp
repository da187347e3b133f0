#include <fmt/format.h>

#include <algorithm>

#include "cornerstat/error.hpp"
#include "read/formats.hpp"
#include "read/number.hpp"
#include "read/text/records.hpp"

// A point-pattern file of R's `spatial` package: a count, a title, the window, then the points.
namespace cornerstat::cli {
namespace {

constexpr std::size_t heading_lines = 3;

struct Heading {
  double count = 0;
  std::vector<double> frame;  ///< x from and to, y from and to, and a scale.
};

std::vector<double> numbers_in(const Fields& fields) {
  std::vector<double> numbers;
  for (const std::string_view field : fields) {
    const auto number = parse_number(field);
    if (!number) {
      return {};
    }
    numbers.push_back(*number);
  }
  return numbers;
}

std::optional<Heading> find_heading(Source& source) {
  Source head = Source::from_bytes(source.name(), std::string(source.peek(4096).substr(0, 4096)));
  RecordReader records(head, ' ');
  std::vector<std::vector<double>> lines;
  while (lines.size() <= heading_lines && records.next()) {
    lines.push_back(numbers_in(records.fields()));
  }
  if (lines.size() <= heading_lines || lines[0].size() != 1 || lines[2].size() != 5 ||
      lines[3].size() != 2) {
    return std::nullopt;
  }
  // Some files give an axis from its high end.
  std::sort(lines[2].begin(), lines[2].begin() + 2);
  std::sort(lines[2].begin() + 2, lines[2].begin() + 4);
  return Heading{lines[0][0], lines[2]};
}

}  // namespace

bool is_spatial_dat(Source& source, const ReadOptions& options) {
  return options.skipped_lines == 0 && find_heading(source).has_value();
}

PointTable read_spatial_dat(Source& source, const ReadOptions& options) {
  const Heading heading = find_heading(source).value();
  const ColumnChoice choice = choose_columns({Column{"x"}, Column{"y"}}, options, source.name());
  if (!choice.groups.empty()) {
    throw InputError(source.name() + ": has coordinates alone, and no groups. Leave out --by.");
  }
  const auto picked = [&](const std::vector<double>& values, std::size_t stride,
                          std::size_t offset) {
    std::vector<double> chosen;
    for (const std::size_t axis : choice.coordinates) {
      chosen.push_back(values[axis * stride + offset]);
    }
    return chosen;
  };
  TableBuilder builder({source.name()}, choice, options);
  RecordReader records(source, ' ');
  std::size_t found = 0;
  while (records.next() && trimmed(records.text()) != "-EOR-") {
    if (records.line() <= heading_lines || filled_width(records.fields()) == 0) {
      continue;
    }
    const auto numbers = numbers_in(records.fields());
    if (numbers.size() != 2) {
      throw InputError(records.place() + ": this row is not two numbers. Correct or remove it.");
    }
    builder.add(picked(numbers, 1, 0), records.line(), {});
    records.count_as_data();
    ++found;
  }
  if (static_cast<double>(found) != heading.count) {
    builder.warn(fmt::format("{}:1: the file announces {} points and holds {}, which were used.",
                             source.name(), heading.count, found));
  }
  // The points stay in the file's own units, which the window shares, so its scale is not needed.
  PointTable table = builder.finish();
  table.window = in_place(table.places.at(heading_lines), [&] {
    return Box(picked(heading.frame, 2, 0), picked(heading.frame, 2, 1));
  });
  return table;
}

}  // namespace cornerstat::cli
