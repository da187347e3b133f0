#include "read/text/bulk_rows.hpp"

#include <algorithm>
#include <future>

namespace cornerstat::cli {
namespace {

PlainRows parse_stretch(std::string_view text, char delimiter, std::size_t dim,
                        const RowParser& parse) {
  PlainRows rows;
  Fields fields;
  std::vector<double> point(dim);
  std::string_view group;
  const auto likely = static_cast<std::size_t>(std::ranges::count(text.substr(0, 4096), '\n') + 1) *
                      (text.size() / 4096 + 1);
  rows.coordinates.reserve(likely * dim);
  rows.groups.reserve(likely);
  while (const std::size_t length = split_plain_line(text.substr(rows.bytes), delimiter, fields)) {
    if (!parse(fields, point, group)) {
      break;
    }
    for (const double x : point) {
      rows.coordinates.push_back(x);
    }
    if (rows.groups.size() % rows_per_sample == 0) {
      rows.sample.push_back(text.substr(rows.bytes, length));
    }
    rows.groups.push_back(group);
    rows.bytes += length;
  }
  rows.is_whole_stretch = rows.bytes == text.size();
  return rows;
}

}  // namespace

std::vector<PlainRows> parse_plain_rows(std::string_view text, char delimiter, std::size_t dim,
                                        const RowParser& parse) {
  std::vector<std::future<PlainRows>> pending;
  while (const std::size_t length = text.rfind('\n', bytes_per_thread - 1) + 1) {
    const auto policy =
        pending.empty() ? std::launch::deferred : std::launch::async | std::launch::deferred;
    pending.push_back(std::async(policy, parse_stretch, text.substr(0, length), delimiter, dim,
                                 std::cref(parse)));
    text.remove_prefix(length);
    if (text.size() < bytes_per_thread / 2) {
      break;
    }
  }
  std::vector<PlainRows> stretches;
  for (auto& stretch : pending) {
    stretches.push_back(stretch.get());
    if (!stretches.back().is_whole_stretch) {
      break;
    }
  }
  return stretches;
}

}  // namespace cornerstat::cli
