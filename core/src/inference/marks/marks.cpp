#include "cornerstat/marks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "cornerstat/error.hpp"
#include "inference/marks/parts.hpp"
#include "inference/shared/calibrate.hpp"
#include "inference/shared/lengths.hpp"
#include "inference/shared/multiplicity.hpp"
#include "support/random.hpp"

namespace cornerstat {
namespace detail {
namespace {

/// Among the falling scales.
double effect_scale_of(const std::vector<double>& scales, const MarksOptions& options) {
  const std::size_t above_finest = !options.scales.empty()
                                       ? scales.size() / 2
                                       : (options.alternative == Alternative::less ? 0 : 2);
  return scales[scales.size() - 1 - std::min(above_finest, scales.size() - 1)];
}

/// Bonferroni's bound at 1%. That is strict, since this tail was not the one asked about.
void flag_opposite_tails(const std::vector<MarkResult*>& tested, Alternative alternative) {
  const auto other = alternative == Alternative::less ? &MarkScale::p_upper : &MarkScale::p_lower;
  for (MarkResult* mark : tested) {
    const double least = std::ranges::min(mark->scales, {}, other).*other;
    mark->opposite = alternative != Alternative::two_sided &&
                     least * real(mark->scales.size() * tested.size()) <= 0.01;
  }
}

void add_mark_warnings(MarksResult& result, const std::vector<MarkResult*>& tested,
                       std::size_t lone, Method asked) {
  const auto warn_if = [&](bool condition, Warning::Kind kind, std::string message) {
    if (condition) {
      result.warnings.push_back({kind, std::move(message)});
    }
  };
  const auto count_of = [&](MarkResult::Status status) {
    return std::ranges::count(result.marks, status, &MarkResult::status);
  };
  using enum Warning::Kind;
  warn_if(lone > 0, lone_points,
          fmt::format("{} of the points {} alone in a group, where no shuffle can change anything, "
                      "and {} left out",
                      lone, lone == 1 ? "is" : "are", lone == 1 ? "was" : "were"));
  const auto lone_marks = static_cast<std::size_t>(std::ranges::count_if(
      result.marks, [](const MarkResult& mark) { return mark.label && mark.nonzero == 1; }));
  warn_if(lone_marks >= 10 && 2 * lone_marks > result.marks.size(), lone_labels,
          fmt::format("{} of the {} labels have one point each, and so cannot gather", lone_marks,
                      result.marks.size()));
  std::vector<std::string> causes;
  if (const auto count = count_of(MarkResult::Status::constant); count > 0) {
    causes.push_back(fmt::format("{} constant{}", count,
                                 result.n_groups > result.n_by ? " in every group" : ""));
  }
  if (const auto count = count_of(MarkResult::Status::missing); count > 0) {
    causes.push_back(fmt::format(
        "{} with a missing or infinite value; to test such a mark, remove those points first",
        count));
  }
  warn_if(!causes.empty(), untested_marks,
          fmt::format("not every mark was tested: {}", fmt::join(causes, ", and ")));
  const auto opposite = std::ranges::count(result.marks, true, &MarkResult::opposite);
  warn_if(opposite > 0, opposite_tail,
          fmt::format("the tail that was not tested is extreme{}: {} marks lie together there",
                      result.marks.size() > 1
                          ? fmt::format(" for {} of the {} marks", opposite, result.marks.size())
                          : "",
                      result.alternative == Alternative::less ? "like" : "unlike"));
  warn_if(asked == Method::asymptotic, not_validated,
          "the law is not accurate for marks that rest on a few points, which the automatic method "
          "shuffles");
  warn_if(
      std::ranges::any_of(
          tested, [](const MarkResult* mark) { return mark->p_is_bound && mark->p_holm > 0.05; }),
      few_replicates,
      "no shuffle reached some marks, but they were too few for those to pass Holm's adjustment at "
      "5%; give more replicates");
  for (const MarkResult* mark : tested) {
    if (mark->method == Method::asymptotic) {
      warn_of_far_tail(mark->p_value, result.warnings);
    }
  }
}

/// Adds up columns for as long as they look like counts, raw or normalised. Cells that are read
/// less deeply have more zeros, and no normalising undoes that.
class DepthWatch {
 public:
  explicit DepthWatch(std::size_t n) : totals_{std::vector<double>(n)}, nonzero_(totals_) {}

  void add(const Mark& mark) {
    is_plausible_ &= !mark.label;
    ++columns_;
    for (std::size_t j = 0; is_plausible_ && j < mark.values.size(); ++j) {
      const std::size_t point = mark.points ? (*mark.points)[j] : j;
      const double value = std::isfinite(mark.values[j]) ? mark.values[j] : 0;
      is_plausible_ = value >= 0;
      are_whole_ &= value == std::floor(value);
      totals_.values[point] += value;
      nonzero_.values[point] += value > 0 ? 1 : 0;
    }
  }

  /// A measure of each point's depth, or null if the columns do not look like counts.
  [[nodiscard]] const Mark* depths() const {
    const double filled = std::reduce(nonzero_.values.begin(), nonzero_.values.end()) /
                          real(columns_ * nonzero_.values.size());
    return !is_plausible_ || (filled > 0.95 && (!are_whole_ || columns_ < 10))
               ? nullptr
               : (are_whole_ ? &totals_ : &nonzero_);
  }

 private:
  Mark totals_;
  Mark nonzero_;
  std::size_t columns_ = 0;
  bool is_plausible_ = true;
  bool are_whole_ = true;
};

/// Tests the source block by block, and warns of what could make a false finding.
void test_all(const MarkSource& source, const MarkParts& parts, Nuisances& nuisances,
              RemoteMarks elsewhere, MarksResult& result, Work work) {
  std::optional<DepthWatch> watch;
  if (!nuisances.is_wanted() && source.count >= 3) {
    watch.emplace(result.n);
  }
  for (std::size_t first = 0; first < source.count; first = result.marks.size() / parts.size()) {
    std::vector<Mark> block = block_of(source, first);
    nuisances.scale(block, first);
    std::vector<MarkResult> found =
        parts.test(block, first, elsewhere, work.part(real(block.size()) / real(source.count)));
    for (std::size_t j = 0; j < found.size(); ++j) {
      const Mark& mark = block[j / parts.size()];
      MarkResult& own = result.marks.emplace_back(std::move(found[j]));
      own.label = mark.label;
      // A finding that is this clear could not be undone, and many marks are not rates.
      const bool is_doubtful = own.status == MarkResult::Status::tested && own.p_value <= 0.05 &&
                               own.p_value > 1e-20 && source.count <= 20;
      if (is_doubtful && !mark.label && !result.counts &&
          2 * own.nonzero * parts.size() > result.n &&
          parts.spread_explains(mark, own, work.part(0))) {
        add_warning(result.warnings,
                    {Warning::Kind::uneven_spread,
                     fmt::format("the spread of {} is larger in some parts than in others, by "
                                 "enough to explain its finding",
                                 source.count > 1 ? fmt::format("column {} of the values",
                                                                first + j / parts.size() + 1)
                                                  : "the value")});
      }
    }
    for (std::size_t m = 0; watch && m < block.size(); ++m) {
      watch->add(block[m]);
    }
  }
  if (const Mark* depths = watch ? watch->depths() : nullptr;
      depths != nullptr && parts.has_pattern(*depths, work.part(0))) {
    result.warnings.push_back(
        {Warning::Kind::uneven_depth,
         "the values look like counts, and the points' totals have a pattern. If that is from "
         "uneven depth, "
         "columns with no pattern of their own are found too, even after normalising"});
  }
}

}  // namespace

MarksResult marks(PointsView points, const MarkSource& source, const MarksOptions& options,
                  RemoteMarks elsewhere) {
  if (source.count == 0 || points.size() > 0xffff'ffffU) {
    throw InputError(source.count == 0 ? "there are no marks to test; give at least one"
                                       : "marks are tested on fewer than 2^32 points");
  }
  const MarkSettings settings{options.alternative, options.method, options.replicates,
                              resolve_seed(options.seed), source.count > 20 || !options.by.empty()};
  check_range({.seed = settings.seed, .count = options.replicates.value_or(1)});
  Job job(options.execution);
  const Work work(job);
  require_even(options.window, "the test of marks");
  const Frame frame(points, options.window, work);
  MarksResult result{.n = points.size(),
                     .dim = points.dim(),
                     .window = frame.summary(),
                     .alternative = options.alternative,
                     .counts = options.adjustment.has_counts()};
  Nuisances nuisances(options.adjustment, source, points.size(), result.warnings);
  const double setting_up =
      1 / (1 + std::pow(real(source.count), 0.7) / (nuisances.is_wanted() ? 12 : 5));
  const MarkParts parts(points, frame, options, settings, nuisances, work.part(setting_up));
  result.n_groups = parts.groups();
  result.n_by = parts.size();
  result.effect_scale = effect_scale_of(parts.scales(), options);
  result.adjusted_for = nuisances.warn_of_unused(parts.used_covariates());
  test_all(source, parts, nuisances, elsewhere, result, work.part(1 - setting_up));
  std::vector<MarkResult*> tested;
  for (MarkResult& mark : result.marks) {
    if (mark.status == MarkResult::Status::tested) {
      tested.push_back(&mark);
      mark.effect =
          std::ranges::find(mark.scales, std::optional(result.effect_scale), &MarkScale::scale)
              ->correlation;
      put_in_order(mark.scales, options.scales);
      result.seed = mark.method == Method::monte_carlo ? settings.seed : result.seed;
    }
  }
  adjust_and_rank(tested, [&](const MarkResult& mark) {
    return options.alternative == Alternative::two_sided
               ? std::abs(mark.effect)
               : (options.alternative == Alternative::less ? -mark.effect : mark.effect);
  });
  flag_opposite_tails(tested, options.alternative);
  std::size_t lone = parts.left_out();
  for (std::size_t i = 0; result.counts && i < points.size(); ++i) {
    lone -= nuisances.is_empty(i) ? 1 : 0;
  }
  add_mark_warnings(result, tested, lone, options.method);
  return result;
}

MarkSource source_of(const std::vector<Mark>& given) {
  return {given.size(), [&given](std::size_t first) {
            std::vector<Mark> block;
            for (std::size_t stored = 0;
                 first + block.size() < given.size() && stored < 4'000'000;) {
              stored += block.emplace_back(given[first + block.size()]).values.size();
            }
            return block;
          }};
}

}  // namespace detail

std::vector<Mark> marks_of_labels(std::span<const std::size_t> labels) {
  std::map<std::size_t, std::vector<std::size_t>> members;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    members[labels[i]].push_back(i);
    if (members.size() > max_labels) {
      throw InputError(
          fmt::format("there are more than {} labels, which is the limit; if they are numbers, "
                      "test them as values",
                      max_labels));
    }
  }
  std::vector<Mark> found;
  found.reserve(members.size());
  for (auto& [label, points] : members) {
    found.push_back({std::vector(points.size(), 1.0), std::move(points), label});
  }
  if (found.size() == 2) {
    found.erase(found.begin() + (found[0].values.size() <= found[1].values.size() ? 1 : 0));
  }
  return found;
}

MarksResult marks(PointsView points, const MarkSource& source, const MarksOptions& options) {
  return detail::marks(points, source, options, {});
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is released.
MarksResult marks(PointsView points, std::vector<Mark> given, const MarksOptions& options) {
  return marks(points, detail::source_of(given), options);
}

MarksResult two_sample(PointsView x, PointsView y, const MarksOptions& options) {
  if (x.dim() != y.dim() || x.size() == 0 || y.size() == 0) {
    throw InputError(
        fmt::format("the samples have {} and {} points, of {} and {} coordinates; each needs "
                    "points, with the same coordinates",
                    x.size(), y.size(), x.dim(), y.dim()));
  }
  std::vector<double> coordinates;
  std::vector<std::size_t> labels(x.size());
  labels.resize(x.size() + y.size(), 1);
  for (const PointsView sample : {x, y}) {
    for (std::size_t j = 0; j < sample.size() * x.dim(); ++j) {
      coordinates.push_back(sample(j / x.dim(), j % x.dim()));
    }
  }
  return marks(Points(x.dim(), std::move(coordinates)), marks_of_labels(labels), options);
}

}  // namespace cornerstat
