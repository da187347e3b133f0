#include <limits>

#include "helpers.hpp"

namespace cornerstat::testing {

constexpr double infinity = std::numeric_limits<double>::infinity();

PointError::Fault fault_of(PointsView points, const Window& window) {
  try {
    statistic(points, window);
  } catch (const PointError& error) {
    return error.fault();
  }
  ADD_FAILURE() << "the points were accepted";
  return {};
}

TEST(Frame, TakesTheBoundsOfTheDataWhenAsked) {
  const auto result = statistic(Points{{2, -1}, {6, 3}, {3, 0}}, Window::data_bounds());
  EXPECT_TRUE(result.window.estimated);
  EXPECT_EQ(result.window.lower, (std::vector<double>{2, -1}));
  EXPECT_EQ(result.window.upper, (std::vector<double>{6, 3}));
  EXPECT_EQ(result.statistic, unit_statistic(Points{{0, 0}, {1, 1}, {0.25, 0.25}}));
}

TEST(Frame, LocatesAndCountsPointsOutside) {
  const auto fault = fault_of(Points{{0, 1}, {0.5, 1.5}, {-1, -1}}, Box::unit(2));
  EXPECT_EQ(fault.kind, PointError::Kind::outside_window);
  EXPECT_EQ(fault.point, 1);
  EXPECT_EQ(fault.axis, 1);
  EXPECT_EQ(fault.count, 2);
}

TEST(Frame, FindsACoordinateThatIsNotFiniteInAnyBlock) {
  for (const double bad : {std::nan(""), infinity, -infinity}) {
    for (const std::size_t place : {0, 32767, 32768, 39999}) {
      const Points points = tabulate(40000, 2, [&](std::size_t i, std::size_t k) {
        return i == place && k == 1 ? bad : real(i);
      });
      const auto fault = fault_of(points, Window::data_bounds());
      EXPECT_EQ(fault.kind, PointError::Kind::not_finite);
      EXPECT_EQ(fault.point, place);
    }
  }
}

TEST(Frame, RefusesWhatCannotBeTested) {
  const std::vector<double> wide(65, 0.5);
  const auto bounds = Window::data_bounds();
  EXPECT_TRUE(refused([&] { return statistic(Points(2, {}), bounds); }, "no points"));
  EXPECT_TRUE(refused([&] { return statistic(PointsView::row_major(wide.data(), 1, 65), bounds); },
                      "1 to 64"));
  EXPECT_TRUE(refused([&] { return statistic(PointsView::row_major(wide.data(), 1, 0), bounds); },
                      "1 to 64"));
  EXPECT_TRUE(refused([] { return statistic(Points{{0.5, 0.5}}, Box::unit(3)); }, "dimension 3"));
  EXPECT_TRUE(refused([&] { return statistic(Points{{1, 2}, {3, 2}}, bounds); }, "axis 2"));
  EXPECT_TRUE(refused([&] { return statistic(Points{{-1e308}, {1e308}}, bounds); }, "finite"));
}

TEST(Box, MustBeFiniteAndNotEmpty) {
  EXPECT_TRUE(refused([] { return Box({0, 1}, {1, 1}); }, "empty"));
  EXPECT_TRUE(refused([] { return Box({1}, {0}); }, "empty"));
  EXPECT_TRUE(refused([] { return Box({0}, {infinity}); }, "finite"));
  EXPECT_TRUE(refused([] { return Box({std::nan("")}, {1}); }, "finite"));
  EXPECT_TRUE(refused([] { return Box({0, 0}, {1}); }, "one of each"));
}

TEST(Points, MustBeRectangular) {
  EXPECT_TRUE(refused([] { return Points{{1, 2}, {3}}; }, "point 2"));
  EXPECT_TRUE(refused([] { return Points(2, {1, 2, 3}); }, "whole number"));
}

}  // namespace cornerstat::testing
