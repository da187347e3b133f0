#include <numeric>

#include "mark_options.hpp"

namespace cornerstat::testing {
namespace {

/// Counts with no pattern of their own, on points whose depth rises from left to right.
struct Counted {
  Counted(std::size_t n, std::size_t dim, std::uint64_t seed)
      : random(seed), points(random.points(n, dim)) {
    for (std::size_t i = 0; i < n; ++i) {
      totals.push_back(std::round(20 * std::exp(2.5 * points(i, 0) + 0.3 * random.normal())));
    }
  }

  /// Poisson counts, by waiting times.
  Mark gene(double mean) {
    Mark counts;
    for (const double total : totals) {
      double& count = counts.values.emplace_back();
      for (double left = mean * total / 90; (left += std::log(random.uniform())) > 0;) {
        ++count;
      }
    }
    return counts;
  }

  Random random;
  Points points;
  std::vector<double> totals{};
};

/// By Gram and Schmidt, on whole columns.
std::vector<double> residual_of(std::vector<std::vector<double>> columns) {
  for (std::size_t c = 1; c < columns.size(); ++c) {
    for (std::size_t earlier = 0; earlier < c; ++earlier) {
      const auto along = [&](const auto& x) {
        return std::inner_product(x.begin(), x.end(), columns[earlier].begin(), 0.0);
      };
      const double slope = along(columns[c]) / along(columns[earlier]);
      std::ranges::transform(columns[c], columns[earlier], columns[c].begin(),
                             [slope](double x, double e) { return x - slope * e; });
    }
  }
  return columns.back();
}

}  // namespace

TEST(AdjustedMarks, AreTheirResidualsTestedAsAnyMark) {
  for (const auto& [dim, mean, are_counts] :
       {std::tuple{2U, 0.3, true}, {1U, 4.0, true}, {3U, 0.3, false}, {6U, 1.0, true}}) {
    Counted data(dim == 2 ? 260 : 90, dim, dim);
    const Mark counts = data.gene(mean);
    MarksOptions options = in_cube(dim, Method::asymptotic, {0.4, 0.1});
    Adjustment adjustment{.totals = are_counts ? data.totals : std::vector<double>(),
                          .covariates = {{"a"}, {"b"}}};
    std::vector<std::vector<double>> columns(5);
    for (std::size_t i = 0; i < data.totals.size(); ++i) {
      const double root = are_counts ? std::sqrt(data.totals[i]) : 1;
      const std::array own{real(i % 2), real(1 - i % 2), data.points(i, dim - 1),
                           data.random.normal(), counts.values[i] / root / root};
      options.within.push_back(i % 2);
      adjustment.covariates[0].values.push_back(own[2] + 1e6);
      adjustment.covariates[1].values.push_back(own[3]);
      for (std::size_t c = 0; c < own.size(); ++c) {
        columns[c].push_back(root * own[c]);
      }
    }
    const MarkResult expected = marks(data.points, {Mark{residual_of(columns)}}, options).marks[0];
    options.adjustment = adjustment;
    const MarkResult found = marks(data.points, {counts}, options).marks[0];
    for (std::size_t k = 0; k < 3; ++k) {
      EXPECT_NEAR(found.scales[k].statistic / expected.scales[k].statistic, 1, 1e-8);
      EXPECT_NEAR(found.scales[k].z, expected.scales[k].z, 1e-7);
      EXPECT_NEAR(found.scales[k].p_lower, expected.scales[k].p_lower, 1e-7);
    }
    EXPECT_NEAR(found.p_value, expected.p_value, 1e-3);
    const auto effect = [&](const Mark& mark, const Adjustment& own) {
      return cohort(data.points, {mark},
                    {.within = std::vector<std::size_t>(data.totals.size()),
                     .scales = {0.1},
                     .adjustment = own})
          .effects[0]
          .effect;
    };
    std::ranges::transform(columns[0], columns[1], columns[1].begin(), std::plus());
    EXPECT_NEAR(effect(counts, adjustment),
                effect({residual_of({columns.begin() + 1, columns.end()})}, {}), 1e-9);
  }
}

TEST(AdjustedMarks, SayWhatIsWrongWithCountsAndCovariates) {
  Counted data(40, 2, 1);
  std::vector genes{data.gene(3), data.gene(3)};
  MarksOptions options = in_cube(2, Method::asymptotic);
  const auto says = [&](const std::string& words) {
    return std::ranges::any_of(
        marks(data.points, genes, options).warnings,
        [&](const Warning& own) { return own.message.find(words) != std::string::npos; });
  };
  const auto is_refused = [&](const std::string& words) {
    return refused([&] { return marks(data.points, genes, options); }, words);
  };
  options.adjustment.counts = true;
  EXPECT_TRUE(says("sum of only 2 columns"));
  options.adjustment.totals = data.totals;
  EXPECT_FALSE(says("sum of only") || says("not whole") || says("total of 0"));
  options.adjustment.totals[3] = genes[0].values[3] = genes[1].values[3] = 0;
  EXPECT_TRUE(says("1 of the points has a total of 0") && !says("alone"));
  genes[1].values[3] = 1;
  EXPECT_TRUE(is_refused("point 4 has the count 1, and a total of 0"));
  genes[1].values[3] = -1;
  EXPECT_TRUE(is_refused("never negative"));
  genes[1].values[3] = 0;
  genes[1].values[4] = 0.5;
  EXPECT_TRUE(says("not whole numbers"));
  options.adjustment = {.covariates = {{"depth", data.totals},
                                       {"again", data.totals},
                                       {"flat", std::vector(40, 0.1)}}};
  EXPECT_TRUE(says("nothing was adjusted for again, flat"));
  genes[0].values = data.totals;
  EXPECT_EQ(marks(data.points, genes, options).marks[0].status, MarkResult::Status::constant);
  options.adjustment.covariates[1].values[6] = NAN;
  EXPECT_TRUE(is_refused("the covariate again is missing at point 7"));
}

TEST(LargeAdjustedMarks, KeepTheirLevelUnderUnevenDepthWhereOthersWarn) {
  constexpr std::size_t count = 400;
  Counted data(400, 2, 2);
  for (const double mean : {0.004, 0.05, 1.0}) {  // About two counts are dealt afresh.
    std::vector<Mark> genes(count);
    std::ranges::generate(genes, [&] { return data.gene(mean); });
    MarksOptions options = in_cube(2, Method::automatic);
    options.replicates = 99;
    const auto share_found = [](const MarksResult& result) {
      return real(std::ranges::count_if(
                 result.marks,
                 [](const MarkResult& own) { return own.rank > 0 && own.p_value <= 0.05; })) /
             count;
    };
    const MarksResult plain = marks(data.points, genes, options);
    EXPECT_EQ(std::ranges::count(plain.warnings, Warning::Kind::uneven_depth, &Warning::kind), 1);
    EXPECT_GT(share_found(plain), mean < 1 ? 0 : 0.9);
    options.adjustment.totals = data.totals;
    EXPECT_LT(share_found(marks(data.points, genes, options)), 0.05 + binomial_margin(0.05, count))
        << mean;
  }
}

TEST(LargeAdjustedMarks, ASpreadThatExplainsAFindingIsNamed) {
  constexpr std::size_t trials = 150;
  Counted data(300, 2, 4);
  std::array<double, 3> shares{};  // False findings, those with no warning, and true ones with one.
  for (std::size_t trial = 0; trial < trials; ++trial) {
    std::array<Mark, 2> given;
    for (std::size_t i = 0; i < 300; ++i) {
      const double noise = data.random.normal();
      given[0].values.push_back(noise *
                                (std::max(data.points(i, 0), data.points(i, 1)) < 0.25 ? 8 : 1));
      given[1].values.push_back(noise + 1.5 * data.points(i, 0));
    }
    const MarksResult wild = marks(data.points, {given[0]}, in_cube(2, Method::asymptotic));
    const bool is_found = wild.marks[0].p_value <= 0.05;
    shares[0] += is_found ? 1.0 / trials : 0;
    shares[1] += is_found && !warns(wild.warnings, Warning::Kind::uneven_spread) ? 1.0 / trials : 0;
    shares[2] += warns(marks(data.points, {given[1]}, in_cube(2, Method::asymptotic)).warnings,
                       Warning::Kind::uneven_spread)
                     ? 1.0 / trials
                     : 0;
  }
  EXPECT_GT(shares[0], 0.05 + binomial_margin(0.05, trials));
  EXPECT_LT(shares[1], 0.05);
  EXPECT_LT(shares[2], 0.05);
}

TEST(MarksByGroup, AreEachGroupsOwnAtOneScale) {
  Counted data(121, 2, 3);
  const std::vector genes{data.gene(2), data.gene(0.5)};
  MarksOptions options = in_cube(2, Method::asymptotic);
  for (std::size_t i = 0; i < 121; ++i) {
    options.by.push_back(i < 40 ? 5 : (i < 120 ? 2 : 9));
  }
  const MarksResult all = marks(data.points, genes, options);
  ASSERT_EQ(all.marks.size(), 6);
  EXPECT_EQ(all.marks[2].status, MarkResult::Status::constant);  // It is one point.
  EXPECT_EQ(all.marks[4].group, 5);
  options.by.clear();
  options.scales = {all.effect_scale};
  const MarkResult alone =
      marks(PointsView::row_major(data.points.coordinates().data(), 40, 2),
            {Mark{{genes[1].values.begin(), genes[1].values.begin() + 40}}}, options)
          .marks[0];
  EXPECT_NEAR(all.marks[4].effect, alone.effect, 1e-12);
}

}  // namespace cornerstat::testing
