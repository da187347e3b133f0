#include <map>
#include <numeric>

#include "mark_options.hpp"

namespace cornerstat::testing {
namespace {

/// For points of the unit cube. A scale of 0 is the paper's kernel.
Matrix kernel_matrix(const Points& points, double scale,
                     const std::vector<std::size_t>& within = {}) {
  Matrix k(points.size(), points.size());
  for (std::size_t i = 0; i < k.rows; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      double distance = 0;
      double product = 1;
      for (std::size_t axis = 0; axis < points.dim(); ++axis) {
        distance += std::abs(points(i, axis) - points(j, axis));
        product *= (1 - std::abs(points(i, axis) - points(j, axis))) / 2;
      }
      const bool are_together = within.empty() || within[i] == within[j];
      k(i, j) = k(j, i) = !are_together ? 0 : (scale == 0 ? product : std::exp(-distance / scale));
    }
  }
  return k;
}

std::vector<double> centred(std::vector<double> y, const std::vector<std::size_t>& within = {}) {
  std::map<std::size_t, std::array<Extended, 2>> totals;
  for (std::size_t pass = 0; pass < 2; ++pass) {
    for (std::size_t i = 0; i < y.size(); ++i) {
      auto& [sum, count] = totals[within.empty() ? 0 : within[i]];
      y[i] = pass == 0 ? y[i] : static_cast<double>(y[i] - sum / count);
      sum += pass == 0 ? y[i] : 0;
      count += pass == 0 ? 1 : 0;
    }
  }
  return y;
}

/// For centred marks.
double form_by_definition(const Matrix& k, const std::vector<double>& y) {
  Extended form = 0;
  Extended squares = 0;
  for (std::size_t i = 0; i < y.size(); ++i) {
    squares += y[i] * y[i];
    form += y[i] * std::inner_product(y.begin(), y.end(), &k.values[i * y.size()], Extended(0));
  }
  return static_cast<double>(form / squares);
}

/// `count` of the n have skewed values above 0.
std::vector<double> skewed_marks(Random& random, std::size_t n, std::size_t count) {
  std::vector<double> y(n);
  const auto order = random.permutation(n);
  for (std::size_t i = 0; i < count; ++i) {
    y[order[i]] = std::exp(0.7 * random.normal());
  }
  return y;
}

/// Random, tied on every axis, or mostly in a tight cluster.
Points uneven_points(Random& random, std::size_t n, std::size_t dim, std::size_t kind) {
  return tabulate(n, dim, [&](std::size_t i, std::size_t /*axis*/) {
    const double x = random.uniform();
    return std::array{x, std::round(5 * x) / 5, i % 3 == 0 ? x : 0.6 + x / 20}.at(kind);
  });
}

void expect_definition(std::size_t n, std::size_t dim, std::size_t kind, std::size_t groups) {
  Random random(n + dim + kind);
  const Points points = uneven_points(random, n, dim, kind);
  MarksOptions options = in_cube(dim, Method::asymptotic, {0.02, 0.3, 0.15});
  std::generate_n(std::back_inserter(options.within), n, [&] { return 7 * random.below(groups); });
  std::vector<Mark> given{{skewed_marks(random, n, n / 3)}, {skewed_marks(random, n, n)}};
  std::ranges::for_each(given[1].values, [](double& y) { y = 1e100 * (y - 1e4); });
  std::vector<double> expected;
  for (const double scale : {0.0, 0.02, 0.3, 0.15}) {
    const Matrix k = kernel_matrix(points, scale, options.within);
    for (const Mark& mark : given) {
      expected.push_back(form_by_definition(k, centred(mark.values, options.within)));
    }
  }
  on_every_target([&] {
    const auto found = marks(points, given, options).marks;
    for (std::size_t j = 0; j < expected.size(); ++j) {
      EXPECT_NEAR(found[j % 2].scales[j / 2].statistic / expected[j], 1, 1e-10)
          << "n " << n << ", d " << dim << ", kind " << kind << ", entry " << j;
    }
  });
}

}  // namespace

TEST(Marks, StatisticsMatchTheDefinition) {
  expect_definition(300, 2, 2, 1);
  expect_definition(120, 3, 1, 25);
  expect_definition(40, 30, 0, 2);
}

TEST(LargeMarks, StatisticsMatchTheDefinitionHoweverThePointsAreSplit) {
  for (const std::size_t dim : {1, 2, 3}) {
    for (std::size_t kind = 0; kind < 3; ++kind) {
      expect_definition(700 * dim, dim, kind, 1 + kind % 2);
    }
  }
  expect_definition(2500, 4, 0, 1);
  expect_definition(1200, 8, 2, 1);
}

TEST(Marks, CumulantsAndTailsAreThoseOfAllOrders) {
  for (const auto& within : std::vector<std::vector<std::size_t>>{
           {0, 0, 0, 0, 0, 0, 0}, {0, 0, 1, 1, 1, 2, 0}, {0, 0, 0, 0, 0, 1, 1}}) {
    Random random(1);
    // Two points in one place, and two marks alike, make ties.
    const Points points =
        tabulate(7, 2, [&](std::size_t i, std::size_t) { return i < 2 ? 0.3 : random.uniform(); });
    const std::vector<double> given{0, 5, 0, 1, 2, 0, 1};
    MarksOptions options = in_cube(2, Method::monte_carlo, {0.2});
    options.within = within;
    const auto found = marks(points, {{given}}, options).marks[0];
    for (const MarkScale& row : found.scales) {
      const Matrix k = kernel_matrix(points, row.scale.value_or(0), within);
      const std::vector<double> y = centred(given, within);
      std::vector<double> values;
      std::array<std::size_t, 7> order{0, 1, 2, 3, 4, 5, 6};
      do {
        std::vector<double> moved(7);
        std::ranges::transform(order, moved.begin(), [&](std::size_t i) { return y[i]; });
        if (std::ranges::equal(order, within, {}, [&](std::size_t i) { return within[i]; })) {
          values.push_back(form_by_definition(k, moved));
        }
      } while (std::ranges::next_permutation(order).found);
      const auto mean_of = [&](auto f) {
        return std::transform_reduce(values.begin(), values.end(), 0.0, std::plus(), f) /
               real(values.size());
      };
      EXPECT_NEAR(row.mean, mean_of([](double m) { return m; }), 1e-13);
      EXPECT_NEAR(row.variance, mean_of([&](double m) { return std::pow(m - row.mean, 2); }),
                  1e-14);
      EXPECT_NEAR(row.skewness, mean_of([&](double m) {
                                  return std::pow(m - row.mean, 3);
                                }) / std::pow(row.variance, 1.5),
                  1e-10);
      const double above = mean_of([&](double m) { return m > values[0] - 1e-12 ? 1.0 : 0.0; });
      const double below = mean_of([&](double m) { return m < values[0] + 1e-12 ? 1.0 : 0.0; });
      EXPECT_NEAR(row.p_upper, above, binomial_margin(above, 9999) + 1e-4);
      EXPECT_NEAR(row.p_lower, below, binomial_margin(below, 9999) + 1e-4);
    }
  }
}

// A group among many gets the sums and the sampled triangles, and alone it gets its whole matrix.
// The test above holds that to all orders.
TEST(LargeMarks, SumsGiveTheCumulantsOfTheWholeMatrix) {
  for (const std::size_t dim : {2, 3, 10}) {
    constexpr std::size_t n = 320;
    constexpr std::size_t copies = 60;
    Random random(dim);
    const Points one = uneven_points(random, n, dim, 2);
    const Points all = tabulate(copies * n, dim, [&](std::size_t i, std::size_t k) {
      return one((i + i / n) % n, (k + i / n) % dim);
    });
    const std::vector<Mark> given{{skewed_marks(random, n, 3)}, {skewed_marks(random, n, n)}};
    std::vector<Mark> repeated(2);
    MarksOptions options = in_cube(dim, Method::asymptotic, {0.01 * real(dim), 0.3});
    const auto alone = marks(one, given, options).marks;
    for (std::size_t i = 0; i < all.size(); ++i) {
      options.within.push_back(i / n);
      repeated[0].values.push_back(given[0].values[i % n]);
      repeated[1].values.push_back(given[1].values[i % n]);
    }
    const auto pooled = marks(all, repeated, options).marks;
    for (std::size_t j = 0; j < 6; ++j) {
      const MarkScale& exact = alone[j % 2].scales[j / 2];
      const MarkScale& found = pooled[j % 2].scales[j / 2];
      EXPECT_NEAR(copies * found.variance / exact.variance, 1, 1e-10) << dim << ' ' << j;
      EXPECT_NEAR(std::sqrt(copies) * found.skewness / exact.skewness, 1, 0.02) << dim << ' ' << j;
    }
  }
}

// `make study-marks` prints the full table.
TEST(LargeMarks, KeepTheirSizeByTheLawAndByShufflesThatStopEarly) {
  constexpr std::size_t n = 300;
  Random random(2);
  const Points points = uneven_points(random, n, 2, 2);
  for (const auto& [count, trials] : {std::pair{3, 10'000}, {80, 20'000}}) {
    const std::vector<double> y = skewed_marks(random, n, count);
    std::vector<Mark> given(trials);
    for (Mark& mark : given) {
      mark = {y, random.permutation(n)};
    }
    for (const auto alternative :
         {Alternative::greater, Alternative::less, Alternative::two_sided}) {
      MarksOptions options = in_cube(2, Method::automatic);
      options.alternative = alternative;
      const auto found = marks(points, given, options).marks;
      ASSERT_EQ(found[0].method, count == 3 ? Method::monte_carlo : Method::asymptotic);
      const auto rate = [&](double level) {
        return real(std::ranges::count_if(found, [&](auto& m) { return m.p_value <= level; })) /
               real(found.size());
      };
      const double allowed = binomial_margin(0.05, trials);
      EXPECT_LT(rate(0.05), 0.05 + allowed) << count << ' ' << name_of(alternative);
      EXPECT_GT(rate(0.05), (count == 3 ? 0.05 : 0.025) - allowed);
      EXPECT_LT(rate(0.001), 0.001 + binomial_margin(0.001, trials));
    }
  }
}

TEST(LargeMarks, ShufflesOfManyValuesHaveTheirSize) {
  constexpr int trials = 1000;
  Random random(3);
  const Points points = uneven_points(random, 50, 2, 1);
  MarksOptions options = in_cube(2, Method::monte_carlo, {0.1});
  options.replicates = 19;
  double size = 0;
  for (int trial = 0; trial < trials; ++trial) {
    options.seed = trial;
    const Mark mark{skewed_marks(random, 50, trial % 2 == 0 ? 20 : 50)};
    size += marks(points, {mark}, options).marks[0].p_value <= 0.2 ? 1.0 / trials : 0;
  }
  EXPECT_NEAR(size, 0.2, binomial_margin(0.2, trials));
}

TEST(Marks, FindWhatIsTogetherAndWhatAlternates) {
  const Points grid = midpoint_grid(16, 2);
  std::vector<Mark> given(4);
  for (std::size_t i = 0; i < grid.size(); ++i) {
    given[0].values.push_back(real((i + i / 16) % 2));
    given[1].values.push_back(grid(i, 0));
    given[2].values.push_back(0.1);
    given[3].values.push_back(i == 9 ? NAN : 1);
  }
  MarksOptions options = in_cube(2, Method::automatic);
  const auto together = marks(grid, given, options);
  EXPECT_GT(together.marks[0].p_value, 0.5);
  EXPECT_LT(together.marks[1].p_value, 1e-10);
  EXPECT_EQ(together.marks[1].p_holm, 2 * together.marks[1].p_value);
  EXPECT_EQ(together.marks[1].rank, 1);
  EXPECT_EQ(together.marks[2].status, MarkResult::Status::constant);
  EXPECT_EQ(together.marks[3].status, MarkResult::Status::missing);
  EXPECT_EQ(together.warnings.at(0).kind, Warning::Kind::untested_marks);
  EXPECT_EQ(together.warnings.at(1).kind, Warning::Kind::opposite_tail);
  EXPECT_EQ(together.warnings.at(2).kind, Warning::Kind::far_tail);
  EXPECT_EQ(marks(grid, {given[0]}, options).warnings.size(), 1);  // Of the tail that was left out.
  EXPECT_EQ(marks(grid, {given[0], given[2]}, options).warnings.at(0).message,
            "not every mark was tested: 1 constant");
  options.alternative = Alternative::less;
  const auto apart = marks(grid, given, options).marks;
  EXPECT_LT(apart[0].p_value, 1e-6);
  EXPECT_EQ(apart[0].rank, 1);
  const Matrix k = kernel_matrix(grid, apart[0].scale);
  const double weights = std::reduce(k.values.begin(), k.values.end()) - 256;
  EXPECT_NEAR(apart[0].correlation,
              (form_by_definition(k, centred(given[0].values)) - 1) * 256 / weights, 1e-12);
}

// On a line the paper's kernel gives (n m / (n + m)) ∫ (F - G)² dx.
TEST(Marks, TwoSamplesOnALineGiveTheIntegralOfTheirSquaredGap) {
  const auto found =
      two_sample(Points(1, {0, 0.5}), Points(1, {0.2, 0.6, 1}), {.replicates = 9}).marks;
  ASSERT_EQ(found.size(), 1);
  const double integral = 0.2 / 4 + 0.3 / 36 + 0.1 * 4 / 9 + 0.4 / 9;
  EXPECT_NEAR(found[0].scales[0].statistic, 1.2 * integral, 1e-15);
}

TEST(Marks, TheLadderFollowsTheGroupsOwnSpacing) {
  Random random(4);
  const Points centres = random.points(100, 2);
  const Points points = tabulate(2000, 2, [&](std::size_t i, std::size_t k) {
    return 1e4 * centres(i / 20, k) + random.uniform();
  });
  MarksOptions options;
  std::generate_n(std::back_inserter(options.within), 2000, [i = 0]() mutable { return i++ / 20; });
  const auto rows = marks(points, {{skewed_marks(random, 2000, 2000)}}, options).marks[0].scales;
  EXPECT_NEAR(std::log2(*rows[1].scale * std::sqrt(20)), -1, 1);  // About half the spacing.
  EXPECT_LT(*rows.back().scale, 1);
}

TEST(LargeMarks, HaveTheSameBitsOnAnyThreadsAndInAnyForm) {
  Random random(5);
  const Points points = uneven_points(random, 20'000, 2, 2);
  const std::vector<Mark> dense{{skewed_marks(random, 20'000, 9000)},
                                {skewed_marks(random, 20'000, 4)}};
  const auto one_reversed = [&](std::size_t m) {
    std::vector<std::size_t> falling(points.size());
    std::iota(falling.rbegin(), falling.rend(), 0);
    return std::vector{Mark{{dense[m].values.rbegin(), dense[m].values.rend()}, falling}};
  };
  const auto alone = marks(points, dense, {.seed = 1, .execution = {.threads = 1}}).marks;
  const auto shared =
      marks(points, MarkSource{2, one_reversed}, {.seed = 1, .execution = {.threads = 5}}).marks;
  for (std::size_t m = 0; m < 2; ++m) {
    EXPECT_EQ(alone[m].p_value, shared[m].p_value);
    for (const auto field : {&MarkScale::z, &MarkScale::skewness, &MarkScale::p_lower}) {
      EXPECT_TRUE(std::ranges::equal(alone[m].scales, shared[m].scales, {}, field, field));
    }
  }
}

TEST(Marks, WorkForAnyFewPointsAndRefuseWhatDoesNotFit) {
  Random random(6);
  for (std::size_t n = 2; n < 7; ++n) {
    for (const Method method : {Method::automatic, Method::asymptotic}) {
      const Points points = tabulate(
          n, 2, [&](std::size_t, std::size_t) { return n % 2 == 0 ? 0.5 : random.uniform(); });
      MarksOptions options = in_cube(2, method);
      options.replicates = 19;
      const auto found = marks(points, {{skewed_marks(random, n, 1)}}, options).marks[0];
      EXPECT_TRUE(n % 2 == 0 ? found.p_value > 0.9 : found.p_value > 0 && found.p_value <= 1) << n;
      EXPECT_TRUE(std::isfinite(found.effect));
    }
  }
  const Points points = random.points(3, 2);
  const auto refuses = [&](const Mark& mark, const std::vector<std::size_t>& within,
                           const char* words) {
    return refused([&] { return marks(points, {mark}, {.within = within}); }, words);
  };
  EXPECT_TRUE(refuses({{1, 2}}, {}, "has 2 values for 3 points"));
  EXPECT_TRUE(refuses({{1}, std::vector<std::size_t>{3}}, {}, "a value for point 4"));
  EXPECT_TRUE(refuses({{1, 2}, std::vector<std::size_t>{1, 1}}, {}, "two values for one point"));
  EXPECT_TRUE(refuses({{1, 2, 3}}, {0, 1}, "but 2 have a group"));
  EXPECT_TRUE(refuses({{1, 2, 3}}, {0, 1, 2}, "alone in its group"));
  EXPECT_TRUE(
      refused([&] { return two_sample(points, random.points(3, 1)); }, "the same coordinates"));
}

}  // namespace cornerstat::testing
