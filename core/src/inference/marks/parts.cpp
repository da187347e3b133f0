#include "inference/marks/parts.hpp"

#include <map>
#include <set>

#include "cornerstat/error.hpp"
#include "geometry/dimension.hpp"
#include "inference/marks/residuals.hpp"

namespace cornerstat::detail {
namespace {

/// Numbers that rise with `by` and then `within`. A point with no counts is alone in its group.
std::vector<std::size_t> shuffled_together(std::size_t n, const MarksOptions& options,
                                           const Nuisances& nuisances) {
  if (options.by.empty() && !options.adjustment.has_counts()) {
    return options.within;
  }
  for (const auto* numbers : {&options.by, &options.within}) {
    check_label_count(numbers->empty() ? n : numbers->size(), n);
  }
  const auto key_of = [&](std::size_t i) {
    return std::pair{options.by.empty() ? 0 : options.by[i],
                     options.within.empty() ? 0 : options.within[i]};
  };
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> numbers;
  for (std::size_t i = 0; i < n; ++i) {
    numbers.try_emplace(key_of(i));
  }
  for (std::size_t next = 0; auto& [key, number] : numbers) {
    number = next++;
  }
  std::vector<std::size_t> groups(n);
  for (std::size_t i = 0; i < n; ++i) {
    groups[i] = nuisances.is_empty(i) ? n + i : numbers[key_of(i)];
  }
  return groups;
}

}  // namespace

MarkParts::MarkParts(PointsView points, const Frame& frame, const MarksOptions& options,
                     const MarkSettings& settings, const Nuisances& nuisances, Work work)
    : settings_(settings), used_(options.adjustment.covariates.size()) {
  const std::set distinct(options.by.begin(), options.by.end());
  by_.assign(distinct.begin(), distinct.end());
  Layout whole = lay_out(points, frame, shuffled_together(points.size(), options, nuisances),
                         options.metric, options.scales, positions_, work.part(0));
  work.advance(0.15);
  groups_ = whole.groups();
  laid_out_ = whole.starts.back();
  std::vector<std::size_t> order(by_.empty() && !nuisances.is_wanted() ? 0 : points.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    order[positions_[i]] = i;
  }
  const auto index_of = [&](std::size_t group) -> std::size_t {
    return std::ranges::lower_bound(by_, options.by[order[whole.starts[group]]]) - by_.begin();
  };
  for (std::size_t first = 0, end = 1; !by_.empty() && first < groups_; ++end) {
    if (end == groups_ || index_of(end) != index_of(first)) {
      parts_.push_back({index_of(first), whole.starts[first], {whole.part(first, end)}});
      first = end;
    }
  }
  if (by_.empty()) {
    parts_.push_back({0, 0, {std::move(whole)}});
  }
  work.parallel_for(parts_.size(), [&](std::size_t k) {
    Part& part = parts_[k];
    const std::size_t n = part.layout.starts.back();
    const Work share =
        work.part(0.85 * real(n) / real(laid_out_) / (nuisances.is_wanted() ? 2 : 1));
    add_sums(part.layout, share);
    if (nuisances.is_wanted()) {
      add_projection(part.layout, nuisances.design_at(std::span(order).subspan(part.start, n)),
                     share);
    }
    part.tester.emplace(part.layout, settings_, share);
  });
  std::ranges::for_each(parts_,
                        [this](const Part& part) { part.layout.projection.flag_used(used_); });
}

std::vector<MarkResult> MarkParts::test(const std::vector<Mark>& block, std::size_t first,
                                        RemoteMarks elsewhere, Work work) const {
  const auto mark_at = [&](std::size_t m) {
    return in_layout_order(block[m], positions_, first + m);
  };
  if (by_.empty()) {
    return elsewhere.remote != nullptr ? test_remotely(parts_[0].layout, settings_, block.size(),
                                                       mark_at, first == 0, elsewhere)
                                       : parts_[0].tester->of_each(block.size(), mark_at, work);
  }
  if (elsewhere.remote != nullptr) {
    throw InputError("marks by group run on this machine's threads; leave out the executor");
  }
  std::vector<MarkResult> results(block.size() * by_.size(),
                                  {.status = MarkResult::Status::constant});
  work.parallel_for(block.size(), [&](std::size_t m) {
    const Mark whole = mark_at(m);
    work.parallel_for(parts_.size(), [&](std::size_t k) {
      const Part& part = parts_[k];
      results[m * by_.size() + part.index] =
          (*part.tester)(part_of(whole, part.start, part.layout.starts.back()),
                         work.part(1 / real(block.size() * parts_.size())));
    });
  });
  for (std::size_t j = 0; j < results.size(); ++j) {
    results[j].group = by_[j % by_.size()];
  }
  return results;
}

bool MarkParts::spread_explains(const Mark& mark, const MarkResult& result, Work work) const {
  const Part& part = *std::ranges::find_if(
      parts_, [&](const Part& own) { return by_.empty() || by_[own.index] == result.group; });
  return part.tester->spread_explains(
      part_of(in_layout_order(mark, positions_, 0), part.start, part.layout.starts.back()), work);
}

bool MarkParts::has_pattern(const Mark& mark, Work work) const {
  const Mark whole = in_layout_order(mark, positions_, 0);
  return std::ranges::any_of(parts_, [&](const Part& part) {
    const MarkResult own =
        MarkTester(part.layout, {Alternative::greater, Method::asymptotic}, work)(
            part_of(whole, part.start, part.layout.starts.back()), work);
    return own.status == MarkResult::Status::tested && own.p_value * real(parts_.size()) <= 0.01;
  });
}

}  // namespace cornerstat::detail
