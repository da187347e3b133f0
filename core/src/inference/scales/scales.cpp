#include "cornerstat/scales.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geometry/dimension.hpp"
#include "inference/entries.hpp"
#include "inference/scales/calibration.hpp"
#include "inference/shared/fit_summary.hpp"
#include "inference/shared/grouping.hpp"
#include "inference/shared/prepared.hpp"

namespace cornerstat {
namespace detail {
namespace {

/// In standard deviations. This takes the finest scale's own 5% tail to about 6.3%, and as the next
/// has half of it, the whole test hardly moves.
constexpr double most_lattice_shift = 0.125;

/// How far a lattice raises the statistic at a scale, in standard deviations.
double lattice_shift(const std::vector<double>& steps, const Lengths& lengths, std::size_t n,
                     double scale) {
  const double gain = lattice_gain(steps, lengths.sides(), scale);
  double mean = 1;
  double mean_square = 1;
  for (std::size_t k = 0; k < steps.size(); ++k) {
    const double rate = lengths.sides()[k] / scale;
    mean *= uniform_fading_mean(rate);
    mean_square *= uniform_fading_mean(2 * rate);
  }
  return real(n) * mean * (gain - 1) / std::sqrt(2 * mean_square * lengths.fill());
}

/// A user's points, and the scales that their lattice lets them be tested at.
class ScalesStudy {
 public:
  ScalesStudy(PointsView points, const Window& window, const ScalesOptions& options, Work work)
      : options_(options),
        prepared_(points, window,
                  {.method = options.method,
                   .seed = options.seed,
                   .jitter = options.jitter,
                   .rounding = options.rounding,
                   .step = options.step},
                  work) {
    check_range({.seed = options.seed.value_or(0), .count = options.replicates.value_or(1)});
  }

  /// By default a lattice costs the finest scales. Where it would cost any that regular spacing or
  /// common clusters need, in a pattern of n points, it is undone instead.
  void allow_for_lattice(std::size_t n, Work work) {
    const Lengths lengths(prepared_.null(), options_.metric);
    const double needed = std::min(lengths.spacing(n) / 4, default_ladder(lengths, n).scales[0]);
    const std::vector<double> steps = prepared_.steps();
    if (options_.scales.empty() && (lattice_shift(steps, lengths, n, needed) > most_lattice_shift ||
                                    biases_statistic(steps, n))) {
      prepared_.jitter_unasked(options_.rounding, work, warnings_);
    }
    const double finest = asked_for(lengths, n).scales.back();
    prepared_.warn_of_ties(
        lattice_shift(prepared_.hidden_steps(), lengths, n, finest) > most_lattice_shift,
        warnings_);
    seed_ = prepared_.seed();
  }

  /// For patterns of one size.
  std::vector<ScalesResult> results_of(const std::vector<PointsView>& patterns, Remote* remote,
                                       Work work) {
    const std::size_t n = patterns[0].size();
    std::vector<Warning> warnings;
    const ScaleMeasures measures({&prepared_.null(), n}, fading_for(prepared_.null(), n, warnings),
                                 work.part(0));
    prepared_.warn_of_rounding(n, warnings);
    work = after_setting_up(measures, work);
    const double observing = share_of_observing(measures);
    const ScaleCalibration calibration(measures, options_, seed_, remote, work.part(1 - observing));
    std::vector<ScalesResult> results(patterns.size());
    const std::size_t step = measures.batch_size();
    const std::size_t width = measures.width();
    work.parallel_for(ceil_div(patterns.size(), step), [&](std::size_t b) {
      std::vector<Columns> units;
      for (std::size_t g = b * step; g < std::min(patterns.size(), (b + 1) * step); ++g) {
        units.push_back(prepared_.frame().to_unit_cube(patterns[g], work));
      }
      const Work each = work.part(observing * real(units.size()) / real(patterns.size()));
      std::vector<double> rows(units.size() * width);
      const std::vector<Centred> papers = measures.measure(std::move(units), rows, each);
      for (std::size_t g = 0; g < papers.size(); ++g) {
        results[b * step + g] =
            completed(calibration.result_of(std::span(rows).subspan(g * width, width), papers[g]),
                      seed_, warnings);
      }
    });
    return results;
  }

  /// For one pattern, given a density that is fitted to it.
  [[nodiscard]] ScalesResult result_with_fit(const FitDesign& design, PointsView points,
                                             std::optional<std::uint64_t> seed, Work work) const {
    const std::size_t n = points.size();
    const Columns unit = prepared_.frame().to_unit_cube(points, work);
    const Fitted fitted(design, unit.view(), work.part(0));
    work = work.after(0.1);
    std::vector<Warning> warnings;
    const Absorption absorbed(fitted, fading_for(fitted.null(), n, warnings), work.part(0));
    const bool is_ladder = options_.scales.empty() && warnings.empty();
    prepared_.warn_of_rounding(n, warnings);
    const ScaleMeasures measures({&fitted.null(), n, &absorbed}, absorbed.fading(), work.part(0));
    work = after_setting_up(measures, work);
    const double observing = share_of_observing(measures);
    const ScaleCalibration calibration(measures, options_, seed, nullptr, work.part(1 - observing));
    std::vector<double> row(measures.width());
    const Centred paper = measures.measure(unit.view(), row, work.part(observing));
    Fit fit = is_ladder ? summary_of(absorbed, row, warnings, work.part(0))
                        : summary_of(fitted, unit.view(), options_.metric, warnings, work.part(0));
    ScalesResult result = completed(calibration.result_of(row, paper), seed, warnings);
    result.fit = std::move(fit);
    return result;
  }

  [[nodiscard]] const Prepared& prepared() const { return prepared_; }
  [[nodiscard]] std::optional<std::uint64_t> seed() const { return seed_; }

  /// Adds those about all the points.
  void add_warnings(std::vector<Warning>& warnings) const {
    for (const Warning& warning : std::exchange(warnings, warnings_)) {
      add_warning(warnings, warning);
    }
    prepared_.warn_of_empty_window(warnings);
  }

 private:
  [[nodiscard]] bool simulates(const ScaleMeasures& measures) const {
    return ScaleCalibration::method_for(measures, options_.method) == Method::monte_carlo;
  }
  /// Outside a box, the null's means and then its laws each take about as long as the points.
  [[nodiscard]] static bool is_quick_to_set_up(const ScaleMeasures& measures) {
    return is_box(measures.model().null->frame().window());
  }
  [[nodiscard]] Work after_setting_up(const ScaleMeasures& measures, Work work) const {
    return work.after(simulates(measures) || is_quick_to_set_up(measures) ? 0.01 : 0.3);
  }
  [[nodiscard]] double share_of_observing(const ScaleMeasures& measures) const {
    return simulates(measures) ? 0.01 : (is_quick_to_set_up(measures) ? 0.95 : 0.65);
  }

  [[nodiscard]] ScalesResult completed(ScalesResult result, std::optional<std::uint64_t> seed,
                                       const std::vector<Warning>& warnings) const {
    put_in_order(result.scales, options_.scales);
    result.window = prepared_.window();
    result.seed = seed;
    result.jittered = prepared_.jittered();
    result.warnings.insert(result.warnings.end(), warnings.begin(), warnings.end());
    return result;
  }

  [[nodiscard]] Fading asked_for(const Lengths& lengths, std::size_t n) const {
    return options_.scales.empty() ? default_ladder(lengths, n)
                                   : lengths.fading_at(options_.scales);
  }

  Fading fading_for(const Null& null, std::size_t n, std::vector<Warning>& warnings) const {
    const Lengths lengths(null, options_.metric);
    const bool is_default = options_.scales.empty();
    const std::vector<double> steps = prepared_.steps();
    Fading fading = asked_for(lengths, n);
    const auto biased = std::find_if(
        fading.scales.begin() + (is_default ? 1 : 0), fading.scales.end(),
        [&](double scale) { return lattice_shift(steps, lengths, n, scale) > most_lattice_shift; });
    if (biased != fading.scales.end()) {
      warnings.push_back(
          {Warning::Kind::biased_scales,
           is_default
               ? fmt::format("the coordinates lie on a lattice that would pass for clustering at "
                             "the scales of {:.3g} and below, so those were left out",
                             *biased)
               : fmt::format("the coordinates lie on a lattice, which passes for clustering at the "
                             "scales of {:.3g} and below: it raises z by up to {:.2g}",
                             *biased, lattice_shift(steps, lengths, n, fading.scales.back()))});
      fading.scales.erase(is_default ? biased : fading.scales.end(), fading.scales.end());
    }
    return fading;
  }

  const ScalesOptions& options_;
  Prepared prepared_;
  std::optional<std::uint64_t> seed_;
  std::vector<Warning> warnings_;
};

ScalesResult scales_of_one(PointsView points, const Window& window, const ScalesOptions& options,
                           Remote* remote, Work work) {
  ScalesStudy study(points, window, options, work);
  study.allow_for_lattice(points.size(), work);
  const Prepared& prepared = study.prepared();
  ScalesResult result = options.habitat.empty()
                            ? study.results_of({prepared.points()}, remote, work)[0]
                            : study.result_with_fit({prepared.frame(), options.habitat, work},
                                                    prepared.points(), study.seed(), work);
  study.add_warnings(result.warnings);
  return result;
}

}  // namespace

ScalesResult scales(PointsView points, const Window& window, const ScalesOptions& options,
                    Remote* remote) {
  refuse_remote_fit(options.habitat, remote);
  Job job(options.execution);
  return scales_of_one(points, window, options, remote, Work(job));
}

ScalesGroupsResult scales_by(PointsView points, std::span<const std::size_t> labels,
                             const Window& window, const ScalesOptions& options, Remote* remote) {
  check_label_count(labels.size(), points.size());
  refuse_remote_fit(options.habitat, remote);
  Job job(options.execution);
  const Work work(job);
  ScalesStudy study(points, window, options, work);
  const auto by_size = GroupedPoints(points, labels).by_size();
  study.allow_for_lattice(by_size.empty() ? 1 : by_size.rbegin()->first, work);
  const GroupedPoints grouped(study.prepared().points(), labels);
  ScalesGroupsResult result{.n = points.size(),
                            .dim = points.dim(),
                            .window = study.prepared().window(),
                            .groups = grouped.listed<ScalesResult>(),
                            .jittered = study.prepared().jittered()};
  if (options.habitat.empty()) {
    for (const auto& [n, members] : by_size) {
      std::vector<PointsView> patterns;
      std::ranges::transform(members, std::back_inserter(patterns),
                             [&](std::size_t g) { return grouped.of(g); });
      auto results = study.results_of(patterns, remote, work.part(1 / real(by_size.size())));
      for (std::size_t m = 0; m < members.size(); ++m) {
        result.groups[members[m]].test = std::move(results[m]);
      }
    }
    result.seed = study.seed();
    warn_of_unlike_extents(grouped, study.prepared().frame(), result.warnings);
  } else {
    const FitDesign design(study.prepared().frame(), options.habitat, work);
    const std::uint64_t seed = resolve_seed(study.seed());
    fit_each(grouped, result, options.execution.threads, work, [&](PointsView group, Work own) {
      return study.result_with_fit(design, group, seed, own);
    });
    report_seed(result, seed);
  }
  study.add_warnings(result.warnings);
  std::uint64_t fewest = max_replicates;
  for (const auto& group : result.groups) {
    fewest = group.test && group.test->replicates > 0 ? std::min(fewest, group.test->replicates)
                                                      : fewest;
  }
  sum_up(result, 1, fewest);
  return result;
}

}  // namespace detail

ScalesResult scales(PointsView points, const Window& window, const ScalesOptions& options) {
  return detail::scales(points, window, options, nullptr);
}

ScalesGroupsResult scales_by(PointsView points, std::span<const std::size_t> labels,
                             const Window& window, const ScalesOptions& options) {
  return detail::scales_by(points, labels, window, options, nullptr);
}

ScalesGroupsResult scales_each(PointsView points, std::span<const std::size_t> labels,
                               std::span<const std::optional<Window>> windows,
                               const ScalesOptions& options) {
  using namespace detail;
  ScalesOptions own = options;
  own.replicates = options.replicates.value_or(windows.size() > 20 ? 999 : default_replicates);
  own.seed = resolve_seed(options.seed);
  check_range({.seed = *own.seed, .count = *own.replicates});
  auto result = in_own_windows<ScalesResult>(
      points, labels, windows, own, [&](PointsView group, const Window& window, Work work) {
        return scales_of_one(group, window, own, nullptr, work);
      });
  sum_up(result, 1, *own.replicates);
  return result;
}

}  // namespace cornerstat
