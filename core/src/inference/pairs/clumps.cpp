#include "inference/pairs/clumps.hpp"

#include <cmath>

#include "inference/shared/lengths.hpp"
#include "law/unmix.hpp"

// The covariance of a neighbour b over the pool is modelled as a mix of kernels at a ladder of
// scales t, with weights w that are fitted to b's own clustering. The sum of a label's residuals ũ
// over b then has the variance Σ w_t ũ′K_t ũ. A kernel's square is that at half its scale, so pair
// sums are taken one rung below the ladder too.

namespace cornerstat::detail {
namespace {

/// Doublings, from half the spacing or the finest tested scale up to the side, and the rung below.
Fading ladder_in(const Image& image) {
  const std::vector<double>& sides = image.fading.sides;
  const double spacing = spacing_in(sides, image.null.extents().fill, image.points.size());
  Fading ladder{sides, {std::min(spacing / 2, image.fading.scales.back()) / 2}};
  while (ladder.size() < 2 || 2 * ladder.scales[0] <= std::ranges::max(sides)) {
    ladder.scales.insert(ladder.scales.begin(), 2 * ladder.scales[0]);
  }
  ladder.scales.resize(std::min(ladder.size(), max_scales));
  return ladder;
}

/// The product of the kernels at the rungs s and t is that at the scale st/(s + t). Its sum is
/// interpolated from those at the nearest six rungs, with both on logarithmic axes.
double sum_of_product(const std::vector<double>& sums, std::size_t s, std::size_t t) {
  const double at = std::log2(std::exp2(real(s)) + std::exp2(real(t)));
  const std::size_t count = std::min<std::size_t>(6, sums.size());
  const auto first = static_cast<std::size_t>(std::clamp(at - 2, 0.0, real(sums.size() - count)));
  double total = 0;
  for (std::size_t j = first; j < first + count; ++j) {
    double term = std::log(sums[j]);
    for (std::size_t k = first; k < first + count; ++k) {
      term *= k == j ? 1 : (at - real(k)) / (real(j) - real(k));
    }
    total += term;
  }
  return std::exp(total);
}

/// A fitted mix: the weight of each rung, and last that of the identity.
using Mix = std::vector<double>;

/// The sums over pairs of distinct points that fit a mix in each label's pool.
class PoolSums {
 public:
  /// The columns of K·y are all the points, and then each label.
  PoolSums(const Image& image, const Fading& ladder, Work work)
      : image_(image),
        width_(image.counts.size() + 1),
        rungs_(ladder.size()),
        between_(ceil_div(width_, bundle_width) * width_ * rungs_),
        row_products_(ceil_div(width_, bundle_width) * rungs_ * rungs_) {
    const std::size_t n = image.points.size();
    std::vector<double> of_all(n * rungs_);
    for (std::size_t first = 0, bundle = 0; first < width_; first += bundle_width, ++bundle) {
      std::vector<Bundle> columns(n);
      for (std::size_t j = 0; j < n * bundle_width; ++j) {
        const std::size_t column = first + j % bundle_width;
        columns[j / bundle_width][j % bundle_width] =
            column == 0 || column == image.labels[j / bundle_width] + 1 ? 1 : 0;
      }
      std::vector<Bundle> rows =
          kernel_products(image.points.view(), ladder, columns,
                          work.part(1 / real(ceil_div(width_, bundle_width))));
      for (std::size_t i = 0; i < n; ++i) {
        Bundle* own = &rows[i * rungs_];
        for (std::size_t t = 0; t < rungs_; ++t) {
          double& all = of_all[i * rungs_ + t];
          all = first == 0 ? own[t][0] : all;
          for (const std::size_t row : {std::size_t{0}, image.labels[i] + 1}) {
            Bundle& total = between_[(bundle * width_ + row) * rungs_ + t];
            std::ranges::transform(total, own[t], total.begin(), std::plus());
          }
          // From here on it is the point's sum over each column's pool, itself included.
          std::ranges::transform(
              own[t], columns[i], own[t].begin(),
              [all](double sum, double is_own) { return (1 - is_own) * (1 + all - sum); });
          for (std::size_t s = 0; s <= t; ++s) {
            Bundle& total = row_products_[(bundle * rungs_ + t) * rungs_ + s];
            for (std::size_t c = 0; c < bundle_width; ++c) {
              total[c] += own[s][c] * own[t][c];
            }
          }
        }
      }
    }
  }

  /// For each neighbour of the label. The kernels are centred in the pool: A = HKH.
  [[nodiscard]] std::vector<Mix> mixes(std::size_t label) const {
    const std::size_t a = label + 1;
    const double m = real(image_.points.size() - image_.counts[label]);
    const std::size_t identity = rungs_ - 1;
    std::vector<double> pairs(rungs_);
    std::vector<double> floored(rungs_);  // A hard core leaves next to nothing at fine scales.
    for (std::size_t t = 0; t < rungs_; ++t) {
      pairs[t] = std::max(0.0, between(0, 0, t) - 2 * between(a, 0, t) + between(a, a, t));
      floored[t] = pairs[t] + m / 100;
    }
    Matrix traces(rungs_, rungs_);  // tr A_s A_t
    traces(identity, identity) = m - 1;
    for (std::size_t t = 0; t < identity; ++t) {
      traces(t, identity) = traces(identity, t) = m - 1 - pairs[t] / m;
      for (std::size_t s = 0; s <= t; ++s) {
        const double rows =
            row_products_[(a / bundle_width * rungs_ + t) * rungs_ + s][a % bundle_width];
        traces(s, t) = traces(t, s) = 0.99 * m + sum_of_product(floored, s, t) - 2 * rows / m +
                                      (m + pairs[s]) * (m + pairs[t]) / (m * m);
      }
    }
    const Unmixer unmix(traces);
    std::vector<Mix> found;
    for (std::size_t b = 1; b < width_; ++b) {
      const double share = real(image_.counts[b - 1]) / m;
      std::vector<double> profile(rungs_, m * share * (1 - share));  // ỹ′A_t ỹ
      for (std::size_t t = 0; t < identity; ++t) {
        profile[t] += between(b, b, t) - 2 * share * (between(b, 0, t) - between(b, a, t)) +
                      share * share * pairs[t];
      }
      found.push_back(b == a || share == 1 ? Mix(rungs_) : unmix(profile));
    }
    return found;
  }

 private:
  [[nodiscard]] double between(std::size_t row, std::size_t column, std::size_t t) const {
    return between_[(column / bundle_width * width_ + row) * rungs_ + t][column % bundle_width];
  }

  const Image& image_;
  std::size_t width_;
  std::size_t rungs_;
  std::vector<Bundle> between_;       ///< By bundle of columns, column and rung.
  std::vector<Bundle> row_products_;  ///< By bundle and two rungs: Σ r_s r_t over a column's pool.
};

/// For each label, from its own statistics S. The kernels are centred under the null: G = E h_s
/// h_t.
std::vector<Mix> mixes_in_window(const Image& image, const Fading& ladder, const FadingMeans& at,
                                 const std::vector<double>& means, Work work) {
  const std::size_t count = ladder.size() - 1;
  const Matrix covariances = covariances_of_means(image.null, at, ladder.size(), work.part(0));
  Matrix products(count, count);
  for (std::size_t j = 0; j < products.values.size(); ++j) {
    const auto [s, t] = std::pair{j / count, j % count};
    products(s, t) = sum_of_product(means, s, t) - means[s] * means[t] - 2 * covariances(s, t);
  }
  const Unmixer unmix(products);
  std::vector<Mix> found(image.counts.size(), Mix(count));
  work.parallel_for(found.size(), [&](std::size_t b) {
    std::vector<double> profile =
        scale_excesses(image.points_of(b), ladder, at, means, work.part(0));
    profile.pop_back();
    found[b] = image.counts[b] > 1 ? unmix(profile) : found[b];
  });
  work.advance();
  return found;
}

/// ũ′K_t ũ without the diagonal for each rung t, and last Σ ũ²; for each of `width` labels and
/// scale.
Matrix forms_of(ColumnsView pool, const Fading& rungs, std::span<const Bundle> residuals,
                std::size_t width, Work work) {
  const std::size_t scales = residuals.size() / pool.size;
  Matrix forms(width * scales, rungs.size() + 1);
  const std::size_t bundles = ceil_div(forms.rows, bundle_width);
  // Two at a time keep the threads busy, and more would only take memory.
  work.parallel_for(2, [&](std::size_t start) {
    for (std::size_t first = start * bundle_width; first < forms.rows; first += 2 * bundle_width) {
      const std::size_t count = std::min(bundle_width, forms.rows - first);
      std::vector<Bundle> columns(pool.size);
      for (std::size_t c = 0; c < count; ++c) {
        double squares = 0;
        for (std::size_t i = 0; i < pool.size; ++i) {
          columns[i][c] = residuals[i * scales + (first + c) % scales][(first + c) / scales];
          squares += columns[i][c] * columns[i][c];
        }
        forms(first + c, rungs.size()) = squares;
      }
      const auto found = kernel_forms(pool, rungs, columns, work.part(1 / real(bundles)));
      for (std::size_t j = 0; j < count * rungs.size(); ++j) {
        forms(first + j % count, j / count) = found[j / count][j % count];
      }
    }
  });
  return forms;
}

/// The weight of a draw with itself that makes the sum over all pairs of draws right for the kernel
/// alone. Evenly spread draws avoid each other, so 0 would be too little, and 1 is too much.
std::vector<double> own_weights(ColumnsView draws, const Fading& rungs,
                                const std::vector<double>& means, Work work) {
  const auto sums = fading_pair_sums(Columns(draws), rungs, work);
  std::vector<double> weights(rungs.size());
  for (std::size_t t = 0; t < weights.size(); ++t) {
    const double count = real(draws.size);
    weights[t] = std::clamp(count * means[t] - 2 * sums[t].value() / count, 0.0, 1.0);
  }
  return weights;
}

}  // namespace

std::vector<ImageSum> sums_allowing_for_clumps(const Image& image, Work work) {
  const std::size_t kinds = image.counts.size();
  const std::size_t scales = image.fading.size();
  if (kinds < (image.is_against_window ? 2 : 3)) {
    return neighbour_sums(image, work);
  }
  const Fading ladder = ladder_in(image);
  const Fading rungs{ladder.sides, {ladder.scales.begin(), ladder.scales.end() - 1}};
  std::vector<std::vector<Mix>> mixes(image.is_against_window ? 1 : kinds);
  std::vector<double> means;
  if (image.is_against_window) {
    const auto at = image.null.fading_means(ladder);
    means = at->means(work.part(0));
    mixes[0] = mixes_in_window(image, ladder, *at, means, work.part(0.3));
  } else {
    const PoolSums sums(image, ladder, work.part(0.3));
    work.parallel_for(kinds, [&](std::size_t a) {
      mixes[a] = sums.mixes(a);
      work.advance(0);
    });
  }

  std::vector<double> diagonal(rungs.size(), 1.0);
  std::vector<double> mixed(kinds * kinds * scales);  // Σ w_t ũ′K_t ũ, in the order of the sums.
  double places = 0;
  const auto take = [&](std::size_t first, ColumnsView pool, std::span<const Bundle> residuals,
                        Work share) {
    places = real(pool.size);
    if (image.is_against_window && first == 0) {
      diagonal = own_weights(pool, rungs, means, share.part(0));
    }
    const Matrix forms =
        forms_of(pool, rungs, residuals, std::min(bundle_width, kinds - first), share);
    for (std::size_t row = 0; row < forms.rows; ++row) {
      const std::size_t a = first + row / scales;
      const double squares = forms(row, rungs.size());
      for (std::size_t b = 0; b < kinds; ++b) {
        const Mix& mix = mixes[a % mixes.size()][b];
        double& total = mixed[(a * kinds + b) * scales + row % scales];
        for (std::size_t t = 0; t < mix.size(); ++t) {
          total += mix[t] * (t < rungs.size() ? std::max(0.0, forms(row, t) + diagonal[t] * squares)
                                              : squares);
        }
      }
    }
  };
  std::vector<ImageSum> sums = neighbour_sums(image, work.part(0.7), take);
  for (std::size_t j = 0; j < sums.size(); ++j) {
    const double count = real(image.counts[j / scales % kinds]);
    sums[j].wider_variance = image.is_against_window
                                 ? sums[j].variance + count * mixed[j] / (places * places)
                                 : std::max(sums[j].variance, mixed[j]);
  }
  return sums;
}

}  // namespace cornerstat::detail
