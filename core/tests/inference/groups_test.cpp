#include "definitions.hpp"
#include "inference/shared/multiplicity.hpp"

namespace cornerstat::testing {

TEST(Multiplicity, MatchesTheDefinitionsByHand) {
  const std::vector<double> p{0.04, 0.005, 0.03, 0.6, 0.01, 0.03};
  const std::vector<double> holm{0.12, 0.03, 0.12, 0.6, 0.05, 0.12};
  const std::vector<double> bh{0.048, 0.03, 0.045, 0.6, 0.03, 0.045};
  for (std::size_t k = 0; k < p.size(); ++k) {
    EXPECT_DOUBLE_EQ(detail::holm(p)[k], holm[k]);
    EXPECT_DOUBLE_EQ(detail::benjamini_hochberg(p)[k], bh[k]);
  }
}

TEST(Groups, EachIsTestedAsItWouldBeAlone) {
  Random random(1);
  const Points points = random.points(400, 2);
  std::vector<std::size_t> labels(400, 70);
  for (std::size_t i = 0; i < 12; ++i) {
    labels[3 * i] = 5;
    labels[3 * i + 1] = 900;
  }
  labels[399] = 8;
  for (const unsigned threads : {1, 7}) {
    const auto result =
        csr_test_by(points, labels, Box::unit(2), {.seed = 4, .execution = {.threads = threads}});
    ASSERT_EQ(result.groups.size(), 4);
    EXPECT_EQ(result.groups[1].group, 8);
    EXPECT_FALSE(result.groups[1].test);
    std::vector<double> p_values;
    std::vector<std::pair<double, double>> adjusted;
    for (const std::size_t g : {0, 2, 3}) {
      const GroupResult& group = result.groups[g];
      std::vector<double> own;
      for (std::size_t i = 0; i < labels.size(); ++i) {
        if (labels[i] == group.group) {
          own.insert(own.end(), {points(i, 0), points(i, 1)});
        }
      }
      const Method method = group.n == 12 ? Method::monte_carlo : Method::asymptotic;
      const auto alone = csr_test(Points(2, own), Box::unit(2), {.method = method, .seed = 4});
      EXPECT_EQ(group.test.value().method, method);
      EXPECT_EQ(group.test.value().statistic, alone.statistic);
      EXPECT_EQ(group.test.value().p_value, alone.p_value);
      p_values.push_back(alone.p_value);
      adjusted.emplace_back(group.p_holm, group.p_bh);
    }
    // The group that is too small to test is not among the three.
    std::ranges::sort(p_values);
    std::ranges::sort(adjusted);
    double holm = 0;
    double bh = 1;
    for (std::size_t k = 0; k < 3; ++k) {
      holm = std::clamp(real(3 - k) * p_values[k], holm, 1.0);
      bh = std::min(bh, 3 * p_values[2 - k] / real(3 - k));
      EXPECT_DOUBLE_EQ(adjusted[k].first, holm);
      EXPECT_DOUBLE_EQ(adjusted[2 - k].second, bh);
    }
  }
  EXPECT_TRUE(refused([&] { return csr_test_by(points, std::span(labels).first(5), Box::unit(2)); },
                      "5 labels"));
}

TEST(Groups, SaysWhenTheReplicatesLimitTheAdjustment) {
  const Points points = Random(2).points(60, 2);
  std::vector<std::size_t> labels;
  for (std::size_t i = 0; i < 60; ++i) {
    labels.push_back(i % 10);
  }
  const auto warnings = [&](std::uint64_t replicates) {
    return csr_test_by(points, labels, Box::unit(2), {.replicates = replicates, .seed = 1})
        .warnings;
  };
  EXPECT_EQ(warnings(198).at(0).kind, Warning::Kind::few_replicates);
  EXPECT_TRUE(warnings(199).empty());
}

TEST(LargeGroups, HaveExactSizeInTheBoundsOfAllThePoints) {
  constexpr int trials = 10000;
  Random random(3);
  const std::vector<std::size_t> labels{0, 0, 0, 0, 0, 0, 1, 1, 1};
  expect_nominal_size(trials, [&](std::uint64_t trial) {
    return csr_test_by(random.points(labels.size(), 8), labels, Window::data_bounds(),
                       {.replicates = 39, .seed = trial, .execution = {.threads = 1}})
        .groups[0]
        .test.value();
  });
}

}  // namespace cornerstat::testing
