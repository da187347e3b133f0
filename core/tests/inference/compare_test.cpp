#include "shapes.hpp"

namespace cornerstat::testing {
namespace {

/// The five tests in the order of `TestKind`, and then their combination.
using SixTests = std::array<double, 6>;

/// The largest deviation of each pattern's L: from r in a box, and from their mean in a polygon.
std::vector<double> deviations_of_l(std::span<const CompareResult> group, bool in_polygon) {
  std::vector<double> largest(group.size());
  for (std::size_t k = 0; k < group[0].ripley.l.size(); ++k) {
    double centre = in_polygon ? 0 : group[0].ripley.radii[k];
    for (const CompareResult& result : group) {
      centre += in_polygon ? result.ripley.l[k] / real(group.size()) : 0;
    }
    for (std::size_t i = 0; i < group.size(); ++i) {
      largest[i] = std::max(largest[i], std::abs(group[i].ripley.l[k] - centre));
    }
  }
  return largest;
}

/// The share of the values that are at least (sign 1) or at most (sign -1) each of them.
std::vector<double> tails_among(const std::vector<double>& values, double sign) {
  std::vector<double> tails;
  for (const double own : values) {
    const auto reaches = [&](double x) { return sign * (x - own) >= -1e-12 * std::abs(own); };
    tails.push_back(real(std::ranges::count_if(values, reaches)) / real(values.size()));
  }
  return tails;
}

/// By test, the p-value that each pattern has by definition if the others are its replicates.
std::array<std::vector<double>, 6> p_values_within(std::span<const CompareResult> group,
                                                   bool in_polygon) {
  const auto statistics = [&](std::size_t test) {
    std::vector<double> values(group.size());
    std::ranges::transform(group, values.begin(),
                           [&](const auto& result) { return result.tests[test].statistic; });
    return values;
  };
  std::array p{tails_among(statistics(0), 1), tails_among(statistics(1), 1),
               tails_among(statistics(2), 1), tails_among(deviations_of_l(group, in_polygon), 1),
               tails_among(statistics(4), 1), std::vector<double>(group.size())};
  const std::vector<double> clustered = tails_among(statistics(2), -1);
  for (std::size_t i = 0; i < group.size(); ++i) {
    p[2][i] = std::min(1.0, 2 * std::min(p[2][i], clustered[i]));
    p[5][i] = std::min({p[0][i], p[2][i], p[3][i]});
  }
  p[5] = tails_among(p[5], -1);
  return p;
}

/// The same points with their bounds moved to the unit square, so that all share their radii.
Points spanning_the_square(const Points& points) {
  std::array<double, 2> low{1, 1};
  std::array<double, 2> high{0, 0};
  for (std::size_t j = 0; j < 2 * points.size(); ++j) {
    low[j % 2] = std::min(low[j % 2], points(j / 2, j % 2));
    high[j % 2] = std::max(high[j % 2], points(j / 2, j % 2));
  }
  return tabulate(points.size(), 2, [&](std::size_t i, std::size_t k) {
    return (points(i, k) - low[k]) / (high[k] - low[k]);
  });
}

/// Rejections at a level, over groups of null patterns: the library's, and the definition's.
class SizeTally {
 public:
  explicit SizeTally(double level) : level_(level) {}

  void add(std::span<const CompareResult> group, const std::array<std::vector<double>, 6>& within) {
    const auto rejects = [&](double p) { return p <= level_ + 1e-12; };
    for (std::size_t k = 0; k < 6; ++k) {
      for (const CompareResult& result : group) {
        found_[k] += rejects(k < 5 ? result.tests[k].p_value : result.p_combined) ? 1 : 0;
      }
      const double share = real(std::ranges::count_if(within[k], rejects)) / real(group.size());
      expected_[k] += share;
      squares_[k] += share * share;
    }
    trials_ += real(group.size());
    ++groups_;
  }

  void expect_agreement() const {
    std::cout << "at " << level_ << ':';
    for (std::size_t k = 0; k < 6; ++k) {
      const double size = expected_[k] / groups_;
      const double variance =
          size * (1 - size) / trials_ + (squares_[k] / groups_ - size * size) / groups_;
      std::cout << ' ' << found_[k] / trials_ << " (" << size << ')' << (k < 5 ? "" : "\n");
      EXPECT_NEAR(found_[k] / trials_, size, 4 * std::sqrt(variance)) << level_ << ' ' << k;
      if (k < 3) {
        EXPECT_NEAR(size, level_, 1e-12) << "these statistics have no ties";
      }
    }
  }

 private:
  double level_;
  double trials_ = 0;
  double groups_ = 0;
  SixTests found_{};
  SixTests expected_{};
  SixTests squares_{};
};

}  // namespace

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

// Ties count against rejecting, so L, the quadrats and the combination fall short of the level. By
// how much is found by ranking the test's own patterns among each other.
TEST(LargeCompare, EveryTestAndTheirCombinationHasItsSize) {
  constexpr std::uint64_t replicates = 79;
  constexpr int groups = 75;
  Random random(2);
  const Polygon notched({{0, 0}, {1, 0}, {1, 1}, {0.5, 0.3}, {0, 1}});
  for (const Window& window : {Window(Box::unit(3)), Window::data_bounds(), Window(notched)}) {
    const auto draw = [&] {
      if (window.polygon()) {
        return by_rejection(random, notched, 20);
      }
      return window.estimated() ? spanning_the_square(random.points(20, 2)) : random.points(20, 3);
    };
    std::array tallies{SizeTally(0.05), SizeTally(0.2), SizeTally(0.5)};
    std::uint64_t seed = 0;
    for (int done = 0; done < groups; ++done) {
      std::vector<CompareResult> group(replicates + 1);
      for (CompareResult& result : group) {
        result = compare(draw(), window, {.replicates = replicates, .seed = seed++});
      }
      const auto within = p_values_within(group, window.polygon().has_value());
      for (SizeTally& tally : tallies) {
        tally.add(group, within);
      }
    }
    std::ranges::for_each(tallies, &SizeTally::expect_agreement);
  }
}

TEST(LargePower, MatchesAnotherProgramAndTheCombinedTestIsNearTheBest) {
  constexpr std::uint64_t patterns = 2000;
  const std::vector<TestKind> tests{TestKind::cvm,         TestKind::even_corners,
                                    TestKind::clark_evans, TestKind::ripley_l,
                                    TestKind::quadrat,     TestKind::combined};
  struct Design {
    Process process;
    std::size_t n;
    SixTests powers;
  };
  // From studies/power_reference.py.
  const std::vector<Design> designs{
      {process::Beta{}, 50, {0.755, 0.661, 0.072, 0.505, 0.367, 0.716}},
      {process::Beta{}, 100, {0.991, 0.978, 0.117, 0.975, 0.883, 0.999}},
      {process::Matern{}, 50, {0.895, 0.848, 1.000, 1.000, 0.926, 1.000}},
      {process::Matern{}, 100, {0.978, 0.957, 1.000, 1.000, 0.998, 1.000}},
      {process::HardCore{}, 50, {0.012, 0.017, 0.505, 1.000, 0.009, 1.000}},
      {process::HardCore{}, 100, {0.002, 0.003, 1.000, 1.000, 0.000, 1.000}},
      {process::Strauss{}, 50, {0.001, 0.003, 0.991, 1.000, 0.000, 0.995}},
      {process::Strauss{}, 100, {0.000, 0.000, 1.000, 1.000, 0.000, 1.000}},
      {process::Beta{{1.3, 1}, {1}}, 50, {0.253, 0.218, 0.053, 0.082, 0.141, 0.164}},
      {process::Beta{{1.3, 1}, {1}}, 100, {0.484, 0.391, 0.056, 0.173, 0.203, 0.363}},
  };
  for (const auto& [process, n, powers] : designs) {
    SCOPED_TRACE(::testing::Message() << "process " << process.index() << ", n = " << n);
    const auto found = power(process, Box::unit(2),
                             {.tests = tests, .sizes = {n}, .patterns = patterns, .seed = 1})
                           .results;
    ASSERT_EQ(found.size(), 6);
    std::cout << "process " << process.index() << ", n = " << n << ':';
    for (std::size_t k = 0; k < 6; ++k) {
      std::cout << ' ' << found[k].power << (k < 5 ? "" : "\n");
      // The reference has half our variance. At 0 and 1 the error is taken as one pattern's.
      const double error = std::max(found[k].standard_error, 1 / real(patterns));
      EXPECT_LT(error, 0.02) << k;
      EXPECT_NEAR(found[k].power, powers[k], 4 * std::sqrt(1.5) * error) << k;
    }
    EXPECT_GT(found[5].power, std::ranges::max(found, {}, &Power::power).power - 0.15);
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
