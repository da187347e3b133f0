#include "inference/shared/fit_summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cornerstat/error.hpp"

namespace cornerstat::detail {
namespace {

/// A kernel that reaches more of the window than this leaves few independent parts of it, and
/// clustering at its scale cannot well be told from a covariate. See studies/fits.cpp.
constexpr double broad_reach = 0.03;

}  // namespace

Fit summary_of(const Fitted& fitted, ColumnsView points, const Metric& metric,
               std::vector<Warning>& warnings, Work work) {
  const Absorption absorbed(fitted, default_ladder(Lengths(fitted.null(), metric), points.size),
                            work.part(0));
  const ScaleMeasures measures({&fitted.null(), points.size, &absorbed}, absorbed.fading(),
                               work.part(0));
  std::vector<double> row(measures.width());
  measures.measure(points, row, work.after(0.2));
  return summary_of(absorbed, row, warnings, work.part(0));
}

Fit summary_of(const Absorption& absorbed, std::span<const double> row,
               std::vector<Warning>& warnings, Work work) {
  const Fitted& fitted = absorbed.fitted();
  std::ranges::copy(fitted.design().warnings(), std::back_inserter(warnings));
  Matrix all(fitted.rank(), fitted.rank());
  for (std::size_t j = 0; j < all.rows; ++j) {
    all(j, j) = 1;
  }
  Matrix narrow = all;
  const std::vector<Matrix> parts = absorbed.unmixed(row.subspan(1), work);
  for (std::size_t scale = 0; scale < parts.size(); ++scale) {
    for (std::size_t j = 0; j < all.values.size(); ++j) {
      all.values[j] += parts[scale].values[j];
      narrow.values[j] += absorbed.reach(scale) < broad_reach ? parts[scale].values[j] : 0;
    }
  }
  Fit fit = fitted.summary(all);
  std::vector<std::string> doubted;
  for (std::size_t j = 0; const FitTerm& without : fitted.summary(narrow).terms) {
    const FitTerm& term = fit.terms[j++];
    if (term.standard_error >
            std::max(1.2 * without.standard_error, 2 * term.poisson_standard_error) &&
        (doubted.empty() || doubted.back() != term.covariate)) {
      doubted.push_back(term.covariate);
    }
  }
  if (!doubted.empty()) {
    warnings.push_back(
        {Warning::Kind::broad_clustering,
         fmt::format("some of the clustering is so broad that one map cannot well tell it from a "
                     "covariate, so the errors for '{}' may be too small",
                     fmt::join(doubted, "' and '"))});
  }
  if (fitted.size() < 4 * fitted.rank()) {
    warnings.push_back({Warning::Kind::few_points_to_fit,
                        fmt::format("the fit has {} points for {} terms, and its p-values have not "
                                    "been checked with under four for each",
                                    fitted.size(), fitted.rank())});
  }
  return fit;
}

void refuse_remote_fit(const Habitat& habitat, const Remote* remote) {
  if (remote != nullptr && !habitat.empty()) {
    throw InputError("a fitted intensity runs on this machine's threads; leave out the executor");
  }
}

}  // namespace cornerstat::detail
