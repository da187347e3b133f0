#include "null/grid/masses.hpp"

#include <algorithm>
#include <memory>
#include <utility>

namespace cornerstat::detail {
namespace {

/// A share of one cell lies in a cell of another grid.
struct Overlap {
  std::size_t from;
  std::size_t to;
  double share;
};

std::vector<Overlap> overlaps_of(const std::vector<double>& from, const std::vector<double>& to) {
  std::vector<Overlap> found;
  for (std::size_t i = 0, j = 0; i + 1 < from.size() && j + 1 < to.size();) {
    const double length = std::min(from[i + 1], to[j + 1]) - std::max(from[i], to[j]);
    if (length > 0) {
      found.push_back({i, j, length / (from[i + 1] - from[i])});
    }
    ++(from[i + 1] < to[j + 1] ? i : j);
  }
  return found;
}

struct AxisOverlaps {
  std::vector<Overlap> overlaps;
  std::size_t from_stride;
  std::size_t to_stride;
};

void add_shares(std::span<const AxisOverlaps> axes, const double* from, double factor, double* to) {
  if (axes.empty()) {
    *to += factor * *from;
    return;
  }
  for (const auto& [i, j, share] : axes.back().overlaps) {
    if (axes.size() == 1) {
      to[j] += factor * share * from[i];
    } else {
      add_shares(axes.first(axes.size() - 1), from + i * axes.back().from_stride, factor * share,
                 to + j * axes.back().to_stride);
    }
  }
}

}  // namespace

std::size_t Masses::layer_size() const {
  std::size_t size = 1;
  for (std::size_t k = 0; k + 1 < dim(); ++k) {
    size *= cells(k);
  }
  return size;
}

std::vector<double> Masses::regridded(const Lines& others, Work work) const {
  std::vector<AxisOverlaps> axes;
  std::size_t size = 1;
  for (std::size_t k = 0, stride = 1; k < dim(); stride *= cells(k++)) {
    axes.push_back({overlaps_of(lines[k], others[k]), stride, size});
    size *= others[k].size() - 1;
  }
  std::vector<double> moved(size);
  std::vector<double> layer(layer_size());
  for (const auto& [i, j, share] : axes.back().overlaps) {
    read(i, layer.data());
    add_shares(std::span(axes).first(dim() - 1), layer.data(), share,
               &moved[j * axes.back().to_stride]);
    if (i % 64 == 0) {
      work.advance(0);
    }
  }
  return moved;
}

Masses stored_masses(Lines lines, std::vector<double> masses) {
  const std::size_t size = masses.size() / (lines.back().size() - 1);
  const auto kept = std::make_shared<const std::vector<double>>(std::move(masses));
  return {std::move(lines), [kept, size](std::size_t layer, double* out) {
            std::copy_n(kept->data() + layer * size, size, out);
          }};
}

Masses masses_of(const Raster& raster, const Box& box) {
  Lines lines = raster.borders();
  std::vector<double> areas{1};  // Of the cells of a layer.
  for (std::size_t k = 0; k < lines.size(); ++k) {
    for (double& line : lines[k]) {
      line = (line - box.lower()[k]) / (box.upper()[k] - box.lower()[k]);
    }
    if (k + 1 < lines.size()) {
      const std::vector<double> inner = std::exchange(areas, {});
      for (std::size_t j = 1; j < lines[k].size(); ++j) {
        const double width = lines[k][j] - lines[k][j - 1];
        std::ranges::for_each(inner, [&](double area) { areas.push_back(area * width); });
      }
    }
  }
  return {lines, [raster, areas, last = lines.back()](std::size_t layer, double* out) {
            const double* values = &raster.values()[layer * areas.size()];
            for (std::size_t i = 0; i < areas.size(); ++i) {
              out[i] = values[i] * (areas[i] * (last[layer + 1] - last[layer]));
            }
          }};
}

Lines in_unit_cube(Lines lines) {
  for (auto& own : lines) {
    std::erase_if(own, [](double line) { return line <= 0 || line >= 1; });
    own.insert(own.end(), {0, 1});
    std::ranges::sort(own);
    own.erase(std::unique(own.begin(), own.end()), own.end());
  }
  return lines;
}

std::optional<Lines> lines_of(const Outline& outline) {
  Lines lines(2);
  for (const auto& [from, to, weight] : outline.edges()) {
    if (weight != 0 && from[0] != to[0] && from[1] != to[1]) {
      return {};
    }
    if (weight != 0) {
      const std::size_t k = from[0] == to[0] ? 0 : 1;
      lines[k].push_back(from[k]);
    }
  }
  return in_unit_cube(std::move(lines));
}

Masses masses_of(const Outline& outline, Lines lines) {
  const auto position = [&](std::size_t axis, double line) {
    return static_cast<std::uint32_t>(std::ranges::lower_bound(lines[axis], line) -
                                      lines[axis].begin());
  };
  // For each row, where it enters and leaves in turn.
  const auto sides = std::make_shared<std::vector<std::vector<std::uint32_t>>>(lines[1].size());
  for (const auto& [from, to, weight] : outline.edges()) {
    if (weight != 0 && from[1] != to[1]) {
      const std::uint32_t column = position(0, from[0]);
      const double top = std::max(from[1], to[1]);
      for (auto row = position(1, std::min(from[1], to[1])); lines[1][row] < top; ++row) {
        (*sides)[row].push_back(column);
      }
    }
  }
  std::ranges::for_each(*sides, [](auto& row) { std::ranges::sort(row); });
  return {lines, [sides, lines, fill = outline.fill()](std::size_t row, double* out) {
            const std::vector<std::uint32_t>& own = (*sides)[row];
            const double height = (lines[1][row + 1] - lines[1][row]) / fill;
            std::fill_n(out, lines[0].size() - 1, 0.0);
            for (std::size_t k = 0; k + 1 < own.size(); k += 2) {
              for (std::size_t i = own[k]; i < own[k + 1]; ++i) {
                out[i] = (lines[0][i + 1] - lines[0][i]) * height;
              }
            }
          }};
}

}  // namespace cornerstat::detail
