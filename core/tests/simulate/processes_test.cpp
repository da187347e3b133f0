#include <functional>
#include <numeric>

#include "shapes.hpp"

namespace cornerstat::testing {

/// A sample's mean and variance, with the standard error of each.
struct Summary {
  explicit Summary(const std::vector<double>& values) {
    const double n = real(values.size());
    mean = std::accumulate(values.begin(), values.end(), 0.0) / n;
    double fourth = 0;
    for (const double x : values) {
      variance += std::pow(x - mean, 2) / n;
      fourth += std::pow(x - mean, 4) / n;
    }
    mean_error = std::sqrt(variance / n);
    variance_error = std::sqrt((fourth - variance * variance) / n);
  }

  double mean = 0;
  double variance = 0;
  double mean_error = 0;
  double variance_error = 0;
};

Summary over_patterns(const Process& process, const Window& window, SimulateOptions options,
                      std::size_t patterns, const std::function<double(const Points&)>& measure) {
  std::vector<double> values;
  for (options.seed = 1; options.replicate < patterns; ++options.replicate) {
    values.push_back(measure(simulate(process, window, options).points));
  }
  return Summary(values);
}

double count_in(const Points& points, const Window& region) {
  double count = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    count += region.contains(points, i) ? 1 : 0;
  }
  return count;
}

double count_all(const Points& points) { return real(points.size()); }

double mean_nearest(const Points& points) {
  return Summary(nearest_neighbour_distances(points, {.threads = 1})).mean;
}

Summary of_axis(const Points& points, std::size_t axis) {
  std::vector<double> values(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    values[i] = points(i, axis);
  }
  return Summary(values);
}

void expect_moments(const Summary& found, double mean, double variance) {
  EXPECT_NEAR(found.mean, mean, 4 * found.mean_error);
  EXPECT_NEAR(found.variance, variance, 4 * found.variance_error);
}

TEST(Processes, APoissonCountGivenWhichThePointsAreUniform) {
  const Box window({0, 0}, {2, 5});
  const SimulateOptions options{.mean_count = 3};
  expect_moments(over_patterns(process::Poisson{}, window, options, 4000, count_all), 3, 3);
  const auto empty = over_patterns(process::Poisson{}, window, options, 4000,
                                   [](const Points& p) { return p.size() == 0 ? 1 : 0; });
  EXPECT_NEAR(empty.mean, std::exp(-3), binomial_margin(std::exp(-3), 4000));
  // Disjoint counts are independent exactly if their difference has the variance of their sum.
  const auto contrast = [](const Points& p) {
    return 2 * count_in(p, Box({0, 0}, {1, 1})) - count_all(p);
  };
  expect_moments(over_patterns(process::Poisson{}, window, options, 4000, contrast), 0.3 - 2.7, 3);
}

TEST(Processes, RestrictionThinsToAPoissonProcessOnTheRegion) {
  const Polygon triangle({{0, 0}, {1, 0}, {0, 1}});
  const process::Poisson restricted{triangle};
  expect_moments(over_patterns(restricted, Box::unit(2), {.mean_count = 10}, 3000, count_all), 5,
                 5);
  for (const SimulateOptions& options :
       {SimulateOptions{.mean_count = 8000, .seed = 1}, {.n = 4000, .seed = 2}}) {
    const Points points = simulate(restricted, Box::unit(2), options).points;
    EXPECT_EQ(count_in(points, triangle), count_all(points));
    expect_moments(of_axis(points, 1), 1.0 / 3, 1.0 / 18);
  }
}

TEST(Processes, IndependentPointsHaveTheirMoments) {
  const SimulateOptions many{.n = 20'000, .seed = 3};
  const Box window({0, 10, -1}, {1, 12, 0});
  expect_moments(of_axis(simulate(process::Uniform{}, window, many).points, 1), 11, 1.0 / 3);
  const process::Beta beta{{0.5, 2, 0.01}, {0.5, 5, 0.03}};
  const Points drawn = simulate(beta, Box::unit(3), many).points;
  for (std::size_t k = 0; k < 3; ++k) {
    const double sum = beta.a[k] + beta.b[k];
    expect_moments(of_axis(drawn, k), beta.a[k] / sum,
                   beta.a[k] * beta.b[k] / (sum * sum * (sum + 1)));
  }
  const Points sloping = simulate(process::Trend{{1.2, -0.6}}, window, many).points;
  expect_moments(of_axis(sloping, 0), 0.6, 1.0 / 12 - 0.01);
  expect_moments(of_axis(sloping, 1), 10.9, 4 * (1.0 / 12 - 0.0025));
  expect_moments(of_axis(sloping, 2), -0.5, 1.0 / 12);
}

TEST(Processes, TheCopulaSequenceIsUniformFromItsFirstPoint) {
  const auto summary = [](const std::function<double(const Points&)>& measure) {
    return over_patterns(process::Ar1{0.8}, Box::unit(2), {.n = 3}, 5000, measure);
  };
  expect_moments(summary([](const Points& p) { return p(0, 0); }), 0.5, 1.0 / 12);
  expect_moments(summary([](const Points& p) { return p(2, 1); }), 0.5, 1.0 / 12);
  const Summary lagged =
      summary([](const Points& p) { return 12 * (p(0, 1) - 0.5) * (p(2, 1) - 0.5); });
  EXPECT_NEAR(lagged.mean, 6 / std::numbers::pi * std::asin(0.64 / 2), 4 * lagged.mean_error);
  const Summary across = summary([](const Points& p) { return (p(1, 0) - 0.5) * (p(1, 1) - 0.5); });
  EXPECT_NEAR(across.mean, 0, 4 * across.mean_error);
}

TEST(LargeProcesses, ClustersAreAsDenseInACornerAsAnywhere) {
  const Box corner({0, 0, 0}, {0.2, 0.2, 0.2});
  for (const Process& process :
       {Process(process::Matern{{20, 5}, 0.3}), Process(process::Thomas{{20, 5}, 0.1})}) {
    const auto found = over_patterns(process, Box::unit(3), {}, 3000,
                                     [&](const Points& p) { return count_in(p, corner); });
    EXPECT_NEAR(found.mean, 100 * 0.008, 4 * found.mean_error);
  }
}

TEST(LargeProcesses, MatchSpatstatsGenerators) {
  struct Case {
    Process process;
    SimulateOptions options;
    std::array<double, 4>
        theirs;  ///< The count and the mean nearest distance, each with its error.
  };
  // From studies/spatstat_reference.R.
  const std::vector<Case> cases{
      {process::Matern{}, {}, {100.34, 0.49864, 0.025082, 5.3504e-05}},
      {process::Thomas{}, {}, {100.04, 0.5124, 0.026626, 6.3259e-05}},
      {process::HardCore{}, {.n = 50}, {50, 0, 0.08706, 0.00015043}},
      {process::HardCore{}, {}, {64.284, 0.10378, 0.078896, 7.4682e-05}},
      {process::Strauss{}, {}, {42.469, 0.14944, 0.10566, 0.00023752}},
      {process::Strauss{}, {.n = 50}, {50, 0, 0.098657, 0.00014449}},
  };
  for (const auto& [process, options, theirs] : cases) {
    const auto count = over_patterns(process, Box::unit(2), options, 1000, count_all);
    const auto nearest = over_patterns(process, Box::unit(2), options, 1000, mean_nearest);
    EXPECT_NEAR(count.mean, theirs[0], 4 * std::hypot(count.mean_error, theirs[1]))
        << process.index();
    EXPECT_NEAR(nearest.mean, theirs[2], 4 * std::hypot(nearest.mean_error, theirs[3]))
        << process.index();
  }
}

TEST(Processes, AHardCoreIsKeptInAnyDimensionAndWindow) {
  for (const Window& window :
       {Window(Box({0}, {30})), Window(Box::unit(5)), Window(thin_chevron())}) {
    for (const SimulateOptions& options :
         {SimulateOptions{.n = 50, .seed = 1}, {.mean_count = 60, .seed = 1}}) {
      const Points points = simulate(process::HardCore{0.3}, window, options).points;
      EXPECT_GE(std::ranges::min(nearest_neighbour_distances(points)), 0.3);
      EXPECT_EQ(count_in(points, window), count_all(points));
    }
  }
}

TEST(Processes, ImpossibleRequestsFailSoon) {
  const auto attempt = [](const Process& process, std::size_t n, std::size_t dim = 2) {
    return [=] { return simulate(process, Box::unit(dim), {.n = n, .seed = 1}); };
  };
  EXPECT_TRUE(refused(attempt(process::HardCore{0.1}, 100'000'000), "do not fit"));
  EXPECT_TRUE(refused(attempt(process::HardCore{0.1}, 110), "full after"));
  EXPECT_TRUE(refused(attempt(process::Matern{{1, 1}}, 500), "never gave 500"));
  EXPECT_TRUE(refused(attempt(process::Thomas{{}, 1}, 5, 20), "too many"));
  EXPECT_TRUE(refused(attempt(process::Trend{{1.5, 1}}, 5), "negative"));
  EXPECT_TRUE(refused(attempt(process::Beta{{1, 2, 3}}, 5), "3 Beta shapes"));
  EXPECT_TRUE(refused(attempt(process::Beta{{0}}, 5), "positive"));
  EXPECT_TRUE(refused(attempt(process::Strauss{.gamma = 2}, 5), "0 to 1"));
  EXPECT_TRUE(refused(attempt(process::Ar1{1}, 5), "between -1 and 1"));
  EXPECT_TRUE(refused(attempt(process::Poisson{Box({2}, {3})}, 5, 1), "outside the region"));
  EXPECT_TRUE(
      refused([] { return simulate(process::Uniform{}, Window::data_bounds()); }, "no data"));
}

}  // namespace cornerstat::testing
