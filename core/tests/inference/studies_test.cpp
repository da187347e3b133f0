#include <map>
#include <numeric>

#include "helpers.hpp"
#include "tissues.hpp"

// `pairs` and `cohort`.
namespace cornerstat::testing {
namespace {

double kernel_between(PointsView points, std::size_t i, std::size_t j, double scale) {
  double distance = 0;
  for (std::size_t k = 0; k < points.dim(); ++k) {
    distance += std::abs(points(i, k) - points(j, k));
  }
  return std::exp(-distance / scale);
}

/// g in the unit cube, in closed form.
double edge_mean(PointsView points, std::size_t i, double scale) {
  double mean = 1;
  for (std::size_t k = 0; k < points.dim(); ++k) {
    mean *= scale * (2 - std::exp(-points(i, k) / scale) - std::exp((points(i, k) - 1) / scale));
  }
  return mean;
}

/// The mean and the variance of sum(labels), over every order of the labels of the `movable`
/// points.
template <class Sum>
std::array<double, 2> over_all_orders(std::vector<std::size_t> labels, std::size_t first_movable,
                                      Sum sum) {
  const std::span movable = std::span(labels).subspan(first_movable);
  std::ranges::sort(movable);
  std::array<double, 3> totals{};
  do {
    const double value = sum(labels);
    totals = {totals[0] + 1, totals[1] + value, totals[2] + value * value};
  } while (std::ranges::next_permutation(movable).found);
  const double mean = totals[1] / totals[0];
  return {mean, totals[2] / totals[0] - mean * mean};
}

Tissue uniform_tissue(std::uint64_t seed, std::size_t dim, const std::vector<std::size_t>& counts) {
  Random random(seed);
  Tissue tissue{dim};
  for (std::size_t label = 0; label < counts.size(); ++label) {
    tissue.add_uniform(random, label, counts[label]);
  }
  return tissue;
}

/// Subjects of one image each, with three clustered labels.
Tissue subjects_of(Random& random, std::size_t count) {
  Tissue tissue;
  for (; tissue.image < count; ++tissue.image) {
    for (std::size_t label = 0; label < 3; ++label) {
      tissue.add_clusters(random, label, 2 + random.below(6), 4, 0.04);
    }
  }
  return tissue;
}

std::vector<std::size_t> by_image(const Tissue& tissue, const std::vector<std::size_t>& of_images) {
  std::vector<std::size_t> all(tissue.images.size());
  std::ranges::transform(tissue.images, all.begin(),
                         [&](std::size_t image) { return of_images[image]; });
  return all;
}

}  // namespace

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
