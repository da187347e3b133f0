#include "inference/cohort/comparison.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <map>
#include <numeric>

#include "inference/shared/ranker.hpp"
#include "inference/shared/shuffler.hpp"

// The weights and the centring never look at the groups. So they are the same under every
// permutation, and the test is exact however poor they are.

namespace cornerstat::detail {
namespace {

/// The units that have an effect, by stratum. A stratum that has one group alone tells nothing of
/// the difference between groups, and is left out.
using Strata = std::vector<std::vector<std::size_t>>;

Strata strata_with_effects(const Design& design, std::span<const SubjectEffect> effects) {
  const std::size_t scales = effects.size() / design.units.size();
  std::map<std::size_t, std::vector<std::size_t>> by_number;
  for (std::size_t u = 0; u < design.units.size(); ++u) {
    if (std::ranges::all_of(effects.subspan(u * scales, scales),
                            [](const auto& own) { return own.variance > 0; })) {
      by_number[design.units[u].stratum].push_back(u);
    }
  }
  Strata strata;
  for (auto& [number, units] : by_number) {
    const auto group_of = [&](std::size_t u) { return design.units[u].group; };
    std::ranges::stable_sort(units, {}, group_of);
    if (design.groups.size() == 1 || group_of(units.front()) != group_of(units.back())) {
      strata.push_back(std::move(units));
    }
  }
  return strata;
}

struct Weighed {
  double total = 0;  ///< Of the weights.
  double mean = 0;
  double scatter = 0;  ///< Σ w (effect - mean)²
  double squares = 0;  ///< Σ w²
};

/// `effects` starts at one scale's effect of the first unit.
Weighed weighed(const std::vector<std::size_t>& units, std::span<const SubjectEffect> effects,
                std::size_t scales) {
  Weighed all;
  for (const std::size_t u : units) {
    const SubjectEffect& own = effects[u * scales];
    all.total += own.weight;
    all.squares += own.weight * own.weight;
    const double step = own.effect - all.mean;
    all.mean += step * own.weight / all.total;
    all.scatter += own.weight * step * (own.effect - all.mean);
  }
  return all;
}

/// DerSimonian and Laird's variance between subjects, about their strata's means.
void set_weights(const Strata& strata, std::span<SubjectEffect> effects, std::size_t scales) {
  const auto weigh = [&](double between) {
    for (const auto& units : strata) {
      std::ranges::for_each(units, [&](std::size_t u) {
        effects[u * scales].weight = 1 / (between + effects[u * scales].variance);
      });
    }
  };
  weigh(0);
  double excess = 0;
  double room = 0;
  for (const auto& units : strata) {
    const Weighed own = weighed(units, effects, scales);
    excess += own.scatter - real(units.size() - 1);
    room += own.total - own.squares / own.total;
  }
  weigh(excess > 0 && room > 0 ? excess / room : 0);
}

/// The share of the weighted variance that is between groups, as a function of who is in which.
class Contrast {
 public:
  Contrast(const Strata& strata, std::span<const SubjectEffect> effects, std::size_t scales,
           std::size_t groups)
      : scales_(scales), totals_(scales), scatters_(scales), sums_(2 * scales * groups) {
    for (const auto& units : strata) {
      const std::size_t first = terms_.size();
      terms_.resize(first + 2 * scales * units.size());
      for (std::size_t s = 0; s < scales; ++s) {
        const Weighed own = weighed(units, effects.subspan(s), scales);
        totals_[s] += own.total;
        scatters_[s] += own.scatter;
        for (std::size_t j = 0; j < units.size(); ++j) {
          const SubjectEffect& effect = effects[units[j] * scales + s];
          terms_[first + 2 * (j * scales + s)] = effect.weight;
          terms_[first + 2 * (j * scales + s) + 1] = effect.weight * (effect.effect - own.mean);
        }
      }
    }
  }

  /// The largest over the scales, and its scale, with the unit at each of `positions` in that one
  /// of `groups`. All the others are in one more group.
  std::pair<double, std::size_t> operator()(std::span<const std::size_t> positions,
                                            std::span<const std::size_t> groups) {
    const std::size_t width = 2 * scales_;
    std::ranges::fill(sums_, 0);
    for (std::size_t j = 0; j < positions.size(); ++j) {
      double* sums = &sums_[groups[j] * width];
      std::transform(sums, sums + width, &terms_[positions[j] * width], sums, std::plus());
    }
    std::pair<double, std::size_t> largest{0, 0};
    for (std::size_t s = 0; s < scales_; ++s) {
      std::array<double, 2> rest{totals_[s], 0};
      double between = 0;
      for (std::size_t at = 2 * s; at < sums_.size(); at += width) {
        between += sums_[at] > 0 ? sums_[at + 1] * sums_[at + 1] / sums_[at] : 0;
        rest = {rest[0] - sums_[at], rest[1] - sums_[at + 1]};
      }
      between += rest[0] > 1e-12 * totals_[s] ? rest[1] * rest[1] / rest[0] : 0;
      largest = std::max(largest, {scatters_[s] > 0 ? between / scatters_[s] : 0, s});
    }
    return largest;
  }

 private:
  std::size_t scales_;
  std::vector<double> terms_;  ///< By position and scale: a weight, and it times a centred effect.
  std::vector<double> totals_;
  std::vector<double> scatters_;
  std::vector<double> sums_;  ///< Of the terms, by group.
};

/// The ways to deal the groups, and how many of them give each statistic: groups that have as many
/// units in every stratum can change places.
std::pair<double, double> ways_to_deal(const Strata& strata, const Design& design) {
  double ways = 1;
  std::vector counts(design.groups.size(), std::vector<std::size_t>(strata.size()));
  for (std::size_t k = 0; k < strata.size(); ++k) {
    for (std::size_t j = 0; j < strata[k].size(); ++j) {
      ways *= real(j + 1) / real(++counts[design.units[strata[k][j]].group][k]);
    }
  }
  double alike = 1;
  std::map<std::vector<std::size_t>, double> seen;
  for (const auto& own : counts) {
    alike *= std::ranges::count(own, 0U) < std::ssize(own) ? ++seen[own] : 1;
  }
  return {std::round(ways), std::min(alike, 1e300)};
}

/// Returns the scale.
std::size_t permute(const Design& design, const Strata& strata, const ComparisonSettings& settings,
                    Contrast contrast, Comparison& comparison, Work work) {
  std::vector<std::size_t> groups;
  std::vector<std::size_t> dealt;  // The same, but for the first group, which takes what is left.
  std::vector<Shuffler::Hand> hands;
  for (const auto& units : strata) {
    Shuffler::Hand& hand = hands.emplace_back(Shuffler::Hand{groups.size(), units.size(), 0});
    for (const std::size_t u : units) {
      if (groups.emplace_back(design.units[u].group) != 0) {
        dealt.push_back(groups.back());
        ++hand.count;
      }
    }
  }
  std::vector<std::size_t> in_place(groups.size());
  std::iota(in_place.begin(), in_place.end(), 0);
  const auto [observed, scale] = contrast(in_place, groups);
  const double threshold = observed - 1e-10;  // Values that differ by rounding alone are ties.
  const auto [ways, alike] = ways_to_deal(strata, design);
  std::uint64_t reached = 0;
  std::uint64_t& done = comparison.replicates;
  const auto count = [&](double statistic) {
    reached += statistic >= threshold ? 1 : 0;
    if (++done % 1024 == 0) {
      work.advance(0);
    }
  };
  comparison.statistic = observed;
  comparison.is_exhaustive = ways <= 5 * real(settings.replicates);
  if (comparison.is_exhaustive) {
    // Like an odometer: a stratum that has been through all its orders starts again, and moves the
    // next.
    const auto moves_on = [&](const Shuffler::Hand& hand) {
      return std::ranges::next_permutation(std::span(groups).subspan(hand.start, hand.size)).found;
    };
    do {
      count(contrast(in_place, groups).first);
    } while (std::ranges::find_if(hands, moves_on) != hands.end());
    comparison.p_least = alike / ways;
    comparison.p_value = real(reached) / ways;
    return scale;
  }
  // Going on cannot raise the level: a p-value is below α only if the longer test's is, or else the
  // shorter one's with at least 10 reaching.
  Shuffler shuffler(hands);
  for (const std::uint64_t most : {settings.replicates, settings.most_replicates}) {
    for (std::uint64_t next = reached < 10 ? done : most; next < most; ++next) {
      count(contrast(shuffler.deal({settings.seed, Purpose::shuffle, 0, next}), dealt).first);
    }
  }
  comparison.p_least = std::max(alike / ways, simulated_p_value(0, settings.most_replicates));
  comparison.p_value = std::max(comparison.p_least, simulated_p_value(reached, done));
  return scale;
}

/// A t test that never takes the subjects for less varied than their own variances say, with
/// Bonferroni's bound over the scales. It returns the scale.
std::size_t test_mean(const std::vector<std::size_t>& units, std::span<const SubjectEffect> effects,
                      std::size_t scales, double null_effect, Comparison& comparison) {
  const double freedom = real(units.size() - 1);
  std::size_t clearest = 0;
  for (std::size_t s = 0; s < scales; ++s) {
    const Weighed all = weighed(units, effects.subspan(s), scales);
    const double t =
        (all.mean - null_effect) * std::sqrt(all.total / std::max(1.0, all.scatter / freedom));
    if (std::abs(t) >= std::abs(comparison.statistic)) {
      comparison.statistic = t;
      clearest = s;
    }
  }
  const double tail = cdf(boost::math::students_t(freedom), -std::abs(comparison.statistic));
  comparison.p_value = std::min(1.0, 2 * real(scales) * tail);
  return clearest;
}

}  // namespace

void test_comparison(const Design& design, const ComparisonSettings& settings,
                     std::span<SubjectEffect> effects, Comparison& comparison, Work work) {
  const std::size_t scales = effects.size() / design.units.size();
  const Strata strata = strata_with_effects(design, effects);
  std::vector<std::vector<std::size_t>> by_group(design.groups.size());
  for (const auto& units : strata) {
    std::ranges::for_each(units,
                          [&](std::size_t u) { by_group[design.units[u].group].push_back(u); });
    comparison.n_subjects += units.size();
  }
  for (std::size_t s = 0; s < scales; ++s) {
    set_weights(strata, effects.subspan(s), scales);
  }
  const auto [ways, alike] = ways_to_deal(strata, design);
  if (design.groups.size() == 1 ? comparison.n_subjects < 2 : ways <= alike) {
    comparison.status = Comparison::Status::too_few_subjects;
    return;
  }
  const std::size_t scale =
      design.groups.size() == 1
          ? test_mean(strata[0], effects, scales, settings.null_effect, comparison)
          : permute(design, strata, settings, {strata, effects, scales, design.groups.size()},
                    comparison, work);
  comparison.scale = effects[scale].scale;
  for (std::size_t k = 0; k < by_group.size(); ++k) {
    const Weighed own = weighed(by_group[k], effects.subspan(scale), scales);
    const std::size_t count = by_group[k].size();
    comparison.groups.push_back(
        {design.groups[k], count, count > 0 ? own.mean : NAN,
         count > 1 ? std::sqrt(own.scatter / own.total / real(count - 1)) : NAN});
  }
}

}  // namespace cornerstat::detail
