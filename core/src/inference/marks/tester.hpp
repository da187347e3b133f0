#pragma once

#include "inference/marks/centred_mark.hpp"
#include "inference/shared/harmonic.hpp"
#include "law/shuffle_law.hpp"

namespace cornerstat::detail {

struct MarkSettings {
  Alternative alternative{};
  Method method{};
  std::optional<std::uint64_t> replicates{};
  std::uint64_t seed{};
  bool are_many = false;  ///< Enough that time matters more than the digits of a large p-value.
};

/// Tests marks on one layout, which must outlive this.
class MarkTester {
 public:
  MarkTester(const MarkLayout& layout, const MarkSettings& settings, Work work);

  /// For a mark `in_layout_order`, all that does not depend on the other marks, with the scales
  /// falling.
  [[nodiscard]] MarkResult operator()(const Mark& mark, Work work) const;

  /// The same for several, on the job's threads.
  [[nodiscard]] std::vector<MarkResult> of_each(std::size_t count,
                                                const std::function<Mark(std::size_t)>& mark_at,
                                                Work work) const;

  /// Whether a mark's finding would go if its variance allowed for where its values spread most.
  [[nodiscard]] bool spread_explains(const Mark& mark, Work work) const;

 private:
  class Scores;

  [[nodiscard]] bool takes_law(const CentredMark& centred) const;
  [[nodiscard]] MarkResult alone(const Mark& mark, const CentredMark& centred, Work work) const;
  /// `row` is its `observed`.
  [[nodiscard]] MarkResult result_of(const Mark& mark, const CentredMark& centred,
                                     const std::vector<double>& row, Work work) const;
  void test_together(std::span<const Mark> marks, MarkResult* results, Work work) const;
  void by_law(const Scores& scores, std::span<const double> row, MarkResult& result) const;
  void by_shuffling(const Simulation& simulation, double cost, const Scores& scores,
                    std::span<const double> row, MarkResult& result, Work work) const;

  const MarkLayout& layout_;
  MarkSettings settings_;
  std::vector<HarmonicTerm> terms_;
  std::optional<HarmonicLaw> law_;
  std::vector<double> total_weights_;   ///< Of each kernel, over the pairs of every group.
  std::vector<double> running_totals_;  ///< Of counts' totals over the layout, from 0.
};

}  // namespace cornerstat::detail
