#include <numbers>

#include "helpers.hpp"

namespace cornerstat::testing {

double normal_tail(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

TEST(WeightedChiSquare, OneTermIsASquaredNormal) {
  for (const double mean : {0.0, 0.5, 6.0}) {
    const WeightedChiSquare law({{.weight = 3, .noncentrality = mean * mean}});
    for (const double root : {0.01, 0.5, 1.0, 2.0, 7.0, 36.0}) {
      const double t = 3 * root * root;
      const double density =
          (std::exp(-std::pow(root - mean, 2) / 2) + std::exp(-std::pow(root + mean, 2) / 2)) /
          std::sqrt(2 * std::numbers::pi) / (6 * root);
      EXPECT_NEAR(law.sf(t) / (normal_tail(root - mean) + normal_tail(root + mean)), 1, 1e-8);
      EXPECT_NEAR(law.cdf(t) / (normal_tail(mean - root) - normal_tail(mean + root)), 1, 1e-8);
      EXPECT_NEAR(law.pdf(t) / density, 1, 1e-7);
    }
  }
}

TEST(WeightedChiSquare, TwoDegreesOfFreedomEachMakeASumOfExponentials) {
  // Rates 1 and 2: the distribution function is (1 - exp(-t))².
  const WeightedChiSquare law(
      {{.weight = 0.25, .multiplicity = 2}, {.weight = 0.5, .multiplicity = 2}});
  for (const double t : {1e-250, 1e-100, 1e-5, 0.7, 3.0, 500.0, 1e8, 1e15, 1e200}) {
    const double lower = 2 * std::log(-std::expm1(-t));
    const double upper = -t + std::log(2 - std::exp(-t));
    EXPECT_NEAR(law.log_cdf(t), lower, 1e-8);
    EXPECT_NEAR(law.log_sf(t), upper, 1e-8 + 1e-14 * t);
  }
  EXPECT_DOUBLE_EQ(law.cumulant(3), 2 + 2.0 / 8);
}

TEST(WeightedChiSquare, TheRemainderAddsItsMeanAndVariance) {
  const WeightedChiSquare shifted({{.weight = 0.5, .multiplicity = 2}}, {.mean = 4});
  EXPECT_EQ(shifted.cdf(3.9), 0);
  EXPECT_NEAR(shifted.sf(6), std::exp(-2), 1e-9);
  EXPECT_NEAR(shifted.quantile(0.01), 4 - std::log(0.99), 1e-9);

  const WeightedChiSquare spread({{.weight = 1}}, {.mean = 0.3, .variance = 0.01});
  EXPECT_DOUBLE_EQ(spread.mean(), 1.3);
  EXPECT_DOUBLE_EQ(spread.variance(), 2.01);
}

TEST(WeightedChiSquare, RefusesWhatIsNotALaw) {
  EXPECT_TRUE(
      refused([] { return WeightedChiSquare(std::vector<ChiSquareTerm>{}); }, "at least one"));
  for (const ChiSquareTerm term :
       {ChiSquareTerm{0, 1, 0}, {1, -1, 0}, {1, 1, -1}, {HUGE_VAL, 1, 0}}) {
    EXPECT_TRUE(refused([&] { return WeightedChiSquare({{.weight = 1}, term}); }, "term 2"));
  }
  EXPECT_TRUE(
      refused([] { return WeightedChiSquare({{.weight = 1}}, {.variance = 1}); }, "remainder"));
}

}  // namespace cornerstat::testing
