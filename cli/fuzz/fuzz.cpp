#include <cstdint>
#include <cstdlib>

#include "frontend/input/sample.hpp"
#include "frontend/input/unicode.hpp"
#include "read/formats.hpp"
#include "read/points.hpp"
#include "read/text/records.hpp"
#include "read/window.hpp"

namespace cornerstat::cli {

/// A table that is accepted must also pass the way in.
void check_table(const PointTable& table) {
  for (const std::string& name : table.groups.names) {
    if (display_width(name) > 2 * name.size()) {
      std::abort();
    }
  }
  const bool labelled = table.groups.labels.empty() || table.groups.labels.size() == table.size();
  if (table.size() == 0 || table.coordinates.size() % table.columns.size() != 0 || !labelled ||
      table.lines.of(table.size() - 1) == 0) {
    std::abort();
  }
  frontend::GivenWindow window;
  if (table.size() % 2 == 0) {
    window.request = Ranges{{0, 0}, {100, 100}};
  }
  const frontend::Sample sample({.view = table.points(),
                                 .source = {.columns = table.columns},
                                 .columns_are_automatic = table.columns_are_automatic,
                                 .boxes = table.boxes},
                                window, {.drop_outside = table.size() % 4 == 0});
  if (sample.points().dim() != sample.source().columns.size()) {
    std::abort();
  }
}

/// The input's length varies the flags, so that every byte of it stays a byte of the file.
ReadOptions options_for(const std::string& bytes) {
  ReadOptions options{.drop_missing = bytes.size() % 2 == 0};
  if (bytes.size() % 3 == 0) {
    options.group_column = bytes.size() % 9 == 0 ? "3,1" : "3";
    options.mark_columns = {"all"};
  } else if (bytes.size() % 6 < 3) {
    options.marks_are_labels = bytes.size() % 4 < 2;
    options.mark_columns = {"3"};
  }
  if (bytes.size() % 5 == 0) {
    options.columns = {"2", "1"};
  }
  if (bytes.size() % 7 == 0) {
    options.has_header = bytes.size() % 2 == 0;
  }
  if (bytes.size() % 11 == 0) {
    options.has_comments = bytes.size() % 2 == 0;
  }
  if (bytes.size() % 13 == 0) {
    options.layer = "a";
  }
  if (bytes.size() % 17 == 0) {
    options.columns = {"x", "y"};
  }
  options.skipped_lines = bytes.size() % 19 == 0 ? 1 : 0;
  options.centres = bytes.size() % 8 == 1;
  return options;
}

/// Wherever the quick splitter answers, the general one must agree.
void check_plain_line(std::string_view text) {
  Source unused = Source::from_bytes("input", "");
  for (const char delimiter : {',', '\t', ' '}) {
    Fields fields;
    if (split_plain_line(text, delimiter, fields) > 0 &&
        RecordReader(unused, delimiter).split(text) != fields) {
      std::abort();
    }
  }
}

/// Text in every encoding and dialect, gzip, PLY and the .dat format.
void fuzz_table(const std::string& bytes) {
  check_plain_line(bytes);
  check_table(read_points(Source::from_bytes("input", bytes), options_for(bytes)));
}

void fuzz_npy(const std::string& bytes) {
  Source source = Source::from_bytes("input", bytes);
  check_table(read_npy(source, options_for(bytes)));
}

void fuzz_geojson(const std::string& bytes) {
  Source source = Source::from_bytes("input", bytes);
  check_table(read_geojson_points(source, options_for(bytes)));
}

/// Ranges and every form of polygon. One that is accepted must also work as a window.
void fuzz_window(const std::string& bytes) {
  if (bytes.starts_with("0:")) {
    parse_ranges(bytes, [](std::string_view range) { return std::string(range); });
    return;
  }
  const ReadOptions given = options_for(bytes);
  const auto label = bytes.size() % 4 == 0 ? given.group_column : std::nullopt;
  const Polygon polygon =
      read_region(Source::from_bytes("input", bytes),
                  {.group_column = label, .layer = given.layer, .point_columns = given.columns})
          .polygon;
  static_cast<void>(polygon.sample(4, 1));
  const auto [x, y] = polygon.parts().at(0).boundary.at(0);
  if (!polygon.contains(x, y)) {
    std::abort();
  }
}

}  // namespace cornerstat::cli

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    cornerstat::cli::CORNERSTAT_FUZZ_TARGET({reinterpret_cast<const char*>(data), size});
  } catch (const cornerstat::InputError&) {
    return 0;
  }
  return 0;
}
