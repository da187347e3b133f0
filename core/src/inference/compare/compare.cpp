#include "cornerstat/compare.hpp"

#include <fmt/format.h>

#include "inference/compare/ranking.hpp"
#include "inference/shared/prepared.hpp"

namespace cornerstat {
namespace detail {
namespace {

Evidence evidence_of(const Ranking::Outcome& outcome) {
  constexpr double level = 0.05;
  const auto crowded = [&](bool is_so) {
    return (outcome.adjusted[1] <= level && outcome.clark_evans_is_low == is_so) ||
           (outcome.adjusted[2] <= level && outcome.l_is_high == is_so);
  };
  return {.uneven_density = outcome.adjusted[0] <= level,
          .clustering = crowded(true),
          .regularity = crowded(false)};
}

}  // namespace
}  // namespace detail

CompareResult compare(PointsView points, const Window& window, const CompareOptions& options) {
  using namespace detail;
  require_even(window, "the comparison with the classical tests");
  const ReplicateRange range{.seed = resolve_seed(options.seed), .count = options.replicates};
  Job job(options.execution);
  const Work work(job);
  const Prepared prepared(points, window, {}, work);
  constexpr std::array tests{TestKind::even_corners, TestKind::quadrat, TestKind::combined};
  const Measures measures(prepared.model(), tests, options.rivals, work);

  const double share = 1 / real(range.count + 1);
  std::vector<double> row(measures.width());
  measures.measure(points, row, work.part(share));
  const Ranking ranking(measures, measures.null_rows(range, work.part(1 - share)), row);
  const Ranking::Outcome outcome = ranking.rank(row);

  const Columns scaled = from_corner(points, prepared.frame().box().lower());
  CompareResult result{
      .n = points.size(),
      .dim = points.dim(),
      .window = prepared.window(),
      .p_combined = outcome.p_values[column_of(TestKind::combined)],
      .evidence = evidence_of(outcome),
      .clark_evans = clark_evans_ratios(scaled.view(), measures.extents(), work.part(0)),
      .ripley = measures.ripley().value()(scaled.view(), work.part(0)),
      .envelope = ranking.envelope(),
      .quadrats = measures.quadrats().per_axis(),
      .replicates = range.count,
      .seed = range.seed};
  for (std::size_t column = 0; column < single_tests; ++column) {
    const double origin =
        column <= column_of(TestKind::even_corners) ? prepared.null().centre() : 0;
    result.tests.push_back({static_cast<TestKind>(column), origin + outcome.statistics[column],
                            outcome.p_values[column]});
  }
  prepared.warn_of_empty_window(result.warnings);
  prepared.warn_of_rounding(result.n, result.warnings);
  // Up to four patterns are the most extreme by some test and tail, and they tie.
  if (constexpr std::uint64_t least = 99; range.count < least) {
    result.warnings.push_back(
        {Warning::Kind::few_replicates,
         fmt::format("with fewer than {} replicates the combined test can hardly reach 0.05",
                     least)});
  }
  return result;
}

}  // namespace cornerstat
