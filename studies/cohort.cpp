// Prints the simulated table of docs/cohort.md.

#include "cornerstat/cohort.hpp"

#include <fmt/format.h>

#include "rates.hpp"
#include "tables.hpp"
#include "tissues.hpp"

namespace cornerstat::studies {
namespace {

/// Three labels that cluster alike in every subject, and of which 0 and 1 share a third of their
/// clusters. The second group may differ from the first, but never in that arrangement.
struct AlikeSubjects {
  std::string name;
  std::array<std::size_t, 2> subjects{8, 8};
  bool have_any_size = false;
  double side = 1;                      ///< Of the second group's images.
  std::array<double, 3> kept{1, 1, 1};  ///< The share of each label's points in that group.
};

void add_subject(testing::Random& random, testing::Tissue& tissue,
                 const std::array<double, 3>& kept) {
  const auto count = static_cast<std::size_t>(std::lround(10 * tissue.side * tissue.side));
  for (std::size_t cluster = 0; cluster < 8 * count; ++cluster) {
    const std::vector<double> centre = tissue.anywhere(random);
    const std::size_t kind = cluster / count;
    for (std::size_t j = 0; j < (kind == 0 ? 16 : 8); ++j) {
      if (const std::size_t label = kind == 0 ? j % 2 : std::min<std::size_t>((kind - 1) / 2, 2);
          random.uniform() < kept[label]) {
        tissue.add_near(random, label, centre, 0.025);
      }
    }
  }
}

void cohort_size_table(std::size_t trials) {
  fmt::print(
      "| the groups | a pair | against the window | a label with itself | values | clustering | "
      "warned |\n|---|---|---|---|---|---|---|\n");
  for (const AlikeSubjects& design :
       {AlikeSubjects{"alike, 8 and 8 subjects"},
        {"alike, 3 and 15", {3, 15}},
        {"alike, from 70 to 2,900 points", {8, 8}, true},
        {.name = "two thirds of the density", .kept = {0.67, 0.67, 0.67}},
        {.name = "a third of the density", .kept = {0.33, 0.33, 0.33}},
        {.name = "half of the area", .side = 0.707},
        {.name = "a tenth of the area", .side = 0.316},
        {.name = "a quarter of the label", .kept = {0.25, 1, 1}},
        {.name = "a quarter of the neighbour", .kept = {1, 0.25, 1}},
        {.name = "four fifths of a third label", .kept = {1, 1, 0.8}},
        {.name = "a quarter of a third label", .kept = {1, 1, 0.25}}}) {
    const auto found = rates<6>(trials, [&](testing::Random& random, std::size_t trial) {
      testing::Tissue tissue;
      CohortOptions options{.replicates = 999, .seed = trial, .execution = alone};
      for (; tissue.image < design.subjects[0] + design.subjects[1]; ++tissue.image) {
        const std::size_t group = tissue.image < design.subjects[0] ? 0 : 1;
        tissue.side = design.have_any_size ? 0.316 * std::pow(6.3, random.uniform())
                                           : (group == 1 ? design.side : 1);
        add_subject(random, tissue, group == 1 ? design.kept : std::array{1.0, 1.0, 1.0});
        options.between.resize(tissue.labels.size(), group);
        options.windows.emplace_back(Box({0, 0}, {tissue.side, tissue.side}));
      }
      options.within = tissue.images;
      Mark values;
      std::ranges::transform(
          tissue.labels, std::back_inserter(values.values),
          [&](std::size_t label) { return random.normal() + (label == 0 ? 1 : 0); });
      const auto rejects = [](const CohortResult& result, std::size_t k) {
        return result.comparisons[k].rank > 0 && result.comparisons[k].p_value <= 0.05;
      };
      const CohortResult others = cohort(tissue.points(), tissue.labels, options);
      const bool of_values = rejects(cohort(tissue.points(), {values}, options), 0);
      const bool of_points = rejects(cohort(tissue.points(), options), 0);
      options.against = Against::window;
      const bool is_warned = std::ranges::any_of(others.warnings, [](const Warning& own) {
        return own.kind == Warning::Kind::unlike_composition ||
               own.kind == Warning::Kind::unlike_images;
      });
      return std::array{
          rejects(others, 1), rejects(cohort(tissue.points(), tissue.labels, options), 1),
          rejects(others, 0), of_values,
          of_points,          is_warned};
    });
    fmt::print("| {} | {:.3f} | {:.3f} | {:.3f} | {:.3f} | {:.3f} | {:.2f} |\n", design.name,
               found[0], found[1], found[2], found[3], found[4], found[5]);
    static_cast<void>(std::fflush(stdout));
  }
}

/// With no groups. Label 0 is rare, and no label has anything to do with another. For
/// clustering the points are random, and if there are many subjects each has few.
void cohort_mean_table(std::size_t trials) {
  fmt::print(
      "\n| no groups | a rare label | a rare neighbour | common labels | values | clustering "
      "|\n|---|---|---|---|---|---|\n");
  for (const std::size_t subjects : {4, 30}) {
    const auto found = rates<5>(trials, [&](testing::Random& random, std::size_t /*trial*/) {
      testing::Tissue tissue;
      testing::Tissue uniform;
      for (; tissue.image < subjects; uniform.image = ++tissue.image) {
        for (std::size_t label = 0; label < 3; ++label) {
          tissue.add_clusters(random, label, label == 0 ? 2 : 10 + random.below(20),
                              label == 0 ? 3 : 8, 0.025);
        }
        uniform.add_uniform(random, 0, 6 + random.below(subjects == 4 ? 200 : 20));
      }
      Mark noise{std::vector<double>(tissue.labels.size())};
      std::ranges::generate(noise.values, [&] { return std::exp(random.normal()); });
      const CohortOptions options{.within = tissue.images, .execution = alone};
      const auto pairs = cohort(tissue.points(), tissue.labels, options).comparisons;
      return std::array{pairs[1].p_value <= 0.05, pairs[3].p_value <= 0.05,
                        pairs[5].p_value <= 0.05,
                        cohort(tissue.points(), {noise}, options).comparisons[0].p_value <= 0.05,
                        cohort(uniform.points(), {.within = uniform.images, .execution = alone})
                                .comparisons[0]
                                .p_value <= 0.05};
    });
    fmt::print("| {} subjects | {:.3f} | {:.3f} | {:.3f} | {:.3f} | {:.3f} |\n", subjects, found[0],
               found[1], found[2], found[3], found[4]);
  }
}

}  // namespace

std::vector<Table> cohort_tables() {
  return {{"cohort-size", cohort_size_table, 400}, {"cohort-mean", cohort_mean_table, 400}};
}

}  // namespace cornerstat::studies
