// A program written against release 1.0.0, which uses every public name. It must compile and link
// against every later one, so add to it, and never change it.

#include "release/types.hpp"

namespace cornerstat::testing::release::v1_0_0 {
namespace {

static_assert(count_from_zero(Algorithm::automatic, Algorithm::direct, Algorithm::recursive));
static_assert(count_from_zero(Alternative::greater, Alternative::less, Alternative::two_sided));
static_assert(count_from_zero(Method::automatic, Method::monte_carlo, Method::asymptotic));
static_assert(count_from_zero(Rounding::automatic, Rounding::nearest, Rounding::down,
                              Rounding::up));
static_assert(count_from_zero(WindowKind::known, WindowKind::data_bounds));
static_assert(count_from_zero(EdgeCorrection::automatic, EdgeCorrection::none,
                              EdgeCorrection::translation, EdgeCorrection::isotropic));
static_assert(count_from_zero(TestKind::cvm, TestKind::even_corners, TestKind::clark_evans,
                              TestKind::ripley_l, TestKind::quadrat, TestKind::combined));
static_assert(count_from_zero(Component::Kind::gradient, Component::Kind::diagonal,
                              Component::Kind::centre, Component::Kind::band,
                              Component::Kind::wave));
static_assert(count_from_zero(PointError::Kind::not_finite, PointError::Kind::outside_window,
                              PointError::Kind::off_the_globe));
using Said = Warning::Kind;
static_assert(count_from_zero(Said::too_few_points, Said::not_validated, Said::far_tail,
                              Said::few_replicates, Said::rounded_coordinates,
                              Said::nothing_to_jitter, Said::mostly_empty_window,
                              Said::duplicate_points, Said::unequal_regions, Said::too_dependent));

static_assert(max_dim >= 64 && max_dim_for_all_corners >= 16 && max_orthants >= 4096 &&
              max_regions >= 4096 && max_eigenvalues >= 1000 && min_group_size == 2 &&
              max_seed == (Count{1} << 53) - 1 && max_replicates >= 1'000'000'000'000 &&
              default_replicates == 9999 && !regions_caveat.empty());
static_assert(std::is_base_of_v<std::runtime_error, Error> && std::is_base_of_v<Error, Cancelled> &&
              std::is_base_of_v<Error, InputError> && std::is_base_of_v<InputError, PointError> &&
              std::is_base_of_v<InputError, ConstantAxisError>);
static_assert(std::is_same_v<Grid, Sizes> && std::is_same_v<Corner, Count>);
static_assert(name_of(Alternative::two_sided) == "two-sided" &&
              name_of(Method::automatic) == "auto" && name_of(Algorithm::direct) == "direct" &&
              name_of(Rounding::up) == "up" && name_of(EdgeCorrection::none) == "none" &&
              name_of(TestKind::ripley_l) == "ripley-l");

const Execution run{.threads = 1, .progress = [](double) {}, .cancel = [] { return false; }};
const RivalOptions rivals{.ripley = {.radii = {0.1}, .correction = EdgeCorrection::none},
                          .quadrats = 2,
                          .clark_evans_about_one = true};
const std::vector<Orthant> at{{.corner = 1, .point = {0.5, 0.5}}};

Box square() { return Box::unit(2); }

Points pattern() { return simulate(process::Uniform{}, square(), {.n = 40, .seed = 1}).points; }

}  // namespace

TEST(Release100, PointsAndWindows) {
  const Points points{{10, 20}, {40, 50}};
  const double* data = points.coordinates().data();
  const PointsView view(data, 2, 2, PointsView::Strides{.point = 2, .axis = 1});
  are<Size, Size, Size, Size, Numbers>(points.size(), points.dim(), view.size(), view.dim(),
                                       Points(1, {0.5}).coordinates());
  EXPECT_EQ(PointsView::row_major(data, 2, 2)(0, 1), points(0, 1));
  EXPECT_EQ(PointsView::column_major(data, 2, 2)(0, 1), view(1, 0));

  const Box box({0, 0}, {96, 100});
  are<Size, Numbers, Numbers>(box.dim(), box.lower(), box.upper());
  const Polygon::Ring ring{Polygon::Vertex{0, 0}, {80, 0}, {80, 80}, {0, 80}};
  const Polygon polygon(ring);
  are<Polygon, Polygon, Polygon>(
      Polygon::from_parts({Polygon::Part{.boundary = ring, .holes = {}}}),
      Polygon::from_rings({ring}), Polygon::from_wkt("POLYGON ((0 0, 1 0, 0 1, 0 0))"));
  are<std::vector<Polygon::Part>, Box, double, bool, Points>(polygon.parts(), polygon.bounds(),
                                                             polygon.area(), polygon.contains(1, 1),
                                                             polygon.sample(1, 1));
  const Window window = polygon;
  are<bool, std::optional<Box>, std::optional<Polygon>, bool>(
      Window::data_bounds().estimated(), window.box(), window.polygon(), window.contains(view, 0));

  const EqualAreaMap map = equal_area_map(points, window);
  are<Points, Window, Box, double, double>(map.points, map.window,
                                           map.from_degrees(polygon.bounds()),
                                           EqualAreaMap::y_of(1), EqualAreaMap::latitude_of(1));
  StatisticResult result = statistic(map.points, map.window);
  map.to_degrees(result);
  EXPECT_EQ(result.window.upper, map.degrees.upper);
  are<Numbers, Numbers, bool, std::optional<Polygon>>(map.degrees.lower, map.degrees.upper,
                                                      map.degrees.estimated, map.degrees.polygon);

  const PointError error("", {.kind = {}, .point = 1, .axis = 1, .count = 1});
  are<PointError::Fault, Size>(error.fault(), ConstantAxisError("", 0).axis());
  are<std::string_view, std::string_view, std::string, std::vector<std::string>>(
      version(), instruction_set(), corner_name(1, 2), axis_names(2));
  Matrix matrix(1, 2);
  matrix(0, 1) = 1;
  are<Size, Size, Numbers>(matrix.rows, matrix.columns, matrix.values);
}

TEST(Release100, StatisticsAndTests) {
  const Points points = pattern();
  const StatisticOptions how{.algorithm = Algorithm::direct, .execution = run};
  const CornersResult corners = corner_statistics(points, square(), how);
  are<Size, Size, double, WindowSummary, Algorithm, Numbers, double, double, double>(
      corners.n, corners.dim, corners.statistic, corners.window, corners.algorithm, corners.corners,
      corners.even_corners, corners.odd_corners, corner_statistic(points, square(), 1, how));
  are<StatisticResult>(statistic(points, square(), how));

  const TestOptions options{.alternative = Alternative::greater,
                            .method = Method::monte_carlo,
                            .replicates = 999,
                            .seed = 1,
                            .jitter = false,
                            .rounding = Rounding::automatic,
                            .dependent = false,
                            .execution = run};
  const TestResult test = csr_test(points, square(), options);
  const PValues& p = test;
  are<double, double, double, double, double, double>(
      p.p_value, p.p_upper, p.p_lower, p.log10_p_value, p.log10_p_upper, p.log10_p_lower);
  are<double, Alternative, Method, Seed, double, bool, std::optional<PValues>,
      std::vector<JitteredAxis>, Warnings>(test.statistic, test.alternative, test.method, test.seed,
                                           test.standard_error, test.p_is_bound, test.approximation,
                                           test.jittered, test.warnings);
  are<JitteredAxis, Warning>(JitteredAxis{.axis = 0, .step = 1, .rounding = Rounding::up},
                             Warning{.kind = Said::far_tail, .message = ""});
  const Dependence serial = csr_test(points, square(), {.dependent = true}).dependence.value();
  are<double, double, Size, WeightedChiSquare>(serial.inflation, serial.effective_n,
                                               serial.bandwidth, serial.null_law);

  const TailCounts counts =
      count_tails(points, square(), {.seed = 1, .first = 0, .count = 999}, run);
  EXPECT_EQ(counts + TailCounts{}, test.counts);
  EXPECT_EQ(counts, (TailCounts{.replicates = 999, .at_least = 6, .at_most = 993}));
  are<double, double, Numbers>(counts.p_upper(), counts.p_lower(),
                               null_statistics(5, 2, square(), {1, 0, 1}, run));

  const Sizes labels(points.size());
  const GroupsResult by = csr_test_by(points, labels, square(), options);
  const GroupResult& group = by.groups.at(0);
  are<Size, Size, WindowSummary, Seed, std::vector<JitteredAxis>, Warnings>(
      by.n, by.dim, by.window, by.seed, by.jittered, by.warnings);
  are<Size, Size, std::optional<TestResult>, double, double, std::optional<Warning>>(
      group.group, group.n, group.test, group.p_holm, group.p_bh, check_duplicates(points, labels));
}

TEST(Release100, ClassicalTestsAndRegions) {
  const Points points = pattern();
  const CompareResult all =
      compare(points, square(), {.rivals = rivals, .replicates = 19, .seed = 1, .execution = run});
  const ComparedTest& first = all.tests.at(0);
  are<Size, Size, WindowSummary, double, Size, Count, Count, Warnings, TestKind, double, double>(
      all.n, all.dim, all.window, all.p_combined, all.quadrats, all.replicates, all.seed,
      all.warnings, first.kind, first.statistic, first.p_value);
  are<Evidence, bool, bool, bool, double, std::optional<double>>(
      all.evidence, all.evidence.uneven_density, all.evidence.clustering, all.evidence.regularity,
      all.clark_evans.uncorrected, all.clark_evans.donnelly);
  are<Numbers, Numbers, Numbers, EdgeCorrection, Envelope, Numbers, Numbers, Numbers>(
      all.ripley.radii, all.ripley.k, all.ripley.l, all.ripley.correction, all.envelope,
      all.envelope.centre, all.envelope.lower, all.envelope.upper);
  are<Numbers, ClarkEvans, RipleyResult>(nearest_neighbour_distances(points, run),
                                         clark_evans(points, square(), run),
                                         ripley_k(points, square(), RipleyOptions{}, run));

  const RegionsResult where = regions(points, square(),
                                      RegionsOptions{.grids = {{2}},
                                                     .boxes = {square()},
                                                     .studentise = true,
                                                     .step_down = true,
                                                     .replicates = 19,
                                                     .seed = 1,
                                                     .execution = run});
  const RegionResult& region = where.regions.back();
  EXPECT_NEAR(region.contribution, where.statistic, 1e-13);
  are<std::vector<Grid>, bool, bool, Count, Count, Warnings>(where.grids, where.studentised,
                                                             where.step_down, where.replicates,
                                                             where.seed, where.warnings);
  are<std::optional<Size>, Sizes, Numbers, Numbers, double, Size, double>(
      region.grid, region.index, region.lower, region.upper, region.p_adjusted, region.count,
      region.expected);

  const ExcessMap map = excess_map(
      points, square(), ExcessMapOptions{.axes = {0}, .resolution = 2, .execution = run});
  are<WindowSummary, Sizes, std::vector<Numbers>, Numbers, double, Extreme, Numbers, double>(
      map.window, map.axes, map.centres, map.values, map.noise, map.highest, map.lowest.at,
      map.lowest.value);
  const ComponentsResult split = components(points, square(), run);
  const Component& part = split.components.at(0);
  are<double, double, Component::Kind, Sizes, double, Size, double, double, std::string,
      std::string>(split.statistic, split.remainder, part.kind, part.axes, part.eigenvalue,
                   part.multiplicity, part.score, part.contribution, name_of(part, axis_names(2)),
                   direction_of(part, axis_names(2)));
}

TEST(Release100, Laws) {
  const WeightedChiSquare sum({ChiSquareTerm{.weight = 1, .multiplicity = 2, .noncentrality = 0}},
                              ChiSquareRemainder{.mean = 0, .variance = 0}, std::nullopt);
  const Distribution& law = sum;
  EXPECT_NEAR(law.log_sf(2), -1, 1e-6);
  are<double, double, double, double, double, double, double, double, double>(
      law.cdf(1), law.sf(1), law.log_cdf(1), law.pdf(1), law.quantile(0.5), law.upper_quantile(0.5),
      law.cumulant(1), law.mean(), law.variance());
  are<std::vector<ChiSquareTerm>, ChiSquareRemainder, std::optional<double>, bool, bool>(
      sum.terms(), sum.remainder(), sum.scale_freedom(), NullDistribution(1).validated(),
      NullDistribution(1, 50, WindowKind::known).validated());

  const NullTable table = null_table(1, NullTableOptions{.n = 50,
                                                         .window = WindowKind::known,
                                                         .probabilities = {0.5},
                                                         .values = {0.1},
                                                         .method = Method::automatic,
                                                         .replicates = 9,
                                                         .seed = 1,
                                                         .execution = run});
  const NullTable::Quantile& quantile = table.quantiles.at(0);
  const NullTable::Tails& tails = table.tails.at(0);
  are<double, double, Method, Count, Seed, Warnings, double, double>(
      table.mean, table.variance, table.method, table.replicates, table.seed, table.warnings,
      quantile.p, quantile.value);
  are<double, double, double, double, double>(tails.at, tails.p_upper, tails.p_lower,
                                              tails.log10_p_upper, tails.log10_p_lower);
  const Eigenvalue top = eigenvalues(2, 1).at(0);
  are<double, Count, Numbers>(
      top.value, top.multiplicity,
      eigenfunction(pattern(), EigenfunctionIndex{.eigenvalue = 0, .member = 1}));
}

TEST(Release100, TheEmpiricalProcess) {
  const Points points = pattern();
  EXPECT_EQ(process_covariance(at[0], at[0]), 0.1875);
  are<Numbers, Numbers, Numbers, Matrix>(corner_cdf(at), corner_ecdf(points, square(), at, run),
                                         empirical_process(points, square(), at, run),
                                         process_covariance(at));
  const ProcessDraws draws =
      draw_limit_process(at, ProcessDrawOptions{.count = 1, .seed = 1, .execution = run});
  const LongRunOptions options{.bandwidth = 4, .execution = run};
  const OrthantTestResult test = orthant_test(points, square(), at, options);
  are<Matrix, Count, LongRunCovariance, Matrix, Size, Warnings, Numbers, double, Size, double>(
      draws.values, draws.seed, long_run_covariance(points, square(), at, options), test.covariance,
      test.bandwidth, test.warnings, test.process, test.statistic, test.rank, test.p_value);

  const LocalAlternative::Function flat = [](PointsView places) { return Numbers(places.size()); };
  const LocalAlternative step({2}, {1, -1});
  const std::vector<Orthant> half{{0, {0.5}}};
  are<Size, Numbers, double, WeightedChiSquare, double>(
      LocalAlternative(1, flat).dim(), step.mean_shift(half),
      step.directional_shift(half, Numbers{1}), step.limit_law(), step.power(0.05));
}

TEST(Release100, ProcessesAndPower) {
  const process::Clusters few{.parents = 2, .offspring = 5};
  for (const Process& process : std::vector<Process>{
           process::Uniform{}, process::Poisson{.restriction = square()},
           process::Beta{.a = {2}, .b = {1}}, process::Trend{.slopes = {1}},
           process::Matern{few, 0.1}, process::Thomas{few, 0.1}, process::HardCore{.radius = 0.1},
           process::Strauss{.radius = 0.1, .gamma = 0.5, .sweeps = 1}, process::Ar1{.rho = 0.1}}) {
    const SimulatedPattern made = simulate(
        process, square(),
        SimulateOptions{.n = 3, .mean_count = 1, .seed = 7, .replicate = 1, .execution = run});
    EXPECT_EQ(made.points.size(), 3);
    EXPECT_EQ(made.seed, 7);
  }
  are<std::optional<double>, std::optional<double>>(process::Matern{}.radius,
                                                    process::Thomas{}.sigma);
  const PowerResult study = power(process::Trend{}, square(),
                                  PowerOptions{.tests = {TestKind::cvm},
                                               .sizes = {5},
                                               .level = 0.05,
                                               .method = Method::monte_carlo,
                                               .target = 0.5,
                                               .max_n = 5,
                                               .patterns = 5,
                                               .replicates = 19,
                                               .seed = 1,
                                               .rivals = rivals,
                                               .execution = run});
  const Power& row = study.results.at(0);
  const SampleSize& needed = study.sample_sizes.at(0);
  are<TestKind, Size, double, double, TestKind, std::optional<Power>>(
      row.test, row.n, row.power, row.standard_error, needed.test, needed.reached);
  are<std::vector<Power>, Size, Method, Seed, Warnings>(study.searched, study.max_n, study.method,
                                                        study.seed, study.warnings);
}

}  // namespace cornerstat::testing::release::v1_0_0
