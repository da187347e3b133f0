#include <numbers>

#include "definitions.hpp"

namespace cornerstat::testing {
namespace {

template <class Value>
LocalAlternative pointwise(std::size_t dim, Value value) {
  return {dim, [value](PointsView points) {
            std::vector<double> values(points.size());
            for (std::size_t i = 0; i < values.size(); ++i) {
              values[i] = value(points(i, 0), points(i, points.dim() - 1));
            }
            return values;
          }};
}

}  // namespace

TEST(LargeLocalAlternative, ShiftsAreIntegralsOverOrthants) {
  const std::vector<Orthant> at{{0, {0.3, 0.6}}, {1, {0.3, 0.6}}, {3, {0.75, 0.25}}};
  const auto trend = pointwise(2, [](double x, double) { return 4 * (x - 0.5); });
  const LocalAlternative steps({2, 2}, {1, 3, -4, 0});
  for (const auto& [alternative, expected] :
       {std::pair{trend, std::vector{-0.252, 0.252, 0.28125}}, {steps, {0.24, -0.84, -0.25}}}) {
    const auto shifts = alternative.mean_shift(at);
    for (std::size_t j = 0; j < at.size(); ++j) {
      EXPECT_NEAR(shifts[j], expected[j], 1e-14);
    }
  }
  // The first two are disjoint, with volumes 0.18 and 0.42.
  EXPECT_NEAR(trend.directional_shift(at, std::vector{-1.0, 1.0, 0.0}),
              0.504 / std::sqrt(0.6 - 0.24 * 0.24), 1e-13);
  EXPECT_TRUE(refused(
      [&] {
        return steps.directional_shift({{0, {0.3, 1}}, {1, {0.3, 1}}}, std::vector{1.0, 1.0});
      },
      "does not vary"));
}

TEST(LargeLocalAlternative, MustIntegrateToZero) {
  EXPECT_TRUE(refused([] { return pointwise(2, [](double x, double) { return x - 0.499; }); },
                      "integrates to 0.001"));
  EXPECT_TRUE(refused([] { return LocalAlternative({2}, {1, -0.999}); }, "integrates to 0.0005"));
  EXPECT_TRUE(refused([] { return LocalAlternative({2}, {NAN, 0}); }, "not finite"));
  EXPECT_TRUE(refused([] { return LocalAlternative({2, 2}, {1, -1}); }, "4 cells and 2 values"));
  EXPECT_TRUE(refused([] { return pointwise(7, [](double, double) { return 0.0; }); }, "grid"));
  for (const double edge : {0.1, 0.3, 1 / 3.0, 0.77}) {
    EXPECT_NO_THROW(pointwise(2, [=](double x, double) { return (x < edge ? 1 : 0) - edge; }));
  }
}

// On a line, f = c √2 cos πx shifts the first of the classical Σ Z_j² / (jπ)² by c.
TEST(LargeLocalAlternative, AnEigenfunctionMakesOneTermNoncentral) {
  using std::numbers::pi;
  std::vector<ChiSquareTerm> terms;
  double listed = 0;
  for (int j = 1; j <= 500; ++j) {
    terms.push_back({.weight = 1 / (j * j * pi * pi), .noncentrality = j == 1 ? 9.0 : 0});
    listed += terms.back().weight;
  }
  const WeightedChiSquare expected(terms, {.mean = 1.0 / 6 - listed});
  const Distribution law = pointwise(1, [](double x, double) {
                             return 3 * std::sqrt(2) * std::cos(pi * x);
                           }).limit_law();
  for (const double value : {0.1, 0.46, 1.0, 3.0}) {
    EXPECT_NEAR(law.sf(value), expected.sf(value), 1e-5);
  }
}

TEST(LargeLocalAlternative, TheLawHasTheClosedFormMeanInAnyDimension) {
  for (const std::size_t dim : {1, 2, 3, 6, 20}) {
    std::vector<std::size_t> shape(dim, 1);
    EXPECT_NEAR(LocalAlternative(shape, {0}).power(0.05), 0.05, 2e-4) << dim;
    // ∬ k f f is 1/12 for a step of ±1, and 1/120 for x - ½, times 1/3 for each other axis.
    const double others = std::pow(3.0, 1 - real(dim));
    shape[0] = 2;
    EXPECT_NEAR(LocalAlternative(shape, {2, -2}).limit_law().mean() / (null_mean(dim) + others / 3),
                1, 1e-9);
    if (dim <= 6) {
      const auto trend = pointwise(dim, [](double x, double) { return 6 * (x - 0.5); });
      EXPECT_NEAR((trend.limit_law().mean() - null_mean(dim)) / (0.3 * others), 1, 0.01) << dim;
    }
  }
}

TEST(LargeAsymptoticPower, AgreesWithSimulation) {
  const std::vector<std::pair<Process, std::size_t>> designs{{process::Trend{{0.5}}, 1},
                                                             {process::Trend{{0.4, -0.4}}, 3},
                                                             {process::Beta{{1.2}, {1.2}}, 2},
                                                             {process::Beta{{0.9}, {1}}, 2}};
  for (const auto& [process, dim] : designs) {
    PowerOptions options;
    options.sizes = {200};
    options.patterns = 6000;
    options.replicates = 39'999;
    options.seed = 1;
    const Power simulated = power(process, Box::unit(dim), options).results[0];
    options.method = Method::asymptotic;
    EXPECT_NEAR(power(process, Box::unit(dim), options).results[0].power, simulated.power,
                4 * simulated.standard_error);
  }
}

TEST(LargeAsymptoticPower, TendsToTheLocalLawAndFindsTheLeastN) {
  PowerOptions options;
  options.method = Method::asymptotic;
  options.sizes = {100'000'000};
  options.target = 0.8;
  const PowerResult result = power(process::Trend{{6e-4}}, Box::unit(2), options);
  EXPECT_NEAR(result.results[0].power,
              pointwise(2, [](double x, double) { return 6 * (x - 0.5); }).power(), 1e-4);
  const std::size_t n = result.sample_sizes[0].reached.value().n;
  options.sizes = {n - 1, n};
  const auto around = power(process::Trend{{6e-4}}, Box::unit(2), options).results;
  EXPECT_TRUE(around[0].power < 0.8 && around[1].power >= 0.8);
  EXPECT_FALSE(result.seed);

  EXPECT_TRUE(
      refused([&] { return power(process::Thomas{}, Box::unit(2), options); }, "Monte Carlo"));
  options.tests = {TestKind::ripley_l};
  EXPECT_TRUE(refused([&] { return power(process::Trend{}, Box::unit(2), options); }, "cvm only"));
}

}  // namespace cornerstat::testing
