#include "null_shapes.hpp"
#include "shapes.hpp"

namespace cornerstat::testing {

// A rectangle that is given as a polygon or a raster is sketched like any other, and a box's laws
// come from closed forms.
TEST(LargeSketchedLaw, IsThatOfABoxInARectangle) {
  const Box box({0, 0}, {3, 1});
  const Points points = simulate(process::Uniform{}, box, {.n = 2000, .seed = 1}).points;
  const ScalesOptions options{.method = Method::asymptotic};
  const auto known = scales(points, box, options).scales;
  for (const Window& window : {Window(Polygon(rectangle(0, 0, 3, 1))),
                               Window(box).with_intensity({box, {7, 5}, std::vector(35, 1.0)})}) {
    for (const std::size_t n : {100, 2000}) {
      const auto law = NullDistribution::in_window(n, 2, window);
      for (const auto& [level, margin] : {std::pair{0.05, 0.05}, {0.01, 0.05}, {0.001, 0.15}}) {
        EXPECT_NEAR(law.sf(NullDistribution(2, n).upper_quantile(level)) / level, 1, margin) << n;
      }
    }
    const auto sketched = scales(points, window, options).scales;
    ASSERT_EQ(sketched.size(), known.size());
    for (std::size_t j = 0; j < known.size(); ++j) {
      EXPECT_NEAR(sketched[j].variance / known[j].variance, 1, 0.01) << j;
      EXPECT_NEAR(sketched[j].skewness, known[j].skewness, 0.03) << j;
    }
  }
}

// Each way of sketching a kernel must hand over to the next without a jump, at whatever scale.
TEST(LargeSketchedLaw, HasTheSkewnessOfABoxAtEveryScale) {
  ScalesOptions options{.method = Method::asymptotic};
  while (options.scales.size() < max_scales) {
    options.scales.push_back(0.002 * std::pow(1.2, real(options.scales.size())));
  }
  const Polygon square(rectangle(0, 0, 1, 1));
  const Points points = square.sample(1000, 1);
  const auto known = scales(points, Box::unit(2), options).scales;
  const auto sketched = scales(points, square, options).scales;
  for (std::size_t j = 0; j < known.size(); ++j) {
    EXPECT_NEAR(sketched[j].skewness, known[j].skewness, 0.03) << j;
  }
}

// `make study ONLY=null-laws` has enough patterns to hold the tails to their targets.
TEST(LargeSketchedLaw, HasTheTailsOfSimulation) {
  constexpr std::size_t count = 20'000;
  for (const auto& [name, window] : hard_nulls()) {
    const std::size_t dim = window.box()->dim();
    const auto law = NullDistribution::in_window(150, dim, window);
    const std::vector<double> values =
        null_statistics(150, dim, window, {.seed = 1, .count = count});
    for (const double level : {0.05, 0.01}) {
      const double critical = law.upper_quantile(level);
      const auto beyond = std::ranges::count_if(values, [&](double x) { return x >= critical; });
      EXPECT_NEAR(real(beyond) / count, level, binomial_margin(level, count)) << name;
    }
  }
}

TEST(SketchedLaw, IsNotTrustedWhereFewPointsReachAFarPart) {
  const Polygon polygon =
      Polygon::from_rings({rectangle(0, 0, 1, 1), rectangle(99, 99, 99.1, 99.1)});
  EXPECT_FALSE(NullDistribution::in_window(200, 2, polygon).validated());
  EXPECT_TRUE(NullDistribution::in_window(20'000, 2, polygon).validated());
}

TEST(OwnWindows, GiveEachGroupItsOwnTest) {
  const Polygon round(round_ring(9, {0, 0}, 1));
  const Points inside = round.sample(100, 1);
  std::vector<double> coordinates = inside.coordinates();
  coordinates.insert(coordinates.end(), {5, 5, 6, 6, 7, 9, 0, 0, 9, 9, 1, 1, 2, 2});
  std::vector<std::size_t> labels(100, 4);
  labels.insert(labels.end(), {0, 0, 0, 1, 1, 3, 3});
  const std::vector<std::optional<Window>> windows{
      Box({5, 5}, {9, 9}), Box::unit(2), round, {}, round};
  const Points points(2, coordinates);
  const GroupsResult result = csr_test_each(points, labels, windows, {.seed = 3});
  ASSERT_EQ(result.groups.size(), 5U);
  const double few = csr_test(Points{{5, 5}, {6, 6}, {7, 9}}, *windows[0], {.seed = 3}).p_value;
  const double many = csr_test(inside, round, {.method = Method::asymptotic}).p_value;
  EXPECT_EQ(result.groups[0].test->p_value, few);
  EXPECT_EQ(result.groups[4].test->p_value, many);
  EXPECT_EQ(result.groups[few < many ? 0 : 4].p_holm, std::min(1.0, 2 * std::min(few, many)));
  EXPECT_NE(result.groups[1].problem.find("outside the window"), std::string::npos);
  EXPECT_EQ(std::pair(result.groups[2].n, result.groups[3].n),
            std::pair(std::size_t{0}, std::size_t{2}));
  EXPECT_FALSE(result.groups[1].test || result.groups[2].test || result.groups[3].test);
  const ScalesOptions options{.replicates = 19, .seed = 3};
  EXPECT_EQ(scales_each(points, labels, windows, options).groups[4].test->scales[2].z,
            scales(inside, round, options).scales[2].z);
  EXPECT_TRUE(refused([&] { return csr_test_each(points, labels, std::span(windows).first(4)); },
                      "past the last window"));
}

}  // namespace cornerstat::testing
