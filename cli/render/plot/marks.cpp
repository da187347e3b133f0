#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "render/plot/plots.hpp"
#include "render/text.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

/// The chosen points and their values, the largest last so that they are drawn on top.
std::vector<std::pair<double, std::size_t>> shown_values(const Mark& mark, std::size_t n,
                                                         const std::vector<std::size_t>& chosen) {
  std::vector<std::pair<double, std::size_t>> shown;
  for (const double value : frontend::values_at(mark, n, chosen)) {
    shown.emplace_back(value, chosen[shown.size()]);
  }
  std::ranges::sort(shown, {}, [](const auto& entry) { return std::abs(entry.first); });
  return shown;
}

/// Values such as years or heights, which keep away from 0, would be all one colour on a scale
/// from 0. So would most values on a scale that reached a few very large ones.
ColourScale colours_for(const std::vector<std::pair<double, std::size_t>>& shown) {
  const double least = std::ranges::min(shown).first;
  const double most = std::ranges::max(shown).first;
  const double nearest = shown.front().first;
  const double usual = shown[shown.size() * 99 / 100].first;
  if ((least > 0 || most < 0) && least < most) {
    const double end = usual != nearest ? usual : shown.back().first;
    // The palest colours hardly show as dots.
    const double start = std::min(nearest, end) - std::abs(end - nearest) / 6;
    return {ColourScale::Kind::sequential, std::max(nearest, end),
            least > 0 ? std::max(start, 0.0) : start};
  }
  return {least < 0 ? ColourScale::Kind::diverging : ColourScale::Kind::sequential,
          usual != 0 ? std::abs(usual) : std::max({most, -least, 1e-300})};
}

Figure map_of_mark(const Scene& scene, const MarkMap& map, const Mark& mark,
                   const std::string& name) {
  const auto shown = shown_values(mark, scene.points.size(), map.shown.points);
  const double size = std::clamp(190 / std::sqrt(static_cast<double>(shown.size())), 2.0, 7.0);
  const double least = std::ranges::min(shown).first;
  const double most = std::ranges::max(shown).first;
  std::vector<Place> places;
  if (scene.points.dim() == 1) {
    const double room = most > least ? (most - least) / 10 : 1;
    Chart chart(name, scene.axis(0), {least - room, most + room, "value"}, {.padding = 10});
    std::ranges::transform(shown, std::back_inserter(places), [&](const auto& entry) {
      return chart.at(scene.points(entry.second, 0), entry.first);
    });
    chart.draw(dots_at(places, blue, size));
    return chart.finish();
  }
  const ColourScale scale = colours_for(shown);
  MapChart chart(name, scene, {0, 1});
  std::map<double, std::vector<Place>> by_shade;
  const double step = (scale.limit - scale.start) / 24;
  for (const auto& [value, i] : shown) {
    const double above = value - scale.start;
    const double shade = std::min(std::ceil(std::abs(above) / step), 24.0);
    by_shade[scale.start + std::copysign(shade * step, above)].push_back(
        chart.at(scene.points(i, 0), scene.points(i, 1)));
  }
  for (const auto& [value, own] : by_shade) {
    chart.draw(dots_at(
        own, value == 0 ? "#ccc" : (mark.label ? std::string(vermilion) : scale.colour(value)),
        size));
  }
  chart.draw_window();
  if (mark.label) {
    chart.area_key(vermilion, "this label");
    chart.area_key("#ccc", "the rest");
  } else {
    chart.colour_bar(scale, by_shade.contains(0) ? "value; grey is 0" : "value");
  }
  if (!map.note.empty()) {
    chart.note(map.note);
  }
  if (shown.size() < map.shown.among) {
    chart.note(fmt::format("{} of the points are shown.", with_commas(shown.size())));
  }
  if (scene.points.dim() > 2) {
    chart.note(fmt::format("Projected on 2 of the {} axes.", scene.points.dim()));
  }
  return chart.finish_map();
}

Figure profile_of_mark(const MarkResult& mark, const MarksReport& report) {
  std::vector<MarkScale> rows(mark.scales.begin() + 1, mark.scales.end());
  std::ranges::sort(rows, {}, &MarkScale::scale);
  double low = -0.01;
  double high = 0.01;
  for (const MarkScale& row : rows) {
    low = std::min({low, row.correlation, row.correlation_lower});
    high = std::max({high, row.correlation, row.correlation_upper});
  }
  Chart chart(p_statement(mark) +
                  (report.result.marks.size() > 1 ? ", " + p_statement("BH", mark.p_bh) : ""),
              scale_axis(*rows.front().scale, *rows.back().scale, report.ruler),
              {low - (high - low) / 12, high + (high - low) / 12, "correlation (Moran's I)"}, {});
  std::vector<Place> curve;
  std::vector<Place> small;
  for (const MarkScale& row : rows) {
    curve.push_back(chart.at(*row.scale, row.correlation));
    if (std::min(row.p_upper, row.p_lower) <= 0.025) {
      small.push_back(curve.back());
    }
  }
  draw_band(chart, rows, &MarkScale::correlation_lower, &MarkScale::correlation_upper);
  chart.draw_level(0);
  chart.draw(svg_path(path_through(curve), stroke(blue, 1.8)) + dots_at(curve, blue) +
             dots_at(small, vermilion));
  chart.area_key(band_colour, "about 95% of shuffles, at each scale alone");
  chart.key(dots_at({{-11, 0}}, vermilion), "a tail of 2.5% or less");
  return chart.finish();
}

}  // namespace

Figures plot_marks(const Scene& scene, const MarksReport& report,
                   const std::function<MarkMap(const MarkResult&)>& map_for,
                   const std::function<Mark(std::size_t)>& mark_at) {
  constexpr std::size_t most_marks = 2;
  Figures figures;
  for (const MarkResult* ranked : frontend::by_rank(report.result.marks)) {
    const MarkResult& mark = *ranked;
    const std::size_t m = ranked - report.result.marks.data();
    if (mark.rank > 0 && mark.rank <= most_marks) {
      figures.push_back(map_of_mark(scene, map_for(mark), mark_at(m / report.result.n_by),
                                    fitted(report.name_of(m), 15, 300)));
      figures.push_back(profile_of_mark(mark, report));
    }
  }
  return figures;
}

}  // namespace cornerstat::cli
