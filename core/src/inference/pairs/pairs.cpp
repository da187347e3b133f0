#include "cornerstat/pairs.hpp"

#include <numbers>

#include "cornerstat/error.hpp"
#include "inference/entries.hpp"
#include "inference/pairs/clumps.hpp"
#include "inference/shared/calibrate.hpp"
#include "inference/shared/harmonic.hpp"
#include "inference/shared/multiplicity.hpp"
#include "law/shuffle_law.hpp"

namespace cornerstat {
namespace detail {
namespace {

/// Both tails of every scale, with equal weights.
std::vector<HarmonicTerm> both_tails(std::size_t scales) {
  std::vector<HarmonicTerm> terms;
  for (std::size_t k = 0; k < 2 * scales; ++k) {
    terms.push_back({k / 2, k % 2 == 0 ? Tail::upper : Tail::lower, 0.5 / real(scales)});
  }
  return terms;
}

/// Adds the logs of its upper and lower tails to `logs`.
PairScale scale_of_pair(const ImageSum& sum, double scale, std::vector<double>& logs) {
  const double ratio = sum.expected > 0 ? sum.observed / sum.expected : NAN;
  if (!sum.varies()) {
    logs.insert(logs.end(), 2, 0.0);
    return {scale, sum.observed, sum.expected, ratio, 0, 0, 1, 1, ratio, ratio};
  }
  const double spread = std::sqrt(sum.wider_variance);
  const double z = (sum.observed - sum.expected) / spread;
  // Clumps make the sum more skewed, as fewer and larger terms would: by as much as they widen it.
  const double skewness = sum.third / sum.variance * (spread / sum.variance);
  // The law is for a skewness that is positive, so it may have to be turned round.
  const ShuffleLaw law({.variance = 1, .third = std::abs(skewness)});
  const double sign = skewness < 0 ? -1 : 1;
  std::array<double, 2> limits{};
  for (const std::size_t k : {0, 1}) {
    const Tail tail = (k == 0) == (sign > 0) ? Tail::upper : Tail::lower;
    logs.push_back(law.log_tail(tail, sign * z));
    limits[k] = std::max(0.0, 1 + sign * law.usual_limit(tail) * spread / sum.expected);
  }
  return {.scale = scale,
          .observed = sum.observed,
          .expected = sum.expected,
          .ratio = ratio,
          .z = z,
          .z_shuffled = (sum.observed - sum.expected) / std::sqrt(sum.variance),
          .p_upper = std::exp(logs.end()[-2]),
          .p_lower = std::exp(logs.back()),
          .ratio_lower = limits[1],
          .ratio_upper = limits[0]};
}

/// `sums` are for the falling `scales`.
void test_pair(std::span<const ImageSum> sums, const std::vector<double>& scales,
               const std::vector<HarmonicTerm>& terms, const HarmonicLaw& law, PairResult& pair) {
  std::vector<double> logs;
  for (std::size_t s = 0; s < scales.size(); ++s) {
    pair.scales.push_back(scale_of_pair(sums[s], scales[s], logs));
  }
  const PairScale& clearest = pair.scales[(std::ranges::min_element(logs) - logs.begin()) / 2];
  pair.scale = clearest.scale;
  pair.ratio = clearest.ratio;
  const double log_p = law.log_tail(log_harmonic_total(terms, logs));
  pair.p_value = std::exp(log_p);
  pair.log10_p_value = log_p / std::numbers::ln10;
  std::ranges::reverse(pair.scales);
}

}  // namespace

ImageMeasure pairs_measure() { return {"pairs_image", sums_allowing_for_clumps}; }

PairsResult pairs(PointsView points, std::span<const std::size_t> labels,
                  const PairsOptions& options, Remote* remote) {
  Job job(options.execution);
  const Work work(job);
  const Images images(points, labels, options.within, options, work.part(0));
  const std::size_t kinds = images.labels().size();
  if (kinds < 2) {
    throw InputError("pairs need at least two labels; give each point one");
  }
  const std::vector<double>& scales = images.scales();
  PairsResult result{.n = points.size(),
                     .dim = points.dim(),
                     .window = images.window(),
                     .n_images = images.entries().size(),
                     .against = images.against(),
                     .scales = {scales.rbegin(), scales.rend()},
                     .pairs = std::vector<PairResult>(kinds * kinds)};
  std::vector<ImageSum> totals(kinds * kinds * scales.size());
  images.measure(pairs_measure(), {}, remote, work,
                 [&](std::size_t g, std::span<const ImageSum> sums) {
                   const Images::Entry& image = images.entries()[g];
                   const std::size_t own = image.labels.size();
                   for (std::size_t j = 0; j < own * own; ++j) {
                     const std::size_t pair = image.labels[j / own] * kinds + image.labels[j % own];
                     result.pairs[pair].n_label += image.counts[j / own];
                     result.pairs[pair].n_neighbour += image.counts[j % own];
                     for (std::size_t s = 0; s < scales.size(); ++s) {
                       totals[pair * scales.size() + s] += sums[j * scales.size() + s];
                     }
                   }
                 });

  const auto terms = both_tails(scales.size());
  const HarmonicLaw law(terms, scale_correlations(scales, points.dim()), work.part(0));
  work.parallel_for(kinds, [&](std::size_t a) {
    for (std::size_t b = 0; b < kinds; ++b) {
      PairResult& pair = result.pairs[a * kinds + b];
      const std::span sums =
          std::span(totals).subspan((a * kinds + b) * scales.size(), scales.size());
      pair.label = images.labels()[a];
      pair.neighbour = images.labels()[b];
      if (std::min(pair.n_label, pair.n_neighbour) < min_pair_points) {
        pair.status = pair.n_label == 0 ? PairResult::Status::no_shared_image
                                        : PairResult::Status::too_few_points;
      } else if (std::ranges::none_of(sums, &ImageSum::varies)) {
        pair.status = PairResult::Status::nothing_to_compare;
      } else {
        test_pair(sums, scales, terms, law, pair);
      }
    }
    work.advance(0);
  });
  std::erase_if(result.pairs, [](const PairResult& pair) { return pair.label == pair.neighbour; });

  std::vector<PairResult*> tested;
  for (PairResult& pair : result.pairs) {
    if (pair.status == PairResult::Status::tested) {
      tested.push_back(&pair);
      warn_of_far_tail(pair.p_value, result.warnings);
    }
  }
  adjust_and_rank(tested, [](const PairResult& pair) {
    return std::isnan(pair.ratio) ? 0 : std::abs(std::log(pair.ratio));
  });
  if (result.against == Against::window) {
    images.warn_of_windows(totals, result.warnings, work.part(0));
  } else {
    images.warn_of_two_labels(result.warnings);
  }
  return result;
}

}  // namespace detail

PairsResult pairs(PointsView points, std::span<const std::size_t> labels,
                  const PairsOptions& options) {
  return detail::pairs(points, labels, options, nullptr);
}

}  // namespace cornerstat
