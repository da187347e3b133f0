#include <fmt/format.h>

#include "render/text.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

std::string remark_on(TestKind kind, const CompareReport& report) {
  const CompareResult& result = report.result;
  if (kind == TestKind::clark_evans) {
    const auto& donnelly = result.clark_evans.donnelly;
    return fmt::format("{}, no correction{}", report.about_one ? "distance from 1" : "both tails",
                       donnelly ? fmt::format(" (Donnelly's: {:.4g})", *donnelly) : "");
  }
  if (kind == TestKind::ripley_l) {
    return fmt::format("largest |L - {}| up to r = {:.4g}, {} correction",
                       result.window.polygon ? "its mean" : "r", result.ripley.radii.back(),
                       correction_words(result.ripley.correction));
  }
  return kind == TestKind::quadrat ? fmt::format("upper tail, {} cells per axis", result.quadrats)
                                   : "upper tail";
}

}  // namespace

std::string_view correction_words(EdgeCorrection correction) {
  return correction == EdgeCorrection::none ? "no" : name_of(correction);
}

std::string verdict(const CompareResult& result) {
  std::vector<std::string> kinds;
  for (const auto& [holds, words] :
       {std::pair{result.evidence.uneven_density, "uneven density"},
        {result.evidence.clustering, "clustering (points lie close to each other)"},
        {result.evidence.regularity, "regularity (points keep apart)"}}) {
    if (holds) {
      kinds.emplace_back(words);
    }
  }
  if (kinds.empty()) {
    return "Taken together, no evidence against complete randomness at the 5% level. That does not "
           "prove the points random.";
  }
  return fmt::format(
      "Taken together, at the 5% level this is evidence against complete randomness. It points to "
      "{}.{}",
      joined(kinds, " and to "),
      result.evidence.uneven_density && result.evidence.clustering
          ? " Either of those can cause the other's signs, and one pattern cannot tell them apart."
          : "");
}

Table compare_table(const CompareReport& report) {
  const CompareResult& result = report.result;
  Table rows{{"Test", "Statistic", "p-value", "How"}};
  for (const auto& [kind, statistic, p_value] : result.tests) {
    rows.push_back({std::string(name_of(kind)), statistic_text(statistic, result.dim),
                    p_text(p_value), remark_on(kind, report)});
  }
  rows.push_back(
      {"combined", "", p_text(result.p_combined), "smallest p of cvm, clark-evans and ripley-l"});
  return rows;
}

std::string render_text(const CompareReport& report) {
  const CompareResult& result = report.result;
  return "Tests of complete spatial randomness, on the same random patterns\n\n" +
         describe_input(report.source, result.n, result.window) +
         field("Method", method_text(Method::monte_carlo, result.replicates, result.seed)) + "\n" +
         text_table(compare_table(report)) + "\n" +
         wrapped(verdict(result) +
                 " Quote the combined p-value, which allows for having tried several tests.");
}

}  // namespace cornerstat::cli
