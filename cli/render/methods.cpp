#include <fmt/format.h>

#include <algorithm>

#include "cornerstat/version.hpp"
#include "render/page.hpp"
#include "render/text.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

std::string window_words(const Provenance& source, const WindowSummary& window) {
  std::string words = window.polygon ? "a polygonal window" : "a rectangular window";
  if (window.estimated) {
    words = "the points' bounding box, with the null law adjusted for that choice";
  }
  words += window.intensity ? ", with a given intensity" : "";
  return words + (source.is_geographic ? ", on a cylindrical equal-area map" : "");
}

std::string test_sentences(const TestReport& report) {
  const TestResult& test = report.result;
  const std::size_t dropped = report.source.dropped_missing + report.source.dropped_outside;
  return fmt::format(
      "We tested {} in {} for {} with the origin-invariant Cramér–von "
      "Mises statistic (Zimmerman, 1993; Mandap), as implemented in cornerstat {}, in {}{}. The "
      "statistic was {}, with an upper-tail p {} from {}.",
      counted(test.n, "point"), counted(test.dim, "dimension"),
      test.window.intensity ? "independence" : "complete spatial randomness", version(),
      window_words(report.source, test.window),
      dropped == 0 ? ""
                   : fmt::format(", after leaving out {} with a missing coordinate or outside it",
                                 with_commas(dropped)),
      statistic_text(test.statistic, test.dim),
      (test.p_is_bound ? "≤ " : "= ") + probability_text(test.log10_p_value),
      test.method == Method::monte_carlo
          ? counted(test.counts.replicates, "simulated random pattern")
          : "its limit law, corrected to the exact mean, variance and skewness at this sample "
            "size");
}

std::string comparison_sentence(const CompareResult& result) {
  return fmt::format(
      " It was combined with the two-tailed Clark–Evans ratio and the largest deviation of "
      "Ripley's "
      "L up to r = {:.4g} ({} edge correction), by calibrating the smallest of the three p-values "
      "on {} (combined p = {:.4g}).",
      result.ripley.radii.back(), correction_words(result.ripley.correction),
      counted(result.replicates, "simulated pattern"), result.p_combined);
}

std::string regions_sentence(const RegionsResult& result) {
  std::vector<std::string> grids(result.grids.size());
  std::ranges::transform(result.grids, grids.begin(), grid_name);
  return fmt::format(
      " The statistic was split over {}{}, with p-values adjusted by {} (Westfall and Young, 1993) "
      "from {}; this controls the familywise error under complete randomness only. The seed was "
      "{}.",
      counted(result.regions.size(), "region"),
      grids.empty() ? "" : fmt::format(" (grid {})", joined(grids, " and ")), max_t_name(result),
      counted(result.replicates, "simulated pattern"), result.seed);
}

}  // namespace

std::string methods_paragraph(const Page& page) {
  return test_sentences(page.test) +
         (page.comparison ? comparison_sentence(page.comparison->result) : "") +
         regions_sentence(page.regions.result);
}

}  // namespace cornerstat::cli
