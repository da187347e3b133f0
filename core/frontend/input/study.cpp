#include "frontend/input/study.hpp"

#include <fmt/format.h>

namespace cornerstat::frontend {

Study::Study(const Sample& sample, const Wording& say) : sample_(sample), say_(say) {
  const auto& own = sample.own_windows();
  for (std::size_t i = 0; own && i < own->labels.size(); ++i) {
    if (const std::size_t g = own->labels[i]; !own->windows[g]) {
      throw InputError(at_place(
          sample.source().file,
          fmt::format("the window of '{}' cannot be used: {}.", own->names[g], own->problems[g])));
    }
  }
}

std::vector<std::size_t> Study::codes(std::vector<double> given) const {
  const std::vector<double> kept = given.empty() ? given : values({std::move(given)}).values;
  return {kept.begin(), kept.end()};
}

Mark Study::values(Mark given) const {
  Mark kept = sample_.for_kept_points(std::move(given));
  const auto& own = sample_.own_windows();
  if (!own) {
    return kept;
  }
  std::vector<double> whole(sample_.points().size());
  for (std::size_t j = 0; j < kept.values.size(); ++j) {
    whole.at(kept.points ? (*kept.points)[j] : j) = kept.values[j];
  }
  Mark taken{std::vector<double>(own->rows.size())};
  std::ranges::transform(own->rows, taken.values.begin(), [&](std::size_t i) { return whole[i]; });
  return taken;
}

Adjustment Study::adjustment(Adjustment given) const {
  given.totals = given.totals.empty() ? given.totals : values({given.totals}).values;
  std::ranges::for_each(given.covariates,
                        [this](Covariate& own) { own.values = values({own.values}).values; });
  return given;
}

std::string Study::window_advice(bool has_images) const {
  return fmt::format(
      ". Give the study region with {}{}. To ask whether the labels are mixed at random over these "
      "places, which needs no window, use {}",
      say_.option("window"),
      has_images ? ", or pass " + say_.flag("own_bounds") +
                       " if the points could have been anywhere in each image's box"
                 : "",
      say_.interface == Interface::r ? "csr_marks" : "marks");
}

}  // namespace cornerstat::frontend
