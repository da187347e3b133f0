#pragma once

#include "inference/cohort/design.hpp"

namespace cornerstat::detail {

struct ComparisonSettings {
  double null_effect;  ///< What an effect is with no pattern.
  std::uint64_t seed;
  std::uint64_t replicates;
  std::uint64_t most_replicates;  ///< For a p-value that the first leave among the smallest.
};

/// Tests one comparison, and sets its effects' weights. Those are by unit and then scale.
void test_comparison(const Design& design, const ComparisonSettings& settings,
                     std::span<SubjectEffect> effects, Comparison& comparison, Work work);

}  // namespace cornerstat::detail
