#include "shapes.hpp"

namespace cornerstat::testing {

TEST(Polygon, TakesRingsEitherWayRoundClosedOrNot) {
  const Polygon::Ring open{{0, 0}, {4, 0}, {4, 4}, {2, 1}, {0, 4}};
  Polygon::Ring other(open.rbegin(), open.rend());
  other.insert(other.end(), {other.back(), other.front()});
  EXPECT_DOUBLE_EQ(Polygon(open).area(), 10);
  EXPECT_DOUBLE_EQ(Polygon(other).area(), 10);
  EXPECT_EQ(Polygon(open).sample(50, 1).coordinates(), Polygon(other).sample(50, 1).coordinates());
}

TEST(Polygon, NestsRingsAndUnitesParts) {
  const auto nested =
      Polygon::from_rings({rectangle(2, 2, 3, 3), rectangle(0, 0, 5, 5), rectangle(1, 1, 4, 4)});
  EXPECT_DOUBLE_EQ(nested.area(), 25 - 9 + 1);
  EXPECT_EQ(nested.parts().size(), 2);
  EXPECT_DOUBLE_EQ(Polygon::from_parts({{rectangle(0, 0, 2, 2)}, {rectangle(1, 1, 3, 3)}}).area(),
                   7);
  EXPECT_DOUBLE_EQ(Polygon::from_parts({{rectangle(0, 0, 1, 1)}, {rectangle(1, 0, 2, 1)}}).area(),
                   2);
  EXPECT_DOUBLE_EQ(Polygon::from_wkt("polygon((0 0,4 0,4 4,0 4),(1 1,2 1,2 2,1 1))\nPOLYGON EMPTY\n"
                                     "MULTIPOLYGON Z (((3 0 1,5 0 1,5 1 1,3 1 1,3 0 1)))")
                       .area(),
                   16.5);
}

TEST(Polygon, CountsItsBoundaryAsInside) {
  const auto polygon =
      Polygon::from_rings({{{0, 0}, {1, 0}, {0, 1}}, rectangle(0.1, 0.1, 0.3, 0.3)});
  for (int k = 0; k <= 100; ++k) {
    EXPECT_TRUE(polygon.contains(k / 100.0, (100 - k) / 100.0));
    EXPECT_TRUE(polygon.contains(k / 100.0, 0));
    EXPECT_FALSE(polygon.contains(k / 100.0, (100 - k) / 100.0 + 1e-12));
  }
  EXPECT_TRUE(polygon.contains(0.3, 0.2));
  EXPECT_FALSE(polygon.contains(0.2, 0.2));
  EXPECT_FALSE(polygon.contains(std::nan(""), 0.5));
}

TEST(Polygon, ContainmentAgreesWithTheEvenOddRule) {
  Random random(1);
  for (int shape = 0; shape < 10; ++shape) {
    const Polygon polygon = archipelago(random);
    for (int trial = 0; trial < 1000; ++trial) {
      const double x = 20 * random.uniform() - 8;
      const double y = 14 * random.uniform() - 7;
      ASSERT_EQ(polygon.contains(x, y), is_inside(polygon, x, y));
    }
  }
}

TEST(Polygon, SamplesLikeRejection) {
  Random random(2);
  // The third touches itself, and the last has a hole that touches its side.
  for (const Polygon& polygon : {archipelago(random), thin_chevron(),
                                 Polygon::from_wkt("POLYGON((0 0,3 0,2 2,4 2,3 0,6 0,6 6,0 6))"),
                                 Polygon::from_wkt("POLYGON((0 0,6 0,6 6,0 6),(0 4,2 3,2 5))")}) {
    constexpr std::size_t n = 20'000;
    const Points drawn = polygon.sample(n, 7);
    const auto shares = [&](const Points& points) {
      std::array<double, 25> cells{};
      for (std::size_t i = 0; i < n; ++i) {
        const auto cell = [&](std::size_t k) {
          const double lower = polygon.bounds().lower()[k];
          return static_cast<std::size_t>(5 * (points(i, k) - lower) /
                                          (polygon.bounds().upper()[k] - lower));
        };
        EXPECT_TRUE(is_inside(polygon, points(i, 0), points(i, 1)));
        cells.at(5 * cell(0) + cell(1)) += 1.0 / n;
      }
      return cells;
    };
    const auto ours = shares(drawn);
    const auto theirs = shares(by_rejection(random, polygon, n));
    for (std::size_t c = 0; c < ours.size(); ++c) {
      EXPECT_NEAR(ours[c], theirs[c], binomial_margin((ours[c] + theirs[c]) / 2, n / 2.0));
    }
  }
}

TEST(Polygon, FaultsComeWithTheirPlace) {
  const Polygon::Ring bow_tie{{0, 0}, {4, 2}, {4, 0}, {0, 2}};
  EXPECT_TRUE(refused([&] { return Polygon(bow_tie); }, "crosses itself at (2, 1)"));
  EXPECT_TRUE(refused(
      [&] {
        return Polygon::from_rings({rectangle(7, 7, 8, 8), bow_tie});
      },
      "ring 2 crosses"));
  EXPECT_TRUE(refused(
      [] {
        return Polygon::from_parts({{rectangle(0, 0, 1, 1), {rectangle(5, 5, 6, 6)}}});
      },
      "at (5, 5)"));
  EXPECT_TRUE(refused([] { return Polygon({{0, 0}, {1, 1}, {0, 0}}); }, "empty"));
  EXPECT_TRUE(refused([] { return Polygon({{0, 0}, {1, 1}, {2, 2}}); }, "at ("));
  EXPECT_TRUE(refused([] { return Polygon({{0, 0}, {1, HUGE_VAL}, {2, 0}}); }, "vertex 2"));
  EXPECT_TRUE(refused([] { return Polygon({{0, 0}, {1, 1}, {1, 1 - 1e-12}}); }, "nearly empty"));
  EXPECT_TRUE(refused([] { return Polygon::from_wkt("POLYGON EMPTY"); }, "empty"));
  EXPECT_TRUE(refused([] { return Polygon::from_wkt("POLYGON((0 0,1 0,0 1)) POINT(1 2)"); },
                      "geometry 2: a Point"));
  EXPECT_TRUE(refused([] { return Polygon::from_wkt("POLYGON((0 0,1 0,0"); }, "geometry 1"));
  EXPECT_TRUE(refused([] { return Polygon::from_wkt(std::string(100000, '(')); }, "nest"));
}

}  // namespace cornerstat::testing
