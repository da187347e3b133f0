#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "render/plot/plots.hpp"
#include "render/text.hpp"
#include "words.hpp"

// The pictures of `scales` and `spots`.

namespace cornerstat::cli {
namespace {

/// In the plane its outline, and otherwise the box around it.
std::string spot_path(const Chart& chart, const Scene& scene, AxisPair axes, const Spot& spot) {
  std::string data;
  const auto add = [&](const Polygon::Ring& ring) {
    std::vector<Place> places(ring.size());
    std::ranges::transform(ring, places.begin(), [&](const auto& v) {
      return chart.at(scene.on_plane(axes[0], v[0]), scene.on_plane(axes[1], v[1]));
    });
    data += path_through(places) + "Z";
  };
  for (const auto& part : spot.outline) {
    add(part.boundary);
    std::ranges::for_each(part.holes, add);
  }
  const auto [x, y] = axes;
  if (spot.centre.size() == 3) {
    add({{spot.lower[x], spot.lower[y]},
         {spot.upper[x], spot.lower[y]},
         {spot.upper[x], spot.upper[y]},
         {spot.lower[x], spot.upper[y]}});
  } else if (spot.centre.size() == 1) {
    data = fmt::format("M{:.1f} {:.1f}H{:.1f}V{:.1f}H{:.1f}Z", chart.at(spot.lower[0], 0).x,
                       chart.top_left().y, chart.at(spot.upper[0], 0).x, chart.bottom_right().y,
                       chart.at(spot.lower[0], 0).x);
  }
  return data;
}

/// A label's points, and a cross at each named place or else at the strongest.
void draw_marked(Chart& chart, const Scene& scene, AxisPair axes, const SpotsResult& result,
                 const Mark* label) {
  if (result.dim == 1) {
    return;
  }
  std::vector<Place> places;
  for (std::size_t i = 0; label != nullptr && i < label->values.size() && places.size() < 20'000;
       ++i) {
    if (label->values[i] != 0) {
      places.push_back(chart.at(scene.points(i, axes[0]), scene.points(i, axes[1])));
    }
  }
  if (!places.empty()) {
    chart.draw(dots_at(places, category_colours[2], places.size() > 500 ? 2 : 4.5));
    chart.key(dots_at({{-11, 0}}, category_colours[2], 4.5), "the label");
  }
  std::string crosses;
  for (const TestedPlace& own :
       result.places.empty() && result.strongest ? std::vector{*result.strongest} : result.places) {
    const Place at = chart.at(scene.on_plane(axes[0], own.centre[axes[0]]),
                              scene.on_plane(axes[1], own.centre[axes[1]]));
    crosses += fmt::format("M{:.1f} {:.1f}l10 10m0 -10l-10 10", at.x - 5, at.y - 5);
  }
  if (!crosses.empty()) {
    chart.draw(svg_path(crosses, stroke(vermilion, 2)));
    chart.key(svg_path("M-16 -5l10 10m0 -10l-10 10", stroke(vermilion, 2)),
              result.places.empty() ? "the strongest place" : "a named place");
  }
}

}  // namespace

std::string dots_at(const std::vector<Place>& places, std::string_view colour, double size) {
  std::string data;
  for (const Place place : places) {
    data += fmt::format("M{:.1f} {:.1f}h.01", place.x, place.y);
  }
  return svg_path(data, stroke(colour, size) + R"( stroke-linecap="round")");
}

Axis scale_axis(double least, double most, const frontend::Ruler& ruler) {
  return {least / 1.4, most * 1.4,
          fmt::format("scale ({})", ruler.units.empty() ? "data units" : ruler.units),
          Axis::Kind::logarithmic};
}

Figure plot_scales(const ScalesResult& result, const frontend::Ruler& ruler,
                   const std::string& title) {
  std::vector<ScaleResult> rows(result.scales.begin() + 1, result.scales.end());
  std::ranges::sort(rows, {}, &ScaleResult::scale);
  double low = -3;
  double high = 3;
  for (const ScaleResult& row : rows) {
    low = std::min({low, row.z, row.band_lower.value_or(0)});
    high = std::max({high, row.z, row.band_upper.value_or(0)});
  }
  // A huge z would flatten the band to a line.
  const bool is_compressed = high > 30 && low > -30;
  low -= (std::min(high, 30.0) - low) / 12;
  high += (high - low) / 12;
  Chart chart(title, scale_axis(*rows.front().scale, *rows.back().scale, ruler),
              {low, high, "standardised statistic z",
               is_compressed ? Axis::Kind::compressed : Axis::Kind::linear},
              {});
  std::vector<Place> curve;
  std::vector<Place> outside;
  std::string shares;
  double floor = -3;
  for (const ScaleResult& row : rows) {
    // Each limit holds at its own scale, so the band has steps.
    const double from =
        &row == rows.data() ? *row.scale / 1.4 : std::sqrt(*row.scale * *(&row - 1)->scale);
    const double to =
        &row == &rows.back() ? *row.scale * 1.4 : std::sqrt(*row.scale * *(&row + 1)->scale);
    const auto step = [&](double bottom, double top, std::string_view colour) {
      chart.draw(svg_rect(chart.at(from, bottom), chart.at(to, top),
                          filled(colour) + R"( shape-rendering="crispEdges")"));
    };
    floor = row.band_lower.value_or(floor);
    if (row.band_upper) {
      step(floor, 0, row.band_lower ? band_colour : untested_colour);
      step(0, *row.band_upper, band_colour);
    }
    curve.push_back(chart.at(*row.scale, row.z));
    if (row.z > row.band_upper.value_or(HUGE_VAL) || row.z < row.band_lower.value_or(-HUGE_VAL)) {
      outside.push_back(curve.back());
    }
    if (row.share >= 0.005) {  // A share of 1 is as high as the chart, whatever its axis.
      const Place foot{curve.back().x, chart.bottom_right().y};
      const double top = std::lerp(foot.y, chart.top_left().y, *row.share);
      shares += svg_rect({foot.x - 7, foot.y}, {foot.x + 7, top}, filled(pale_orange)) +
                svg_text({foot.x, std::max(top - 3, chart.top_left().y + 9)},
                         fmt::format("{:.0f}%", 100 * *row.share),
                         R"(font-size="10" text-anchor="middle")");
    }
  }
  chart.draw(shares);
  chart.draw_level(0);
  chart.draw(svg_path(path_through(curve), stroke(blue, 1.8)) + dots_at(curve, blue) +
             dots_at(outside, vermilion));
  chart.line_key(stroke(blue, 1.8), "these points");
  if (rows[0].band_upper) {
    chart.area_key(band_colour, "limits that at least 95% of random patterns keep to");
  }
  if (rows.back().band_upper && !rows.back().band_lower) {
    chart.area_key(untested_colour, "no lower limit here");
  }
  if (!shares.empty()) {
    chart.area_key(pale_orange, "share of the clustering");
  }
  chart.note(
      fmt::format("Above is clusters or gaps, and below is regular spacing. The whole window has "
                  "z = {:.3g}. For all, {}.",
                  result.scales[0].z, p_statement(result)));
  return chart.finish();
}

Figures plot_scale_groups(const ScalesGroupsReport& report) {
  constexpr std::size_t most_groups = 9;
  auto groups = report.result.groups;
  std::erase_if(groups, [](const auto& group) { return !group.test; });
  std::ranges::stable_sort(groups, {}, [](const auto& group) { return group.test->log10_p_value; });
  Figures figures;
  for (const auto& group : std::span(groups).first(std::min(groups.size(), most_groups))) {
    figures.push_back(
        plot_scales(*group.test, report.ruler,
                    fmt::format("{}: n = {}, {}", fitted(report.names[group.group], 15, 140),
                                with_commas(group.n), p_statement("Holm's p", group.p_holm))));
  }
  return figures;
}

Figures plot_spots(const Scene& scene, const SpotsResult& result, const Mark* label) {
  const bool is_crowded = result.spots.size() > 200;  // Bold outlines would cover the map.
  const auto overlay = [&](Chart& chart, AxisPair axes) {
    draw_marked(chart, scene, axes, result, label);
    for (const Spot::Kind kind : {Spot::Kind::cold, Spot::Kind::hot}) {
      std::string data;
      for (const Spot& spot : result.spots) {
        data += spot.kind == kind ? spot_path(chart, scene, axes, spot) : "";
      }
      const bool is_hot = kind == Spot::Kind::hot;
      const std::string style = fmt::format(
          R"(fill="{0}" fill-opacity="{1}" stroke="{0}" stroke-width="{2}" stroke-linejoin="round")",
          is_hot ? vermilion : blue, is_crowded ? 0.55 : 0.22, is_crowded ? 0.4 : 1.3);
      if (!data.empty()) {
        chart.draw(svg_path(data, style));
        chart.key(svg_path("M-20 -5h18v10h-18Z", style),
                  result.is_of_marks ? (is_hot ? "hot: the mark is high" : "cold: it is low")
                                     : (is_hot ? "hot: too many" : "cold: too few"));
      }
    }
  };
  return plot_pattern(
      scene,
      !result.places.empty()
          ? "Named places: " + p_statement("p", result.p_value)
          : fmt::format("{} at the {:g}% level",
                        result.spots.empty() ? "No spots" : counted(result.spots.size(), "spot"),
                        100 * result.level),
      overlay);
}

}  // namespace cornerstat::cli
