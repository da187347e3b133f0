#include <numeric>

#include "geometry/lattice.hpp"
#include "helpers.hpp"
#include "rounded.hpp"
#include "simulate/jitter.hpp"

namespace cornerstat::testing {
namespace {

double step_on_a_line(const Points& points) {
  return detail::find_lattice({points, {Box::unit(1), 1, 0}, 0}).step;
}

detail::Jittered jittered(const Points& points, const Window& window) {
  const Execution execution;
  detail::Job job(execution);
  const detail::Frame frame(points, window, detail::Work(job));
  return detail::jitter(
      points, frame,
      {detail::find_lattice({points, frame, 0}), detail::find_lattice({points, frame, 1})},
      Rounding::automatic, 1, detail::Work(job));
}

}  // namespace

TEST(Lattice, IsFoundThroughAFewPointsThatAreOffIt) {
  Random random(1);
  for (const auto& design :
       {std::pair{100U, 8U}, {200U, 100U}, {1000U, 2000U}, {5000U, 30U}, {5000U, 100'000U}}) {
    // Misfits that are continuous, and that are on a finer lattice.
    for (const double fine : {1e-12, 0.1, 0.5}) {
      for (const std::size_t every : {design.first, 16U}) {
        const Points points = tabulate(design.first, 1, [&](std::size_t i, std::size_t) {
          const double x = design.second * random.uniform();
          return 7.3 + 0.25 * to_nearest(x, i % every == 0 ? fine : 1);
        });
        EXPECT_NEAR(step_on_a_line(points), 0.25, 1e-7)
            << design.first << " points on " << design.second << " levels, " << fine << ", "
            << every;
      }
    }
  }
}

TEST(Lattice, IsNotImaginedInClustersRowsOrAFinerOne) {
  Random random(2);
  for (std::size_t trial = 0; trial < 150; ++trial) {
    const std::size_t n = 20 + 3 * trial;
    const auto on_fine_lattice = [&](auto place) {
      const Points points =
          tabulate(n, 1, [&](std::size_t i, std::size_t) { return std::round(place(real(i))); });
      return step_on_a_line(points);
    };
    ASSERT_LT(on_fine_lattice([&](double) { return 100 * random.uniform(); }), 1.5);
    ASSERT_LT(on_fine_lattice([&](double i) { return i < 2 ? 1e4 * i : 3 * random.normal(); }),
              1.5);
    // Trees planted in rows, and mapped more finely than they stray from them.
    ASSERT_LT(
        on_fine_lattice([&](double i) { return 50 * std::floor(i / 10) + 2 * random.normal(); }),
        1.5);
  }
}

TEST(Jitter, FindsTheStepAndRuleOfAwkwardlyRoundedPoints) {
  Random random(3);
  for (const Rounded& design : rounded_designs()) {
    if (!design.is_hidden) {
      const auto [points, axes] = jittered(design.draw(random), design.window);
      ASSERT_EQ(axes.size(), 2) << design.name;
      const bool is_down = design.name.starts_with("pixel") || design.window.estimated();
      for (const JitteredAxis& axis : axes) {
        EXPECT_NEAR(axis.step, design.step, design.step / 1000) << design.name;
        EXPECT_TRUE(axis.rounding == (is_down ? Rounding::down : Rounding::nearest) ||
                    design.window.estimated())
            << design.name;
      }
      for (std::size_t i = 0; i < points.size(); ++i) {
        ASSERT_TRUE(design.window.contains(points, i)) << design.name;
      }
    }
  }
}

TEST(Jitter, FollowsTheIntensityInsideACellAndLeavesMisfitsAlone) {
  // Each cell of the lattice has a left half with 1, and a right half with 4 or with 0.
  constexpr std::size_t n = 4000;
  const Box box({-0.5, -0.5}, {9.5, 9.5});
  for (const double right : {4.0, 0.0}) {
    std::vector<double> values(20, 1);
    for (std::size_t j = 1; j < values.size(); j += 2) {
      values[j] = right;
    }
    Random random(4);
    const Points points = tabulate(
        n, 2, [&](std::size_t i, std::size_t) { return i == 0 ? 2.7 : real(random.below(10)); });
    const Points moved =
        jittered(points, Window(box).with_intensity({box, {20, 1}, values})).points;
    EXPECT_EQ(moved.coordinates()[0], 2.7);
    double share = 0;
    for (std::size_t i = 1; i < n; ++i) {
      ASSERT_LE(std::abs(moved(i, 0) - points(i, 0)), 0.5 + 1e-9);
      share += moved(i, 0) > points(i, 0) + 1e-9 ? 1.0 / (n - 1) : 0;
    }
    EXPECT_NEAR(share, right / (1 + right), binomial_margin(right / (1 + right), n));
  }
}

TEST(LargeJitter, IsNotMisledByOnePointOffTheLatticeThatSetsTheBounds) {
  Random random(7);
  for (const double misfit : {9.2, 9.7, -0.4}) {
    const Points points = tabulate(200'000, 2, [&](std::size_t i, std::size_t k) {
      return i + k == 0 ? misfit : real(random.below(10));
    });
    const TestResult result = csr_test(points, Window::data_bounds(), {.seed = 1, .jitter = true});
    EXPECT_GT(result.p_value, 1e-4) << misfit;
  }
}

/// The mean of z over patterns is a far sharper check than their rate of rejection.
TEST(LargeJitter, LeavesNoScaleBiasedOrElseNamesTheStep) {
  constexpr std::size_t trials = 12;
  for (const Rounded& design : rounded_designs()) {
    Random random(5);
    std::vector<double> sums;
    double warned = 0;
    for (std::size_t trial = 0; trial < trials; ++trial) {
      const Points points = design.draw(random);
      ScalesOptions options{.method = Method::monte_carlo, .replicates = 1, .seed = trial};
      ScalesResult result = scales(points, design.window, options);
      warned += warns_of_ties(result) ? 1 : 0;
      if (design.is_hidden) {
        options.step = {design.step};
        result = scales(points, design.window, options);
        EXPECT_FALSE(warns_of_ties(result));
      }
      sums.resize(max_scales);
      std::transform(result.scales.begin(), result.scales.end(), sums.begin(), sums.begin(),
                     [](const ScaleResult& row, double sum) { return sum + row.z; });
    }
    EXPECT_LT(std::ranges::max(sums) / std::sqrt(trials), 4) << design.name;
    EXPECT_NEAR(warned / trials, design.is_hidden ? 1 : 0, binomial_margin(0.07, trials))
        << design.name;
  }
}

TEST(LargeJitter, SeldomSuspectsRoundingInPointsThatHadNone) {
  constexpr std::size_t trials = 300;
  Random random(6);
  double warned = 0;
  for (std::size_t trial = 0; trial < trials; ++trial) {
    const std::size_t dim = 1 + trial % 3;
    const Points centres = random.points(trial % 2 == 0 ? 600 : 30, dim);
    const Points points = tabulate(600, dim, [&](std::size_t i, std::size_t k) {
      return centres(i % centres.size(), k) + 0.01 * random.normal();
    });
    warned += warns_of_ties(scales(points, Window::data_bounds(), {.replicates = 1})) ? 1 : 0;
  }
  EXPECT_LE(warned / trials, 0.002 + binomial_margin(0.002, trials));
}

TEST(LargeJitter, ManyWindowsWarnOfTiesOnlyIfMoreHaveThemThanChanceExplains) {
  constexpr std::size_t groups = 2000;
  constexpr std::size_t size = 60;
  std::vector<std::size_t> labels(groups * size);
  std::ranges::generate(labels, [i = std::size_t{0}]() mutable { return i++ / size; });
  const std::vector<std::optional<Window>> windows(groups, Box::unit(2));
  Random random(7);
  const Points plain = random.points(labels.size(), 2);
  for (const std::size_t tied : {1, 40}) {
    const Points points = tabulate(plain.size(), 2, [&](std::size_t i, std::size_t k) {
      return plain(labels[i] < tied && i % size < 12 ? i - i % 2 : i, k);
    });
    const auto result = scales_each(points, labels, windows, {.replicates = 1, .seed = 1});
    EXPECT_TRUE(warns_of_ties(result.groups[0].test.value()));
    EXPECT_EQ(warns_of_ties(result), tied > 1);
  }
}

}  // namespace cornerstat::testing
