#include <iostream>

#include "geometry/lattice.hpp"
#include "helpers.hpp"

namespace cornerstat::testing {

Points pixels(Random& random, std::size_t n, std::size_t dim, double side, Rounding rounding) {
  return tabulate(n, dim, [&](std::size_t, std::size_t) {
    const double x = side * random.uniform();
    return rounding == Rounding::up ? std::ceil(x)
                                    : std::floor(rounding == Rounding::down ? x : x + 0.5);
  });
}

std::vector<double> lattice_steps(PointsView points) {
  const detail::Frame frame(Box::unit(points.dim()), points.dim(), 0);
  std::vector<double> steps;
  for (std::size_t k = 0; k < points.dim(); ++k) {
    steps.push_back(detail::find_lattice({points, frame, k}).step);
  }
  return steps;
}

TEST(Lattice, IsFoundThroughOffsetsPrintingAndOrder) {
  Random random(1);
  const std::size_t n = 50'000;
  const Points points = tabulate(n, 5, [&](std::size_t i, std::size_t k) {
    const double index = real(random.below(2048));
    return std::array{index, 5e6 + 0.1 * index, std::round(index * 325.4) / 1000, real(i / 5),
                      random.uniform()}[k];
  });
  const auto steps = lattice_steps(points);
  EXPECT_EQ(steps[0], 1);
  EXPECT_NEAR(steps[1], 0.1, 1e-9);
  EXPECT_NEAR(steps[2], 0.3254, 1e-6);
  EXPECT_EQ(steps[3], 1);
  EXPECT_EQ(steps[4], 0);
}

TEST(Lattice, IsNotImaginedInSmallContinuousSamples) {
  Random random(2);
  for (std::size_t trial = 0; trial < 3000; ++trial) {
    ASSERT_EQ(lattice_steps(random.points(1 + trial % 30, 1))[0], 0);
  }
}

TEST(Jitter, IsSuggestedOnlyWhenRoundingMatters) {
  Random random(3);
  const auto warnings = [&](std::size_t n) {
    return csr_test(pixels(random, n, 1, 100, Rounding::down), Box({0}, {100}), {.seed = 1})
        .warnings;
  };
  EXPECT_TRUE(warnings(200).empty());
  EXPECT_EQ(warnings(1000).back().kind, Warning::Kind::rounded_coordinates);
}

TEST(Jitter, InfersTheRuleAndRepeatsWithItsSeed) {
  Random random(4);
  const Box window({0, 0}, {16, 16});
  for (const auto rounding : {Rounding::nearest, Rounding::down, Rounding::up}) {
    const Points points = pixels(random, 20'000, 2, 16, rounding);
    const auto first = csr_test(points, window, {.jitter = true});
    ASSERT_EQ(first.jittered.size(), 2);
    EXPECT_EQ(first.jittered[1].rounding, rounding);
    EXPECT_EQ(
        csr_test(points, window, {.seed = first.seed, .jitter = true, .execution = {.threads = 7}})
            .statistic,
        first.statistic);
  }
}

TEST(Jitter, LeavesContinuousPointsAloneAndSaysSo) {
  const Points points = Random(5).points(50, 2);
  const auto result = csr_test(points, Box::unit(2), {.seed = 1, .jitter = true});
  EXPECT_EQ(result.statistic, unit_statistic(points));
  EXPECT_EQ(result.warnings.at(0).kind, Warning::Kind::nothing_to_jitter);
}

TEST(LargeJitter, RestoresTheSizeOfTheTest) {
  constexpr int trials = 2000;
  Random random(6);
  for (const std::size_t dim : {1, 2}) {
    const Box box(std::vector<double>(dim, 0), std::vector<double>(dim, 32));
    for (const auto rounding : {Rounding::nearest, Rounding::down}) {
      for (const Window& window : {Window(box), Window::data_bounds()}) {
        double plain = 0;
        double jittered = 0;
        for (int trial = 0; trial < trials; ++trial) {
          const Points points = pixels(random, 3000, dim, 32, rounding);
          plain += csr_test(points, window).p_value <= 0.05 ? 1.0 / trials : 0;
          jittered += csr_test(points, window, {.seed = trial, .jitter = true}).p_value <= 0.05
                          ? 1.0 / trials
                          : 0;
        }
        std::cout << "d = " << dim << (rounding == Rounding::down ? ", down" : ", nearest")
                  << (window.estimated() ? ", bounds: " : ", known: ") << plain << ", jittered "
                  << jittered << '\n';
        EXPECT_GT(plain, 0.05 + binomial_margin(0.05, trials));
        EXPECT_NEAR(jittered, 0.05, binomial_margin(0.05, trials));
      }
    }
  }
}

}  // namespace cornerstat::testing
