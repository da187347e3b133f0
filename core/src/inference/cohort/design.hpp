#pragma once

#include "cornerstat/cohort.hpp"
#include "inference/shared/images.hpp"

namespace cornerstat::detail {

/// Who is compared with whom.
struct Design {
  /// A subject in one group. Its images are consecutive.
  struct Unit {
    std::size_t subject;
    std::size_t group;    ///< A position in `groups`.
    std::size_t stratum;  ///< Groups are permuted inside these.
  };

  /// Throws `InputError` for options that do not fit the points or each other.
  Design(std::size_t n, const CohortOptions& options);

  /// Each group's make-up, and warnings if they differ in it.
  void describe(const Images& images, CohortResult& result) const;

  std::vector<std::optional<std::size_t>> groups;  ///< Rising. With none, one that is absent.
  std::vector<Unit> units;                         ///< By subject and then group.
  std::vector<std::size_t> image_of_point;
  std::vector<std::size_t> unit_of_image;
};

}  // namespace cornerstat::detail
