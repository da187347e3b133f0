#include "inference/dependence/dependent.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "cornerstat/error.hpp"
#include "inference/dependence/series.hpp"
#include "inference/shared/calibrate.hpp"
#include "law/limit_law.hpp"
#include "law/product_basis.hpp"
#include "law/symmetric.hpp"
#include "statistic/evaluate.hpp"

// T is the squared length of the normalised sums of infinitely many scores. For the leading ones
// the chi-squares' weights are the eigenvalues of their long-run covariance. The others enter by
// their mean and variance. docs/dependence.md has the reasoning, and the simulations that support
// it.
namespace cornerstat::detail {
namespace {

constexpr std::size_t most_validated_dim = 6;

/// The long-run mean of what the basis leaves out, from how it varies between blocks. A block's own
/// statistic holds it once, and a departure from uniformity in proportion to the block's length, so
/// the blocks' total less the whole holds it `blocks - 1` times and no departure.
double rest_mean(ColumnsView points, double statistic, const ScoreSeries& series,
                 std::size_t blocks, Work work) {
  const auto leading = [&](std::size_t first, std::size_t end) {
    const std::vector<double> sums = series.total(first, end);
    return std::inner_product(sums.begin(), sums.end(), sums.begin(), 0.0) /
           real(series.start_of(end) - series.start_of(first));
  };
  std::vector<double> rests(blocks);
  work.parallel_for(blocks, [&](std::size_t block) {
    const std::size_t first = series.bins() * block / blocks;
    const std::size_t end = series.bins() * (block + 1) / blocks;
    const std::size_t start = series.start_of(first);
    rests[block] = cube_statistic(Columns(points.slice(start, series.start_of(end) - start)),
                                  Algorithm::automatic, work.part(1 / real(blocks)))
                       .value -
                   leading(first, end);
  });
  return (std::accumulate(rests.begin(), rests.end(), 0.0) - statistic +
          leading(0, series.bins())) /
         real(blocks - 1);
}

/// The long-run variance over the independent one, for the last third of the scores.
double inflation_of_finest(const ProductBasis& basis, const Matrix& covariance) {
  double long_run = 0;
  double independent = 0;
  for (std::size_t j = 2 * basis.size() / 3; j < basis.size(); ++j) {
    long_run += covariance(j, j);
    independent += basis[j].eigenvalue;
  }
  return long_run / independent;
}

}  // namespace

void check_dependent(const Window& window, const TestOptions& options) {
  require_box(window, "the test for a dependent sequence", "use a box inside which it stays");
  if (options.method == Method::monte_carlo) {
    throw InputError(
        "a dependent sequence cannot be simulated, since its dependence is unknown; leave the "
        "method out");
  }
}

TestResult calibrate_dependent(ColumnsView points, double statistic, Alternative alternative,
                               Work work) {
  const std::size_t dim = points.dim;
  const ProductBasis basis(dim, std::max(dim + 1, std::min<std::size_t>(64, 14 * dim)));
  const ScoreSeries series(
      points.size, basis.size(),
      [&](std::size_t first, std::size_t count, std::span<double> sums) {
        basis.add_scores(points.slice(first, count), sums);
      },
      work.part(0.5));
  auto [covariance, bandwidth, warnings] = series.long_run({}, dim + 1, work.part(0.1));

  const std::size_t blocks = std::clamp<std::size_t>(bandwidth / 4, 2, 32);
  const double rest = std::max(0.0, rest_mean(points, statistic, series, blocks, work.part(0.4)));
  const double rest_inflation =
      std::max(rest / basis.rest().mean, inflation_of_finest(basis, covariance));
  const double rest_variance = basis.rest().variance * rest_inflation * rest_inflation;

  std::vector<double> weights = eigensystem(covariance, {}).values;
  std::erase_if(weights, [top = weights.back()](double w) { return !(w > 1e-10 * top); });
  const double trace = std::accumulate(weights.begin(), weights.end(), 0.0);
  if (!(trace > 1e-12 * null_mean(dim))) {
    throw InputError(
        "the sequence stays in one place, or repeats one short cycle, so it has no random "
        "variation to calibrate against");
  }
  // Estimated eigenvalues are too spread out. For a Wishart matrix this is unbiased for the true
  // sum of squares, and thinning each chi-square into several restores it while keeping the mean.
  const double b = real(bandwidth);
  const double squares = std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0);
  const double unbiased = std::max(b * (b * squares - trace * trace) / ((b + 2) * (b - 1)),
                                   trace * trace / real(basis.size()));
  const double thinning = std::max(1.0, squares / unbiased);
  std::vector<ChiSquareTerm> terms;
  terms.reserve(weights.size() + 1);
  for (const double weight : weights) {
    terms.push_back({weight / thinning, thinning});
  }
  if (const double weight = std::min(rest, rest_variance / (2 * rest)); weight > 0) {
    terms.push_back({weight, rest / weight});
  }
  // The estimate of the mean has about the noise of a chi-square with these degrees of freedom.
  const double mean = trace + rest;
  const double freedom = 2 * mean * mean / (2 * unbiased / b + rest_variance / real(blocks - 1));
  const WeightedChiSquare law(std::move(terms), {}, freedom);

  TestResult result;
  static_cast<PValues&>(result) =
      p_values({.lower = law.log_cdf(statistic), .upper = law.log_sf(statistic)}, alternative);
  result.alternative = alternative;
  result.method = Method::asymptotic;
  const double inflation = mean / null_mean(dim);
  result.dependence = Dependence{inflation, real(points.size) / inflation, bandwidth, law};
  result.warnings = std::move(warnings);
  if (dim > most_validated_dim) {
    result.warnings.push_back(
        {Warning::Kind::too_dependent,
         fmt::format("the test for a dependent sequence has been checked up to dimension {} only; "
                     "test a few coordinates at a time",
                     most_validated_dim)});
  }
  return result;
}

}  // namespace cornerstat::detail
