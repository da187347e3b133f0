#include "frontend/input/patches.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

namespace cornerstat::frontend {

Region region_around(std::vector<Patch> patches) {
  Polygon::Vertex low{HUGE_VAL, HUGE_VAL};
  Polygon::Vertex high{-HUGE_VAL, -HUGE_VAL};
  for (const Patch& patch : patches) {
    for (std::size_t k = 0; patch.polygon && k < 2; ++k) {
      low[k] = std::min(low[k], patch.polygon->bounds().lower()[k]);
      high[k] = std::max(high[k], patch.polygon->bounds().upper()[k]);
    }
  }
  if (low > high) {
    throw InputError(patches.empty() ? "there are no polygons; give at least one"
                                     : fmt::format("no polygon can be used; for '{}', {}",
                                                   patches[0].name, patches[0].problem));
  }
  return {.polygon = Polygon({low, {high[0], low[1]}, high, {low[0], high[1]}}),
          .patches = std::move(patches)};
}

void PatchGatherer::add(const std::string& name,
                        const std::function<std::vector<Polygon::Part>()>& make) {
  const auto [entry, is_new] = positions_.try_emplace(name, patches_.size());
  if (is_new) {
    patches_.push_back({name});
    parts_.emplace_back();
  }
  try {
    std::ranges::move(make(), std::back_inserter(parts_[entry->second]));
  } catch (const InputError& error) {
    patches_[entry->second].problem = error.what();
  }
}

Region PatchGatherer::finish() {
  for (std::size_t k = 0; k < patches_.size(); ++k) {
    if (patches_[k].problem.empty()) {
      patches_[k].try_making([&] { return Polygon::from_parts(parts_[k]); });
    }
  }
  return region_around(std::move(patches_));
}

std::vector<std::vector<Polygon::Ring>> rings_by_label(PointsView vertices,
                                                       std::span<const std::size_t> labels,
                                                       std::size_t count) {
  std::vector<std::vector<Polygon::Ring>> rings(count);
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    auto& own = rings[labels.empty() ? 0 : labels[i]];
    if (own.empty() || (own.back().size() > 3 && own.back().back() == own.back().front())) {
      own.emplace_back();
    }
    own.back().push_back({vertices(i, 0), vertices(i, 1)});
  }
  for (auto& own : rings) {  // Some programs pad an outline by repeating its last vertex.
    const auto is_padding = [](const Polygon::Ring& ring) {
      return std::ranges::count(ring, ring[0]) == std::ssize(ring);
    };
    own.erase(std::remove_if(own.begin() + (own.empty() ? 0 : 1), own.end(), is_padding),
              own.end());
  }
  return rings;
}

Region patches_of_vertices(PointsView vertices, std::span<const std::size_t> labels,
                           const std::vector<std::string>& names) {
  const auto rings = rings_by_label(vertices, labels, names.size());
  std::vector<Patch> patches(names.size());
  for (std::size_t k = 0; k < names.size(); ++k) {
    patches[k].name = names[k];
    patches[k].try_making([&] { return Polygon::from_rings(rings[k]); });
  }
  return region_around(std::move(patches));
}

}  // namespace cornerstat::frontend
