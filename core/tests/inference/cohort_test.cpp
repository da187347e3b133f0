#include <numeric>

#include "tissue_sums.hpp"

namespace cornerstat::testing {

TEST(Cohort, HasTheEffectsOfTheDefinitionsAndTheVariancesOfAllShuffles) {
  const Tissue tissue = uniform_tissue(3, 2, {4, 2, 2});
  const PointsView points = tissue.points();
  const CohortOptions options{.within = tissue.images, .window = Box::unit(2), .scales = {0.3}};
  const auto form = [&](const std::vector<std::size_t>& labels, std::array<double, 3> values) {
    double total = 0;
    for (std::size_t j = 0; j < 64; ++j) {
      total += j / 8 == j % 8 ? 0
                              : values[labels[j / 8]] * values[labels[j % 8]] *
                                    kernel_between(points, j / 8, j % 8, 0.3);
    }
    return total;
  };
  const auto [mean, variance] = over_all_orders(tissue.labels, 0, [&](const auto& labels) {
    return form(labels, {1, 0, 0});
  });
  const SubjectEffect itself = cohort(points, tissue.labels, options).effects[0];
  EXPECT_NEAR(itself.effect, form(tissue.labels, {1, 0, 0}) / mean, 1e-12);
  EXPECT_NEAR(itself.variance, variance / mean / mean, 1e-12);

  // The values 0, 1 and 5 have the mean 1.5, and their squares about it add up to 34.
  const auto moran = [&](const auto& labels) {
    return 8 * form(labels, {-1.5, -0.5, 3.5}) / 34 / form(labels, {1, 1, 1});
  };
  const std::array of_moran = over_all_orders(tissue.labels, 0, moran);
  const SubjectEffect values = cohort(points, {Mark{{0, 0, 0, 0, 1, 1, 5, 5}}}, options).effects[0];
  EXPECT_NEAR(values.effect, moran(tissue.labels) - of_moran[0], 1e-12);
  EXPECT_NEAR(values.variance, of_moran[1], 1e-12);

  const ScaleResult own =
      scales(points, Box::unit(2), {.scales = {0.3}, .replicates = 19, .seed = 1}).scales[1];
  const SubjectEffect clustering = cohort(points, options).effects[0];
  const double expected = 8 * (1 - own.mean);
  EXPECT_NEAR(clustering.effect, (own.statistic - own.mean) / expected, 1e-12);
  EXPECT_NEAR(clustering.variance * expected * expected / own.variance, 1, 0.01);
}

TEST(Cohort, CountsEveryWayToDealTheGroupsAndDrawsWhenTheyAreMany) {
  Random random(4);
  const Tissue tissue = subjects_of(random, 9);
  std::vector<std::size_t> groups{0, 0, 0, 0, 1, 1, 1, 2, 2};
  CohortOptions options{.within = tissue.images, .between = by_image(tissue, groups), .seed = 1};
  const CohortResult result = cohort(tissue.points(), options);
  const auto statistic = [&] {
    double largest = 0;
    for (std::size_t s = 0; s < 4; ++s) {
      std::array<std::array<double, 2>, 4> sums{};
      double squares = 0;
      for (std::size_t u = 0; u < 9; ++u) {
        const SubjectEffect& own = result.effects[4 * u + s];
        for (const std::size_t g : {groups[u], std::size_t{3}}) {
          sums[g] = {sums[g][0] + own.weight, sums[g][1] + own.weight * own.effect};
        }
        squares += own.weight * own.effect * own.effect;
      }
      const auto part = [&](std::size_t g) { return sums[g][1] * sums[g][1] / sums[g][0]; };
      largest = std::max(largest, (part(0) + part(1) + part(2) - part(3)) / (squares - part(3)));
    }
    return largest;
  };
  const double observed = statistic();
  double reached = 0;
  do {
    reached += statistic() >= observed - 1e-10 ? 1 : 0;
  } while (std::ranges::next_permutation(groups).found);
  const Comparison& exact = result.comparisons[0];
  EXPECT_NEAR(exact.statistic, observed, 1e-10);
  EXPECT_DOUBLE_EQ(exact.p_value, reached / 1260);
  EXPECT_DOUBLE_EQ(exact.p_least, 1.0 / 1260);
  EXPECT_FALSE(result.seed);
  double mean = 0;
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    options.replicates = 249;
    options.seed = seed;
    const Comparison drawn = cohort(tissue.points(), options).comparisons[0];
    EXPECT_FALSE(drawn.is_exhaustive);
    mean += drawn.p_value / 4;
  }
  EXPECT_NEAR(mean, exact.p_value, 0.004 + binomial_margin(exact.p_value, 996));
}

TEST(Cohort, SaysWhatTheDesignAllows) {
  Random random(5);
  const Tissue tissue = subjects_of(random, 8);
  const auto run = [&](const std::vector<std::size_t>& subject,
                       const std::vector<std::size_t>& between,
                       const std::vector<std::size_t>& block) {
    return cohort(tissue.points(), {.within = by_image(tissue, {0, 1, 0, 1, 0, 1, 0, 1}),
                                    .subject = by_image(tissue, subject),
                                    .between = by_image(tissue, between),
                                    .block = block.empty() ? block : by_image(tissue, block),
                                    .subject_names = {"Ada"}});
  };
  const std::vector<std::size_t> in_twos{0, 0, 1, 1, 2, 2, 3, 3};
  const std::vector<std::size_t> by_turns{0, 1, 0, 1, 0, 1, 0, 1};
  const std::vector<std::size_t> halves{0, 0, 0, 0, 1, 1, 1, 1};
  const CohortResult few = run(in_twos, halves, {});
  EXPECT_EQ(few.n_images, 8);
  EXPECT_DOUBLE_EQ(few.comparisons[0].p_least, 2.0 / 6);
  EXPECT_TRUE(warns(few.warnings, Warning::Kind::few_subjects));
  EXPECT_TRUE(refused([&] { return run(in_twos, by_turns, {}); }, "'Ada' is in two groups"));
  EXPECT_TRUE(refused([&] { return run(in_twos, halves, by_turns); }, "'Ada' is in two blocks"));
  for (const auto& blocks : {in_twos, halves}) {  // Either way, each subject's two change places.
    EXPECT_DOUBLE_EQ(run(in_twos, by_turns, blocks).comparisons[0].p_least, 2.0 / 16);
  }
  EXPECT_DOUBLE_EQ(run({0, 1, 2, 3, 4, 5, 6, 7}, by_turns, halves).comparisons[0].p_least,
                   2.0 / 36);
  Tissue two = subjects_of(random, 2);
  const CohortResult one_each = cohort(two.points(), {.within = two.images, .between = two.images});
  EXPECT_EQ(one_each.comparisons[0].status, Comparison::Status::too_few_subjects);
  EXPECT_TRUE(std::isfinite(one_each.effects.at(7).effect));
}

TEST(Cohort, KeepsASubjectsEffectsWhenOthersComeOrRowsMove) {
  Random random(6);
  Tissue tissue = subjects_of(random, 3);
  const auto effects = [](const Tissue& own) {
    return cohort(own.points(), own.labels, {.within = own.images, .scales = {0.05, 0.1}}).effects;
  };
  const auto before = effects(tissue);
  tissue.side = 5;
  tissue.add_uniform(random, 2, 30);
  tissue.add_uniform(random, 1, 30);
  Tissue moved;
  moved.side = 5;
  for (const std::size_t i : random.permutation(tissue.labels.size())) {
    moved.image = tissue.images[i];
    moved.add_near(random, tissue.labels[i], {tissue.points()(i, 0), tissue.points()(i, 1)}, 0);
  }
  const auto after = effects(moved);
  for (std::size_t j = 0; j < before.size(); ++j) {
    EXPECT_EQ(after.at(j / 6 * 8 + j % 6).effect, before[j].effect);
  }
  EXPECT_TRUE(std::isnan(after[6].effect));  // The new subject has none of label 0.
}

TEST(LargeCohort, KeepsItsLevelAndFindsAPlantedDifference) {
  constexpr std::size_t trials = 200;
  std::array<double, 2> found{};
  for (std::size_t trial = 0; trial < trials; ++trial) {
    Random random(trial);
    const Tissue tissue = subjects_of(random, 10);
    CohortOptions options{.within = tissue.images};
    found[0] += cohort(tissue.points(), tissue.labels, options).comparisons[1].p_value <= 0.05
                    ? 1.0 / trials
                    : 0;
    options.between = by_image(tissue, {0, 0, 0, 1, 1, 1, 1, 1, 1, 1});
    found[1] += cohort(tissue.points(), tissue.labels, options).comparisons[1].p_value <= 0.05
                    ? 1.0 / trials
                    : 0;
  }
  EXPECT_LT(std::ranges::max(found), 0.05 + binomial_margin(0.05, trials));

  Random random(1);
  Tissue tissue;
  for (; tissue.image < 12; ++tissue.image) {
    for (std::size_t k = 0; k < 30; ++k) {
      const std::vector<double> centre = tissue.anywhere(random);
      tissue.add_near(random, 0, centre, 0.01);
      tissue.add_near(random, 1, tissue.image < 6 ? centre : tissue.anywhere(random), 0.01);
    }
    tissue.add_uniform(random, 2, tissue.image < 6 ? 60 : 240);
  }
  const CohortResult result = cohort(
      tissue.points(), tissue.labels,
      {.within = tissue.images, .between = by_image(tissue, {0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1})});
  EXPECT_DOUBLE_EQ(result.comparisons[1].p_value, 2.0 / 924);
  EXPECT_GT(result.comparisons[1].groups[0].mean, result.comparisons[1].groups[1].mean);
  EXPECT_NEAR(result.groups[1].shares[2].share, 0.8, 1e-12);
  EXPECT_TRUE(warns(result.warnings, Warning::Kind::unlike_composition));
  EXPECT_TRUE(warns(result.warnings, Warning::Kind::unlike_images));
}

// The points on a box's faces are further apart than random ones, in every image alike.
TEST(LargeCohort, ManySmallImagesAreUnbiasedInTheirOwnBounds) {
  Random random(1);
  Tissue tissue;
  for (; tissue.image < 1500; ++tissue.image) {
    tissue.add_uniform(random, 0, 4);
    tissue.add_uniform(random, 1, 4);
  }
  const CohortOptions options{.within = tissue.images, .scales = {0.2, 0.6}};
  EXPECT_LT(std::abs(cohort(tissue.points(), options).comparisons[0].statistic), 4);
  const PairsOptions own{.within = tissue.images,
                         .windows = std::vector(1500, Window::data_bounds()),
                         .scales = options.scales};
  for (const PairScale& scale : pairs(tissue.points(), tissue.labels, own).pairs[0].scales) {
    EXPECT_LT(std::abs(scale.z_shuffled), 4);
  }
}

TEST(Cohort, LeavesOutImagesThatTheirBoundsCannotTest) {
  Random random(1);
  Tissue tissue = subjects_of(random, 4);
  const auto weights = [&] {
    const CohortResult result =
        cohort(tissue.points(), {.within = tissue.images, .scales = {0.05}});
    EXPECT_EQ(warns(result.warnings, Warning::Kind::too_few_points), result.n_images > 4);
    EXPECT_EQ(result.comparisons[0].n_subjects, 4);
    return result.effects[0].weight;
  };
  const double before = weights();
  for (const auto& [count, spread] : {std::pair{3, 0.2}, {9, 0.001}, {1, 0.0}, {4, 0.0}}) {
    tissue.add_clusters(random, 0, 1, count, spread);
    EXPECT_EQ(weights(), before);
    ++tissue.image;
  }
  EXPECT_TRUE(
      refused([&] { return cohort(tissue.points(), {.within = tissue.images, .replicates = 99}); },
              "nothing is permuted"));
  EXPECT_TRUE(refused(
      [&] {
        return cohort(tissue.points(), tissue.labels,
                      {.within = tissue.images, .scales = {1e-7, 0.1}});
      },
      "no subject has an effect at the scale 1e-07"));
}

}  // namespace cornerstat::testing
