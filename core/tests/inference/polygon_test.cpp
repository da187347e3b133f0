#include "shapes.hpp"

namespace cornerstat::testing {

TEST(PolygonTest, IsSimulatedAndRepeatable) {
  const Polygon polygon = thin_chevron();
  const Points points = polygon.sample(700, 1);
  const auto result =
      csr_test(points, polygon, {.replicates = 99, .seed = 2, .execution = {.threads = 7}});
  EXPECT_EQ(result.method, Method::monte_carlo);
  EXPECT_EQ(result.counts, count_tails(points, polygon, {.seed = 2, .count = 40}, {.threads = 1}) +
                               count_tails(points, polygon, {.seed = 2, .first = 40, .count = 59}));
  EXPECT_EQ(csr_test(polygon.sample(5000, 1), polygon, {.replicates = 1}).method,
            Method::monte_carlo);
  EXPECT_EQ(csr_test(polygon.sample(5001, 1), polygon).method, Method::asymptotic);
  EXPECT_TRUE(refused([&] { return corner_statistics(points, polygon); }, "boxes only"));
  EXPECT_TRUE(refused(
      [&] {
        return csr_test(Points{{0, 1}, {50, 50}, {200, 0}}, polygon);
      },
      "point 2 is at (50, 50), outside the window (2 in all"));
}

TEST(LargePolygonTest, JitterStaysInside) {
  const Polygon triangle({{0, 0}, {20, 0}, {0, 20}});
  const Points drawn = triangle.sample(3000, 1);
  const Points rounded =
      tabulate(3000, 2, [&](std::size_t i, std::size_t k) { return std::floor(drawn(i, k)); });
  const TestOptions options{
      .replicates = 199, .seed = 1, .jitter = true, .rounding = Rounding::down};
  EXPECT_TRUE(csr_test(rounded, triangle, {.replicates = 199, .seed = 1}).p_is_bound);
  EXPECT_FALSE(csr_test(rounded, triangle, options).p_is_bound);
}

TEST(PolygonTest, IsSuggestedWhenTheBoundsAreMostlyEmpty) {
  const auto suggested = [](const Points& points) {
    const auto warnings =
        csr_test(points, Window::data_bounds(), {.replicates = 1, .seed = 1}).warnings;
    return std::ranges::count(warnings, Warning::Kind::mostly_empty_window, &Warning::kind);
  };
  Random random(1);
  EXPECT_EQ(suggested(Polygon(star(random, 50, {0, 0}, 1, 1)).sample(200, 1)), 1);
  EXPECT_EQ(
      suggested(
          Polygon::from_rings({rectangle(0, 0, 9, 9), rectangle(2, 2, 7, 7)}).sample(2000, 1)),
      1);
  EXPECT_EQ(suggested(thin_chevron().sample(100, 1)), 1);
  std::ptrdiff_t false_alarms = 0;
  for (std::size_t n = 3; n < 400; ++n) {
    false_alarms += suggested(random.points(n, 2));
  }
  EXPECT_LE(false_alarms, 3);  // The rate is about 1 in 1,000, so 4 has a chance under 0.001.
}

TEST(LargePolygonTest, HasExactSizeInAThinRegionWithAHole) {
  constexpr int trials = 4000;
  Random random(2);
  const Polygon polygon = thin_chevron();
  expect_nominal_size(trials, [&](std::uint64_t trial) {
    return csr_test(by_rejection(random, polygon, 40), polygon, {.replicates = 39, .seed = trial});
  });
}

}  // namespace cornerstat::testing
