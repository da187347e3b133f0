#pragma once

#include <span>
#include <unordered_map>

#include "frontend/input/window.hpp"

// Windows that have a labelled polygon for each group.

namespace cornerstat::frontend {

/// Throws `InputError` if none has a polygon.
Region region_around(std::vector<Patch> patches);

/// Gathers parts by their label, in order of first appearance.
class PatchGatherer {
 public:
  /// `make()` returns some parts, or throws the `InputError` that becomes that label's problem.
  void add(const std::string& name, const std::function<std::vector<Polygon::Part>()>& make);
  [[nodiscard]] Region finish();

 private:
  std::unordered_map<std::string, std::size_t> positions_;
  std::vector<Patch> patches_;
  std::vector<std::vector<Polygon::Part>> parts_;
};

/// The rings of each label, from vertices in order. A ring ends where it returns to its start.
std::vector<std::vector<Polygon::Ring>> rings_by_label(PointsView vertices,
                                                       std::span<const std::size_t> labels,
                                                       std::size_t count);
Region patches_of_vertices(PointsView vertices, std::span<const std::size_t> labels,
                           const std::vector<std::string>& names);

/// Points, each once for every window that it belongs to, on the plane of the analysis.
struct OwnWindows {
  std::size_t dim = 2;
  std::vector<double> coordinates{};
  std::vector<std::size_t> labels{};
  std::vector<std::size_t> rows{};  ///< Each one's position among the sample's points.
  // By label.
  std::vector<std::optional<Window>> windows{};
  std::vector<WindowSummary> stated{};  ///< In the user's units.
  std::vector<std::string> names{};
  std::vector<std::string> problems{};

  [[nodiscard]] PointsView points() const {
    return PointsView::row_major(coordinates.data(), labels.size(), dim);
  }
};

}  // namespace cornerstat::frontend
