// A program that uses every public name that is new in release 1.1.0. It must compile and link
// against every later one, so add to it, and never change it.

#include "release/types.hpp"

namespace cornerstat::testing::release::v1_1_0 {
namespace {

using Length = std::optional<double>;
using Status = MarkResult::Status;
using Said = Warning::Kind;

static_assert(count_from_zero(Finding::Kind::uneven_density, Finding::Kind::clustering,
                              Finding::Kind::regularity));
static_assert(count_from_zero(Spot::Kind::hot, Spot::Kind::cold));
static_assert(count_from_zero(Status::tested, Status::constant, Status::missing));
static_assert(TestKind::scales == TestKind{6});
static_assert(Said::biased_scales == Said{10} && Said::jittered_unasked == Said{11} &&
              Said::untested_marks == Said{12} && Said::lone_points == Said{13} &&
              Said::lone_labels == Said{14});
static_assert(max_scales >= 32 && max_labels >= 10'000);
static_assert(std::is_same_v<GroupResult, OfGroup<TestResult>> &&
              std::is_same_v<GroupsResult, ByGroup<TestResult>> &&
              std::is_same_v<ScalesGroupsResult, ByGroup<ScalesResult>>);
static_assert(name_of(TestKind::scales) == "scales" && name_of(Spot::Kind::cold) == "cold" &&
              name_of(Finding::Kind::uneven_density) == "uneven-density" &&
              name_of(Status::missing) == "missing");

Box square() { return Box::unit(2); }

Metric plain() { return {.relative = false, .unit_lengths = {1, 1}}; }

/// All in the lower left quarter of the square.
Points gathered() {
  return simulate(process::Uniform{}, Box({0, 0}, {0.5, 0.5}), {.n = 60, .seed = 1}).points;
}

}  // namespace

TEST(Release110, IntensitiesAndMasks) {
  const Raster raster(square(), Grid{2, 1}, Numbers{1, 0});
  const Raster by_borders(raster.borders(), raster.values());
  Raster::check_size(raster.cells());
  are<Size, Grid, std::vector<Numbers>, Numbers, Box, bool>(
      raster.dim(), raster.cells(), raster.borders(), raster.values(), raster.support(),
      raster.is_positive_at(gathered(), 0));
  EXPECT_EQ(by_borders.support().upper(), (Numbers{0.5, 1}));
  const Window window = Window(square()).with_intensity(raster);
  are<std::optional<Raster>, std::optional<Raster>, NullDistribution>(
      window.intensity(), statistic(gathered(), window).window.intensity,
      NullDistribution::in_window(50, 2, square()));

  Mask mask(Polygon::Vertex{0, 0}, Polygon::Vertex{1, 1});
  mask.add_row(Numbers{1, 1, 2});
  are<std::map<double, Polygon>, Mask>(mask.polygons(), Mask());
  EXPECT_EQ(mask.polygon().scaled(2).area(), 12);
}

TEST(Release110, Scales) {
  const Points points = gathered();
  const ScalesOptions options{.scales = {0.1},
                              .metric = plain(),
                              .method = Method::monte_carlo,
                              .replicates = 99,
                              .seed = 1,
                              .jitter = false,
                              .rounding = Rounding::automatic,
                              .execution = {}};
  const ScalesResult all = scales(points, square(), options);
  EXPECT_EQ(all.p_value, 0.01);
  are<Size, Size, WindowSummary, double, bool, Method, Count, Seed, std::vector<JitteredAxis>,
      Warnings>(all.n, all.dim, all.window, all.log10_p_value, all.p_is_bound, all.method,
                all.replicates, all.seed, all.jittered, all.warnings);
  const ScaleResult& row = all.scales.at(0);
  are<Length, double, double, double, double, double>(row.scale, row.statistic, row.mean,
                                                      row.variance, row.skewness, row.z);
  are<double, double, double, double, Length, Length>(row.p_upper, row.p_lower, row.log10_p_upper,
                                                      row.log10_p_lower, row.band_lower,
                                                      row.band_upper);
  const Finding& found = all.findings.at(0);
  are<Finding::Kind, Length, Length, Length>(found.kind, found.scale, found.smallest,
                                             found.largest);

  const Sizes labels(points.size());
  const std::vector<std::optional<Window>> windows{square()};
  are<ScalesGroupsResult, ScalesGroupsResult, std::string>(
      scales_by(points, labels, square(), options), scales_each(points, labels, windows, options),
      csr_test_each(points, labels, windows, TestOptions{}).groups.at(0).problem);
}

TEST(Release110, Spots) {
  const SpotsResult all = spots(gathered(), square(),
                                SpotsOptions{.scales = {0.1},
                                             .metric = plain(),
                                             .level = 0.05,
                                             .replicates = 99,
                                             .seed = 1,
                                             .jitter = false,
                                             .rounding = Rounding::automatic,
                                             .execution = {}});
  EXPECT_EQ(all.p_value, 0.01);
  are<Size, Size, WindowSummary, Numbers, double, Count, Count, std::vector<JitteredAxis>,
      Warnings>(all.n, all.dim, all.window, all.scales, all.level, all.replicates, all.seed,
                all.jittered, all.warnings);
  const Spot& spot = all.spots.at(0);
  are<Spot::Kind, Numbers, double, double, double, Numbers, Numbers, std::vector<Polygon::Part>>(
      spot.kind, spot.centre, spot.scale, spot.ratio, spot.p_adjusted, spot.lower, spot.upper,
      spot.outline);
}

TEST(Release110, Marks) {
  const Points points = gathered();
  const MarksOptions options{.within = Sizes(points.size()),
                             .window = square(),
                             .scales = {0.1},
                             .metric = plain(),
                             .alternative = Alternative::greater,
                             .method = Method::monte_carlo,
                             .replicates = 99,
                             .seed = 1,
                             .execution = {}};
  const std::vector<Mark> given{{.values = {1, 1}, .points = Sizes{0, 1}, .label = 1}};
  const MarksResult all = marks(points, given, options);
  const MarkSource source{.count = 1, .read = [&](Size) { return std::vector(given); }};
  const MarkResult& mark = all.marks.at(0);
  EXPECT_EQ(marks(points, source, options).marks.at(0).p_value, mark.p_value);
  are<std::vector<Mark>, MarksResult>(marks_of_labels(Sizes{0, 1}),
                                      two_sample(points, points, MarksOptions{}));
  are<Size, Size, WindowSummary, Size, Alternative, double, Seed, Warnings>(
      all.n, all.dim, all.window, all.n_groups, all.alternative, all.effect_scale, all.seed,
      all.warnings);
  are<std::optional<Size>, Size, Status, double, double, double, bool, Method, Count>(
      mark.label, mark.nonzero, mark.status, mark.log10_p_value, mark.p_holm, mark.p_bh,
      mark.p_is_bound, mark.method, mark.replicates);
  are<double, double, double, Size>(mark.scale, mark.correlation, mark.effect, mark.rank);
  const MarkScale& row = mark.scales.at(0);
  are<Length, double, double, double, double, double>(row.scale, row.statistic, row.mean,
                                                      row.variance, row.skewness, row.z);
  are<double, double, double, double, double>(row.p_upper, row.p_lower, row.log10_p_upper,
                                              row.log10_p_lower, row.correlation);
}

}  // namespace cornerstat::testing::release::v1_1_0
