#include "frontend/output/studies.hpp"

#include <fmt/format.h>

#include <set>

namespace cornerstat::frontend {
namespace {

constexpr std::size_t most_named = 3;

/// The strongest that lie together, or apart. Two labels are named once, in either order.
std::string pair_findings(const PairsResult& result, bool are_together, const Ruler& ruler,
                          const StudyNames& names) {
  std::set<std::pair<std::size_t, std::size_t>> named;
  std::vector<std::string> clauses;
  for (const PairResult* pair : by_rank(result.pairs)) {
    if (pair->rank > 0 && pair->p_bh <= 0.05 && (pair->ratio > 1) == are_together &&
        clauses.size() < most_named &&
        named.insert(std::minmax(pair->label, pair->neighbour)).second) {
      clauses.push_back(fmt::format("{} is {:.3g} times as dense around {} (at {})",
                                    names.labels[pair->label], pair->ratio,
                                    names.labels[pair->neighbour], ruler.text(pair->scale)));
    }
  }
  return clauses.empty()
             ? ""
             : fmt::format(" {}: {}.", are_together ? "Together" : "Apart", joined(clauses, "; "));
}

std::string caveat_of(const PairsResult& result) {
  const bool has_slight = std::ranges::any_of(result.pairs, [](const PairResult& pair) {
    return pair.rank > 0 && pair.p_bh <= 0.05 && std::abs(pair.ratio - 1) < 0.1;
  });
  return std::string(result.against == Against::others
                         ? "Each ratio is against the density around all the points of other "
                           "labels. So near is "
                           "relative, and one strong pair pushes others apart."
                         : "Each ratio is against the density at random places in the window. So "
                           "two labels also lie "
                           "together if they only share a habitat, and apart if their points only "
                           "cannot overlap.") +
         (has_slight ? " A ratio within a tenth of 1 can be significant and mean only that all the "
                       "points are denser in some parts."
                     : "") +
         (result.n_images > 1
              ? " The p-values are about these images, and not about other subjects like them."
              : "");
}

std::string means_text(const Comparison& comparison, const StudyNames& names) {
  std::vector<std::string> means;
  for (const GroupMean& own : comparison.groups) {
    if (own.n_subjects > 0) {
      means.push_back(
          fmt::format("{:.3g}{}", own.mean, own.group ? " in " + names.groups[*own.group] : ""));
    }
  }
  return joined(means, means.size() == 2 ? " and " : ", ");
}

}  // namespace

std::string StudyNames::of(const Comparison& comparison) const {
  return comparison.label
             ? labels[*comparison.label] + " around " + labels[comparison.neighbour.value_or(0)]
             : (comparison.column ? columns[*comparison.column] : "clustering");
}

std::string_view effect_words(CohortEffect effect) {
  constexpr std::array<std::string_view, 3> words{
      "ratio of observed to expected", "Moran's I less its mean", "excess of close pairs"};
  return words.at(static_cast<std::size_t>(effect));
}

double contrast_of(const Comparison& comparison) {
  const std::vector<GroupMean>& groups = comparison.groups;
  if (groups.size() <= 2) {
    return groups.empty() ? NAN : groups.back().mean / (groups.size() == 2 ? groups[0].mean : 1);
  }
  std::array<double, 2> ends{NAN, NAN};
  std::ranges::for_each(groups, [&](const GroupMean& own) {
    ends = {std::fmin(ends[0], own.mean), std::fmax(ends[1], own.mean)};
  });
  return ends[1] / ends[0];
}

std::string summary_of(const PairsResult& result, const Ruler& ruler, const StudyNames& names) {
  const Tally tally = tally_of(result.pairs);
  const std::string counts = summary_of(tally, "ordered pair", "independence");
  if (tally.by_bh == 0) {
    return counts + (tally.tested > 0 ? " That does not prove the labels unrelated." : "");
  }
  return counts + pair_findings(result, true, ruler, names) +
         pair_findings(result, false, ruler, names) + " " + caveat_of(result);
}

std::string summary_of(const CohortResult& result, const Ruler& ruler, const StudyNames& names) {
  const Tally tally = tally_of(result.comparisons);
  const bool has_groups = result.groups.size() > 1;
  std::string text =
      summary_of(tally, "comparison", has_groups ? "equality of the groups" : "no pattern");
  if (tally.tested == 1) {
    text = fmt::format("{} at the 5% level that {}.",
                       tally.by_bh > 0 ? "There is evidence" : "No evidence",
                       has_groups ? "the groups differ" : "the effect holds across the subjects");
  }
  std::vector<std::string> clauses;
  for (const Comparison* own : by_rank(result.comparisons)) {
    if (own->rank > 0 && own->p_bh <= 0.05 && clauses.size() < most_named) {
      clauses.push_back(fmt::format(
          "{}is {} (at {})", result.comparisons.size() == 1 ? "" : "for " + names.of(*own) + " ",
          means_text(*own, names), ruler.text(own->scale)));
    }
  }
  if (clauses.empty()) {
    return text + (tally.tested > 0 && has_groups ? " That does not prove the groups alike." : "");
  }
  const bool is_confounded = std::ranges::any_of(result.warnings, [](const Warning& warning) {
    return warning.kind == Warning::Kind::unlike_composition ||
           warning.kind == Warning::Kind::unlike_images;
  });
  return fmt::format(
      "{} The mean {} {}.{}", text, effect_words(result.effect), joined(clauses, "; "),
      is_confounded
          ? " The groups also differ in what their images are made of, which may be the cause."
          : "");
}

Record record_of(const PairsResult& result, const Ruler& ruler, const StudyNames& names) {
  Record record{{"n", result.n},
                {"dim", result.dim},
                {"n_images", result.n_images},
                {"against", result.against},
                {"scales", result.scales},
                {"units", units_of(ruler)},
                {"summary", summary_of(result, ruler, names)},
                {"caveat", caveat_of(result)}};
  record.emplace_back("pairs", tested_table(result.pairs));
  return record;
}

Record record_of(const CohortResult& result, const Ruler& ruler, const StudyNames& names) {
  Record record{{"n", result.n},
                {"dim", result.dim},
                {"n_images", result.n_images},
                {"n_subjects", result.n_subjects},
                {"effect", result.effect},
                {"against", result.against},
                {"scales", result.scales},
                {"units", units_of(ruler)},
                {"seed", result.seed},
                {"summary", summary_of(result, ruler, names)}};
  record.emplace_back("groups", table_of(result.groups));
  record.emplace_back("comparisons", tested_table(result.comparisons));
  record.emplace_back("effects", table_of(result.effects));
  return record;
}

}  // namespace cornerstat::frontend
