#include "law/limit_law.hpp"

#include <numbers>

#include "definitions.hpp"
#include "law/reference.hpp"

namespace cornerstat::testing {

TEST(LimitLaw, ReproducesTheReferenceQuantilesAndTails) {
  for (const auto& reference : limit_references) {
    const NullDistribution law(reference.dim);
    for (std::size_t k = 0; k < limit_probabilities.size(); ++k) {
      EXPECT_NEAR(law.quantile(limit_probabilities[k]) / reference.quantiles[k], 1, 5e-8);
    }
    for (const auto& [at, tail] : reference.tails) {
      EXPECT_NEAR((at > law.mean() ? law.sf(at) : law.cdf(at)) / tail, 1, 1e-6) << at;
    }
  }
}

TEST(LimitLaw, MatchesHighPrecisionValuesNearTheLeastDouble) {
  struct Case {
    std::size_t dim;
    double excess;
    double log_tail;
  };
  // From studies/limit_law_reference.py.
  const std::vector<Case> cases{
      {1, 134.16407864998737, -666.3702280287},       {1, -0.16648271448478436, -679.0573413192},
      {2, 46.66455021655711, -682.7088739145},        {2, -0.1348897154697354, -160.2961793648},
      {2, -0.13751459641941674, -641.1700318063},     {3, 15.755795462736252, -679.4917249419},
      {3, -0.08310409763678532, -306.6924057022},     {10, 0.007756530097794381, -649.1277182679},
      {10, -0.00043841257074489986, -1379.758611124}, {30, 3.906140760192844e-12, -690.7796074802},
      {30, -1.1718422280578531e-12, -683.9386971062}, {64, 1.0700150108347513e-27, -1065.56944562},
      {64, -6.420090065008508e-28, -665.9212156153},
  };
  for (const auto& [dim, excess, log_tail] : cases) {
    const detail::Law& law = detail::limit_law(dim);
    const auto logs = law.at(law.from_excess(excess));
    EXPECT_NEAR(excess > 0 ? logs.upper : logs.lower, log_tail, 1e-6) << dim << " " << excess;
  }
}

TEST(LimitLaw, FollowsAndersonAndDarlingsSeriesFarBelowTheLeastDouble) {
  // Its first term, with the Bessel function's own expansion, is the whole of it for small t.
  const NullDistribution law(1);
  for (const double t : {1e-3, 2e-4, 1e-4, 1e-6, 1e-9, 1e-13, 1e-18}) {
    const double expected = -1 / (8 * t) + std::log(8 / std::numbers::pi) / 2 +
                            std::log1p(t * (-1.5 + t * (13.125 - t * 216.5625)));
    EXPECT_NEAR(law.log_cdf(t), expected, std::max(1e-6, -1e-9 * expected)) << t;
  }
}

TEST(LimitLaw, ReproducesThePublishedTables) {
  // Anderson and Darling (1952); Csörgő and Faraway (1996).
  const NullDistribution line(1);
  for (const auto& [p, value] : {std::pair{0.9, 0.34730},
                                 {0.95, 0.46136},
                                 {0.99, 0.74346},
                                 {0.999, 1.16786},
                                 {0.01, 0.02480},
                                 {0.05, 0.03656},
                                 {0.5, 0.11888}}) {
    EXPECT_NEAR(line.quantile(p), value, 5e-6);
  }
  // Zimmerman (1993), for n over 20. It looks simulated, and is good to about 0.003.
  for (const auto& [p, value] : {std::pair{0.01, 0.043},
                                 {0.05, 0.057},
                                 {0.1, 0.066},
                                 {0.25, 0.088},
                                 {0.5, 0.122},
                                 {0.75, 0.171},
                                 {0.9, 0.234},
                                 {0.95, 0.281},
                                 {0.99, 0.389}}) {
    EXPECT_NEAR(NullDistribution(2).quantile(p), value, 0.003);
  }
}

TEST(LimitLaw, HasTheClosedFormMeanAndVarianceInEveryDimension) {
  for (std::size_t dim = 1; dim <= max_dim; ++dim) {
    const double d = real(dim);
    const NullDistribution law(dim);
    EXPECT_NEAR(law.mean() / null_mean(dim), 1, 1e-15);
    EXPECT_NEAR(law.variance() / (std::pow(8, -d) - 2 * std::pow(9.0 / 80, d) + std::pow(9, -d)), 2,
                1e-10);
  }
  EXPECT_NEAR(NullDistribution(1).cumulant(3), 8.0 / 945, 1e-15);
  EXPECT_NEAR(NullDistribution(1).cumulant(4), 48.0 / 9450, 1e-15);
}

TEST(LargeLimitLaw, IsMonotoneAndItsTailsAddUpFromTinyToHuge) {
  for (const std::size_t dim : {1, 2, 3, 7, 20, 64}) {
    const detail::Law& law = detail::limit_law(dim);
    const double spread = std::sqrt(law.cumulant(2)) / law.centre();
    auto previous = detail::LogProbabilities::below_support();
    const int steps = static_cast<int>(200 * std::asinh(40 / spread));
    for (int step = -steps; step <= steps; ++step) {
      const double y = spread * std::sinh(step / 200.0);
      const auto logs = law.at({law.centre() * std::exp(y), law.centre() * std::expm1(y)});
      ASSERT_TRUE(std::isfinite(logs.lower + logs.upper + logs.density)) << dim << " " << y;
      ASSERT_GE(logs.lower, previous.lower) << dim << " " << y;
      ASSERT_LE(logs.upper, previous.upper) << dim << " " << y;
      ASSERT_NEAR(std::exp(logs.lower) + std::exp(logs.upper), 1, 1e-14);
      previous = logs;
    }
  }
}

TEST(LimitLaw, TheTwoContoursMeetAtTheMean) {
  for (const std::size_t dim : {1, 2, 10, 64}) {
    const detail::Law& law = detail::limit_law(dim);
    EXPECT_NEAR(law.at(law.from_excess(-1e-200)).lower, law.at(law.from_excess(0)).lower, 1e-8);
  }
}

TEST(LimitLaw, QuantilesInvertTheTails) {
  for (const std::size_t dim : {1, 2, 10}) {
    const NullDistribution law(dim);
    for (const double p : {1e-300, 1e-20, 0.3, 0.999}) {
      EXPECT_NEAR(law.cdf(law.quantile(p)) / p, 1, 1e-8);
      EXPECT_NEAR(law.sf(law.upper_quantile(p)) / p, 1, 1e-8);
    }
  }
}

TEST(LimitLaw, HandlesTheEndsAndRefusesNonsense) {
  const NullDistribution law(2);
  EXPECT_EQ(law.cdf(0), 0);
  EXPECT_EQ(law.sf(0), 1);
  EXPECT_EQ(law.pdf(0), 0);
  EXPECT_EQ(law.cdf(HUGE_VAL), 1);
  EXPECT_TRUE(refused([&] { return law.sf(-1e-9); }, "0 or more"));
  EXPECT_TRUE(refused([&] { return law.cdf(std::nan("")); }, "0 or more"));
  EXPECT_TRUE(refused([&] { return law.cumulant(0); }, "order"));
  for (const double p : {0.0, 1.0, -0.5, 2.0, std::nan("")}) {
    EXPECT_TRUE(refused([&] { return law.quantile(p); }, "between 0 and 1"));
  }
  EXPECT_TRUE(refused([] { return NullDistribution(0); }, "1 to 64"));
  EXPECT_TRUE(refused([] { return NullDistribution(65, 10); }, "1 to 64"));
  EXPECT_TRUE(refused([] { return NullDistribution(2, 0); }, "number of points"));
}

}  // namespace cornerstat::testing
