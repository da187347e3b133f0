#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "render/plot/plots.hpp"
#include "render/text.hpp"
#include "words.hpp"

// The null density, L in its envelope, and power.
namespace cornerstat::cli {
namespace {

/// Wide enough for the uprights that are not so far out as to flatten the curve.
Axis statistic_axis(const NullCurve& curve, const std::vector<double>& uprights) {
  const double span = curve.x.back() - curve.x.front();
  Axis axis{std::max(0.0, curve.x.front() - span / 20), curve.x.back() + span / 20, "statistic"};
  for (const double upright : uprights) {
    if (upright < curve.x.back() + 1.5 * span && upright > curve.x.front() - 1.5 * span) {
      axis.lower = std::max(0.0, std::min(axis.lower, upright - span / 20));
      axis.upper = std::max(axis.upper, upright + span / 20);
    }
  }
  return axis;
}

Chart density_chart(const std::string& title, const NullCurve& curve, const Axis& axis) {
  return {title, axis, {0, 1.12 * std::ranges::max(curve.density), "density"}, {}};
}

/// Shades the density between two values of the statistic.
void shade(Chart& chart, const NullCurve& curve, double from, double to, std::string_view colour) {
  std::vector<Place> places;
  for (std::size_t j = 1; j < curve.x.size(); ++j) {
    const double a = curve.x[j - 1];
    const double b = curve.x[j];
    for (const double x : {std::max(a, from), std::min(b, to)}) {
      if (a < b && a < to && b > from) {
        places.push_back(
            chart.at(x, std::lerp(curve.density[j - 1], curve.density[j], (x - a) / (b - a))));
      }
    }
  }
  if (!places.empty()) {
    places.push_back({places.back().x, chart.bottom_right().y});
    places.push_back({places.front().x, chart.bottom_right().y});
    chart.draw(svg_path(path_through(places) + "Z", filled(colour)));
  }
}

void draw_upright(Chart& chart, double x, const std::string& attributes) {
  chart.draw(
      svg_path(path_through({chart.at(x, 0), {chart.at(x, 0).x, chart.top_left().y}}), attributes));
}

std::string dashes_of(std::size_t series) {
  return std::array{"", "7 3", "2 2", "9 3 2 3", "4 4", "12 3"}.at(series % 6);
}

}  // namespace

NullCurve curve_of(const Distribution& law, const std::string& source) {
  constexpr int steps = 240;
  const double lower = law.quantile(1e-5);
  // A heavy tail is cut short, or it would flatten the rest.
  const double upper = std::min(law.upper_quantile(5e-4), 3 * law.upper_quantile(0.05));
  NullCurve curve{.source = source};
  for (int j = 0; j <= steps; ++j) {
    curve.x.push_back(std::lerp(lower, upper, static_cast<double>(j) / steps));
    curve.density.push_back(law.pdf(curve.x.back()));
  }
  return curve;
}

NullCurve curve_of(std::vector<double> replicates) {
  std::ranges::sort(replicates);
  const auto count = static_cast<double>(replicates.size());
  const int bins = std::clamp(static_cast<int>(3 * std::cbrt(count)), 1, 80);
  // Replicates that are all the same still get a bar.
  const double least = replicates.front();
  const double width = std::max(replicates.back() - least, 1e-12 * least) / bins;
  NullCurve curve{{least}, {0}, counted(replicates.size(), "random pattern")};
  auto first = replicates.begin();
  for (int j = 1; j <= bins; ++j) {
    const auto end =
        j == bins ? replicates.end() : std::lower_bound(first, replicates.end(), least + j * width);
    curve.x.insert(curve.x.end(), {curve.x.back(), least + j * width});
    curve.density.insert(curve.density.end(), 2, static_cast<double>(end - first) / count / width);
    first = end;
  }
  curve.x.push_back(curve.x.back());
  curve.density.push_back(0);
  return curve;
}

Figure plot_test(const NullCurve& curve, const TestResult& result) {
  const double value = result.statistic;
  const Axis axis = statistic_axis(curve, {value});
  Chart chart = density_chart("The statistic beside its null law", curve, axis);
  shade(chart, curve, -HUGE_VAL, value, pale_blue);
  shade(chart, curve, value, HUGE_VAL, pale_orange);
  chart.draw(svg_path(path_through(chart.curve(curve.x, curve.density)), stroke("#000", 1)));
  const std::string observed = "observed " + statistic_text(value, result.dim);
  if (value >= axis.lower && value <= axis.upper) {
    draw_upright(chart, value, stroke(vermilion, 2));
    chart.line_key(stroke(vermilion, 2), observed);
  } else {
    const bool is_above = value > axis.upper;
    chart.draw(svg_text(
        {is_above ? chart.bottom_right().x : chart.top_left().x + 6, chart.top_left().y + 12},
        is_above ? observed + ", off the scale →" : "← " + observed + ", off the scale",
        filled(vermilion) + (is_above ? R"( text-anchor="end")" : "")));
  }
  const bool is_simulated = result.counts.replicates > 0;
  chart.area_key(pale_blue, p_statement("lower tail", result.p_lower,
                                        is_simulated && result.counts.at_most == 0));
  chart.area_key(pale_orange, p_statement("upper tail", result.p_upper,
                                          is_simulated && result.counts.at_least == 0));
  chart.note(fmt::format("From {}. Uneven density is to the right, and regularity to the left.",
                         curve.source));
  return chart.finish();
}

Figure plot_null(const NullCurve& curve, const NullReport& report) {
  std::vector<double> uprights;
  std::vector<std::string> texts;
  for (const auto& [p, value] : report.result.quantiles) {
    uprights.push_back(value);
    texts.push_back(fmt::format("{} quantile {}", p, statistic_text(value, report.dim)));
  }
  for (const auto& tails : report.result.tails) {
    uprights.push_back(tails.at);
    texts.push_back(fmt::format("at {}, upper tail {}", tails.at, tail_text(tails.p_upper)));
  }
  const Axis axis = statistic_axis(curve, uprights);
  const auto& n = report.options.n;
  Chart chart = density_chart(
      fmt::format("The null law for d = {}{}", report.dim, n ? ", n = " + with_commas(*n) : ""),
      curve, axis);
  shade(chart, curve, -HUGE_VAL, HUGE_VAL, "#eee");
  chart.draw(svg_path(path_through(chart.curve(curve.x, curve.density)), stroke("#000", 1.2)));
  for (std::size_t k = 0; k < std::min<std::size_t>(uprights.size(), 12); ++k) {
    const std::string style = stroke(category_colours.at(k % 5), 1.3, dashes_of(k));
    const bool fits = uprights[k] >= axis.lower && uprights[k] <= axis.upper;
    if (fits) {
      draw_upright(chart, uprights[k], style);
    }
    chart.line_key(style, texts[k] + (fits ? "" : " (off the scale)"));
  }
  chart.note(fmt::format("From {}.", curve.source));
  return chart.finish();
}

Figure plot_envelope(const Scene& scene, const CompareResult& result) {
  const std::vector<double>& radii = result.ripley.radii;
  const auto from_centre = [&](std::vector<double> values) {
    std::ranges::transform(values, result.envelope.centre, values.begin(), std::minus());
    return values;
  };
  const auto observed = from_centre(result.ripley.l);
  const auto upper = from_centre(result.envelope.upper);
  const bool has_envelope = std::isfinite(upper[0]);
  const auto [least, most] = std::ranges::minmax(observed);
  const double reach = has_envelope ? upper[0] : radii.back() / 100;
  const std::string unit = fmt::format(" ({})", scene.units.empty() ? "data units" : scene.units);
  const std::string centre = result.window.polygon ? "its null mean" : "r";
  const double low = std::min(least, -reach);
  const double high = std::max(most, reach);
  Chart chart("Ripley's L in its global envelope", {0, radii.back(), "distance r" + unit},
              {low - (high - low) / 15, high + (high - low) / 15, "L(r) − " + centre + unit}, {});
  if (has_envelope) {
    auto outline = chart.curve(radii, upper);
    const auto lower = chart.curve(radii, from_centre(result.envelope.lower));
    outline.insert(outline.end(), lower.rbegin(), lower.rend());
    chart.draw(svg_path(path_through(outline) + "Z",
                        filled(band_colour) + fmt::format(R"( stroke="{}")", band_colour)));
  }
  chart.draw(svg_path(path_through({chart.at(0, 0), chart.at(radii.back(), 0)}),
                      stroke("#666", 1, "5 3")));
  const std::string style = stroke(blue, 1.8);
  chart.draw(svg_path(path_through(chart.curve(radii, observed)) + "h.01",
                      style + R"( stroke-linecap="round" stroke-linejoin="round")"));
  chart.line_key(style, "these points");
  if (has_envelope) {
    chart.area_key(band_colour, "95% of random patterns stay inside");
  }
  chart.note(fmt::format(
      "Above is clustering, and below is regularity. {}, from {}.",
      p_statement("p", result.tests.at(static_cast<std::size_t>(TestKind::ripley_l)).p_value),
      counted(result.replicates, "random pattern")));
  return chart.finish();
}

Figure plot_power(const PowerReport& report) {
  const PowerOptions& options = report.options;
  std::vector<Power> all = report.result.results;
  all.insert(all.end(), report.result.searched.begin(), report.result.searched.end());
  std::ranges::stable_sort(all, {}, &Power::n);
  const auto least = static_cast<double>(all.front().n);
  const auto most = static_cast<double>(all.back().n);
  const Axis sizes = most >= 10 * least
                         ? Axis{least / 1.15, most * 1.15, "points", Axis::Kind::logarithmic}
                         : Axis{0, most * 1.05, "points", Axis::Kind::whole};
  Chart chart("Power against the process " + report.process, sizes, {0, 1, "power"},
              {.padding = 6});
  const auto level_line = [&](double height, const std::string& style, std::string_view name) {
    chart.draw(svg_path(
        path_through({chart.at(sizes.lower, height), chart.at(sizes.upper, height)}), style));
    chart.line_key(style, fmt::format("{} {}", name, height));
  };
  level_line(options.level, stroke("#888", 0.8), "level");
  if (options.target) {
    level_line(*options.target, stroke("#888", 0.8, "5 3"), "target");
  }
  for (std::size_t t = 0; t < options.tests.size(); ++t) {
    const std::string_view colour = category_colours.at(t % category_colours.size());
    std::vector<Place> places;
    std::string dots;
    std::string bars;
    for (const auto& [test, n, power, error] : all) {
      if (const auto x = static_cast<double>(n); test == options.tests[t]) {
        places.push_back(chart.at(x, power));
        dots += path_through({places.back()}) + "h.01";
        bars += path_through({chart.at(x, std::max(0.0, power - 2 * error)),
                              chart.at(x, std::min(1.0, power + 2 * error))});
      }
    }
    chart.draw(svg_path(path_through(places), stroke(colour, 1.6, dashes_of(t))));
    chart.draw(svg_path(bars, stroke(colour, 1)));
    chart.draw(svg_path(dots, stroke(colour, 5) + R"( stroke-linecap="round")"));
    chart.line_key(stroke(colour, 1.6, dashes_of(t)), std::string(name_of(options.tests[t])));
  }
  chart.note(options.method == Method::asymptotic ? "From the noncentral limit law."
                                                  : "The bars reach two standard errors each way.");
  return chart.finish();
}

}  // namespace cornerstat::cli
