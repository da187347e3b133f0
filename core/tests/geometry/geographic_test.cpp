#include "shapes.hpp"

namespace cornerstat::testing {

double statistic_on_globe(const Points& points, const Window& window) {
  const EqualAreaMap map = equal_area_map(points, window);
  return statistic(map.points, map.window).statistic;
}

TEST(Geographic, ABoxStaysABoxUnderLongitudeAndTheSineOfLatitude) {
  const Points unit = Random(1).points(40, 2);
  const auto latitude = [](double share) {
    return std::asin(0.5 + share / 2) * 180 / std::numbers::pi;
  };
  for (const double west : {-10.0, 170.0, 350.0}) {
    const Points points = tabulate(40, 2, [&](std::size_t i, std::size_t k) {
      return k == 0 ? std::remainder(west + 20 * unit(i, 0), 360) : latitude(unit(i, 1));
    });
    EXPECT_NEAR(statistic_on_globe(points, Box({west, 30}, {west + 20, 90})), unit_statistic(unit),
                1e-12);
    EXPECT_NEAR(statistic_on_globe(points, Window::data_bounds()),
                statistic(unit, Window::data_bounds()).statistic, 1e-12);
    if (west == 170) {
      const auto split =
          Polygon::from_rings({rectangle(170, 30, 180, 90), rectangle(-180, 30, -170, 90)});
      EXPECT_NEAR(statistic_on_globe(points, split), unit_statistic(unit), 1e-12);
      EXPECT_GT(equal_area_map(points, Window::data_bounds()).degrees.upper[0], 180);
    }
  }
}

TEST(Geographic, SlantedEdgesKeepTheirArea) {
  // Under the line latitude = longitude up to 60°, ∬ cos(latitude) = 1 - cos 60° steradians.
  const auto map = equal_area_map(Points{{30, 10}}, Polygon({{0, 0}, {60, 0}, {60, 60}}));
  EXPECT_NEAR(map.window.polygon().value().area() * std::pow(std::numbers::pi / 180, 2), 0.5, 1e-8);
}

TEST(Geographic, RefusesWhatIsNotOnTheGlobe) {
  EXPECT_TRUE(refused(
      [] {
        return equal_area_map(Points{{40, 10}, {45, -93}}, Window::data_bounds());
      },
      "point 2"));
  EXPECT_TRUE(refused(
      [] {
        return equal_area_map(Points{{40, 10}}, Box({0, 0}, {50, 100}));
      },
      "longitude first"));
}

TEST(Duplicates, AreCountedWithinGroups) {
  const Points points{{1, 2}, {2, 1}, {1, 2}, {0.0, 0}, {-0.0, 0}, {1, 2}};
  EXPECT_TRUE(check_duplicates(points).value().message.starts_with("3 of the 6"));
  EXPECT_TRUE(check_duplicates(points, std::vector<std::size_t>{0, 0, 1, 0, 1, 0})
                  .value()
                  .message.starts_with("1 of"));
  EXPECT_FALSE(check_duplicates(midpoint_grid(100, 2)));
}

}  // namespace cornerstat::testing
