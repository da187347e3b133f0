#pragma once

#include <functional>
#include <string>

#include "cornerstat/cornerstat.hpp"
#include "random.hpp"

// Random points, rounded in the ways that real ones are.
namespace cornerstat::testing {

struct Rounded {
  std::string name;
  Window window;
  std::function<Points(Random&)> draw;
  double step;
  bool is_hidden = false;  ///< No lattice along the axes holds the points.
};

/// Points of the window, each changed by `record(x, y, random)`. Those that leave it are redrawn.
template <class Record>
Rounded rounded(std::string name, const Window& window, std::size_t n, double step, Record record) {
  const auto draw = [=](Random& random) {
    std::vector<double> coordinates;
    const Points pool =
        simulate(process::Uniform{}, window,
                 {.n = 2 * n, .seed = random.below(max_seed), .execution = {.threads = 1}})
            .points;
    for (std::size_t i = 0; coordinates.size() < 2 * n; i += 2) {
      const Polygon::Vertex place =
          record(pool.coordinates().at(i), pool.coordinates().at(i + 1), random);
      if (window.contains(PointsView::row_major(place.data(), 1, 2), 0)) {
        coordinates.insert(coordinates.end(), place.begin(), place.end());
      }
    }
    return Points(2, std::move(coordinates));
  };
  return {std::move(name), window, draw, step};
}

inline double to_nearest(double x, double step) { return std::round(x / step) * step; }

/// Pixels that differ from their neighbours by up to 20 times, or else a mask of two in three.
inline std::vector<double> speckled(std::size_t count, bool is_mask) {
  Random random(7);
  std::vector<double> values(count);
  for (double& value : values) {
    value = is_mask ? (random.below(3) > 0 ? 1 : 0) : std::pow(20, random.uniform());
  }
  return values;
}

inline std::vector<Rounded> rounded_designs() {
  using Vertex = Polygon::Vertex;
  const Box plot({0, 0}, {100, 100});
  const auto down = [](double x, double y, Random&) {
    return Vertex{std::floor(x), std::floor(y)};
  };
  const auto nearest = [](double x, double y, Random&) {
    return Vertex{std::round(x), std::round(y)};
  };
  const auto all_but = [](double share, auto record) {
    return [=](double x, double y, Random& random) {
      return random.uniform() < share ? Vertex{x, y} : record(x, y, random);
    };
  };
  const auto converted = [](double step) {
    return [=](double x, double y, Random&) {
      return Vertex{to_nearest(to_nearest(x, step), 0.1), to_nearest(to_nearest(y, step), 0.1)};
    };
  };
  const auto turned = [](double step, double printed) {
    return [=](double x, double y, Random&) {
      const double u = to_nearest(0.8 * x + 0.6 * y, step);
      const double v = to_nearest(0.8 * y - 0.6 * x + 1e-3 * x, step);
      const double back = (0.8 * u - 0.6 * v) / 0.9994;
      return Vertex{to_nearest(back, printed), to_nearest((u - 0.8 * back) / 0.6, printed)};
    };
  };
  const auto on_the_globe = [](double south, double north, std::size_t n, double step) {
    const Window window =
        equal_area_map(PointsView::row_major(nullptr, 0, 2), Box({0, south}, {10, north})).window;
    return rounded("degrees, from " + std::to_string(std::lround(south)) + "° to " +
                       std::to_string(std::lround(north)) + "° north",
                   window, n, step, [=](double x, double y, Random&) {
                     const double latitude = to_nearest(EqualAreaMap::latitude_of(y), step);
                     return Vertex{to_nearest(x, step), EqualAreaMap::y_of(latitude)};
                   });
  };
  const auto in_bounds = [](Rounded design) {
    design.window = Window::data_bounds();
    return design;
  };
  const auto hidden = [](Rounded design) {
    design.is_hidden = true;
    return design;
  };
  const Box picture({0, 0}, {32, 32});
  const auto under = [&](std::size_t side, bool is_mask) {
    return Window(picture).with_intensity({picture, {side, side}, speckled(side * side, is_mask)});
  };
  Mask mask;
  const std::vector<double> pixels = speckled(1024, true);
  for (std::size_t row = 0; row < 32; ++row) {
    mask.add_row(std::span(pixels).subspan(32 * row, 32));
  }
  return {
      on_the_globe(40, 50, 3000, 0.1),
      on_the_globe(0, 80, 3000, 0.5),
      rounded("whole metres, but for 0.1%", plot, 1000, 1, all_but(0.001, nearest)),
      rounded("whole metres, but for 5%", plot, 1000, 1, all_but(0.05, nearest)),
      in_bounds(rounded("the same, rounded down, in the data's bounds", plot, 3000, 1,
                        all_but(0.05, down))),
      rounded("pixel numbers under an intensity", under(32, false), 1000, 1, down),
      rounded("to nearest, under an intensity of finer pixels", under(80, false), 1000, 1, nearest),
      rounded("pixel numbers under an intensity of 0 and 1", under(32, true), 1000, 1, down),
      rounded("pixel numbers in a ragged mask", mask.polygon(), 1000, 1, down),
      rounded("whole feet, as metres with one decimal", Box({0, 0}, {30.5, 30.5}), 1000, 0.3048,
              converted(0.3048)),
      hidden(rounded("steps of 0.17, with one decimal", Box({0, 0}, {17, 17}), 1000, 0.17,
                     converted(0.17))),
      hidden(rounded("whole metres for half of the points", plot, 1000, 1, all_but(0.5, nearest))),
      hidden(rounded("a turned grid of 100 steps a side", plot, 1000, 1, turned(1, 1e-9))),
      hidden(rounded("the same, with one decimal", plot, 1000, 1, turned(1, 0.1))),
      hidden(
          rounded("a turned grid of 300 steps a side", plot, 1000, 1.0 / 3, turned(1.0 / 3, 1e-9))),
  };
}

template <class Result>
bool warns_of_ties(const Result& result) {
  return std::ranges::count(result.warnings, Warning::Kind::unexplained_ties, &Warning::kind) > 0;
}

}  // namespace cornerstat::testing
