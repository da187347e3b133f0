#include "inference/cohort/effects.hpp"

#include <cmath>

#include "inference/shared/projection.hpp"

namespace cornerstat::detail {
namespace {

Fading halved(Fading fading) {
  std::ranges::for_each(fading.scales, [](double& scale) { scale /= 2; });
  return fading;
}

/// What the moments of a pair sum over shuffles need of one kernel, without its diagonal.
struct KernelTotals {
  double total = 0;        ///< ΣΣ k
  double squares = 0;      ///< ΣΣ k²
  double row_squares = 0;  ///< Σ (Σ k)²
};

std::vector<KernelTotals> totals_in(const Image& image, Work work) {
  const std::vector<Bundle> ones(image.points.size(), Bundle{1});
  const auto rows = kernel_products(image.points.view(), image.fading, ones, work);
  const auto squares =
      fading_pair_sums(Columns(image.points.view()), halved(image.fading), work.part(0));
  std::vector<KernelTotals> totals(image.fading.size());
  for (std::size_t at = 0; at < rows.size(); ++at) {
    KernelTotals& own = totals[at % totals.size()];
    own.total += rows[at][0];
    own.squares = 2 * squares[at % totals.size()].value();
    own.row_squares += rows[at][0] * rows[at][0];
  }
  return totals;
}

/// The sum over the pairs of `count` of the n points, against shuffles. Two pairs have two, three
/// or four points between them, and `chance[k]` is that all of k have the label (Mantel, 1967).
ImageSum among_own(double observed, std::size_t count, std::size_t n, const KernelTotals& k) {
  std::array<double, 5> chance{1};
  for (std::size_t j = 0; j < std::min<std::size_t>(count, 4); ++j) {
    chance[j + 1] = chance[j] * real(count - j) / real(n - j);
  }
  const double variance = 2 * k.squares * (chance[2] - 2 * chance[3] + chance[4]) +
                          4 * k.row_squares * (chance[3] - chance[4]) +
                          k.total * k.total * (chance[4] - chance[2] * chance[2]);
  return {observed, chance[2] * k.total, count < n ? std::max(0.0, variance) : 0};
}

/// Some of an image's points against its null: n·S is their centred pair sum, and n²c the part of
/// it that random points have.
class OwnClustering {
 public:
  OwnClustering(const Image& image, Work work)
      : fading_(image.fading),
        at_(image.null.fading_means(fading_)),
        means_(at_->means(work)),
        squares_(image.null.fading_means(halved(fading_))->means(work)),
        covariances_(covariances_of_means(image.null, *at_, fading_.size(), work)) {}

  void set(Columns points, ImageSum* sums, Work work) const {
    const double n = real(points.size());
    const auto excesses = scale_excesses(std::move(points), fading_, *at_, means_, work);
    for (std::size_t s = 0; n > 1 && s < excesses.size(); ++s) {
      const double centred = squares_[s] - means_[s] * means_[s] - 2 * covariances_(s, s);  // E h²
      sums[s] = {n * n * means_[s] + n * excesses[s], n * n * means_[s],
                 std::max(0.0, 2 * n * (n - 1) * centred + 4 * n * covariances_(s, s))};
    }
  }

 private:
  const Fading& fading_;
  std::unique_ptr<FadingMeans> at_;
  std::vector<double> means_;
  std::vector<double> squares_;
  Matrix covariances_;
};

std::vector<ImageSum> label_sums(const Image& image, Work work) {
  const std::size_t kinds = image.counts.size();
  const std::size_t scales = image.fading.size();
  std::vector<ImageSum> sums = neighbour_sums(image, work);
  const Work unshown = work.part(0);
  if (image.is_against_window) {
    const OwnClustering own(image, unshown);
    for (std::size_t a = 0; a < kinds; ++a) {
      own.set(image.points_of(a), &sums[(a * kinds + a) * scales], unshown);
    }
    return sums;
  }
  const std::vector<KernelTotals> totals = totals_in(image, unshown);
  for (std::size_t a = 0; a < kinds; ++a) {
    const auto pairs = fading_pair_sums(image.points_of(a), image.fading, unshown);
    for (std::size_t s = 0; s < scales; ++s) {
      sums[(a * kinds + a) * scales + s] =
          among_own(2 * pairs[s].value(), image.counts[a], image.points.size(), totals[s]);
    }
  }
  return sums;
}

/// Fills one lane with a column less any fit and its mean, at a variance of 1, and returns its
/// kurtosis. That is 0 if nothing is left of it.
double standardise(const Mark& mark, const Projection& fit, std::vector<Bundle>& columns,
                   std::size_t lane) {
  const double n = real(columns.size());
  const auto [least, most] = std::ranges::minmax_element(mark.values);
  if (mark.values.empty() || (*least == *most && mark.values.size() == columns.size())) {
    return 0;
  }
  const double unit = std::max(-*least, *most);
  double mean = 0;
  for (std::size_t j = 0; j < mark.values.size(); ++j) {
    mean += (columns[(*mark.points)[j]][lane] = mark.values[j] / unit) / n;
  }
  Matrix products(1, fit.width());
  double before = 0;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    before += (columns[i][lane] - mean) * (columns[i][lane] - mean) / n;
    for (std::size_t c = 0; c < fit.width(); ++c) {
      products(0, c) += columns[i][lane] * fit.basis(i, c);
    }
  }
  const Matrix slopes =
      fit.width() > 0 ? fit.coefficients(std::array{std::size_t{0}}, products) : products;
  std::array<double, 2> moments{};
  for (std::size_t i = 0; i < columns.size(); ++i) {
    double& y = columns[i][lane] -= mean;
    for (std::size_t c = 0; c < fit.width(); ++c) {
      y -= slopes(0, c) * (fit.basis(i, c) - fit.mean(0, c));
    }
    moments[0] += y * y / n;
  }
  if (moments[0] < 1e-18 * before) {
    return 0;
  }
  for (Bundle& row : columns) {
    row[lane] /= std::sqrt(moments[0]);
    moments[1] += row[lane] * row[lane] * row[lane] * row[lane] / n;
  }
  return moments[1];
}

/// Moran's I times ΣΣ k. Its mean and variance over shuffles are Cliff and Ord's.
ImageSum morans_sum(double form, double kurtosis, double n, const KernelTotals& k) {
  const auto [s0, s1, s2] = std::array{k.total * k.total, 2 * k.squares, 4 * k.row_squares};
  const double square = (n * ((n * n - 3 * n + 3) * s1 - n * s2 + 3 * s0) -
                         kurtosis * ((n * n - n) * s1 - 2 * n * s2 + 6 * s0)) /
                        ((n - 1) * (n - 2) * (n - 3));
  return {k.total + form + k.total / (n - 1), k.total,
          std::max(0.0, square - s0 / (n - 1) / (n - 1))};
}

std::vector<ImageSum> value_sums(const Image& image, Work work) {
  const std::size_t n = image.points.size();
  const std::size_t scales = image.fading.size();
  const std::size_t bundles = ceil_div(image.values.size(), bundle_width);
  std::vector<ImageSum> sums(image.values.size() * scales);
  const std::vector<KernelTotals> totals = totals_in(image, work.part(n < 4 ? 1 : 0));
  const Projection fit = image.design.columns > 0
                             ? Projection::of(image.design, std::array{std::size_t{0}, n})
                             : Projection();
  work.parallel_for(n < 4 ? 0 : bundles, [&](std::size_t bundle) {
    const std::size_t first = bundle * bundle_width;
    std::vector<Bundle> columns(n);
    Bundle kurtoses{};
    for (std::size_t c = 0; c < bundle_width && first + c < image.values.size(); ++c) {
      kurtoses[c] = standardise(image.values[first + c], fit, columns, c);
    }
    const auto forms =
        kernel_forms(image.points.view(), image.fading, columns, work.part(1 / real(bundles)));
    for (std::size_t j = 0; j < bundle_width * scales; ++j) {
      if (const std::size_t c = j / scales; kurtoses[c] > 0) {
        sums[first * scales + j] =
            morans_sum(forms[j % scales][c], kurtoses[c], real(n), totals[j % scales]);
      }
    }
  });
  return sums;
}

}  // namespace

std::vector<ImageSum> effect_sums(const Image& image, Work work) {
  if (!image.labels.empty() || !image.values.empty()) {
    return image.labels.empty() ? value_sums(image, work) : label_sums(image, work);
  }
  std::vector<ImageSum> sums(image.fading.size());
  OwnClustering(image, work.part(0)).set(Columns(image.points.view()), sums.data(), work.part(0));
  work.advance();
  return sums;
}

}  // namespace cornerstat::detail
