#include "habitats.hpp"
#include "helpers.hpp"

namespace cornerstat::testing {
namespace {

Fit fit_to(const Points& points, const Window& window, Habitat habitat) {
  return csr_test(points, window, {.replicates = 19, .seed = 1, .habitat = std::move(habitat)})
      .fit.value();
}

void expect_no_fit(const Points& points, const Habitat& habitat, const std::string& reason) {
  EXPECT_TRUE(refused([&] { fit_to(points, Box::unit(points.dim()), habitat); }, reason));
}

CovariateMap strips(const std::string& name, std::vector<double> values, std::size_t dim = 2) {
  Grid cells(dim, 1);
  cells[0] = values.size();
  return {name, Box::unit(dim), cells, std::move(values)};
}

}  // namespace

// A class's estimate is the log of the ratio of two densities, whatever the window.
TEST(Fit, ClassesHaveTheirClosedForm) {
  const Polygon triangle({{0, 0}, {1, 0}, {0, 1}});
  const Raster offset(Box::unit(2), {2, 1}, {1, 5});
  // With each is the ratio of the chances of the left half and the right.
  for (const auto& [window, ratio] :
       std::vector<std::pair<Window, double>>{{Box::unit(1), 1},
                                              {Box::unit(3), 1},
                                              {triangle, 3},
                                              {Window(triangle).with_intensity(offset), 0.6}}) {
    Random random(1);
    const Points points = thinned_in(
        random, 60, window, [](Site at) { return -at[0]; }, 0);
    double left = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
      left += PointsView(points)(i, 0) < 0.5 ? 1 : 0;
    }
    const auto soil = strips("soil", {4, 7}, points.dim()).as_classes({{7, "sand"}});
    const FitTerm term = fit_to(points, window, {{soil}}).terms.at(0);
    EXPECT_EQ(term.name, ratio < 1 ? "soil=4" : "soil=sand");
    EXPECT_EQ(term.baseline, ratio < 1 ? "sand" : "4");
    EXPECT_NEAR(term.estimate, (ratio < 1 ? -1 : 1) * std::log(ratio * (60 - left) / left), 1e-9);
    EXPECT_NEAR(term.poisson_standard_error, std::sqrt(1 / left + 1 / (60 - left)), 1e-7);
    EXPECT_GE(term.standard_error, term.poisson_standard_error * (1 - 1e-12));
  }
}

TEST(Fit, APointOnABorderIsInTheCellAbove) {
  const Points points(1, {0.1, 0.5, 0.5, 0.7, 1});
  EXPECT_NEAR(fit_to(points, Box::unit(1), {{strips("side", {0, 1}, 1)}}).terms.at(0).estimate,
              std::log(4), 1e-9);
}

// Programs differ in which of the cells that an outline cuts they leave without data.
TEST(Fit, OnlyGapsThatTheOutlineCutsAreFilled) {
  const Polygon window({{0, 0}, {1, 0}, {1, 0.12}, {0.12, 1}, {0, 1}});
  Random random(4);
  const Points points = thinned_in(
      random, 40, window, [](Site) { return 0; }, 0);
  const auto lacking = [](double x, double y) {
    return Habitat{{map_of("height", {10, 10}, [=](Site at) {
      return std::hypot(at[0] - x, at[1] - y) < 0.01 ? NAN : at[0];
    })}};
  };
  for (const double y : {0.55, 0.65}) {  // The cell's centre is inside, and then outside.
    EXPECT_TRUE(
        warns(csr_test(points, window, {.replicates = 19, .habitat = lacking(0.55, y)}).warnings,
              Warning::Kind::filled_covariates));
  }
  EXPECT_THROW(fit_to(points, window, lacking(0.55, 0.45)), InputError);
  EXPECT_THROW(fit_to(points, window, lacking(0.05, 0.05)), InputError);
}

TEST(Fit, WhatCannotBeFittedIsRefused) {
  Random random(2);
  const Points all = random.points(80, 2);
  const Points left = thinned_in(
      random, 80, Box::unit(2), [](Site at) { return at[0] < 0.25 ? 0 : -HUGE_VAL; }, 0);
  const CovariateMap rising = strips("rising", {1, 2, 3, 5});
  expect_no_fit(all, {{strips("flat", {3, 3})}}, "'flat' is 3 all over");
  expect_no_fit(all, {{rising, strips("twin", {0, -2, -4, -8})}}, "'twin' is a linear combination");
  expect_no_fit(all, {{strips("gap", {1, NAN, 2, 3})}}, "no data in 25%");
  expect_no_fit(left, {{rising.as_classes()}}, "no point is in the class 'rising=2'");
  expect_no_fit(left, {{rising}}, "does not converge");
  expect_no_fit(left, {.trend = 5}, "no point lies under one of the trend's splines");
  expect_no_fit(all, {.trend = 7}, "over two points for each term");
  expect_no_fit(all, {.trend = 11}, "the limit is 100");
  expect_no_fit(random.points(80, 4), {.trend = 2}, "one to three dimensions");
}

TEST(Fit, EachGroupIsFittedAsItWouldBeAloneOnAnyThreads) {
  Random random(3);
  const Truth truth = terrain(random, 2, {20, 20});
  const Points first = truth.draw(random, 50, Box::unit(2));
  const Points all = tabulate(103, 2, [&](std::size_t i, std::size_t k) {
    return i < 50 ? PointsView(first)(i, k) : random.uniform();
  });
  std::vector<std::size_t> labels(103);
  std::fill(labels.begin() + 50, labels.end(), 1);
  std::fill(labels.begin() + 100, labels.end(), 2);
  ScalesOptions options{.replicates = 19, .seed = 5, .habitat = {truth.maps}};
  options.execution.threads = 1;
  const ScalesResult alone = scales(first, Box::unit(2), options);
  options.execution.threads = 3;
  const auto groups = scales_by(all, labels, Box::unit(2), options).groups;
  const ScalesResult& own = groups.at(0).test.value();
  EXPECT_EQ(own.p_value, alone.p_value);
  EXPECT_EQ(own.fit.value().terms.at(1).standard_error,
            alone.fit.value().terms.at(1).standard_error);
  EXPECT_NE(groups.at(2).problem.find("has 3 for 2"), std::string::npos);
}

TEST(Fit, SpotsShowWhereTheModelFails) {
  Random random(4);
  const CovariateMap slope = map_of("slope", {16, 16}, [](Site at) { return at[0]; });
  const Points points = thinned_in(
      random, 900, Box::unit(2),
      [](Site at) { return 2 * at[0] + (std::hypot(at[0] - 0.2, at[1] - 0.7) < 0.06 ? 2 : 0); },
      2.6);
  const auto found =
      spots(points, Box::unit(2), {.replicates = 39, .seed = 1, .habitat = {{slope}}}).spots;
  ASSERT_EQ(std::ranges::count(found, Spot::Kind::hot, &Spot::kind), 1);
  EXPECT_NEAR(found[0].centre[0], 0.2, 0.06);
  EXPECT_NEAR(found[0].centre[1], 0.7, 0.06);
}

// If the fit were ignored, the upper tail would have the size 0 and the lower one nearly 1.
TEST(LargeFit, BothTailsHaveTheirSize) {
  const Truth truth{{map_of("slope", {64}, [](Site at) { return at[0]; })}, 1};
  expect_nominal_size(400, [&](std::uint64_t trial) {
    Random random(trial);
    return csr_test(truth.draw(random, 150, Box::unit(1)), Box::unit(1),
                    {.replicates = 19, .seed = trial, .habitat = {truth.maps, 3}});
  });
}

}  // namespace cornerstat::testing
