#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cornerstat/points.hpp"

namespace cornerstat::cli {

/// The line of each point in its file. Only the jumps are stored.
class LineIndex {
 public:
  void add(std::size_t point, std::size_t line) {
    if (runs_.empty() || line - runs_.back().line != point - runs_.back().point) {
      runs_.push_back({point, line});
    }
  }

  [[nodiscard]] std::size_t of(std::size_t point) const;

 private:
  struct Run {
    std::size_t point;
    std::size_t line;
  };
  std::vector<Run> runs_;
};

struct ReadOptions {
  std::vector<std::string> columns;
  std::optional<std::string> group_column;
};

/// The group of each point, as a position in `names`. Groups are in order of first appearance.
struct Groups {
  std::string column;
  std::vector<std::string> names;
  std::vector<std::size_t> labels;
};

struct PointTable {
  std::string name;
  std::vector<std::string> columns;
  Points points;
  LineIndex lines;
  Groups groups;
};

PointTable read_points(const std::string& path, const ReadOptions& options);

}  // namespace cornerstat::cli
