#include "statistic/plane.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "statistic/band.hpp"
#include "statistic/blocks.hpp"
#include "statistic/partition.hpp"
#include "statistic/sort.hpp"

// Along y the points are sorted, so the kernel is w - w |x_j - x_i| with w = 1 + y_i - y_j. The sum
// of w follows from the ranks. For the gaps, x is cut into up to 128 columns: one sweep along y
// takes the pairs in different columns, and each column, still sorted, is cut in its turn.
namespace cornerstat::detail {
namespace {

constexpr std::size_t most_points_uncut = 128;
constexpr std::size_t points_in_last_column = 48;

/// A band of points is a thread's task.
constexpr std::size_t least_band_points = std::size_t{1} << 14;
constexpr std::size_t most_bands = 256;

/// Gaps this small vanish in the rounding of 1 - gap. A cut narrows a column at least fourfold, so
/// stopping here bounds the depth whatever the points.
constexpr double negligible_width = 0x1p-56;

/// The same number at each level, with as few levels as will do for even points.
std::size_t column_count(std::size_t n) {
  const double in_all = real(n) / points_in_last_column;
  double count = in_all;
  for (int levels = 2; count > 1.5 * ColumnCuts::max_columns; ++levels) {
    count = std::pow(in_all, 1.0 / levels);
  }
  return std::clamp<std::size_t>(4 * std::lround(count / 4), 4, ColumnCuts::max_columns);
}

struct CutPlane {
  CompensatedSum gaps{};  ///< Of the pairs in different columns.
  Columns points{};       ///< Column after column.
  std::vector<std::size_t> starts{};

  [[nodiscard]] ColumnsView column(std::size_t c) const {
    return points.view().slice(starts[c], starts[c + 1] - starts[c]);
  }
};

CutPlane cut_into_columns(ColumnsView points, const ColumnCuts& cuts, Work work) {
  const std::size_t band_size = std::max(least_band_points, ceil_div(points.size, most_bands));
  std::vector<Band> bands(ceil_div(points.size, band_size), Band(cuts.count()));
  const Buffer<std::uint8_t> columns(points.size);
  const auto for_each_band = [&](auto visit) {
    work.parallel_for(bands.size(), [&](std::size_t b) {
      visit(b, points.slice(b * band_size, band_size), columns.data() + b * band_size);
      work.advance(0.5 / real(bands.size()));
    });
  };
  for_each_band([&](std::size_t b, ColumnsView band, std::uint8_t* its_columns) {
    bands[b].append(band, cuts, its_columns);
  });

  CutPlane cut{.points = Columns(points.size, 2),
               .starts = std::vector<std::size_t>(cuts.count() + 1)};
  std::vector<std::size_t> firsts(bands.size() * cuts.count());
  for (std::size_t c = 0, next = 0; c < cuts.count(); cut.starts[++c] = next) {
    for (std::size_t b = 0; b < bands.size(); ++b) {
      firsts[b * cuts.count() + c] = next;
      next += bands[b].count_in(c);
    }
  }
  for_each_band([&](std::size_t b, ColumnsView band, const std::uint8_t* its_columns) {
    std::array<std::size_t, ColumnCuts::max_columns> next;
    std::copy_n(&firsts[b * cuts.count()], cuts.count(), next.begin());
    double* x = cut.points.axis(0);
    double* y = cut.points.axis(1);
    for (std::size_t i = 0; i < band.size; ++i) {
      const std::array point{band.axis(0)[i], band.axis(1)[i]};
      const std::size_t to = next[its_columns[i]]++;
      append_scattered(x + to, point[0]);
      append_scattered(y + to, point[1]);
    }
  });
  for (std::size_t b = 1; b < bands.size(); ++b) {
    bands[0].append(bands[b]);
  }
  cut.gaps = bands[0].gaps();
  return cut;
}

/// `storage`, if it holds the points, is freed once they are cut.
CompensatedSum gap_sum(ColumnsView points, Columns storage, Work work) {
  const auto [least, greatest, sum] = summarise_axis(points, 0);
  if (points.size <= most_points_uncut || greatest - least < negligible_width) {
    work.advance();
    return CompensatedSum(points.size <= most_points_uncut ? gaps_among(points) : 0);
  }
  const std::size_t count = column_count(points.size);
  constexpr double cutting = 0.4;
  CutPlane cut = cut_into_columns(points, {{least, greatest, count}, (least + greatest) / 2},
                                  work.part(cutting));
  storage = {};

  const Work per_point = work.part((1 - cutting) / real(points.size));
  const auto share_of = [&](ColumnsView column) { return per_point.part(real(column.size)); };
  // A column with most of the points comes last and takes over the storage, so that lopsided cuts
  // do not pile up copies.
  ColumnsView fullest;
  std::vector<CompensatedSum> sums(count);
  const auto sum_column = [&](std::size_t c) {
    const ColumnsView column = cut.column(c);
    if (column.size <= most_points_uncut) {
      sums[c] += gaps_among(column);
    } else if (2 * column.size > points.size) {
      fullest = column;
    } else {
      sums[c] = gap_sum(column, {}, share_of(column));
    }
  };
  if (points.size > least_band_points) {
    work.parallel_for(count, sum_column);
  } else {
    for (std::size_t c = 0; c < count; ++c) {
      sum_column(c);
    }
  }
  std::size_t in_uncut = 0;
  for (std::size_t c = 0; c < count; ++c) {
    in_uncut += cut.column(c).size <= most_points_uncut ? cut.column(c).size : 0;
  }
  per_point.advance(real(in_uncut));
  CompensatedSum total = total_of(sums) += cut.gaps;
  return fullest.size == 0 ? total
                           : total += gap_sum(fullest, std::move(cut.points), share_of(fullest));
}

}  // namespace

CompensatedSum plane_pair_sum(Columns points, Work work) {
  constexpr double sorting = 0.35;
  sort_by_last_axis(points, work.part(sorting));
  const ColumnsView sorted = points.view();
  CompensatedSum total = sorted_line_pairs(sorted.axis(1), sorted.size);
  return total += gap_sum(sorted, std::move(points), work.part(1 - sorting)) * -1;
}

}  // namespace cornerstat::detail
