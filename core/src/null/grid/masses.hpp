#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "cornerstat/raster.hpp"
#include "geometry/outline.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// The rising borders of a grid's cells, for each axis.
using Lines = std::vector<std::vector<double>>;

/// A mass for each cell of a grid, spread evenly over it. The first axis changes fastest. A layer
/// is the cells at one place on the last axis, and a large mask has only one in memory at a time.
struct Masses {
  Lines lines;
  std::function<void(std::size_t layer, double* masses)> read;

  [[nodiscard]] std::size_t dim() const { return lines.size(); }
  [[nodiscard]] std::size_t cells(std::size_t axis) const { return lines[axis].size() - 1; }
  [[nodiscard]] std::size_t layers() const { return cells(dim() - 1); }
  [[nodiscard]] std::size_t layer_size() const;

  /// What falls in each cell of another grid.
  [[nodiscard]] std::vector<double> regridded(const Lines& others, Work work) const;
};

Masses stored_masses(Lines lines, std::vector<double> masses);

/// With the box as the unit cube, and on any scale.
Masses masses_of(const Raster& raster, const Box& box);

/// The lines of the unit cube's faces, and those inside it, each once.
Lines in_unit_cube(Lines lines);

/// The lines that an outline's edges lie on, if all follow the axes.
std::optional<Lines> lines_of(const Outline& outline);
/// The uniform law on such an outline.
Masses masses_of(const Outline& outline, Lines lines);

/// Leaves the masses of the cells that are wholly inside the outline, and returns what it leaves
/// of those that it cuts.
std::vector<Piece> cut_by(const Outline& outline, const Lines& lines, std::vector<double>& masses,
                          Work work);

}  // namespace cornerstat::detail
