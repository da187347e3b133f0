#include "shapes.hpp"

namespace cornerstat::testing {

TEST(Compare, ARectangleAsAPolygonHasTheBoxsStatistics) {
  const Points points = Random(1).points(60, 2);
  const CompareOptions options{
      .rivals = {.ripley = {.correction = EdgeCorrection::none}}, .replicates = 19, .seed = 1};
  const auto in_box = compare(points, Box::unit(2), options);
  const auto in_polygon = compare(points, Polygon(rectangle(0, 0, 1, 1)), options);
  for (const std::size_t k : {0, 1, 2, 4}) {
    EXPECT_NEAR(in_polygon.tests[k].statistic, in_box.tests[k].statistic, 1e-12) << k;
  }
  EXPECT_EQ(in_polygon.ripley.k, in_box.ripley.k);
}

TEST(Compare, EvenCornersAgreeWithTheirOwnFunctionInAnyDimension) {
  for (const std::size_t dim : {1, 2, 3, 64}) {
    const Points points = Random(dim).points(25, dim);
    const double found =
        compare(points, Box::unit(dim), {.replicates = 9, .seed = 1}).tests[1].statistic;
    EXPECT_NEAR(found / corner_statistics(points, Box::unit(dim)).even_corners, 1, 1e-12);
  }
}

TEST(Compare, TheEnvelopeIsLeftExactlyWhenLRejects) {
  std::array<int, 2> seen{};
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Window window = seed % 2 == 0 ? Window(Box::unit(2)) : Polygon({{0, 0}, {1, 0}, {0, 1}});
    const Points points =
        simulate(process::Strauss{.gamma = 0.3}, window, {.n = 30, .seed = seed}).points;
    const auto result = compare(points, window, {.replicates = 39 + seed, .seed = seed});
    bool outside = false;
    for (std::size_t k = 0; k < result.ripley.l.size(); ++k) {
      outside = outside || result.ripley.l[k] < result.envelope.lower[k] ||
                result.ripley.l[k] > result.envelope.upper[k];
    }
    EXPECT_EQ(outside, result.tests[3].p_value <= 0.05) << seed;
    ++seen.at(outside ? 1 : 0);
  }
  EXPECT_GT(std::ranges::min(seen), 0);
}

TEST(LargeCompare, EveryTestAndTheirCombinationHasItsSize) {
  constexpr int trials = 1500;
  Random random(2);
  const Polygon notched({{0, 0}, {1, 0}, {1, 1}, {0.5, 0.3}, {0, 1}});
  for (const Window& window : {Window(Box::unit(3)), Window::data_bounds(), Window(notched)}) {
    std::array<double, 6> rates{};
    for (int trial = 0; trial < trials; ++trial) {
      const Points points = window.polygon() ? by_rejection(random, notched, 20)
                                             : random.points(20, window.estimated() ? 2 : 3);
      const auto result = compare(points, window, {.replicates = 159, .seed = trial});
      for (std::size_t k = 0; k < rates.size(); ++k) {
        rates[k] +=
            (k < 5 ? result.tests[k].p_value : result.p_combined) <= 0.05 ? 1.0 / trials : 0;
      }
    }
    // Ties, which count against rejecting, can take up to three of the eight rejecting ranks from
    // the combined test. Quadrat counts have many.
    for (std::size_t k = 0; k < rates.size(); ++k) {
      std::cout << rates[k] << (k < 5 ? " " : "\n");
      EXPECT_LT(rates[k], 0.05 + binomial_margin(0.05, trials)) << k;
      EXPECT_GT(rates[k], (k < 4 ? 0.05 : 0.05 * 5 / 8) - binomial_margin(0.05, trials)) << k;
    }
  }
}

TEST(LargePower, TheCombinedTestIsNearTheBestOnEveryDesign) {
  const std::vector<TestKind> tests{TestKind::cvm,         TestKind::even_corners,
                                    TestKind::clark_evans, TestKind::ripley_l,
                                    TestKind::quadrat,     TestKind::combined};
  for (const Process& process :
       std::vector<Process>{process::Beta{}, process::Matern{}, process::HardCore{},
                            process::Strauss{}, process::Beta{{1.3, 1}, {1}}}) {
    const auto results = power(process, Box::unit(2),
                               {.tests = tests, .sizes = {50, 100}, .patterns = 2000, .seed = 1})
                             .results;
    for (auto row = results.begin(); row != results.end(); row += 6) {
      std::cout << "process " << process.index() << ", n = " << row->n << ':';
      std::for_each_n(row, 6, [](const Power& found) { std::cout << ' ' << found.power; });
      std::cout << '\n';
      EXPECT_GT(row[5].power,
                std::ranges::max_element(row, row + 5, {}, &Power::power)->power - 0.15);
    }
  }
}

TEST(LargePower, ItsStandardErrorIsTheSpreadOverSeeds) {
  // With few replicates, most of the error is the calibration's.
  constexpr int seeds = 300;
  std::array<double, 3> sums{};
  for (int seed = 0; seed < seeds; ++seed) {
    const Power found = power(process::Trend{}, Box::unit(1),
                              {.sizes = {40}, .patterns = 2000, .replicates = 999, .seed = seed})
                            .results[0];
    sums = {sums[0] + found.power / seeds, sums[1] + found.power * found.power / seeds,
            sums[2] + found.standard_error / seeds};
  }
  EXPECT_NEAR(sums[2] / std::sqrt(sums[1] - sums[0] * sums[0]), 1, 4 / std::sqrt(2.0 * seeds));
}

TEST(Power, IsTheSameForAnyThreadsAndWorksInAPolygon) {
  const auto found = [](unsigned threads) {
    const PowerOptions options{.tests = {TestKind::combined},
                               .sizes = {20},
                               .patterns = 40,
                               .replicates = 199,
                               .seed = 1,
                               .execution = {.threads = threads}};
    return power(process::Thomas{{3}}, Polygon({{0, 0}, {1, 0}, {0, 1}}), options)
        .results.at(0)
        .power;
  };
  EXPECT_GT(found(1), 0.8);
  EXPECT_EQ(found(7), found(1));
}

TEST(Power, ACertainRejectionHasNoErrorHoweverFewTheReplicates) {
  for (const std::uint64_t replicates : {19, 99, 399}) {
    PowerOptions options;
    options.sizes = {40};
    options.patterns = 5;
    options.replicates = replicates;
    options.seed = 1;
    const Power found = power(process::Beta{{20}, {1}}, Box::unit(1), options).results[0];
    EXPECT_EQ(found.power, 1);
    EXPECT_EQ(found.standard_error, 0);
  }
}

}  // namespace cornerstat::testing
