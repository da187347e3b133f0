#include "inference/spots/patches.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace cornerstat::detail {

std::vector<std::vector<Marked>> patches_of(const std::vector<Marked>& marked,
                                            const std::vector<Surface>& surfaces, Work work) {
  std::vector<std::size_t> leaders(marked.size());  // Each patch's is its strongest node.
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader_of = [&](std::size_t k) {
    while (leaders[k] != k) {
      k = leaders[k] = leaders[leaders[k]];
    }
    return k;
  };
  const auto join = [&](std::size_t k, std::size_t surface, std::size_t node) {
    const auto place = [](const Marked& m) { return std::pair{m.surface, m.node}; };
    const auto other = std::ranges::lower_bound(marked, std::pair{surface, node}, {}, place);
    if (other != marked.end() && place(*other) == std::pair{surface, node} &&
        other->is_hot == marked[k].is_hot) {
      const std::size_t a = leader_of(k);
      const std::size_t b = leader_of(other - marked.begin());
      leaders[a] = leaders[b] = marked[a].strength >= marked[b].strength ? a : b;
    }
  };
  for (std::size_t k = 0; k < marked.size(); ++k) {
    const Surface& own = surfaces[marked[k].surface];
    const auto index = cell_index(own.nodes(), marked[k].node);
    for (std::size_t axis = index.size(), stride = 1; axis-- > 0; stride *= own.nodes()[axis]) {
      if (index[axis] > 0) {
        join(k, marked[k].surface, marked[k].node - stride);
      }
    }
    for (std::size_t broader = marked[k].surface + 1; broader < surfaces.size(); ++broader) {
      std::size_t nearest = 0;
      for (std::size_t axis = 0; axis < index.size(); ++axis) {
        const std::size_t count = surfaces[broader].nodes()[axis];
        nearest =
            nearest * count + std::lround(own.place(axis, real(index[axis])) * real(count - 1));
      }
      join(k, broader, nearest);
    }
    work.advance(0);
  }
  std::map<std::size_t, std::vector<Marked>> by_leader;
  for (std::size_t k = 0; k < marked.size(); ++k) {
    std::vector<Marked>& patch = by_leader[leader_of(k)];
    patch.insert(k == leader_of(k) ? patch.begin() : patch.end(), marked[k]);
  }
  std::vector<std::vector<Marked>> patches;
  patches.reserve(by_leader.size());
  for (auto& [leader, patch] : by_leader) {
    patches.push_back(std::move(patch));
  }
  std::ranges::stable_sort(patches, std::greater(),
                           [](const auto& patch) { return patch[0].strength; });
  return patches;
}

std::vector<Box> cells_of(std::vector<Marked> patch, const Surface& surface) {
  std::erase_if(patch, [own = patch[0].surface](const Marked& m) { return m.surface != own; });
  std::ranges::sort(patch, {}, &Marked::node);
  std::vector<Box> cells;
  for (auto first = patch.begin(); first != patch.end();) {
    auto last = std::adjacent_find(first, patch.end(), [&](const Marked& a, const Marked& b) {
      return b.node != a.node + 1 || b.node % surface.nodes().back() == 0;
    });
    last -= last == patch.end() ? 1 : 0;
    cells.emplace_back(surface.place_of(first->node, -0.5), surface.place_of(last->node, 0.5));
    first = last + 1;
  }
  return cells;
}

}  // namespace cornerstat::detail
