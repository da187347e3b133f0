#include "statistic/fading.hpp"

#include "helpers.hpp"
#include "null/polygon/fading.hpp"
#include "shapes.hpp"
#include "statistic/fading_pairs.hpp"
#include "statistic/products.hpp"
#include "support/gauss.hpp"

namespace cornerstat::testing {
namespace {

/// Halvings, a break in them, and a scale at which nearly every pair underflows.
const std::vector<double> mixed_scales{4, 2, 1, 0.5, 0.3, 0.15, 0.075, 0.01, 0.005, 1e-7};

Extended fading_between(PointsView points, std::size_t i, std::span<const double> place,
                        const std::vector<double>& sides, double scale) {
  Extended distance = 0;
  for (std::size_t k = 0; k < points.dim(); ++k) {
    distance += abs(static_cast<Extended>(points(i, k)) - place[k]) * sides[k];
  }
  return std::exp(-static_cast<double>(distance / scale));
}

double pair_sum_by_definition(const Points& points, const std::vector<double>& sides,
                              double scale) {
  Extended total = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      total += fading_between(points, j, {&points.coordinates()[i * points.dim()], points.dim()},
                              sides, scale);
    }
  }
  return static_cast<double>(total);
}

/// Random, tied on every axis, in a tight cluster, with a constant axis, and all in one place.
Points awkward_pattern(Random& random, std::size_t n, std::size_t dim, int kind) {
  return tabulate(n, dim, [&](std::size_t i, std::size_t k) {
    const double x = random.uniform();
    return std::array{x, std::round(3 * x) / 3, i % 4 == 0 ? x : 0.7 + 1e-6 * x,
                      k == dim / 2 ? 0.25 : x, 1.0}
        .at(kind);
  });
}

/// `leaf` is 0 for the usual splitting.
void expect_direct_sums(std::size_t n, std::size_t dim, int kind, std::size_t leaf) {
  const Execution execution;
  detail::Job job(execution);
  const detail::Work work(job);
  Random random(n + dim);
  const Points points = awkward_pattern(random, n, dim, kind);
  detail::Fading fading{std::vector(dim, 1.0), mixed_scales};
  fading.sides[0] = 2.5;
  std::vector<double> expected(fading.size());
  std::ranges::transform(fading.scales, expected.begin(), [&](double scale) {
    return pair_sum_by_definition(points, fading.sides, scale);
  });
  on_every_target([&] {
    const auto sums = detail::fading_pair_sums(
        detail::Frame(points, Box::unit(dim), work).to_unit_cube(points, work), fading, leaf, work);
    for (std::size_t j = 0; j < fading.size(); ++j) {
      // A coordinate is rounded once, by 1e-16 of a side, when it is put into the scales' units.
      EXPECT_NEAR(sums[j].value(), expected[j],
                  (1e-13 + 1e-15 / fading.scales[j]) * (1 + expected[j]))
          << "n " << n << ", d " << dim << ", kind " << kind << ", scale " << j;
    }
  });
}

/// Columns of either sign, with a constant one, a sparse one and an empty one among them.
std::vector<detail::Bundle> mixed_columns(Random& random, std::size_t n) {
  std::vector<detail::Bundle> values(n);
  for (detail::Bundle& row : values) {
    std::ranges::generate(row, [&] { return 2 * random.uniform() - 1; });
    row[1] = 1;
    row[4] = random.uniform() < 0.1 ? 1 : 0;
    row[6] = 0;
  }
  return values;
}

void expect_direct_products(std::size_t n, std::size_t dim, int kind) {
  const Execution execution;
  detail::Job job(execution);
  const detail::Work work(job);
  Random random(n + dim);
  const Points points = awkward_pattern(random, n, dim, kind);
  const auto values = mixed_columns(random, n);
  detail::Fading fading{std::vector(dim, 1.0), mixed_scales};
  fading.sides[0] = 2.5;
  const std::size_t scales = fading.size();
  std::vector<detail::Bundle> rows(n * scales);
  for (std::size_t at = 0; at < rows.size(); ++at) {
    const std::size_t i = at / scales;
    for (std::size_t other = 0; other < i; ++other) {
      const auto kernel =
          static_cast<double>(fading_between(points, other, {&points.coordinates()[i * dim], dim},
                                             fading.sides, fading.scales[at % scales]));
      for (std::size_t c = 0; c < detail::bundle_width; ++c) {
        rows[at][c] += kernel * values[other][c];
        rows[other * scales + at % scales][c] += kernel * values[i][c];
      }
    }
  }
  std::vector<detail::Bundle> forms(scales);
  for (std::size_t j = 0; j < rows.size() * detail::bundle_width; ++j) {
    const auto [at, c] = std::pair{j / detail::bundle_width, j % detail::bundle_width};
    forms[at % scales][c] += values[at / scales][c] * rows[at][c];
  }
  // Column 1 is all ones, so its sums bound the sizes of the terms in the others.
  const auto largest_error = [&](const auto& found, const auto& expected) {
    double largest = 0;
    for (std::size_t at = 0; at < expected.size(); ++at) {
      const double unit = (2e-12 + 1e-15 / fading.scales[at % scales]) * (1 + expected[at][1]);
      for (std::size_t c = 0; c < detail::bundle_width; ++c) {
        const double error = std::abs(found.at(at)[c] - expected[at][c]) / unit;
        largest = error <= largest ? largest : (std::isnan(error) ? HUGE_VAL : error);
      }
    }
    return largest;
  };
  const detail::Columns unit =
      detail::Frame(points, Box::unit(dim), work).to_unit_cube(points, work);
  on_every_target([&] {
    SCOPED_TRACE(::testing::Message() << "n " << n << ", d " << dim << ", kind " << kind);
    EXPECT_LT(largest_error(detail::kernel_products(unit.view(), fading, values, work), rows), 1);
    EXPECT_LT(largest_error(detail::kernel_forms(unit.view(), fading, values, work), forms), 1);
  });
}

/// The kernel's integral over a rectangle, from a place, in closed form.
double over_rectangle(Polygon::Vertex place, const std::array<double, 4>& corners, double scale) {
  const auto up_to = [scale](double u) {
    return std::copysign(-scale * std::expm1(-std::abs(u) / scale), u);
  };
  return (up_to(corners[2] - place[0]) - up_to(corners[0] - place[0])) *
         (up_to(corners[3] - place[1]) - up_to(corners[1] - place[1]));
}

}  // namespace

TEST(FadingSums, MatchTheDefinitionHoweverTheyAreSplit) {
  for (const std::size_t dim : {1, 2, 3, 5}) {
    for (int kind = 0; kind < 5; ++kind) {
      expect_direct_sums(1 + kind, dim, kind, 0);
      expect_direct_sums(45, dim, kind, 0);
      expect_direct_sums(45, dim, kind, 1 + kind);
    }
  }
  expect_direct_sums(30, 64, 0, 0);
}

TEST(LargeFadingSums, MatchTheDefinitionOnAwkwardPatterns) {
  for (const std::size_t dim : {1, 2, 3, 4, 12}) {
    for (int kind = 0; kind < 5; ++kind) {
      expect_direct_sums(dim <= 3 ? 2300 : 1200, dim, kind, 0);
    }
  }
}

TEST(FadingSums, OnePairIsTheExponentialToItsLastBits) {
  on_every_target([] {
    Random random(3);
    for (std::size_t trial = 0; trial < 2000; ++trial) {
      const std::array places{0.0, trial == 0 ? 0 : std::exp(-30 + 37 * random.uniform())};
      detail::CompensatedSum sum;
      detail::fade_within(detail::Columns({places.data(), 2, 2, 1}).view(), 1, {{1}, {1}}, &sum);
      const double exact = std::exp(-places[1]);
      EXPECT_NEAR(sum.value(), exact, 4.5e-16 * exact + 4e-308) << places[1];
    }
  });
}

TEST(KernelProducts, MatchTheDefinition) {
  for (int kind = 0; kind < 5; ++kind) {
    expect_direct_products(1 + kind, 2, kind);
    expect_direct_products(70, 1 + kind, kind);
    expect_direct_products(100, 2, kind);
  }
}

TEST(LargeKernelProducts, MatchTheDefinitionOnAwkwardPatterns) {
  for (int kind = 0; kind < 5; ++kind) {
    for (const std::size_t dim : {1, 3, 12}) {
      expect_direct_products(dim == 3 ? 700 : 400, dim, kind);
    }
  }
  expect_direct_products(2300, 2, 1);  // On two threads.
  expect_direct_products(1500, 4, 0);
}

// Steps of about 1e-8 scales, whose squares are just under the rounding of a decay near 1.
TEST(LargeFadingSums, ErrorsDoNotAddUpAlongACrowdedLine) {
  constexpr std::size_t n = 1'000'000;
  constexpr double step = 0x1p-28;
  const Points points =
      tabulate(n, 1, [](std::size_t i, std::size_t) { return step * static_cast<double>(i); });
  detail::Fading fading{{1}, {0.37}};
  while (fading.size() < 16) {
    fading.scales.push_back(fading.scales.back() / 2);
  }
  const Execution execution;
  detail::Job job(execution);
  const detail::Work work(job);
  const auto sums = detail::fading_pair_sums(
      detail::Frame(points, Box::unit(1), work).to_unit_cube(points, work), fading, work);
  for (std::size_t j = 0; j < fading.size(); ++j) {
    Extended expected = 0;
    for (std::size_t apart = 1; apart < n; ++apart) {
      expected += static_cast<double>(n - apart) *
                  std::exp(-step * static_cast<double>(apart) / fading.scales[j]);
    }
    EXPECT_NEAR(sums[j].value() / static_cast<double>(expected), 1, 1e-10) << j;
  }
}

// On the midpoint grid both sums are products of geometric series.
TEST(LargeFadingSums, AMillionPointsMatchTheMidpointGrid) {
  for (const auto& [m, dim] : {std::pair<std::size_t, std::size_t>{1000, 2}, {60, 3}}) {
    std::vector<double> ladder{0.5};
    while (ladder.size() < 14) {
      ladder.push_back(ladder.back() / 2);
    }
    const Points points = midpoint_grid(m, dim);
    const auto rows =
        scales(points, Box::unit(dim), {.scales = ladder, .method = Method::asymptotic}).scales;
    for (std::size_t j = 0; j < ladder.size(); ++j) {
      const Extended scale = ladder[j];
      Extended pairs = m;
      Extended singles = 0;
      for (std::size_t i = 0; i < m; ++i) {
        pairs += 2 * (m - i - 1) * exp(-Extended(i + 1) / m / scale);
        singles += -2 * scale * expm1(-(Extended(i) + 0.5) / m / scale);
      }
      const Extended n = points.size();
      const Extended mean = n * raised(2 * scale * (1 + scale * expm1(-1 / scale)), dim);
      const auto expected =
          static_cast<double>(raised(pairs, dim) / n - 2 * raised(singles, dim) + mean);
      // The statistic is a difference of sums of the size of `mean`.
      EXPECT_NEAR(rows[j + 1].statistic, expected, 1e-11 + 1e-12 * static_cast<double>(mean))
          << dim << ' ' << j;
    }
  }
}

TEST(PolygonFading, MatchesRectanglesInClosedForm) {
  // A frame with an island, as a rectangle less a rectangle plus a third.
  const std::array<std::pair<double, std::array<double, 4>>, 3> parts{
      {{1, {0, 0, 8, 5}}, {-1, {1, 1, 6, 4}}, {1, {2, 2, 3, 3}}}};
  const Polygon shape =
      Polygon::from_rings({rectangle(0, 0, 8, 5), rectangle(1, 1, 6, 4), rectangle(2, 2, 3, 3)});
  const Points points{{0, 0}, {0.5, 4}, {1, 1}, {2.5, 2.5}, {7, 2}, {6, 5}, {8, 3}};
  const std::vector<double> lengths{0.004, 0.25, 0.5, 3, 200};
  const auto rows = scales(points, shape, {.scales = lengths, .replicates = 1, .seed = 1}).scales;
  for (std::size_t j = 0; j < lengths.size(); ++j) {
    const Extended scale = lengths[j];
    const auto twice = [scale](Extended u) {
      return scale * (abs(u) + scale * expm1(-abs(u) / scale));
    };
    Extended mean = 0;
    double singles = 0;
    for (const auto& [sign, a] : parts) {
      for (const auto& [other_sign, b] : parts) {
        Extended product = sign * other_sign / (26 * 26);
        for (std::size_t k = 0; k < 2; ++k) {
          product *= twice(a[k + 2] - b[k]) + twice(a[k] - b[k + 2]) - twice(a[k] - b[k]) -
                     twice(a[k + 2] - b[k + 2]);
        }
        mean += product;
      }
      for (std::size_t i = 0; i < points.size(); ++i) {
        singles += sign * over_rectangle({points(i, 0), points(i, 1)}, a, lengths[j]) / 26;
      }
    }
    EXPECT_NEAR(rows[j + 1].mean, static_cast<double>(1 - mean), 1e-12) << j;
    EXPECT_NEAR(rows[j + 1].statistic,
                1 + 2 * pair_sum_by_definition(points, {1, 1}, lengths[j]) / 7 - 2 * singles +
                    7 * static_cast<double>(mean),
                1e-11)
        << j;
  }
}

TEST(PolygonFading, GivesAPlaceTheSameMeansInAnyCompanyAndOnAnyTarget) {
  const Polygon shape = Polygon::from_rings(
      {{{0, 0}, {0.5, 0.2}, {1, 0}, {1, 0.5}, {0.6, 0.5}, {0.9, 0.8}, {0.4, 1}, {0, 0.6}},
       {{0.2, 0.4}, {0.3, 0.6}, {0.4, 0.4}}});
  const detail::PolygonFading means(detail::Outline::of(shape),
                                    {{2, 1}, {1, 0.5, 0.25, 0.1, 0.05, 0.001}});
  Random random(4);
  detail::Columns places(700, 2);
  for (std::size_t j = 0; j < 2 * places.size(); ++j) {  // Some are level with vertices.
    places.axis(j % 2)[j / 2] = j % 3 == 0 ? real(random.below(11)) / 10 : random.uniform();
  }
  const Execution execution;
  detail::Job job(execution);
  detail::Columns usual = means.means_at(places.view(), detail::Work(job));
  on_every_target([&] {
    detail::Columns all = means.means_at(places.view(), detail::Work(job));
    for (std::size_t i = 0; i < places.size(); ++i) {
      detail::Columns alone = means.means_at(places.view().slice(i, 1), detail::Work(job));
      for (std::size_t j = 0; j < all.dim(); ++j) {
        ASSERT_EQ(alone.axis(j)[0], all.axis(j)[i]) << i << ' ' << j;
        ASSERT_NEAR(all.axis(j)[i], usual.axis(j)[i], 1e-14) << i << ' ' << j;
      }
    }
  });
}

// The kernel follows the axes, so in the triangle under x + y = 1 a slice's integral has a closed
// form. Gauss's rule does the rest, between the kinks.
TEST(LargePolygonFading, MatchesIntegrationBySlicesInATriangle) {
  const auto integral = [](auto function, std::vector<double> cuts) {
    std::ranges::sort(cuts);
    double total = 0;
    for (std::size_t k = 1; k < cuts.size(); ++k) {
      for (const auto [at, weight] : detail::gauss_nodes<30>(cuts[k - 1], cuts[k])) {
        total += weight * function(at);
      }
    }
    return total;
  };
  for (const double scale : {0.05, 0.4, 30.0}) {
    const auto g = [&](double x, double y) {
      const auto slice = [&](double t) {
        const auto up_to = [scale](double u) {
          return std::copysign(-scale * std::expm1(-std::abs(u) / scale), u);
        };
        return 2 * std::exp(-std::abs(t - y) / scale) * (up_to(1 - t - x) - up_to(-x));
      };
      return integral(slice, {0, y, 1 - x, 1});
    };
    const double mean = integral(
        [&](double x) {
          return integral([&](double y) { return 2 * g(x, y); }, {0, 1 - x});
        },
        {0, 0.5, 1});
    const Points points{{0.2, 0.7}, {0.5, 0.5}};
    const auto row = scales(points, Polygon({{0, 0}, {1, 0}, {0, 1}}),
                            {.scales = {scale}, .replicates = 1, .seed = 1})
                         .scales[1];
    EXPECT_NEAR(row.mean, 1 - mean, 1e-11) << scale;
    EXPECT_NEAR(row.statistic,
                1 + std::exp(-0.5 / scale) - 2 * (g(0.2, 0.7) + g(0.5, 0.5)) + 2 * mean, 1e-11)
        << scale;
  }
}

}  // namespace cornerstat::testing
