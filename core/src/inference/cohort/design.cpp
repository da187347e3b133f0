#include "inference/cohort/design.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "cornerstat/error.hpp"
#include "geometry/dimension.hpp"

namespace cornerstat::detail {
namespace {

/// The largest of the groups' values over the smallest.
template <class Value>
double spread_of(const std::vector<CohortGroup>& groups, Value value) {
  const auto [least, most] = std::ranges::minmax_element(groups, {}, value);
  return value(*most) / value(*least);
}

/// studies/cohort.cpp has what smaller differences than these do.
void warn_of_make_up(CohortResult& result) {
  const std::vector<CohortGroup>& groups = result.groups;
  double widest = 0;
  bool is_doubled = false;
  for (std::size_t label = 0; label < groups[0].shares.size(); ++label) {
    const auto share = [label](const CohortGroup& group) { return group.shares[label].share; };
    const auto [least, most] = std::ranges::minmax_element(groups, {}, share);
    widest = std::max(widest, share(*most) - share(*least));
    is_doubled |= share(*most) >= std::max(0.02, 2 * share(*least));
  }
  if (result.against == Against::others && (widest >= 0.05 || is_doubled)) {
    result.warnings.push_back(
        {Warning::Kind::unlike_composition,
         fmt::format("the groups differ in their shares of the labels, by up to {:.0f} percentage "
                     "points. Each "
                     "pair is measured against the other labels, so that alone can make it differ",
                     100 * widest)});
  }
  const double points = spread_of(groups, [](const CohortGroup& own) { return own.image_points; });
  const double areas = spread_of(groups, [](const CohortGroup& own) { return own.image_area; });
  const double densities =
      spread_of(groups, [](const CohortGroup& own) { return own.image_points / own.image_area; });
  if (std::max(points, areas) >= 2 || densities >= 1.5) {
    result.warnings.push_back(
        {Warning::Kind::unlike_images,
         fmt::format("the groups' median images differ {:.2g}-fold in their points, {:.2g}-fold in "
                     "area and "
                     "{:.2g}-fold in density, and that alone can make their effects differ",
                     points, areas, densities)});
  }
}

}  // namespace

Design::Design(std::size_t n, const CohortOptions& options) : image_of_point(n) {
  for (const auto* numbers :
       {&options.within, &options.subject, &options.between, &options.block}) {
    check_label_count(numbers->empty() ? n : numbers->size(), n);
  }
  if (options.within.empty() && options.subject.empty()) {
    throw InputError("a cohort needs to know each point's image or subject; give one of them");
  }
  if (options.between.empty() && !options.block.empty()) {
    throw InputError("blocks restrict how groups are permuted; give the groups, or no blocks");
  }
  if (options.between.empty() && options.replicates) {
    throw InputError("with no groups nothing is permuted; give the groups, or no replicates");
  }
  // A subject, its group, its block, and one of its images.
  using Key = std::array<std::size_t, 4>;
  const auto key_of = [&](std::size_t i) {
    const auto at = [i](const std::vector<std::size_t>& all) { return all.empty() ? 0 : all[i]; };
    return Key{at(options.subject.empty() ? options.within : options.subject), at(options.between),
               at(options.block), at(options.within)};
  };
  std::map<Key, std::size_t> images;
  std::set<std::size_t> distinct;
  for (std::size_t i = 0; i < n; ++i) {
    if (images.try_emplace(key_of(i)).second) {
      distinct.insert(key_of(i)[1]);
    }
  }
  groups.assign(distinct.begin(), distinct.end());
  if (options.between.empty()) {
    groups = {std::nullopt};
  } else if (groups.size() < 2) {
    throw InputError("every subject is in the same group; give two groups or more, or none");
  }

  std::map<std::pair<bool, std::size_t>, std::size_t> strata;
  const auto stratum_of = [&](bool is_subject, std::size_t number) {
    return strata.try_emplace({is_subject, number}, strata.size()).first->second;
  };
  std::optional<Key> before;
  for (auto& [key, number] : images) {
    const auto [subject, group, block, image] = key;
    const bool is_known = before && (*before)[0] == subject;
    const bool is_same = is_known && (*before)[1] == group;
    if (is_same ? (*before)[2] != block : is_known && options.block.empty()) {
      throw InputError(fmt::format(
          "the subject {} is in two {}",
          subject < options.subject_names.size() ? "'" + options.subject_names[subject] + "'"
                                                 : std::to_string(subject),
          is_same ? "blocks; give it one, or make each part a subject"
                  : "groups. If it has a sample in each, give the subjects as blocks too. If two "
                    "subjects share that name, name them by more columns"));
    }
    if (!is_same) {
      units.push_back(
          {subject, static_cast<std::size_t>(std::distance(distinct.begin(), distinct.find(group))),
           stratum_of(is_known, is_known ? subject : block)});
    }
    if (is_known && !is_same) {
      units.end()[-2].stratum = units.back().stratum;
    }
    number = unit_of_image.size();
    unit_of_image.push_back(units.size() - 1);
    before = key;
  }
  for (std::size_t i = 0; i < n; ++i) {
    image_of_point[i] = images[key_of(i)];
  }
}

void Design::describe(const Images& images, CohortResult& result) const {
  std::vector<double> sizes(units.size());
  for (std::size_t g = 0; g < unit_of_image.size(); ++g) {
    sizes[unit_of_image[g]] += real(images.entries()[g].points.size());
  }
  for (std::size_t k = 0; k < groups.size(); ++k) {
    CohortGroup own{
        .group = groups[k],
        .n_subjects = static_cast<std::size_t>(std::ranges::count(units, k, &Unit::group))};
    for (const std::size_t label : images.labels()) {
      own.shares.push_back({label});
    }
    std::array<std::vector<double>, 2> each;
    for (std::size_t g = 0; g < unit_of_image.size(); ++g) {
      if (const Images::Entry& image = images.entries()[g]; units[unit_of_image[g]].group == k) {
        own.n += image.points.size();
        each[0].push_back(real(image.points.size()));
        each[1].push_back(each[0].back() * std::pow(image.spacing, real(result.dim)));
        for (std::size_t j = 0; j < image.labels.size(); ++j) {
          own.shares[image.labels[j]].share +=
              real(image.counts[j]) / sizes[unit_of_image[g]] / real(own.n_subjects);
        }
      }
    }
    own.n_images = each[0].size();
    own.image_points = median_of(each[0]);
    own.image_area = median_of(each[1]);
    result.groups.push_back(std::move(own));
  }
  for (std::size_t u = 0; u < units.size(); ++u) {
    result.n_subjects += u == 0 || units[u].subject != units[u - 1].subject ? 1 : 0;
  }
  warn_of_make_up(result);
}

}  // namespace cornerstat::detail
