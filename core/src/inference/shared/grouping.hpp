#pragma once

#include <algorithm>
#include <map>
#include <unordered_map>

#include "cornerstat/error.hpp"
#include "cornerstat/groups.hpp"
#include "geometry/dimension.hpp"
#include "inference/shared/calibrate.hpp"
#include "inference/shared/multiplicity.hpp"

// What tests by group share: sorting the points, and summing up the groups' results.

namespace cornerstat::detail {

/// The points, copied so that each group's are together and in their given order.
class GroupedPoints {
 public:
  GroupedPoints(PointsView points, std::span<const std::size_t> labels)
      : dim_(points.dim()), coordinates_(points.size() * dim_) {
    std::unordered_map<std::size_t, std::size_t> cursor;
    for (const std::size_t label : labels) {
      ++cursor[label];
    }
    for (const auto& [label, count] : std::map(cursor.begin(), cursor.end())) {
      labels_.push_back(label);
      cursor[label] = starts_.back();
      starts_.push_back(starts_.back() + count);
    }
    for (std::size_t i = 0; i < points.size(); ++i) {
      double* row = coordinates_.data() + cursor[labels[i]]++ * dim_;
      for (std::size_t k = 0; k < dim_; ++k) {
        row[k] = points(i, k);
      }
    }
  }

  /// Each with its label and size alone.
  template <class Result>
  [[nodiscard]] std::vector<OfGroup<Result>> listed() const {
    std::vector<OfGroup<Result>> groups(labels_.size());
    for (std::size_t g = 0; g < groups.size(); ++g) {
      groups[g] = {labels_[g], of(g).size()};
    }
    return groups;
  }

  /// The positions of those that can be tested. Groups of one size have the same null law.
  [[nodiscard]] std::map<std::size_t, std::vector<std::size_t>> by_size() const {
    std::map<std::size_t, std::vector<std::size_t>> sized;
    for (std::size_t g = 0; g < labels_.size(); ++g) {
      if (of(g).size() >= min_group_size) {
        sized[of(g).size()].push_back(g);
      }
    }
    return sized;
  }

  [[nodiscard]] std::size_t size() const { return labels_.size(); }

  [[nodiscard]] PointsView of(std::size_t group) const {
    return PointsView::row_major(coordinates_.data() + starts_[group] * dim_,
                                 starts_[group + 1] - starts_[group], dim_);
  }

 private:
  std::size_t dim_;
  Buffer<double> coordinates_;
  std::vector<std::size_t> labels_;
  std::vector<std::size_t> starts_{0};
};

std::vector<Centred> observe_groups(const std::vector<PointsView>& groups, const Null& null,
                                    Work work);

void check_group_options(const TestOptions& options);

/// Warns if groups that share a box fall short of its sides, as images of unlike sizes do.
void warn_of_unlike_extents(const GroupedPoints& groups, const Frame& frame,
                            std::vector<Warning>& warnings);

/// Sets a group's test to test(work), or else its problem. `n` is the size of all the groups.
template <class Result, class Test>
void test_apart(OfGroup<Result>& group, std::size_t n, unsigned threads, Work work, Test test) {
  try {
    // A job of its own, since a failure in any of a job's loops stops them all.
    const Execution own{.threads = group.n > n / 8 ? threads : 1,
                        .cancel = [work] { return work.advance(0), false; }};
    Job part(own);
    group.test = test(Work(part));
    if (group.test->fit) {
      group.test->fit->density.reset();
    }
  } catch (const InputError& error) {
    group.problem = error.what();
  }
}

/// Reports the seed only where it was used.
template <class Result>
void report_seed(ByGroup<Result>& result, std::optional<std::uint64_t> seed) {
  for (auto& group : result.groups) {
    if (group.test &&
        (group.test->method == Method::monte_carlo || !group.test->jittered.empty())) {
      result.seed = seed;
    } else if (group.test) {
      group.test->seed.reset();
    }
  }
}

/// Calls test(points, work) for each group that has enough, where each has a fit of its own.
template <class Result, class Test>
void fit_each(const GroupedPoints& grouped, ByGroup<Result>& result, unsigned threads, Work work,
              Test test) {
  work.parallel_for(grouped.size(), [&](std::size_t g) {
    if (result.groups[g].n >= min_group_size) {
      test_apart(result.groups[g], result.n, threads, work,
                 [&](Work own) { return test(grouped.of(g), own); });
    }
    work.advance(1 / real(grouped.size()));
  });
}

/// Calls test(points, window, work) for each window that has enough points. The options' seed is
/// set.
template <class Result, class Options, class Test>
ByGroup<Result> in_own_windows(PointsView points, std::span<const std::size_t> labels,
                               std::span<const std::optional<Window>> windows,
                               const Options& options, Test test) {
  check_label_count(labels.size(), points.size());
  ByGroup<Result> result{
      .n = points.size(), .dim = points.dim(), .window = bounds_of(windows, points)};
  for (std::size_t g = 0; g < windows.size(); ++g) {
    result.groups.push_back({.group = g});
  }
  const GroupedPoints grouped(points, labels);
  const auto listed = grouped.listed<Result>();
  if (!listed.empty() && listed.back().group >= windows.size()) {
    throw InputError("a label is past the last window; give a window for each label from 0");
  }
  Job job(options.execution);
  const Work work(job);
  work.parallel_for(listed.size(), [&](std::size_t k) {
    OfGroup<Result>& group = result.groups[listed[k].group] = listed[k];
    if (group.n >= min_group_size && windows[group.group]) {
      test_apart(group, points.size(), options.execution.threads, work,
                 [&](Work own) { return test(grouped.of(k), *windows[group.group], own); });
    }
    work.advance(1 / real(listed.size()));
  });
  report_seed(result, options.seed);
  return result;
}

/// Warns if simulated groups can hardly be significant, among that many tests of that many sides.
void warn_of_floor(std::size_t simulated, std::size_t tested, double sides,
                   std::uint64_t replicates, std::vector<Warning>& warnings);

/// Adjusts the groups' p-values, and gathers their warnings.
template <class Result>
void sum_up(ByGroup<Result>& result, double sides, std::uint64_t replicates) {
  std::vector<OfGroup<Result>*> tested;
  std::vector<double> p_values;
  std::size_t simulated = 0;
  for (auto& group : result.groups) {
    if (group.test) {
      tested.push_back(&group);
      p_values.push_back(group.test->p_value);
      simulated += group.test->method == Method::monte_carlo ? 1 : 0;
    }
  }
  const auto by_holm = holm(p_values);
  const auto by_bh = benjamini_hochberg(p_values);
  for (std::size_t k = 0; k < tested.size(); ++k) {
    tested[k]->p_holm = by_holm[k];
    tested[k]->p_bh = by_bh[k];
  }
  warn_of_floor(simulated, tested.size(), sides, replicates, result.warnings);
  // The largest groups speak first, since rounding affects them most.
  std::ranges::stable_sort(tested, std::greater(), &OfGroup<Result>::n);
  // Chance gives up to one pattern in 500 a warning of ties. So few are news only in a finding.
  static constexpr auto ties = Warning::Kind::unexplained_ties;
  const double by_chance = real(tested.size()) / 500;
  const bool are_ties_common =
      real(std::ranges::count_if(tested, [](const auto* group) {
        return std::ranges::count(group->test->warnings, ties, &Warning::kind) > 0;
      })) > by_chance + 3 * std::sqrt(by_chance);
  for (const auto* group : tested) {
    for (const Warning& warning : group->test->warnings) {
      if (warning.kind != ties || are_ties_common || group->p_bh <= 0.05) {
        add_warning(result.warnings, warning);
      }
    }
  }
}

}  // namespace cornerstat::detail
