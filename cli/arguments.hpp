#pragma once

#include <optional>
#include <string>
#include <variant>

#include "cornerstat/csr_test.hpp"
#include "cornerstat/null_table.hpp"
#include "read/options.hpp"
#include "render/format.hpp"

namespace cornerstat::cli {

struct InputArguments {
  std::string file;
  std::optional<std::string> window;
  std::optional<std::string> window_layer;
  std::optional<std::string> crs;
  bool drop_outside = false;
  ReadOptions read;
};

struct RunArguments {
  Format format = Format::text;
  std::optional<std::string> output;
  unsigned threads = 0;
  bool quiet = false;
};

struct TestArguments {
  InputArguments input;
  RunArguments run;
  TestOptions options;
};

struct StatisticArguments {
  InputArguments input;
  RunArguments run;
  StatisticOptions options;
  bool corners = false;
};

struct NullArguments {
  RunArguments run;
  std::size_t dim = 0;
  NullTableOptions options;
  std::size_t eigenvalues = 0;
};

/// `--help` and `--version` ask only for a text.
struct Message {
  std::string text;
};

using Request = std::variant<Message, TestArguments, StatisticArguments, NullArguments>;

/// Throws `InputError` for bad usage.
Request parse_arguments(int argc, const char* const* argv);

}  // namespace cornerstat::cli
