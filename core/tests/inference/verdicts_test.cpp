// What a result says beyond its p-value: shares, envelopes, outlines and warnings.

#include "clusters.hpp"
#include "helpers.hpp"
#include "law/unmix.hpp"

namespace cornerstat::testing {

/// The conditions of Karush, Kuhn and Tucker single out the least of a convex function.
TEST(Unmix, MeetsTheConditionsOfTheLeastValue) {
  Random random(1);
  for (std::size_t trial = 0; trial < 40; ++trial) {
    const std::size_t size = 1 + trial % 14;
    const Points lengths = random.points(size, 1);
    Matrix products(size, size);
    std::vector<double> profile(size);
    for (std::size_t a = 0; a < size; ++a) {
      profile[a] = lengths(a, 0) * (1 + random.normal());
      for (std::size_t b = 0; b < size; ++b) {
        const double overlap = 1 / std::cosh((real(a) - real(b)) * std::log(2) / 2);
        products(a, b) = lengths(a, 0) * lengths(b, 0) * overlap * overlap;
      }
    }
    const std::vector<double> weights = detail::Unmixer(products)(profile);
    for (std::size_t a = 0; a < size; ++a) {
      double slope = 1e-6 * products(a, a) * weights[a] - profile[a];
      for (std::size_t b = 0; b < size; ++b) {
        slope += products(a, b) * weights[b];
      }
      ASSERT_GE(weights[a], 0);
      ASSERT_GE(slope, -1e-9);
      ASSERT_NEAR(slope * weights[a], 0, 1e-9);
    }
  }
  EXPECT_EQ(detail::Unmixer(Matrix(2, 2))({1, 1}), (std::vector{0.0, 0.0}));
}

TEST(LargeShares, LieNearTheSpreadOfClustersOfOneSize) {
  Random random(2);
  for (const double spread : {0.002, 0.005, 0.015}) {
    for (const std::size_t size : {4, 20, 100}) {
      std::vector<double> coordinates;
      add_clusters(random, 2000 / size, size, spread, coordinates);
      const ScalesResult result = scales(Points(2, coordinates), Box::unit(2));
      EXPECT_NEAR(share_near(result, 1, 1e9), 1, 1e-12);
      EXPECT_GE(share_near(result, spread, 4), 0.8) << spread << ", " << size;
      EXPECT_FALSE(result.scales[0].share);
    }
  }
  const ScalesResult even = scales(midpoint_grid(40, 2), Box::unit(2), {.scales = {0.01, 0.1}});
  EXPECT_EQ(even.findings.at(0).kind, Finding::Kind::regularity);
  EXPECT_FALSE(even.scales[1].share || even.findings[0].main_scale);
}

TEST(LargeMarks, TheEnvelopeHoldsAbout95PerCentOfShuffles) {
  constexpr std::size_t count = 2000;
  Random random(3);
  const Points points = random.points(300, 2);
  std::vector<Mark> shuffles(count);
  for (Mark& mark : shuffles) {
    for (const std::size_t i : random.permutation(points.size())) {
      mark.values.push_back(i < 60 ? 1 : 0);
    }
  }
  const MarksResult result = marks(points, shuffles, {.method = Method::asymptotic});
  for (std::size_t k = 1; k < result.marks[0].scales.size(); ++k) {
    const auto inside = std::ranges::count_if(result.marks, [k](const MarkResult& mark) {
      const MarkScale& row = mark.scales[k];
      return row.correlation >= row.correlation_lower && row.correlation <= row.correlation_upper;
    });
    EXPECT_NEAR(real(inside) / count, 0.95, binomial_margin(0.95, count)) << k;
  }
  EXPECT_EQ(std::ranges::count(result.marks, true, &MarkResult::opposite), 0);
}

TEST(LargeSpots, OutlinesStayWherePointsCouldBe) {
  const Polygon ring = Polygon::from_wkt(
      "POLYGON ((0 0, 1 0.13, 0.9 1, 0.07 0.9), (0.21 0.2, 0.4 0.23, 0.37 0.41, 0.2 0.37))");
  std::vector<double> chequer(49);
  for (std::size_t cell = 0; cell < chequer.size(); cell += 2) {
    chequer[cell] = 1;
  }
  const Raster raster(Box::unit(2), {7, 7}, chequer);
  for (const Window& window : {Window(ring), Window(Box::unit(2)).with_intensity(raster),
                               Window(ring).with_intensity(raster)}) {
    std::vector<double> left;
    const Points all = simulate(process::Uniform{}, window, {.n = 1200, .seed = 1}).points;
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (all(i, 0) < 0.5) {
        left.insert(left.end(), {all(i, 0), all(i, 1)});
      }
    }
    const SpotsResult result = spots(Points(2, left), window, {.replicates = 19, .seed = 1});
    ASSERT_GE(result.spots.size(), 2);
    for (const Spot& spot : result.spots) {
      const Points inside = Polygon::from_parts(spot.outline).sample(2000, 1);
      for (std::size_t i = 0; i < inside.size(); ++i) {
        ASSERT_TRUE(window.contains(inside, i));
      }
    }
  }
}

TEST(Groups, AreSaidToFallShortOfTheWindowOnlyIfTheyClearlyDo) {
  Random random(5);
  std::vector<std::size_t> labels(3000);
  std::ranges::generate(labels, [next = 0U]() mutable { return next++ % 30; });
  for (const double side : {1.0, 0.8}) {
    const Points points = tabulate(3000, 2, [&](std::size_t i, std::size_t k) {
      return random.uniform() * (labels[i] == 7 && k == 1 ? side : 1);
    });
    const auto warnings = csr_test_by(points, labels, Box::unit(2)).warnings;
    EXPECT_EQ(std::ranges::count(warnings, Warning::Kind::unlike_extents, &Warning::kind),
              side < 1 ? 1 : 0);
  }
}

}  // namespace cornerstat::testing
