#include "definitions.hpp"

namespace cornerstat::testing {
namespace {

/// All four of the first point, so that their covariance is singular, and two that are degenerate.
const std::vector<Orthant> mixed_orthants{{0, {0.3, 0.6}}, {1, {0.3, 0.6}}, {2, {0.3, 0.6}},
                                          {3, {0.3, 0.6}}, {1, {0.1, 0.8}}, {2, {0.7, 0.2}},
                                          {0, {1, 1}},     {0, {0, 0.5}}};

/// The mean products of the rows' entries must be within four standard errors of the kernel.
void expect_the_kernel(const Matrix& rows) {
  const Matrix kernel = process_covariance(mixed_orthants);
  for (std::size_t a = 0; a < kernel.rows; ++a) {
    for (std::size_t b = 0; b <= a; ++b) {
      double mean = 0;
      double square = 0;
      for (std::size_t r = 0; r < rows.rows; ++r) {
        mean += rows(r, a) * rows(r, b) / real(rows.rows);
        square += std::pow(rows(r, a) * rows(r, b), 2) / real(rows.rows);
      }
      EXPECT_NEAR(mean, kernel(a, b), 4 * std::sqrt((square - mean * mean) / real(rows.rows)));
    }
  }
}

}  // namespace

TEST(GaussianProcess, FollowsTheDefinitions) {
  const std::vector<Orthant> at{{0, {0.5, 0.5}}, {1, {0.25, 0.75}}, {3, {0.5, 0.5}}};
  EXPECT_EQ(corner_cdf(at), (std::vector{0.25, 0.5625, 0.25}));
  const Points points{{1, 1}, {2, 2}, {3, 1}, {3, 4}};
  const Box window({0, 0}, {4, 4});
  EXPECT_EQ(corner_ecdf(points, window, at), (std::vector{0.5, 0.75, 0.5}));
  EXPECT_EQ(empirical_process(points, window, at), (std::vector{0.5, 0.375, 0.5}));
  EXPECT_EQ(process_covariance(at[0], at[1]), 0.25 * 0.5 - 0.25 * 0.5625);
  EXPECT_EQ(process_covariance(at[0], at[2]), -0.0625);

  EXPECT_TRUE(refused([] { return corner_cdf({{4, {0.5, 0.5}}}); }, "orthant 1 is not"));
  EXPECT_TRUE(refused([] { return corner_cdf({{0, {0.5}}, {0, {1.5}}}); }, "orthant 2 is outside"));
  EXPECT_TRUE(refused([&] { return corner_ecdf(points, window, {{0, {0.5}}}); }, "dimension 2"));
}

TEST(LargeGaussianProcess, TheEmpiricalProcessHasTheKernelAcrossCorners) {
  Random random(1);
  Matrix rows(20'000, mixed_orthants.size());
  for (std::size_t r = 0; r < rows.rows; ++r) {
    std::ranges::copy(empirical_process(random.points(10, 2), Box::unit(2), mixed_orthants),
                      &rows(r, 0));
  }
  expect_the_kernel(rows);
}

TEST(GaussianProcess, DrawsKeepASingularKernelAndItsConstraints) {
  const Matrix draws = draw_limit_process(mixed_orthants, {.count = 5000, .seed = 1}).values;
  expect_the_kernel(draws);
  EXPECT_NEAR(draws(7, 0) + draws(7, 1) + draws(7, 2) + draws(7, 3), 0, 1e-14);
  const auto first =
      draw_limit_process(mixed_orthants, {.count = 9, .seed = 1, .execution = {.threads = 1}});
  EXPECT_TRUE(
      std::equal(first.values.values.begin(), first.values.values.end(), draws.values.begin()));
  EXPECT_EQ(draw_limit_process({{0, {1}}}).values.values, std::vector{0.0});
}

// The midpoint rule on 12 × 12 cells moves the mean by 0.5%, which moves these tails by under
// 0.003.
TEST(LargeGaussianProcess, TheIntegratedSquareFollowsTheLimitLaw) {
  const Points nodes = midpoint_grid(12, 2);
  std::vector<Orthant> at;
  for (std::size_t j = 0; j < 4 * nodes.size(); ++j) {
    at.push_back({j % 4, {nodes(j / 4, 0), nodes(j / 4, 1)}});
  }
  const Matrix draws = draw_limit_process(at, {.count = 10'000, .seed = 2}).values;
  std::vector<double> squares(draws.rows);
  for (std::size_t j = 0; j < draws.values.size(); ++j) {
    squares[j / at.size()] += draws.values[j] * draws.values[j] / real(at.size());
  }
  for (const double p : {0.5, 0.25, 0.1, 0.05, 0.01}) {
    const double critical = NullDistribution(2).upper_quantile(p);
    const auto above = std::ranges::count_if(squares, [&](double x) { return x > critical; });
    std::cout << "tail " << p << ": " << real(above) / 1e4 << '\n';
    EXPECT_NEAR(real(above) / 1e4, p, binomial_margin(p, 1e4) + 0.003);
  }
}

}  // namespace cornerstat::testing
