#include "cornerstat/cohort.hpp"

#include <fmt/format.h>

#include "cornerstat/error.hpp"
#include "geometry/dimension.hpp"
#include "inference/cohort/comparison.hpp"
#include "inference/cohort/effects.hpp"
#include "inference/entries.hpp"
#include "inference/shared/monte_carlo.hpp"
#include "inference/shared/multiplicity.hpp"
#include "inference/shared/sparse_marks.hpp"
#include "support/random.hpp"

namespace cornerstat {
namespace detail {
namespace {

/// Adds the images' sums to their units' totals, which are by comparison, unit and rising scale.
class Totals {
 public:
  Totals(const Design& design, const Images& images, std::size_t comparisons, Remote* remote)
      : design_(design),
        images_(images),
        remote_(remote),
        sums_(comparisons * design.units.size() * images.scales().size()) {}

  [[nodiscard]] const std::vector<ImageSum>& sums() const { return sums_; }

  /// Any `values` are those of the comparisons from the `first` on.
  void add(ImageValues values, std::size_t first, Work work) {
    const std::size_t scales = images_.scales().size();
    images_.measure(
        cohort_measure(), values, remote_, work,
        [&](std::size_t g, std::span<const ImageSum> sums) {
          const std::vector<std::size_t>& own = images_.entries()[g].labels;
          for (std::size_t j = 0; j < sums.size(); ++j) {
            const std::size_t item = j / scales;
            const std::size_t comparison =
                own.empty()
                    ? first + item
                    : own[item / own.size()] * images_.labels().size() + own[item % own.size()];
            sums_[(comparison * design_.units.size() + design_.unit_of_image[g] + 1) * scales - 1 -
                  j % scales] += sums[j];
          }
        });
  }

  /// Enough columns go together to repay each image's own sums.
  void add_columns(const MarkSource& source, Nuisances& nuisances,
                   std::vector<Comparison>& comparisons, Work work) {
    const std::vector<std::size_t> positions = images_.positions();
    for (std::size_t first = 0; first < source.count;) {
      std::vector<Mark> columns;
      for (std::size_t stored = 0; first + columns.size() < source.count && stored < 16'000'000;) {
        std::vector<Mark> block = block_of(source, first + columns.size());
        nuisances.scale(block, first + columns.size());
        for (const Mark& given : block) {
          Mark& own =
              columns.emplace_back(in_layout_order(given, positions, first + columns.size()));
          if (!std::ranges::all_of(own.values, [](double x) { return std::isfinite(x); })) {
            comparisons[first + columns.size() - 1].status = Comparison::Status::missing;
            own = {.points = std::vector<std::size_t>()};
          }
          stored += own.values.size();
        }
      }
      add({columns, nuisances.is_wanted() ? &nuisances : nullptr}, first,
          work.part(real(columns.size()) / real(source.count)));
      first += columns.size();
    }
  }

 private:
  const Design& design_;
  const Images& images_;
  Remote* remote_;
  std::vector<ImageSum> sums_;
};

/// Each point's image, unless its total is 0.
std::vector<std::size_t> images_of_counted(const Design& design, const Nuisances& nuisances) {
  std::vector<std::size_t> numbers = design.image_of_point;
  std::vector<bool> has_counts(design.unit_of_image.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (nuisances.is_empty(i)) {
      numbers[i] = Images::left_out;
    } else {
      has_counts[numbers[i]] = true;
    }
  }
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (!has_counts[design.image_of_point[i]]) {
      throw InputError(
          fmt::format("every total is 0 in the image of point {}; leave that image out", i + 1));
    }
  }
  return numbers;
}

/// A subject needs an effect at every scale, so one such scale would leave none.
void refuse_barren_scales(const CohortResult& result) {
  std::vector<bool> has_effects(result.scales.size());
  for (std::size_t j = 0; j < result.effects.size(); ++j) {
    has_effects[j % has_effects.size()] =
        has_effects[j % has_effects.size()] || result.effects[j].variance > 0;
  }
  const auto barren = std::ranges::find(has_effects, false);
  if (barren != has_effects.end() && std::ranges::count(has_effects, true) > 0) {
    throw InputError(
        fmt::format("no subject has an effect at the scale {:.3g}; give scales nearer to the "
                    "spacing of the points",
                    result.scales[barren - has_effects.begin()]));
  }
}

/// Each with its names alone.
std::vector<Comparison> comparisons_of(const std::vector<std::size_t>& labels,
                                       const MarkSource* values, std::size_t effects_each) {
  const std::size_t count =
      values != nullptr ? values->count : std::max<std::size_t>(1, labels.size() * labels.size());
  if (count == 0 || labels.size() == 1) {
    throw InputError(
        count == 0 ? "there are no values to compare; give at least one column"
                   : "there is only one label; give none, to compare the points' own clustering");
  }
  if (real(count) * real(effects_each) > real(max_effects)) {
    throw InputError(
        fmt::format("the subjects would have {:.3g} effects, and the limit is {:.0e}; give fewer "
                    "labels, columns or scales",
                    real(count) * real(effects_each), real(max_effects)));
  }
  std::vector<Comparison> comparisons(count);
  for (std::size_t k = 0; k < count; ++k) {
    if (values != nullptr) {
      comparisons[k].column = k;
    } else if (!labels.empty()) {
      comparisons[k].label = labels[k / labels.size()];
      comparisons[k].neighbour = labels[k % labels.size()];
    }
  }
  return comparisons;
}

void list_effects(const Design& design, const std::vector<ImageSum>& sums, double null_effect,
                  CohortResult& result) {
  const std::size_t scales = result.scales.size();
  result.effects.reserve(sums.size());
  for (std::size_t j = 0; j < sums.size(); ++j) {
    const Comparison& of = result.comparisons[j / scales / design.units.size()];
    const Design::Unit& unit = design.units[j / scales % design.units.size()];
    const ImageSum& sum = sums[j];
    const double expected = sum.expected > 1e-100 ? sum.expected : NAN;
    result.effects.push_back({unit.subject, design.groups[unit.group], of.label, of.neighbour,
                              of.column, result.scales[j % scales],
                              sum.observed / expected - (1 - null_effect),
                              (sum.varies() ? sum.variance : 0) / expected / expected});
  }
}

void warn_of_few_subjects(const std::vector<Comparison*>& tested, CohortResult& result) {
  std::vector<double> least(tested.size());
  std::ranges::transform(tested, least.begin(), &Comparison::p_least);
  const auto add = [&](std::string message) {
    result.warnings.push_back({Warning::Kind::few_subjects, std::move(message)});
  };
  if (std::ranges::count(result.comparisons, Comparison::Status::missing, &Comparison::status) >
      0) {
    result.warnings.push_back({Warning::Kind::untested_marks,
                               "a column with a missing or infinite value was not compared; to "
                               "compare it, remove those points first"});
  }
  if (tested.empty()) {
    add("too few subjects have an effect for any p-value. The effects describe them, but say "
        "nothing of others like them");
  } else if (std::ranges::min(holm(least)) > 0.05) {
    add(fmt::format(
        "the least p-value that the subjects and permutations allow is {:.2g}, so {}",
        std::ranges::min(least),
        std::ranges::min(benjamini_hochberg(least)) > 0.05
            ? "nothing can be found at the 5% level, however the groups differ"
            : fmt::format("none of the {} comparisons can pass Holm's adjustment, and BH only if "
                          "{:.0f} or more do together",
                          tested.size(),
                          std::ceil(std::ranges::min(least) * real(tested.size()) / 0.05 - 1e-9))));
  }
}

}  // namespace

ImageMeasure cohort_measure() { return {"cohort_image", effect_sums}; }

CohortResult cohort(PointsView points, std::span<const std::size_t> labels,
                    const MarkSource* values, const CohortOptions& options, Remote* remote) {
  if (labels.empty() && options.against != Against::automatic) {
    throw InputError(
        "only labels can be set against the others or the window; give labels, or leave that out");
  }
  if (values != nullptr) {
    require_even(options.window, "a comparison of values");
  } else if (options.adjustment.has_counts() || !options.adjustment.covariates.empty()) {
    throw InputError("only values can be counts, or be adjusted; give some, or leave that out");
  }
  Job job(options.execution);
  const Work work(job);
  const Design design(points.size(), options);
  std::vector<Warning> warnings;
  Nuisances nuisances(options.adjustment, values != nullptr ? *values : MarkSource(), points.size(),
                      warnings);
  const std::vector<std::size_t> numbers = images_of_counted(design, nuisances);
  const PairsOptions of_images{options.within.empty() ? options.subject : options.within,
                               options.window,
                               options.windows,
                               options.scales,
                               options.metric,
                               options.against};
  const Images images(points, labels, numbers, of_images, work.part(0), values != nullptr);
  const std::size_t each = design.units.size() * images.scales().size();
  CohortResult result{.n = points.size(),
                      .dim = points.dim(),
                      .window = images.window(),
                      .n_images = images.entries().size(),
                      .effect = !labels.empty() ? CohortEffect::pairs
                                                : (values != nullptr ? CohortEffect::values
                                                                     : CohortEffect::clustering),
                      .against = labels.empty() ? std::nullopt : std::optional(images.against()),
                      .scales = {images.scales().rbegin(), images.scales().rend()},
                      .comparisons = comparisons_of(images.labels(), values, each)};
  const std::size_t count = result.comparisons.size();
  // With 40 for each comparison, the least p-value is half of what Holm's adjustment needs.
  const ComparisonSettings settings{
      labels.empty() ? 0.0 : 1.0, resolve_seed(options.seed),
      options.replicates.value_or(default_replicates),
      options.replicates.value_or(std::max<std::uint64_t>(default_replicates, 40 * count - 1))};
  check_range({.seed = settings.seed, .count = settings.replicates});
  design.describe(images, result);
  {
    Totals totals(design, images, count, remote);
    values != nullptr ? totals.add_columns(*values, nuisances, result.comparisons, work.part(0.7))
                      : totals.add({}, 0, work.part(0.7));
    list_effects(design, totals.sums(), settings.null_effect, result);
    refuse_barren_scales(result);
    if (values == nullptr && result.against != Against::others) {
      // Groups share what a lattice adds. A test against no pattern has it from every subject.
      std::vector<ImageSum> pooled(design.groups.size() == 1 ? count * result.scales.size() : 0);
      for (std::size_t j = 0; !pooled.empty() && j < totals.sums().size(); ++j) {
        pooled[(j / each + 1) * result.scales.size() - 1 - j % result.scales.size()] +=
            totals.sums()[j];
      }
      images.warn_of_windows(pooled, result.warnings, work.part(0));
    } else if (values == nullptr) {
      images.warn_of_two_labels(result.warnings);
    }
  }

  work.parallel_for(count, [&](std::size_t k) {
    if (result.comparisons[k].status == Comparison::Status::tested) {
      test_comparison(design, settings, std::span(result.effects).subspan(k * each, each),
                      result.comparisons[k], work);
    }
    work.advance(0.3 / real(count));
  });
  std::vector<Comparison*> tested;
  for (Comparison& comparison : result.comparisons) {
    if (comparison.status == Comparison::Status::tested) {
      tested.push_back(&comparison);
      result.seed =
          comparison.replicates > 0 && !comparison.is_exhaustive ? settings.seed : result.seed;
    }
  }
  std::ranges::stable_sort(tested, {},
                           [](const Comparison* own) { return -std::abs(own->statistic); });
  adjust_and_rank(tested, [](const Comparison& own) { return -own.p_value; });
  std::vector<bool> used(options.adjustment.covariates.size());
  for (std::size_t g = 0; !used.empty() && g < images.entries().size(); ++g) {
    const std::vector<std::size_t>& own = images.entries()[g].points;
    Projection::of(nuisances.design_at(own), std::array{std::size_t{0}, own.size()})
        .flag_used(used);
  }
  nuisances.warn_of_unused(used);
  result.warnings.insert(result.warnings.begin(), warnings.begin(), warnings.end());
  warn_of_few_subjects(tested, result);
  return result;
}

}  // namespace detail

CohortResult cohort(PointsView points, const CohortOptions& options) {
  return detail::cohort(points, {}, nullptr, options, nullptr);
}

CohortResult cohort(PointsView points, std::span<const std::size_t> labels,
                    const CohortOptions& options) {
  detail::check_label_count(labels.size(), points.size());
  return detail::cohort(points, labels, nullptr, options, nullptr);
}

CohortResult cohort(PointsView points, const MarkSource& values, const CohortOptions& options) {
  return detail::cohort(points, {}, &values, options, nullptr);
}

CohortResult cohort(PointsView points, const std::vector<Mark>& values,
                    const CohortOptions& options) {
  return cohort(points, detail::source_of(values), options);
}

}  // namespace cornerstat
