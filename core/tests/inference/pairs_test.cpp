#include <numeric>

#include "tissue_sums.hpp"

namespace cornerstat::testing {

TEST(Pairs, HaveTheSumsOfTheDefinitionAndTheVarianceOfAllShuffles) {
  for (const std::size_t dim : {1, 2, 3, 8}) {
    const Tissue tissue = uniform_tissue(dim, dim, {6, 5, 7});
    const PointsView points = tissue.points();
    std::vector<double> u(18);
    std::array<double, 2> totals{};
    for (std::size_t j = 6; j < 18; ++j) {
      for (std::size_t i = 0; i < 6; ++i) {
        u[j] += kernel_between(points, i, j, 0.3);
      }
      totals = {totals[0] + u[j], totals[1] + edge_mean(points, j, 0.3)};
    }
    const auto sum_of = [&](const std::vector<std::size_t>& labels, double of_u, double of_g) {
      double total = 0;
      for (std::size_t j = 6; j < 18; ++j) {
        total += labels[j] == 1
                     ? of_u * u[j] + of_g * totals[0] / totals[1] * edge_mean(points, j, 0.3)
                     : 0;
      }
      return total;
    };
    const auto [mean, variance] = over_all_orders(
        tissue.labels, 6, [&](const auto& labels) { return sum_of(labels, 1, -1); });
    const PairScale found =
        pairs(points, tissue.labels, {.window = Box::unit(dim), .scales = {0.3}})
            .pairs[0]
            .scales[0];
    EXPECT_NEAR(mean, 0, 1e-12);
    EXPECT_NEAR(found.observed / sum_of(tissue.labels, 1, 0), 1, 1e-12);
    EXPECT_NEAR(found.expected / sum_of(tissue.labels, 0, 1), 1, 1e-12);
    EXPECT_NEAR(found.z_shuffled, sum_of(tissue.labels, 1, -1) / std::sqrt(variance), 1e-10);
    EXPECT_LE(std::abs(found.z), std::abs(found.z_shuffled));
  }
}

// The neighbour is drawn afresh from the null, so z_shuffled is a true z.
TEST(LargePairs, AreStandardAgainstAnyWindow) {
  constexpr std::size_t trials = 250;
  const Window triangle = Polygon::from_wkt("POLYGON ((0 0, 2 0, 0 1, 0 0))");
  for (const Window& window :
       {Window(Box::unit(2)), triangle,
        Window(Box::unit(2)).with_intensity(Raster({{0, 0.5, 1}, {0, 1}}, {1, 5}))}) {
    std::vector<std::size_t> labels(80, 1);
    std::fill_n(labels.begin(), 30, 0);
    std::array<double, 2> moments{};
    for (std::size_t trial = 0; trial < trials; ++trial) {
      const Points points = simulate(process::Uniform{}, window, {.n = 80, .seed = trial}).points;
      const double z =
          pairs(points, labels, {.window = window, .scales = {0.1}}).pairs[0].scales[0].z_shuffled;
      moments = {moments[0] + z / trials, moments[1] + z * z / trials};
    }
    EXPECT_NEAR(moments[0], 0, 4 / std::sqrt(trials));
    EXPECT_NEAR(moments[1], 1, 4 * std::sqrt(2.5 / trials));
  }
}

TEST(LargePairs, KeepTheirLevelOnClustersWhereShufflesDoNot) {
  constexpr std::size_t trials = 150;
  for (const Against against : {Against::others, Against::window}) {
    double found = 0;
    double shuffled = 0;
    for (std::size_t trial = 0; trial < trials; ++trial) {
      Random random(trial);
      Tissue tissue;
      for (std::size_t label = 0; label < 3; ++label) {
        tissue.add_clusters(random, label, 15, 8, 0.03);
      }
      const PairResult pair =
          pairs(tissue.points(), tissue.labels, {.window = Box::unit(2), .against = against})
              .pairs[0];
      found += pair.p_value <= 0.05 ? 1.0 / trials : 0;
      shuffled += std::abs(pair.scales[2].z_shuffled) > 1.96 ? 1.0 / trials : 0;
    }
    EXPECT_LT(found, 0.05 + binomial_margin(0.05, trials));
    EXPECT_GT(shuffled, 0.05 + 2 * binomial_margin(0.05, trials));
  }
}

TEST(Pairs, FindAttractionAndAvoidanceAndSayWhatWasNotTested) {
  Random random(1);
  Tissue tissue;
  for (std::size_t k = 0; k < 60; ++k) {
    const std::vector<double> centre = tissue.anywhere(random);
    tissue.add_near(random, 0, centre, 0.004);
    tissue.add_near(random, 10, centre, 0.004);
  }
  tissue.add_apart(random, 20, 60, 0.05, 0);
  tissue.add_uniform(random, 30, 4);
  tissue.image = 7;
  tissue.add_uniform(random, 40, 9);
  tissue.add_uniform(random, 50, 9);
  tissue.image = 8;
  tissue.add_uniform(random, 0, 1);
  const PairsResult result = pairs(tissue.points(), tissue.labels, {.within = tissue.images});
  const auto pair = [&](std::size_t a, std::size_t b) {
    return *std::ranges::find_if(
        result.pairs, [=](const PairResult& own) { return own.label == a && own.neighbour == b; });
  };
  using enum PairResult::Status;
  EXPECT_EQ(result.pairs.size(), 30);
  EXPECT_GT(pair(0, 10).ratio, 1);
  EXPECT_LT(pair(0, 10).p_holm, 1e-3);
  EXPECT_LT(pair(0, 20).ratio, 1);
  EXPECT_LT(pair(0, 20).p_holm, 1e-3);
  EXPECT_EQ(pair(0, 10).n_label, 60);
  EXPECT_EQ(pair(0, 30).status, too_few_points);
  EXPECT_EQ(pair(0, 40).status, no_shared_image);
  EXPECT_EQ(pair(40, 50).status, nothing_to_compare);
  const PairResult least = std::ranges::min(
      result.pairs, {}, [](const PairResult& own) { return own.rank > 0 ? own.p_value : 2; });
  EXPECT_DOUBLE_EQ(least.p_holm, 6 * least.p_value);
  EXPECT_FALSE(warns(result.warnings, Warning::Kind::nothing_to_compare));
}

TEST(Pairs, AndCohortsWarnIfTheImagesEachHaveJustTwoLabels) {
  Random random(2);
  Tissue tissue;
  for (tissue.image = 0; tissue.image < 6; ++tissue.image) {
    tissue.add_uniform(random, 0, 20);
    tissue.add_uniform(random, 1 + tissue.image % 2, 20);
  }
  for (const Against against : {Against::automatic, Against::window}) {
    const Window window = Box::unit(2);
    for (const auto& warnings :
         {pairs(tissue.points(), tissue.labels,
                {.within = tissue.images, .window = window, .against = against})
              .warnings,
          cohort(tissue.points(), tissue.labels,
                 {.within = tissue.images, .window = window, .against = against, .seed = 1})
              .warnings}) {
      EXPECT_EQ(warns(warnings, Warning::Kind::nothing_to_compare), against != Against::window);
    }
  }
}

TEST(Pairs, AddUpOverImagesThatEachHaveTheirOwnEdges) {
  Random random(2);
  Tissue both = subjects_of(random, 2);
  const std::size_t first = std::ranges::count(both.images, 0);
  std::for_each(both.coordinates.begin() + static_cast<std::ptrdiff_t>(2 * first),
                both.coordinates.end(), [](double& x) { x = 3 * x + 0.5; });
  const auto sums = [&](std::size_t start, std::size_t count, unsigned threads) {
    const std::span images = std::span(both.images).subspan(start, count);
    return pairs(PointsView::row_major(&both.coordinates[2 * start], count, 2),
                 std::span(both.labels).subspan(start, count),
                 {.within = {images.begin(), images.end()},
                  .scales = {0.2},
                  .execution = {.threads = threads}})
        .pairs[0]
        .scales[0];
  };
  const std::array parts{sums(0, first, 1), sums(first, both.labels.size() - first, 1)};
  const PairScale whole = sums(0, both.labels.size(), 1);
  const auto variance = [](const PairScale& own) {
    return std::pow((own.observed - own.expected) / own.z, 2);
  };
  EXPECT_NEAR(whole.expected, parts[0].expected + parts[1].expected, 1e-10);
  EXPECT_NEAR(variance(whole), variance(parts[0]) + variance(parts[1]), 1e-9);
  EXPECT_EQ(sums(0, both.labels.size(), 3).z, whole.z);
}

TEST(Pairs, RefuseOrWarnWhereAWindowWouldMislead) {
  Tissue two = uniform_tissue(1, 2, {300, 300});
  EXPECT_THROW(pairs(two.points(), two.labels), MissingWindowError);
  EXPECT_TRUE(refused([&] { return pairs(two.points(), two.labels, {.against = Against::others}); },
                      "no others"));
  EXPECT_TRUE(refused([&] { return pairs(two.points(), two.images); }, "two labels"));
  std::vector<std::size_t> many(600);
  std::iota(many.begin(), many.end(), 0);
  EXPECT_TRUE(refused([&] { return pairs(two.points(), many); }, "256"));
  const auto warnings_in = [&](double side) {
    return pairs(two.points(), two.labels, {.window = Box({0, 0}, {side, side})}).warnings;
  };
  EXPECT_TRUE(warnings_in(1).empty());
  EXPECT_TRUE(warns(warnings_in(1.5), Warning::Kind::mostly_empty_window));
  std::ranges::for_each(two.coordinates, [](double& x) { x = (std::floor(25 * x) + 0.5) / 25; });
  EXPECT_TRUE(warns(warnings_in(1), Warning::Kind::coarse_lattice));
}

TEST(Pairs, RefuseACoordinateThatNumbersSections) {
  for (const std::size_t each : {3, 30}) {
    Random random(1);
    Tissue tissue{.dim = 3};
    for (; tissue.image < 16; ++tissue.image) {
      for (std::size_t j = 0; j < each; ++j) {
        tissue.add_uniform(random, j % 3, 1);
        tissue.coordinates.back() =
            each == 3 || tissue.image == 5 ? real(tissue.image) : random.uniform();
      }
    }
    const char* words = "coordinate 3 is the same throughout the image";
    EXPECT_TRUE(refused(
        [&] { return pairs(tissue.points(), tissue.labels, {.within = tissue.images}); }, words));
    EXPECT_TRUE(refused([&] { return cohort(tissue.points(), {.within = tissue.images}); }, words));
  }
}

}  // namespace cornerstat::testing
