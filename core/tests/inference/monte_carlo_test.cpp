#include "definitions.hpp"
#include "inference/shared/null_simulation.hpp"
#include "law/cumulants.hpp"

namespace cornerstat::testing {

TEST(MonteCarlo, EachReplicateIsTheStatisticOfItsOwnPattern) {
  const Execution execution;
  detail::Job job(execution);
  const detail::Work work(job);
  for (const detail::BoxModel model : {detail::BoxModel{1, 1},
                                       {2, 3},
                                       {7, 2, 7},
                                       {8, 64},
                                       {30, 2, 45},
                                       {71, 2},
                                       {256, 3},
                                       {257, 3, 257}}) {
    const ReplicateRange range{.seed = 5, .first = 3, .count = 11};
    const Window window = model.bounds_from > 0 ? Window::data_bounds() : Box::unit(model.dim);
    const auto null = detail::null_of({window, model.dim, model.bounds_from}, work);
    std::vector<double> expected;
    for (std::size_t r = 0; r < range.count; ++r) {
      const auto pattern = null->draw(model.n, range.seed, range.first + r, work);
      const PointsView view(pattern.view().data, model.n, model.dim,
                            {.point = 1, .axis = static_cast<std::ptrdiff_t>(pattern.stride())});
      expected.push_back(static_cast<double>(excess_by_axis_averages(view)));
    }
    on_every_target([&] {
      std::vector<double> values(range.count);
      detail::null_simulation({null.get(), model.n}).draw(range, values, work);
      for (std::size_t r = 0; r < range.count; ++r) {
        EXPECT_NEAR(values[r], expected[r],
                    1e-14 * real(model.n) * std::pow(3.0, -real(model.dim)));
      }
    });
  }
}

TEST(MonteCarlo, RangesMergeIntoTheWholeTest) {
  for (const std::size_t n : {40, 300}) {
    const Points points = Random(n).points(n, 2);
    const Window window = Window::data_bounds();
    const TailCounts merged = count_tails(points, window, {.seed = 9, .first = 0, .count = 3}) +
                              count_tails(points, window, {.seed = 9, .first = 3, .count = 500}) +
                              count_tails(points, window, {.seed = 9, .first = 503, .count = 496});
    for (const unsigned threads : {1, 2, 7}) {
      const TestOptions options{.method = Method::monte_carlo,
                                .replicates = 999,
                                .seed = 9,
                                .execution = {.threads = threads}};
      EXPECT_EQ(csr_test(points, window, options).counts, merged);
    }
  }
}

TEST(MonteCarlo, MatchesTheExactLawOfOnePoint) {
  // One point x on a line has T = 1/12 + (x - 1/2)², so the upper tail at 0.9 is 0.2.
  const auto result = csr_test(Points{{0.9}}, Box::unit(1), {.replicates = 99999, .seed = 1});
  EXPECT_NEAR(result.p_upper, 0.2, binomial_margin(0.2, 99999));
  EXPECT_NEAR(result.p_lower, 0.8, binomial_margin(0.2, 99999));
  EXPECT_NEAR(result.standard_error, std::sqrt(0.2 * 0.8 / 99999), 2e-5);
}

TEST(MonteCarlo, CountsTheObservationAndNeverGivesZero) {
  const Points clump = tabulate(30, 2, [](std::size_t i, std::size_t) { return real(i) / 1000; });
  const auto run = [&](Alternative alternative) {
    return csr_test(clump, Box::unit(2), {.alternative = alternative, .replicates = 99, .seed = 1});
  };
  EXPECT_EQ(run(Alternative::greater).p_value, 0.01);
  EXPECT_EQ(run(Alternative::greater).log10_p_value, -2);
  EXPECT_EQ(run(Alternative::less).p_value, 1);
  EXPECT_EQ(run(Alternative::two_sided).p_value, 0.02);
}

TEST(MonteCarlo, TiesCountInBothTails) {
  // Two points span their own bounds, so every replicate ties with the data.
  for (const std::size_t dim : {1, 2, 9}) {
    const auto result = csr_test(Random(dim).points(2, dim), Window::data_bounds(),
                                 {.alternative = Alternative::two_sided, .seed = 1});
    EXPECT_EQ(result.p_upper, 1);
    EXPECT_EQ(result.p_lower, 1);
    EXPECT_EQ(result.p_value, 1);
    EXPECT_EQ(result.warnings.at(0).kind, Warning::Kind::too_few_points);
  }
}

TEST(MonteCarlo, ADrawnSeedRepeatsTheRun) {
  const Points points = Random(1).points(20, 2);
  const auto first = csr_test(points, Box::unit(2));
  EXPECT_EQ(first.counts.replicates, 9999);
  EXPECT_EQ(csr_test(points, Box::unit(2), {.seed = first.seed}).counts, first.counts);
}

TEST(MonteCarlo, RefusesRangesPastItsLimits) {
  const Points point{{0.5}};
  const Box line = Box::unit(1);
  EXPECT_TRUE(refused([&] { return csr_test(point, line, {.replicates = 0}); }, "replicates"));
  EXPECT_TRUE(refused([&] { return count_tails(point, line, {.count = max_replicates + 1}); },
                      "replicates"));
  EXPECT_TRUE(
      refused([&] { return count_tails(point, line, {.first = ~0ULL, .count = 2}); }, "must end"));
}

TEST(LargeMonteCarlo, HasExactSizeWithKnownAndEstimatedWindows) {
  // At (30, 5) and (10, 10) a null that ignored the estimated window would be far off.
  constexpr int trials = 6000;
  Random random(7);
  for (const auto& shape : {std::pair{5, 1}, {30, 5}, {10, 10}, {10, 64}}) {
    for (const Window& window : {Window(Box::unit(shape.second)), Window::data_bounds()}) {
      SCOPED_TRACE(::testing::Message() << shape.first << " " << shape.second);
      expect_nominal_size(trials, [&](std::uint64_t trial) {
        return csr_test(random.points(shape.first, shape.second), window,
                        {.replicates = 39, .seed = trial});
      });
    }
  }
}

}  // namespace cornerstat::testing
