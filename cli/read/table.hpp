#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cornerstat/error.hpp"
#include "cornerstat/window.hpp"
#include "frontend/input/window.hpp"
#include "frontend/labels.hpp"
#include "frontend/overlaid_images.hpp"
#include "frontend/wording.hpp"
#include "read/columns.hpp"
#include "read/marks.hpp"

// What every reader of points produces.
namespace cornerstat::cli {

/// The line, or feature, of each point in its file. Only the jumps are stored.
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

/// The group of each point, as a position in `names`. Groups are in order of first appearance.
struct Groups {
  std::vector<std::string> names{};
  std::vector<std::size_t> labels{};
};

using frontend::Crs;
using frontend::in_place;

/// How a format numbers its points, for messages.
struct Places {
  std::string file{};
  std::string unit{};  ///< Empty for lines.

  [[nodiscard]] std::string at(std::size_t number) const;
};

struct PointTable {
  Places places{};
  std::vector<std::string> columns{};
  bool columns_are_automatic = false;
  bool are_geometries = false;
  Boxes boxes = Boxes::none;
  std::vector<double> coordinates{};
  LineIndex lines{};
  Groups groups{};
  std::vector<Groups> further_groups{};  ///< If some of their columns were set apart.
  MarkColumns marks{};
  Adjustment adjustment{};  ///< Its columns, if they were set apart from the marks.
  Crs crs{};
  std::optional<Box> window{};  ///< If the file states one.
  std::size_t dropped_missing = 0;
  std::string overlaid_by{};    ///< As in `GivenPoints`.
  RestartedLabels restarted{};  ///< In the table of a window.
  std::vector<std::string> warnings{};

  [[nodiscard]] std::size_t size() const { return coordinates.size() / columns.size(); }
  [[nodiscard]] PointsView points() const {
    return PointsView::row_major(coordinates.data(), size(), columns.size());
  }
};

/// Gathers the points of any format under the same rules for missing values, groups and memory.
class TableBuilder {
 public:
  TableBuilder(Places places, ColumnChoice choice, const ReadOptions& options);

  [[nodiscard]] std::size_t dim() const { return table_.columns.size(); }
  [[nodiscard]] const std::string& column(std::size_t axis) const { return table_.columns[axis]; }

  /// A NaN is a missing coordinate. `group` is ignored unless the points are grouped.
  void add(std::span<const double> point, std::size_t line, std::string_view group,
           MarkCells marks = {});

  [[nodiscard]] MarkColumns& marks() { return table_.marks; }

  /// Makes room for so many points in all, or as many as memory allows.
  void reserve(std::size_t points);

  /// Adds points that lack no coordinate, from consecutive lines, with no marks. If they are
  /// grouped, each has a group.
  void add_all(std::span<const double> points, std::size_t first_line,
               std::span<const std::string_view> groups);

  /// Adds their marks, if those are all numbers.
  void add_values(std::span<const double> rows, std::size_t first_line);

  [[nodiscard]] bool watches_images() const { return !images_.empty(); }

  /// Looks at the cells of a point's row that may say which image it is from.
  template <class CellAt>
  void note_images(std::span<const double> point, CellAt cell_at) {
    const std::string group =
        images_.empty() || group_columns_.empty() ? "" : group_in(group_columns_, cell_at);
    for (auto& [column, images] : images_) {
      if (is_window_) {
        table_.restarted.add(group, column.name, cell_at(column.index));
      } else {
        images.add(cell_at(column.index), point[0], point[1], group, groups_are_images_);
      }
    }
  }

  void warn(std::string warning) { table_.warnings.push_back(std::move(warning)); }

  /// Throws `InputError` if there are no points, or missing ones that may not be dropped.
  PointTable finish();

 private:
  std::size_t label_of(std::string_view group, std::size_t line);

  bool drops_for_marks(MarkCells marks, std::size_t line);
  void check_mark_limits(std::size_t line) const;
  void report_unmarked();

  PointTable table_;
  std::vector<std::pair<NamedColumn, OverlaidImages>> images_;
  std::vector<std::size_t> group_columns_;
  bool groups_are_images_;
  std::string group_flag_;
  bool are_labels_;
  bool needs_every_mark_;  ///< Among all the columns of a table, one with gaps must not cost the
                           ///< others their points.
  bool has_faulty_mark_ = false;
  bool grouped_;
  bool drop_missing_;
  bool is_window_;
  std::size_t count_ = 0;
  std::string first_missing_;
  std::size_t unmarked_ = 0;
  std::string first_unmarked_;
  frontend::Labels spellings_;  ///< Of the groups as in the file, where the table's are in UTF-8.
};

/// A row's cells in the chosen columns of marks, where `cell_at` makes their text.
class MarkTexts {
 public:
  template <class CellAt>
  MarkCells operator()(const std::vector<NamedColumn>& columns, CellAt cell_at) {
    texts_.resize(columns.size());
    cells_.resize(columns.size());
    for (std::size_t k = 0; k < columns.size(); ++k) {
      cells_[k] = texts_[k] = cell_at(columns[k].index);
    }
    return cells_;
  }

 private:
  std::vector<std::string> texts_;
  std::vector<std::string_view> cells_;
};

[[noreturn]] void reject_empty(const std::string& file);

}  // namespace cornerstat::cli
