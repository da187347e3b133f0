#include "frontend/output/map_points.hpp"

#include <algorithm>

#include "frontend/column_names.hpp"

namespace cornerstat::frontend {
namespace {

std::optional<std::size_t> largest_overlaid_image(const Sample& sample) {
  const PointsView points = sample.points();
  const auto labels = sample.labels();
  OverlaidImages images;
  std::vector<std::size_t> counts(std::ranges::max(labels) + 1);
  for (std::size_t i = 0; i < labels.size(); ++i) {
    ++counts[labels[i]];
    if (i % (1 + labels.size() / 20'000) == 0) {
      images.add(std::to_string(labels[i]), points(i, 0), points(i, 1));
    }
  }
  return images.overlap()
             ? std::optional<std::size_t>(std::ranges::max_element(counts) - counts.begin())
             : std::nullopt;
}

}  // namespace

std::vector<double> values_at(const Mark& mark, std::size_t n,
                              const std::vector<std::size_t>& chosen) {
  std::vector<double> all(n);
  for (std::size_t i = 0; i < mark.values.size(); ++i) {
    all[mark.points ? (*mark.points)[i] : i] = mark.values[i];
  }
  std::vector<double> values(chosen.size());
  std::ranges::transform(chosen, values.begin(), [&](std::size_t i) { return all[i]; });
  return values;
}

MapPoints map_points(const Sample& sample, const std::string& group_column, std::size_t most,
                     OneGroup only) {
  const auto labels = only.group ? only.numbers : sample.labels();
  MapPoints shown{.group = only.group, .among = sample.points().size()};
  if (!only.group && !labels.empty() && sample.points().dim() > 1 && names_an_image(group_column)) {
    shown.group = largest_overlaid_image(sample);
  }
  if (shown.group) {
    shown.among = std::ranges::count(labels, *shown.group);
  }
  const std::size_t count = std::min(most, shown.among);
  for (std::size_t i = 0, passed = 0; shown.points.size() < count; ++i) {
    if ((!shown.group || labels[i] == shown.group) &&
        passed++ == shown.points.size() * shown.among / count) {
      shown.points.push_back(i);
    }
  }
  return shown;
}

}  // namespace cornerstat::frontend
