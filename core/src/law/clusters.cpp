#include "law/clusters.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <span>

namespace cornerstat::detail {
namespace {

struct Cluster {
  std::span<std::uint32_t> members;
  std::size_t moments;  ///< Where its mean and variance on each axis are kept.
  std::size_t widest;
  double priority;
};

}  // namespace

/// The mean of |gap + ε|, for a uniform ε.
void Clusters::distances(std::size_t from, std::size_t axis, double* out) const {
  constexpr double softening = 0.8;  // Chosen by comparing with simulation.
  const double* centre = &centres.values[axis * size()];
  const double* variance = &variances.values[axis * size()];
  for (std::size_t i = 0; i <= from; ++i) {
    const double gap = std::abs(centre[i] - centre[from]);
    const double square = softening * (variance[i] + variance[from]);
    out[i] = gap * gap >= square ? gap : (gap * gap + square) / (2 * std::sqrt(square));
  }
}

std::array<Clusters, 2> clusters_of(ColumnsView draws, const std::vector<double>& sides,
                                    std::size_t count) {
  std::vector<std::uint32_t> order(draws.size);
  std::iota(order.begin(), order.end(), 0);
  std::vector<std::array<double, 2>> moments;
  std::vector<Cluster> heap;
  const auto add = [&](std::span<std::uint32_t> members) {
    Cluster cluster{members, moments.size(), 0, 0};
    const double size = real(members.size());
    for (std::size_t k = 0; k < draws.dim; ++k) {
      const double* x = draws.axis(k);
      double sum = 0;
      double squares = 0;
      for (const std::uint32_t i : members) {
        sum += x[i] - x[members[0]];
        squares += (x[i] - x[members[0]]) * (x[i] - x[members[0]]);
      }
      const double variance = std::max(0.0, squares - sum * sum / size) / size;
      moments.push_back({x[members[0]] + sum / size, variance});
      // Between what suits broad kernels, and the fine ones that a dense part leads.
      const double priority = size * size * size * variance * sides[k] * sides[k];
      cluster =
          priority > cluster.priority ? Cluster{members, cluster.moments, k, priority} : cluster;
    }
    heap.push_back(cluster);
    std::ranges::push_heap(heap, {}, &Cluster::priority);
  };
  add(order);
  std::array<Clusters, 2> levels;
  for (Clusters& level : levels) {
    while (heap.size() < count && heap[0].priority > 0) {
      std::ranges::pop_heap(heap, {}, &Cluster::priority);
      const Cluster whole = heap.back();
      heap.pop_back();
      // At the mean, which keeps separate parts apart.
      const double cut = moments[whole.moments + whole.widest][0];
      std::size_t below = 0;
      for (std::uint32_t& i : whole.members) {
        const bool is_below = draws.axis(whole.widest)[i] < cut;
        std::swap(i, whole.members[below]);
        below += is_below ? 1 : 0;
      }
      below = std::clamp<std::size_t>(below, 1, whole.members.size() - 1);
      add(whole.members.first(below));
      add(whole.members.subspan(below));
    }
    count *= 4;
    level = {{}, Matrix(draws.dim, heap.size()), Matrix(draws.dim, heap.size())};
    for (std::size_t i = 0; i < heap.size(); ++i) {
      level.weights.push_back(real(heap[i].members.size()) / real(draws.size));
      for (std::size_t k = 0; k < draws.dim; ++k) {
        level.centres(k, i) = moments[heap[i].moments + k][0];
        level.variances(k, i) = moments[heap[i].moments + k][1];
      }
    }
  }
  return levels;
}

}  // namespace cornerstat::detail
