#include "frontend/wording.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cornerstat::frontend {
namespace {

/// Its name, and its remedy if it has one.
Notice about(Warning::Kind kind, const Wording& say) {
  using enum Warning::Kind;
  switch (kind) {
    case too_few_points:
      return {"too_few_points", "Give " + say.option("window")};
    case not_validated:
      return {"not_validated", say.choice("method", "monte-carlo") + " is exact"};
    case far_tail:
      return {"far_tail"};
    case few_replicates:
      return {"few_replicates", "Raise " + say.option("replicates")};
    case rounded_coordinates:
      return {"rounded_coordinates",
              say.test() + " allows for rounding with " + say.flag("jitter")};
    case nothing_to_jitter:
      return {"nothing_to_jitter"};
    case mostly_empty_window:
      return {"mostly_empty_window",
              "Give the real region as a polygon with " + say.option("window")};
    case duplicate_points:
      return {"duplicate_points"};
    case unequal_regions:
      return {"unequal_regions", say.flag("studentise") + " puts them on one footing"};
    case too_dependent:
      return {"too_dependent"};
    case biased_scales:
      return {"biased_scales", say.flag("jitter") + " allows for rounding"};
    case jittered_unasked:
      return {"jittered_unasked"};
    case untested_marks:
      return {"untested_marks"};
    case lone_points:
      return {"lone_points"};
    case lone_labels:
      return {"lone_labels", "If they are measurements, give them to " + say.option("values")};
    case unexplained_ties:
      return {"unexplained_ties", "If they were rounded, give " + say.option("step") +
                                      " the size of the grid, in the data's units"};
    case unlike_extents:
      return {"unlike_extents", "If they are separate images or plots, pass " +
                                    say.flag("own_bounds") + ", or give " +
                                    say.option("window_by")};
    case opposite_tail:
      return {"opposite_tail", "To test for either, decide on " +
                                   say.choice("alternative", "two-sided") + " beforehand"};
    case few_subjects:
      return {"few_subjects"};
    case unlike_composition:
      return {"unlike_composition", "Check with " + say.choice("against", "window")};
    case unlike_images:
      return {"unlike_images", "Cutting the images to one size removes the part that is from size"};
    case doubtful_counts:
      return {"doubtful_counts"};
    case unused_covariates:
      return {"unused_covariates"};
    case uneven_depth:
      return {"uneven_depth",
              "Give raw counts with " + say.flag("counts") + ", which allows for that"};
    case uneven_spread:
      return {"uneven_spread", "If it is a rate, give its counts to " + say.option("values") +
                                   " and their populations to " + say.option("totals")};
    case filled_covariates:
      return {"filled_covariates"};
    case doubtful_classes:
      return {"doubtful_classes", "If they stand for classes, name it in " + say.option("classes")};
    case broad_clustering:
      return {"broad_clustering"};
    case few_points_to_fit:
      return {"few_points_to_fit"};
    case nothing_to_compare:
      return {"nothing_to_compare", "Give " + say.choice("against", "window") + " to use them"};
    case coarse_lattice:
      return {"coarse_lattice", "Give larger " + say.option("scales")};
  }
  return {};
}

}  // namespace

std::string Wording::option(std::string name) const {
  if (interface == Interface::command) {
    std::ranges::replace(name, '_', '-');
    return "--" + name;
  }
  return name != "replicates" ? name : (interface == Interface::r ? "nsim" : "n_resamples");
}

std::string Wording::flag(const std::string& name) const {
  return option(name) +
         (interface == Interface::command ? "" : (interface == Interface::r ? " = TRUE" : "=True"));
}

std::string Wording::choice(const std::string& name, std::string_view value) const {
  return interface == Interface::command
             ? fmt::format("{} {}", option(name), value)
             : fmt::format(R"({}{}"{}")", name, interface == Interface::r ? " = " : "=", value);
}

std::string Wording::choices(const std::string& name,
                             const std::vector<std::string>& values) const {
  if (interface == Interface::command || values.size() == 1) {
    return choice(name, joined(values, ","));
  }
  const std::string quoted = '"' + joined(values, R"(", ")") + '"';
  return name + (interface == Interface::r ? " = c(" + quoted + ")" : "=[" + quoted + "]");
}

std::string Wording::test() const {
  return interface == Interface::command ? "'cornerstat test'" : "csr_test";
}

void Wording::add(std::vector<Notice>& notices, const std::vector<Warning>& warnings) const {
  for (const Warning& warning : warnings) {
    const auto [name, remedy] = about(warning.kind, *this);
    notices.push_back({name, warning.message + (remedy.empty() ? "." : ". " + remedy + ".")});
  }
}

std::string at_place(const std::string& place, const std::string& text) {
  return place.empty() ? text : place + ": " + text;
}

std::string p_text(double p) { return p < least_shown_p ? "< 0.0001" : fmt::format("{:.4g}", p); }

std::string with_commas(std::uint64_t count) {
  std::string digits = std::to_string(count);
  for (std::size_t end = digits.size(); end > 3; end -= 3) {
    digits.insert(end - 3, ",");
  }
  return digits;
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", with_commas(count), noun, count == 1 ? "" : "s");
}

std::string joined(const std::vector<std::string>& items, std::string_view separator) {
  std::string text;
  for (const std::string& item : items) {
    text.append(&item == items.data() ? "" : separator).append(item);
  }
  return text;
}

}  // namespace cornerstat::frontend
