#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "cornerstat/null_distribution.hpp"
#include "render/plot/plots.hpp"
#include "render/text.hpp"

// Where a pattern departs: the excess map, the regional map and the eigenfunctions' shares.
namespace cornerstat::cli {
namespace {

constexpr double shown_level = 0.05;

std::string asterisk(Place centre, double radius, std::string_view colour) {
  std::string data;
  for (const double angle : {0.0, 1.0472, 2.0944}) {
    const double x = radius * std::sin(angle);
    const double y = radius * std::cos(angle);
    data += path_through({{centre.x - x, centre.y - y}, {centre.x + x, centre.y + y}});
  }
  return svg_path(data, stroke(colour, radius / 3.5));
}

Figure excess_figure(const Scene& scene, const ExcessMap& map) {
  const std::string title = "Where points are too many (descriptive)";
  // The scale reaches well past the noise, which therefore stays pale.
  const auto [least, most] = std::ranges::minmax(map.values);
  const double limit = std::max({-least, most, 3 * map.noise});
  const std::string note = fmt::format(
      "Smoothed over the whole window, so it shows trends and not clusters. Random points in a box "
      "typically reach ±{:.2g}.",
      map.noise);
  if (map.axes.size() == 1) {
    Chart chart(title, scene.axis(0), {-1.05 * limit, 1.05 * limit, "excess w"}, {});
    chart.draw(svg_path(path_through({chart.at(scene.lower[0], 0), chart.at(scene.upper[0], 0)}),
                        stroke("#888", 1)));
    chart.draw(svg_path(path_through(chart.curve(map.centres[0], map.values)), stroke(blue, 2)));
    chart.note(note);
    return chart.finish();
  }
  MapChart chart(title, scene, {map.axes[0], map.axes[1]});
  const ColourScale scale{ColourScale::Kind::diverging, limit};
  chart.draw_inside(svg_raster(chart.top_left(), chart.bottom_right(), map.values,
                               map.centres[1].size(), scale, ""));
  if (scene.points.size() <= most_drawn_points) {
    chart.draw_points(
        std::clamp(40 / std::sqrt(static_cast<double>(scene.points.size())), 1.0, 3.5), "#222");
  }
  chart.draw_window();
  chart.colour_bar(scale, "too few  ←  excess w  →  too many");
  chart.note(note + (scene.points.dim() > 2 ? " For the points projected on these axes." : ""));
  return chart.finish_map();
}

/// A region, or all those that look the same on the axes shown.
struct Tile {
  const RegionResult* region = nullptr;
  double contribution = 0;
  bool is_significant = false;
};

std::vector<Tile> tiles_of(const RegionsResult& result, std::optional<std::size_t> grid,
                           AxisPair axes) {
  std::map<AxisPair, Tile> merged;
  for (const RegionResult& region : result.regions) {
    if (region.grid == grid) {
      Tile& tile = merged[grid ? AxisPair{region.index[axes[0]], region.index[axes[1]]}
                               : AxisPair{region.index[0], 0}];
      tile = {&region, tile.contribution + region.contribution,
              tile.is_significant || region.p_adjusted <= shown_level};
    }
  }
  std::vector<Tile> tiles(merged.size());
  std::ranges::transform(merged, tiles.begin(), [](const auto& entry) { return entry.second; });
  // A small box must not be hidden by a large one.
  std::ranges::stable_sort(tiles, std::greater(), [&](const Tile& tile) {
    const RegionResult& region = *tile.region;
    return (region.upper[axes[0]] - region.lower[axes[0]]) *
           (region.upper[axes[1]] - region.lower[axes[1]]);
  });
  return tiles;
}

void explain_regions(Chart& chart, const std::vector<Tile>& tiles, const std::string& more) {
  if (std::ranges::any_of(tiles, &Tile::is_significant)) {
    chart.key(asterisk({-8, 0}, 5, "#000"), "adjusted p ≤ 0.05");
  } else {
    chart.note("No adjusted p-value here is 0.05 or less.");
  }
  chart.note(
      "This is where the cumulative distributions differ, which need not be where points are "
      "in excess." +
      more);
}

Figure regions_on_a_line(const Scene& scene, const std::vector<Tile>& tiles,
                         const std::string& title) {
  const double top = std::ranges::max(tiles, {}, &Tile::contribution).contribution;
  Chart chart(title, scene.axis(0), {0, 1.15 * top, "contribution"}, {});
  for (const auto& [region, contribution, is_significant] : tiles) {
    const Place foot = chart.at(region->lower[0], 0);
    const Place head = chart.at(region->upper[0], contribution);
    chart.draw(svg_rect(
        foot, head, R"(fill="#0072b2" fill-opacity="0.3" stroke="#0072b2" stroke-width="0.5")"));
    if (is_significant) {
      chart.draw(asterisk({(foot.x + head.x) / 2, head.y - 9},
                          std::clamp((head.x - foot.x) / 2.5, 1.0, 5.0), "#000"));
    }
  }
  explain_regions(chart, tiles, "");
  return chart.finish();
}

Figure regions_on_a_map(const Scene& scene, const std::vector<Tile>& tiles, AxisPair axes,
                        const std::string& title) {
  MapChart chart(title, scene, axes);
  const auto corner = [&](const std::vector<double>& at) {
    return chart.at(scene.on_plane(axes[0], at[axes[0]]), scene.on_plane(axes[1], at[axes[1]]));
  };
  // The scale reaches well past what the largest tile has for random points, so that noise stays
  // pale.
  const auto area = [](Place a, Place b) { return std::abs((a.x - b.x) * (a.y - b.y)); };
  const double usual = NullDistribution(scene.points.dim()).mean() *
                       area(corner(tiles[0].region->lower), corner(tiles[0].region->upper)) /
                       area(chart.top_left(), chart.bottom_right());
  const ColourScale scale{
      .limit = std::max(4 * usual, std::ranges::max(tiles, {}, &Tile::contribution).contribution)};
  for (const Tile& tile : tiles) {
    const Place a = corner(tile.region->lower);
    const Place b = corner(tile.region->upper);
    const double side = std::min(b.x - a.x, a.y - b.y);
    const std::string_view ink = scale.share(tile.contribution) > 0.6 ? "#fff" : "#000";
    const bool is_box = !tile.region->grid;
    chart.draw(svg_rect(a, b,
                        fmt::format(R"({} stroke="{}" stroke-width="{:.2f}")",
                                    filled(scale.colour(tile.contribution)),
                                    is_box ? "#444" : "#fff", std::min(0.8, side / 20))));
    if (is_box && side >= 24) {
      chart.draw(
          svg_text({a.x + 3, b.y + 13}, std::to_string(tile.region->index[0] + 1), filled(ink)));
    }
    if (tile.is_significant) {
      // A box's middle may be under another.
      const double radius = std::clamp(side / 3.5, 1.0, 6.0);
      chart.draw(asterisk(is_box ? Place{b.x - 1.5 * radius, b.y + 1.5 * radius}
                                 : Place{(a.x + b.x) / 2, (a.y + b.y) / 2},
                          radius, ink));
    }
  }
  chart.draw_window();
  chart.colour_bar(scale, "contribution to the statistic");
  const bool is_merged = tiles[0].region->grid && scene.points.dim() > 2;
  explain_regions(chart, tiles,
                  is_merged ? " Summed over the other axes, and marked if any cell there is." : "");
  return chart.finish_map();
}

}  // namespace

Figures plot_excess(const Scene& scene, const std::vector<ExcessMap>& maps) {
  Figures figures;
  for (const ExcessMap& map : maps) {
    figures.push_back(excess_figure(scene, map));
  }
  return figures;
}

Figures plot_regions(const Scene& scene, const RegionsResult& result) {
  Figures figures;
  for (std::size_t g = 0; g <= result.grids.size(); ++g) {
    const auto grid = g < result.grids.size() ? std::optional(g) : std::nullopt;
    const std::string title = grid ? "Regions of the grid " + grid_name(result.grids[g]) : "Boxes";
    // The axes that the grid cuts come first.
    std::vector<std::size_t> axes;
    for (const bool is_cut : {true, false}) {
      for (std::size_t k = 0; k < result.dim && (is_cut || axes.size() < 2); ++k) {
        if ((!grid || result.grids[g][k] > 1) == is_cut) {
          axes.push_back(k);
        }
      }
    }
    std::ranges::sort(axes);
    for (const AxisPair pair : result.dim == 1 ? std::vector{AxisPair{}} : pairs_among(axes, 3)) {
      if (const auto tiles = tiles_of(result, grid, pair); !tiles.empty()) {
        figures.push_back(result.dim == 1 ? regions_on_a_line(scene, tiles, title)
                                          : regions_on_a_map(scene, tiles, pair, title));
      }
    }
  }
  return figures;
}

Figure plot_components(const ComponentsResult& result, const std::vector<std::string>& columns) {
  constexpr double gutter = 180;
  const std::size_t shown = std::min(result.components.size(), most_listed_components);
  std::vector<double> usual(shown);
  double widest = 0;
  for (std::size_t k = 0; k < shown; ++k) {
    const Component& component = result.components[k];
    usual[k] = component.eigenvalue * static_cast<double>(component.multiplicity);
    widest = std::max({widest, usual[k], component.contribution});
  }
  const auto rows = static_cast<double>(shown);
  Chart chart("What kind of departure (descriptive)", {0, 1.05 * widest, "contribution"},
              {0, rows, "", Axis::Kind::blank}, {.aspect = 0.12 * rows, .gutter = gutter});
  for (std::size_t k = 0; k < shown; ++k) {
    const Component& component = result.components[k];
    const double y = rows - static_cast<double>(k) - 0.5;
    chart.draw(svg_rect(chart.at(0, y - 0.3), chart.at(component.contribution, y + 0.3),
                        filled("#56b4e9")));
    chart.draw(svg_path(path_through({chart.at(usual[k], y - 0.4), chart.at(usual[k], y + 0.4)}),
                        stroke("#000", 1.5)));
    chart.draw(svg_text({gutter - 8, chart.at(0, y).y + 4},
                        fitted(name_of(component, columns), 13, gutter - 14),
                        R"(text-anchor="end")"));
  }
  chart.area_key("#56b4e9", "these points");
  chart.key(svg_path("M-8 -7v14", stroke("#000", 1.5)), "mean for random points");
  const auto first = std::ranges::find_if(result.components, [](const Component& component) {
    return component.score * component.score > 4 * static_cast<double>(component.multiplicity);
  });
  chart.note(first == result.components.end()
                 ? "None is far past what random points give."
                 : fmt::format("The first to stand out says: {}.", direction_of(*first, columns)));
  return chart.finish();
}

}  // namespace cornerstat::cli
