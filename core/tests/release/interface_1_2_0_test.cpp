// A program that uses every public name that is new in release 1.2.0. It must compile and link
// against every later one, so add to it, and never change it.

#include "release/types.hpp"

namespace cornerstat::testing::release::v1_2_0 {
namespace {

using Index = std::optional<Size>;
using Length = std::optional<double>;
using Said = Warning::Kind;

template <class... Kind>
constexpr bool count_from(int next, Kind... values) {
  return ((static_cast<int>(values) == next++) && ...);
}

static_assert(count_from(15, Said::unexplained_ties, Said::unlike_extents, Said::opposite_tail,
                         Said::coarse_lattice, Said::few_subjects, Said::unlike_composition,
                         Said::unlike_images, Said::doubtful_counts, Said::unused_covariates,
                         Said::uneven_depth, Said::uneven_spread, Said::filled_covariates,
                         Said::doubtful_classes, Said::broad_clustering, Said::few_points_to_fit,
                         Said::nothing_to_compare));
static_assert(count_from_zero(Against::automatic, Against::others, Against::window));
static_assert(count_from_zero(PairResult::Status::tested, PairResult::Status::too_few_points,
                              PairResult::Status::no_shared_image,
                              PairResult::Status::nothing_to_compare));
static_assert(count_from_zero(CohortEffect::pairs, CohortEffect::values, CohortEffect::clustering));
static_assert(count_from_zero(Comparison::Status::tested, Comparison::Status::too_few_subjects,
                              Comparison::Status::missing));
static_assert(name_of(Against::automatic) == "auto" && name_of(CohortEffect::values) == "values" &&
              name_of(PairResult::Status::no_shared_image) == "no-shared-image" &&
              name_of(Comparison::Status::too_few_subjects) == "too-few-subjects");
static_assert(max_effects >= 20'000'000 && max_fit_terms >= 100 && max_covariates >= 32 &&
              max_pair_labels >= 256 && min_pair_points <= 5 && max_named_places >= 1000 &&
              max_dealt_count >= 1e7);
static_assert(std::is_base_of_v<InputError, MissingWindowError>);

constexpr Size count = 240;

Points scattered() {
  return simulate(process::Uniform{}, Box::unit(2), {.n = count, .seed = 1}).points;
}

/// 0, 1, ... up to `kinds` and round again, each for a `run` of the points.
Sizes in_turn(Size kinds, Size run = 1) {
  Sizes numbers(count);
  std::ranges::generate(numbers, [=, i = Size{0}]() mutable { return i++ / run % kinds; });
  return numbers;
}

Numbers as_numbers(const Sizes& sizes) { return {sizes.begin(), sizes.end()}; }

}  // namespace

TEST(Release120, Fits) {
  const CovariateMap east("east", Box::unit(2), Grid{3, 1}, Numbers{0.5, 1, 4});
  const CovariateMap by_borders("east", east.borders(), east.values());
  are<std::string, std::vector<Numbers>, Numbers, std::optional<CovariateMap::ClassNames>,
      CovariateMap, CovariateMap>(east.name(), east.borders(), east.values(), east.classes(),
                                  east.as_classes({{1, "loam"}}),
                                  east.with_cells(east.borders(), east.values()));
  const Habitat habitat{.covariates = {by_borders}, .trend = 0};
  const Points points = scattered();
  const Window window = Box::unit(2);
  const auto tested =
      csr_test(points, window, {.replicates = 9, .seed = 1, .step = {}, .habitat = habitat});
  const auto scaled =
      scales(points, window, {.replicates = 9, .seed = 1, .step = {}, .habitat = habitat});
  const auto searched =
      spots(points, window, {.replicates = 9, .seed = 1, .step = {}, .at = {}, .habitat = habitat});
  are<std::optional<Fit>, std::optional<Fit>, std::optional<Fit>, Length, Length, bool, bool>(
      tested.fit, scaled.fit, searched.fit, scaled.scales[1].share, Finding().main_scale,
      habitat.empty(), window.is_on_equal_area_map());
  const Fit& fit = tested.fit.value();
  are<Size, Size, std::optional<Raster>>(fit.trend, fit.n_terms, fit.density);
  const FitTerm& term = fit.terms.at(0);
  are<std::string, double, double, double, double, std::string, double, Length,
      std::optional<std::string>>(term.name, term.estimate, term.standard_error,
                                  term.poisson_standard_error, term.p_value, term.covariate,
                                  term.p_covariate, term.spread, term.baseline);
  EXPECT_EQ(term.estimate, scaled.fit.value().terms.at(0).estimate);
  are<CovariateMap>(equal_area_map(points, window).from_degrees(east));
}

TEST(Release120, CountsAndTheirSpots) {
  const Points points = scattered();
  const Mark cases{as_numbers(in_turn(3))};
  const Adjustment adjustment{.counts = true,
                              .totals = Numbers(count, 50),
                              .covariates = {{.name = "size", .values = as_numbers(in_turn(7))}}};
  const MarksResult all =
      marks(points, {cases}, {.seed = 1, .by = in_turn(2), .adjustment = adjustment});
  const MarkResult& mark = all.marks.at(0);
  are<bool, Size, bool, std::vector<std::string>, bool, Index, double, double>(
      adjustment.has_counts(), all.n_by, all.counts, all.adjusted_for, mark.opposite, mark.group,
      mark.scales.at(0).correlation_lower, mark.scales.at(0).correlation_upper);
  EXPECT_EQ(all.n_by, 2);

  const SpotsResult found =
      mark_spots(points, {.mark = cases, .within = in_turn(2), .totals = adjustment.totals},
                 Box::unit(2), {.replicates = 9, .seed = 1, .at = {{0.5, 0.5}}});
  const TestedPlace& place = found.places.at(0);
  are<bool, std::optional<TestedPlace>, double, double>(found.is_of_marks, found.strongest,
                                                        Spot().observed, Spot().expected);
  are<Numbers, double, double, double, double, double, double>(
      place.centre, place.scale, place.ratio, place.z, place.p_adjusted, place.observed,
      place.expected);
}

TEST(Release120, Pairs) {
  const PairsResult all = pairs(scattered(), in_turn(3),
                                {.within = in_turn(2),
                                 .window = Box::unit(2),
                                 .windows = {},
                                 .scales = {0.1},
                                 .metric = {},
                                 .against = Against::others,
                                 .execution = {}});
  are<Size, Size, WindowSummary, Size, Against, Numbers, Warnings>(
      all.n, all.dim, all.window, all.n_images, all.against, all.scales, all.warnings);
  const PairResult& pair = all.pairs.at(0);
  are<Size, Size, Size, Size, PairResult::Status, Size>(pair.label, pair.neighbour, pair.n_label,
                                                        pair.n_neighbour, pair.status, pair.rank);
  are<double, double, double, double, double, double>(pair.p_value, pair.log10_p_value, pair.p_holm,
                                                      pair.p_bh, pair.scale, pair.ratio);
  const PairScale& row = pair.scales.at(0);
  are<double, double, double, double, double>(row.scale, row.observed, row.expected, row.ratio,
                                              row.z);
  are<double, double, double, double, double>(row.z_shuffled, row.p_upper, row.p_lower,
                                              row.ratio_lower, row.ratio_upper);
  EXPECT_EQ(all.pairs.size(), 6);
}

TEST(Release120, Cohorts) {
  const Points points = scattered();
  const CohortOptions options{.within = in_turn(6, 40),
                              .subject = in_turn(6, 40),
                              .between = in_turn(2, 40),
                              .block = {},
                              .subject_names = {},
                              .window = Box::unit(2),
                              .windows = {},
                              .scales = {0.1},
                              .metric = {},
                              .against = Against::automatic,
                              .adjustment = {},
                              .replicates = 99,
                              .seed = 1,
                              .execution = {}};
  const std::vector<Mark> values{{as_numbers(in_turn(7))}};
  const MarkSource source{.count = 1, .read = [&](Size) { return std::vector(values); }};
  EXPECT_EQ(cohort(points, source, options).comparisons.at(0).p_value,
            cohort(points, values, options).comparisons.at(0).p_value);
  EXPECT_EQ(cohort(points, options).effect, CohortEffect::clustering);
  const CohortResult all = cohort(points, in_turn(3), options);
  are<Size, Size, WindowSummary, Size, Size, std::optional<Against>, Numbers, Seed, Warnings>(
      all.n, all.dim, all.window, all.n_images, all.n_subjects, all.against, all.scales, all.seed,
      all.warnings);
  const CohortGroup& group = all.groups.at(0);
  are<Index, Size, Size, Size, double, double, Size, double>(
      group.group, group.n_subjects, group.n_images, group.n, group.image_points, group.image_area,
      group.shares.at(0).label, group.shares.at(0).share);
  const Comparison& row = all.comparisons.at(0);
  are<Index, Index, Index, Size, Comparison::Status, Size, Count, bool>(
      row.label, row.neighbour, row.column, row.n_subjects, row.status, row.rank, row.replicates,
      row.is_exhaustive);
  are<double, double, double, double, double, double>(row.p_value, row.p_holm, row.p_bh,
                                                      row.p_least, row.statistic, row.scale);
  const GroupMean& mean = row.groups.at(0);
  are<Index, Size, double, double>(mean.group, mean.n_subjects, mean.mean, mean.standard_error);
  const SubjectEffect& own = all.effects.at(0);
  are<Size, Index, Index, Index, Index, double, double, double, double>(
      own.subject, own.group, own.label, own.neighbour, own.column, own.scale, own.effect,
      own.variance, own.weight);
  are<LabelShare>(group.shares.at(0));
}

}  // namespace cornerstat::testing::release::v1_2_0
