#include <numeric>

#include "helpers.hpp"
#include "inference/spots/scores.hpp"

namespace cornerstat::testing {
namespace {

std::vector<double> kernels_from(const Points& points, const std::vector<double>& place,
                                 double scale) {
  std::vector<double> kernels(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    kernels[i] =
        std::exp(-(std::abs(points(i, 0) - place[0]) + std::abs(points(i, 1) - place[1])) / scale);
  }
  return kernels;
}

double weighted_by(const std::vector<double>& kernels, const std::vector<double>& values) {
  return std::inner_product(kernels.begin(), kernels.end(), values.begin(), 0.0);
}

}  // namespace

TEST(MarkSpots, HaveTheMomentsOfAllShufflesWithinStrata) {
  const Points points = Random(1).points(8, 2);
  for (std::vector<double> values : {std::vector{0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 2.0},
                                     {100.0, 101.0, 103.0, 107.0, 2.0, 3.0, 3.0, 9.0}}) {
    const SpotMarks marks{{values}, {0, 0, 0, 0, 1, 1, 1, 1}};
    const SpotsResult search =
        mark_spots(points, marks, Box::unit(2), {.scales = {0.5}, .replicates = 19, .seed = 1});
    const TestedPlace found = search.strongest.value();
    const std::vector<double> kernels = kernels_from(points, found.centre, 0.5);
    std::vector<double> sums;
    do {
      sums.push_back(weighted_by(kernels, values));
    } while (std::next_permutation(values.begin(), values.begin() + 4) ||
             std::next_permutation(values.begin() + 4, values.end()));
    const double mean = std::reduce(sums.begin(), sums.end()) / real(sums.size());
    const double observed = sums[0];
    std::ranges::for_each(sums, [mean](double& x) { x -= mean; });
    const double z = sums[0] / std::sqrt(weighted_by(sums, sums) / real(sums.size()));
    const TestedPlace named =
        mark_spots(points, marks, Box::unit(2),
                   {.scales = {0.5}, .replicates = 19, .seed = 1, .at = {found.centre}})
            .places.at(0);
    for (const TestedPlace& own : {found, named}) {
      EXPECT_NEAR(own.ratio, observed / mean, 1e-10);
      EXPECT_NEAR(own.expected, mean, 1e-9);
      EXPECT_NEAR(own.z, z, 1e-9);
    }
  }
}

TEST(MarkSpots, TheQuickScanMissesNoStrongestPlace) {
  on_every_target([] {
    Random random(8);
    for (std::size_t trial = 0; trial < 300; ++trial) {
      std::vector<detail::PlaceMoments> moments(1 + random.below(40));
      std::vector<double> sums(moments.size() + detail::max_lanes, 1e9);
      for (std::size_t j = 0; j < moments.size(); ++j) {
        moments[j] = {5 * random.normal(), j % 7 == 3 ? 0 : 1.0, 2 * random.normal()};
        sums[j] = moments[j].mean + real(1 + trial % 4) * random.normal();
      }
      detail::PlaceScores scores(moments.size());
      scores.set(0, moments);
      double strongest = 0;
      for (std::size_t j = 0; j < moments.size(); ++j) {
        strongest = std::max(strongest, scores.strength(j, sums[j]));
      }
      EXPECT_EQ(scores.largest(std::span(sums).first(moments.size()), 0), strongest);
    }
  });
}

TEST(MarkSpots, FindARaisedRiskAmongUnequalPlaces) {
  Random random(2);
  const Points points = random.points(150, 2);
  SpotMarks marks;
  for (std::size_t i = 0; i < points.size(); ++i) {
    marks.totals.push_back(std::round(300 * std::exp(random.normal())));
    const double risk = std::hypot(points(i, 0) - 0.3, points(i, 1) - 0.7) < 0.12 ? 0.04 : 0.01;
    marks.mark.values.push_back(std::floor(risk * marks.totals[i] + random.uniform()));
  }
  const Spot spot =
      mark_spots(points, marks, Box::unit(2), {.replicates = 39, .seed = 1}).spots.at(0);
  const std::vector<double> kernels = kernels_from(points, spot.centre, spot.scale);
  const double rate = std::reduce(marks.mark.values.begin(), marks.mark.values.end()) /
                      std::reduce(marks.totals.begin(), marks.totals.end());
  EXPECT_EQ(spot.kind, Spot::Kind::hot);
  EXPECT_LT(std::hypot(spot.centre[0] - 0.3, spot.centre[1] - 0.7), 0.12);
  EXPECT_NEAR(spot.observed, weighted_by(kernels, marks.mark.values), 1e-9);
  EXPECT_NEAR(spot.expected, rate * weighted_by(kernels, marks.totals), 1e-9);

  marks.mark.values[2] = 0.5;
  EXPECT_TRUE(refused([&] { return mark_spots(points, marks); },
                      "point 3 has a count that is negative or not whole"));
  EXPECT_TRUE(refused([&] { return mark_spots(points, {{std::vector(150, 0.1)}}); }, "constant"));
  EXPECT_TRUE(refused(
      [&] {
        return mark_spots(points, {marks.mark}, Box::unit(2), {.at = {{0.5, 90}}});
      },
      "far from all"));
}

TEST(MarkSpots, DoubtCountsThatAreNotFewAmongTheirTotals) {
  Random random(1);
  const Points points = random.points(30, 2);
  for (const auto& [count, total, is_doubted] :
       {std::tuple{5.0, 100.0, false}, {90, 100, true}, {100, 5, true}, {6, 5.5, false}}) {
    const SpotMarks marks{.mark = {std::vector(30, count)}, .totals = std::vector(30, total)};
    EXPECT_EQ(warns(mark_spots(points, marks, Box::unit(2), {.replicates = 19}).warnings,
                    Warning::Kind::doubtful_counts),
              is_doubted)
        << count;
  }
}

TEST(LargeMarkSpots, DoubtWhatAnUnevenSpreadExplainsAndNotARealSpot) {
  constexpr std::size_t trials = 100;
  std::array<std::array<double, 2>, 2> found{};  // By case: with a warning, and without.
  for (std::size_t trial = 0; trial < 2 * trials; ++trial) {
    Random random(trial);
    const Points points = random.points(300, 2);
    const bool is_real = trial >= trials;
    SpotMarks marks;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double from = std::hypot(points(i, 0) - 0.3, points(i, 1) - 0.7);
      marks.mark.values.push_back(is_real ? random.normal() + 4 * std::exp(-from / 0.1)
                                          : random.normal() * (points(i, 0) < 0.3 ? 10 : 1));
    }
    const SpotsResult result =
        mark_spots(points, marks, Box::unit(2), {.replicates = 39, .seed = trial});
    found[is_real ? 1 : 0][warns(result.warnings, Warning::Kind::uneven_spread) ? 0 : 1] +=
        result.spots.empty() ? 0 : 1.0 / trials;
  }
  EXPECT_GT(found[0][0], 0.2);
  EXPECT_LT(found[0][1], 0.05 + binomial_margin(0.05, trials));
  EXPECT_GT(found[1][1], 0.75);
}

// With 19 replicates a p-value is 0.05 just if the data are the most extreme.
TEST(LargeMarkSpots, KeepTheirLevelWithTiesAndRareCases) {
  constexpr std::size_t trials = 500;
  std::array<double, 4> found{};
  for (std::size_t trial = 0; trial < trials; ++trial) {
    Random random(trial);
    const Points homes = tabulate(120, 2, [&](std::size_t, std::size_t) {
      return std::round(9 * std::pow(random.uniform(), 2)) / 9;
    });
    SpotMarks cases{{std::vector<double>(120)}};
    std::fill_n(cases.mark.values.begin(), 5, 1);
    SpotsOptions options{.scales = {0.05, 0.2}, .replicates = 19, .seed = trial};
    found[0] += mark_spots(homes, cases, Box::unit(2), options).spots.empty() ? 0 : 1.0 / trials;
    options.at = {{0.2, 0.2}, {0.6, 0.4}};
    found[1] += mark_spots(homes, cases, Box::unit(2), options).p_value <= 0.05 ? 1.0 / trials : 0;
    found[2] +=
        spots(random.points(60, 2), Box::unit(2), options).p_value <= 0.05 ? 1.0 / trials : 0;
    SpotMarks counts{.mark = {std::vector<double>(120)}, .totals = std::vector<double>(120, 1)};
    std::fill_n(counts.totals.begin(), 10, 11);
    for (std::size_t k = 0; k < 30; ++k) {  // Half the people live in the first ten places.
      ++counts.mark.values[random.uniform() < 0.5 ? random.below(10) : 10 + random.below(110)];
    }
    found[3] += mark_spots(homes, counts, Box::unit(2), options).p_value <= 0.05 ? 1.0 / trials : 0;
  }
  for (const double share : found) {
    EXPECT_NEAR(share, 0.05, binomial_margin(0.05, trials));
  }
}

}  // namespace cornerstat::testing
