#include "law/finite_law.hpp"

#include "definitions.hpp"
#include "law/reference.hpp"

namespace cornerstat::testing {

TEST(FiniteLaw, HasTheReferenceCumulants) {
  for (const auto& reference : finite_references) {
    const NullDistribution law(reference.dim, reference.n);
    EXPECT_NEAR(law.mean() / null_mean(reference.dim), 1, 1e-15);
    EXPECT_NEAR(law.variance() / reference.variance, 1, 1e-11);
    EXPECT_NEAR(law.cumulant(3) / reference.third_cumulant, 1, 1e-9);
  }
  EXPECT_TRUE(refused([] { return NullDistribution(2, 30).cumulant(4); }, "first three"));
}

TEST(FiniteLaw, HasTheExactCumulantsOfThreePointsInTheirBounds) {
  // With points at 0, u and 1, T = 1/12 + (u - 1/2)², and (u - 1/2)² has moments 1/12, 1/80, 1/448.
  const NullDistribution law(1, 3, WindowKind::data_bounds);
  EXPECT_NEAR(law.mean(), 1.0 / 6, 1e-16);
  EXPECT_NEAR(law.variance(), 1.0 / 80 - 1.0 / 144, 1e-17);
  EXPECT_NEAR(law.cumulant(3), 1.0 / 448 - 3.0 / (12 * 80) + 2.0 / 1728, 1e-18);
  EXPECT_TRUE(
      refused([] { return NullDistribution(3, 2, WindowKind::data_bounds); }, "two points"));
}

TEST(LargeFiniteLaw, HasTheCumulantsOfPatternsRescaledByBounds) {
  constexpr int trials = 200'000;
  Random random(1);
  for (const detail::BoxModel model : {detail::BoxModel{8, 2, 8}, {6, 4, 6}, {4, 3, 9}}) {
    const auto exact = detail::exact_cumulants(model);
    std::array<double, 7> moments{};
    for (int trial = 0; trial < trials; ++trial) {
      const Points all = random.points(model.bounds_from, model.dim);
      const auto bounds =
          statistic(all, Window::data_bounds(), {.execution = {.threads = 1}}).window;
      const double value =
          statistic(PointsView::row_major(all.coordinates().data(), model.n, model.dim),
                    Box(bounds.lower, bounds.upper), {.execution = {.threads = 1}})
              .statistic;
      const double centred = value - null_mean(model.dim) - exact.mean_excess;
      double power = 1.0 / trials;
      for (double& moment : moments) {
        moment += power;
        power *= centred;
      }
    }
    const std::array expected{1.0, 0.0, exact.variance, exact.third};
    for (std::size_t k = 1; k <= 3; ++k) {
      EXPECT_NEAR(moments[k], expected[k], 4 * std::sqrt(moments[2 * k] / trials))
          << model.n << " " << k;
    }
  }
}

TEST(FiniteLaw, MeetsItsStatedAccuracyAtTheSimulatedQuantiles) {
  for (const auto& [n, dim, variance, third, quantiles] : finite_references) {
    const NullDistribution law(dim, n);
    EXPECT_TRUE(law.validated());
    EXPECT_NEAR(law.cdf(quantiles[0]) / 0.05, 1, 0.03) << n << " " << dim;
    EXPECT_NEAR(law.cdf(quantiles[1]) / 0.5, 1, 0.01) << n << " " << dim;
    EXPECT_NEAR(law.sf(quantiles[2]) / 0.05, 1, 0.02) << n << " " << dim;
    EXPECT_NEAR(law.sf(quantiles[3]) / 0.01, 1, 0.02) << n << " " << dim;
    EXPECT_NEAR(law.sf(quantiles[4]) / 0.001, 1, 0.06) << n << " " << dim;
  }
}

TEST(FiniteLaw, AgreesWithCsorgoAndFaraway) {
  // Theirs is another approximation. At n = 1000 the correction is about 2e-5, the last digit.
  for (const auto& [p, small, large] :
       {std::array{0.01, 0.02657, 0.02481}, {0.05, 0.03830, 0.03658}, {0.5, 0.12068, 0.11889}}) {
    EXPECT_NEAR(NullDistribution(1, 10).quantile(p) / small, 1, 0.01);
    EXPECT_NEAR(NullDistribution(1, 1000).quantile(p), large, 1e-5);
  }
}

TEST(FiniteLaw, ItsDensityHasTheCumulantsThatItClaims) {
  const NullDistribution law(3, 30);
  const double step = std::sqrt(law.variance()) / 20;
  std::array<double, 4> moments{};
  for (int i = 10; i < 500; ++i) {
    const double mass = law.pdf(i * step) * step;
    for (int k = 0; k < 4; ++k) {
      moments[k] += mass * std::pow(i * step - law.mean(), k);
    }
  }
  EXPECT_NEAR(moments[0], 1, 1e-7);
  EXPECT_NEAR(moments[1] / law.mean(), 0, 1e-6);
  EXPECT_NEAR(moments[2] / law.variance(), 1, 1e-5);
  EXPECT_NEAR(moments[3] / law.cumulant(3), 1, 1e-4);
}

TEST(LargeFiniteLaw, IsAProperLawAtAnySize) {
  for (const std::size_t dim : {1, 2, 3, 10, 30, 64}) {
    for (const std::size_t n : {1, 2, 3, 5, 30, 1000, 1'000'000'000}) {
      for (const std::size_t bounds_from : {std::size_t{0}, std::max<std::size_t>(n, 3)}) {
        const detail::FiniteLaw law({n, dim, bounds_from});
        SCOPED_TRACE(::testing::Message() << n << " " << dim << " " << bounds_from);
        const double corner =
            real(n) * unit_statistic(tabulate(1, dim, [](auto, auto) { return 0.0; }));
        for (const auto tail : {detail::Tail::lower, detail::Tail::upper}) {
          double previous = tail == detail::Tail::lower ? HUGE_VAL : -HUGE_VAL;
          for (const double p : {0.5, 1e-2, 1e-5, 1e-7, 1e-100}) {
            const detail::Centred q = law.quantile(tail, p);
            ASSERT_GT(q.value, 0);
            ASSERT_LE(q.value, corner * (1 + 1e-13));
            ASSERT_TRUE(tail == detail::Tail::lower ? q.excess <= previous : q.excess >= previous);
            previous = q.excess;
            if (q.value < corner * (1 - 1e-13)) {
              ASSERT_NEAR(tail == detail::Tail::lower ? law.at(q).lower : law.at(q).upper,
                          std::log(p), 1e-6);
            }
          }
        }
        EXPECT_TRUE(std::isfinite(law.at(law.from_value(corner)).upper));
        EXPECT_EQ(law.at(law.from_value(corner * 1.001)).upper, -HUGE_VAL);
      }
    }
  }
}

}  // namespace cornerstat::testing
