#include "inference/shared/node_grid.hpp"

#include <algorithm>
#include <cmath>

#include "inference/shared/node_weights.hpp"
#include "support/flush_to_zero.hpp"

// Each point is handed to the nodes around it. Among the nodes the kernel is a geometric sequence,
// which a running sum each way applies.

namespace cornerstat::detail {
namespace {

/// Along lines of `length` nodes that are `stride` apart, for `count` lines that are `apart`.
void fade_lines(double* values, std::size_t length, std::size_t stride, std::size_t count,
                std::size_t apart, double ratio) {
  for (std::size_t i = 1; i < length; ++i) {
    for (std::size_t line = 0, at = i * stride; line < count; ++line, at += apart) {
      values[at] += ratio * values[at - stride];
    }
  }
  for (std::size_t i = length - 1; i-- > 0;) {
    for (std::size_t line = 0, at = i * stride; line < count; ++line, at += apart) {
      values[at] = (1 - ratio * ratio) * values[at] + ratio * values[at + stride];
    }
  }
}

}  // namespace

std::vector<double> NodeGrid::nodes_for(const std::vector<double>& sides, double scale) {
  // Broad scales get more than they need, for the sake of their centres and outlines.
  const double across = std::array{256, 64, 16}.at(sides.size() - 1);
  const double step = std::min(scale, std::ranges::max(sides) / across);
  std::vector<double> nodes(sides.size());
  std::ranges::transform(sides, nodes.begin(),
                         [step](double side) { return std::ceil(side / step) + 1; });
  return nodes;
}

NodeGrid::NodeGrid(const std::vector<double>& sides, double scale) {
  for (const double count : nodes_for(sides, scale)) {
    steps_.push_back(sides[nodes_.size()] / (count - 1) / scale);
    nodes_.push_back(static_cast<std::size_t>(count));
  }
}

double NodeGrid::place(std::size_t axis, double position) const {
  return std::clamp(position / real(nodes_[axis] - 1), 0.0, 1.0);
}

std::vector<double> NodeGrid::place_of(std::size_t node, double shift) const {
  std::vector<double> found;
  for (const std::size_t position : cell_index(nodes_, node)) {
    found.push_back(place(found.size(), real(position) + shift));
  }
  return found;
}

template <std::size_t dim>
void NodeGrid::hand_to_nodes(ColumnsView points, const double* weights, double power,
                             std::vector<double>& sums) const {
  constexpr std::size_t corners = std::size_t{1} << dim;
  std::array<std::size_t, corners> offsets{};
  for (std::size_t corner = 0; corner < corners; ++corner) {
    for (std::size_t k = 0; k < dim; ++k) {
      offsets[corner] = offsets[corner] * nodes_[k] + ((corner >> k) & 1U);
    }
  }
  std::array<NodeWeights, dim> axes;
  for (std::size_t first = 0; first < points.size; first += NodeWeights::capacity) {
    const ColumnsView part = points.slice(first, NodeWeights::capacity);
    for (std::size_t k = 0; k < dim; ++k) {
      axes[k].find({part.axis(k), part.size}, nodes_[k] - 1, power * steps_[k]);
    }
    for (std::size_t i = 0; weights != nullptr && i < part.size; ++i) {
      axes[0].by_side[0][i] *= weights[first + i];
      axes[0].by_side[1][i] *= weights[first + i];
    }
    for (std::size_t i = 0; i < part.size; ++i) {
      std::size_t lowest = 0;
      for (std::size_t k = 0; k < dim; ++k) {
        lowest = lowest * nodes_[k] + axes[k].below[i];
      }
      // All are read before any is written, or each would wait for the last.
      std::array<double, corners> updated{};
      for (std::size_t corner = 0; corner < corners; ++corner) {
        double weight = 1;
        for (std::size_t k = 0; k < dim; ++k) {
          weight *= axes[k].by_side[(corner >> k) & 1U][i];
        }
        updated[corner] = sums[lowest + offsets[corner]] + weight;
      }
      for (std::size_t corner = 0; corner < corners; ++corner) {
        sums[lowest + offsets[corner]] = updated[corner];
      }
    }
  }
}

std::vector<double> NodeGrid::sums(ColumnsView points, Work work, const double* weights,
                                   double power) const {
  std::vector<double> values(size());
  constexpr std::array by_dim{&NodeGrid::hand_to_nodes<1>, &NodeGrid::hand_to_nodes<2>,
                              &NodeGrid::hand_to_nodes<3>};
  (this->*by_dim.at(points.dim - 1))(points, weights, power, values);
  work.advance(0);
  [[maybe_unused]] const FlushToZero flushing{};
  for (std::size_t k = 0, stride = size(); k < points.dim; ++k) {
    const std::size_t length = nodes_[k];
    stride /= length;
    // Along the last axis several lines go together, as each step waits for the one before.
    const std::size_t slab = length * (stride > 1 ? stride : 8);
    for (std::size_t first = 0; first < values.size(); first += slab) {
      const double ratio = std::exp(-power * steps_[k]);
      if (stride > 1) {
        fade_lines(&values[first], length, stride, stride, 1, ratio);
      } else {
        fade_lines(&values[first], length, 1, std::min(slab, values.size() - first) / length,
                   length, ratio);
      }
    }
  }
  return values;
}

}  // namespace cornerstat::detail
