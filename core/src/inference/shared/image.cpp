#include "inference/shared/image.hpp"

#include <fmt/format.h>

#include <numeric>

#include "cornerstat/error.hpp"

// Near an edge u is low for every label. So it is set against g, the kernel's mean over the window:
// ũ = u - λg, with the λ that makes its mean over the pool 0. docs/method.md has the rest.

namespace cornerstat::detail {
namespace {

/// Enough draws that the finest kernel has a sum of 2 over them, which gives each point's part in
/// E ũ² to within about half.
std::size_t draws_for(const Image& image, double finest_mean) {
  const double wanted = std::max(2048.0, 2 / finest_mean);
  if (!(wanted <= std::max(4e6, 64 * real(image.points.size())))) {
    throw InputError(
        fmt::format("the scale {:.3g} is too fine for so large a window to be compared with; give "
                    "larger scales",
                    image.fading.scales.back()));
  }
  return static_cast<std::size_t>(wanted);
}

/// The image's points, and against the window the draws after them.
Columns places_for(const Image& image, double finest_mean) {
  const std::size_t n = image.points.size();
  const Columns draws =
      image.null.even_draws(image.is_against_window ? draws_for(image, finest_mean) : 0);
  // Like the points, so that the splitting finds neighbours close by in memory.
  std::vector<std::size_t> order(draws.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return draws.view().axis(0)[i]; });
  Columns places(n + draws.size(), image.points.dim());
  for (std::size_t k = 0; k < places.dim(); ++k) {
    std::ranges::transform(order, std::copy_n(image.points.view().axis(k), n, places.axis(k)),
                           [&](std::size_t i) { return draws.view().axis(k)[i]; });
  }
  return places;
}

/// Sets the variance and third cumulant of a sum over `count` places of a pool of `size`, whose ũ²
/// and ũ³ have those totals. Points are shuffled, and so taken without replacement.
void set_cumulants(double count, double size, std::array<double, 2> powers, bool is_shuffled,
                   ImageSum& sum) {
  const double share = count / size;
  if (!is_shuffled) {
    sum.variance = share * powers[0];
    sum.third = share * powers[1];
  } else if (size > 1) {
    sum.variance = count * (1 - share) * powers[0] / (size - 1);
    sum.third = size > 2 ? count * (1 - share) * (1 - 2 * share) * powers[1] * size / (size - 1) /
                               (size - 2)
                         : 0;
  }
  sum.wider_variance = sum.variance;
}

class Neighbours {
 public:
  Neighbours(const Image& image, Work work)
      : image_(image),
        n_(image.points.size()),
        kinds_(image.counts.size()),
        scales_(image.fading.size()) {
    const auto at = image.null.fading_means(image.fading);
    if (image.is_against_window) {
      means_ = at->means(work);
    }
    places_ = places_for(image, means_.empty() ? 0 : means_.back());
    edges_ = means_at_each(*at, scales_, places_.view(), work);
    edge_totals_ = Matrix(kinds_, scales_);
    for (std::size_t s = 0; s < scales_; ++s) {
      for (std::size_t i = 0; i < n_; ++i) {
        edge_totals_(image.labels[i], s) += edges_.axis(s)[i];
      }
    }
  }

  void add_bundle(std::size_t first, std::vector<ImageSum>& sums, const TakeResiduals& take,
                  Work work) const {
    std::vector<Bundle> indicators(places_.size());
    for (std::size_t i = 0; i < n_; ++i) {
      if (image_.labels[i] - first < bundle_width) {
        indicators[i][image_.labels[i] - first] = 1;
      }
    }
    std::vector<Bundle> rows =
        kernel_products(places_.view(), image_.fading, indicators, work.part(take ? 0.15 : 1));
    const std::size_t width = std::min(bundle_width, kinds_ - first);
    const auto sum_of = [&](std::size_t c, std::size_t b, std::size_t s) -> ImageSum& {
      return sums[((first + c) * kinds_ + b) * scales_ + s];
    };
    std::vector<Bundle> observed(kinds_ * scales_);
    for (std::size_t at = 0; at < n_ * scales_; ++at) {
      Bundle& total = observed[image_.labels[at / scales_] * scales_ + at % scales_];
      std::ranges::transform(total, rows[at], total.begin(), std::plus());
    }
    std::vector<Bundle> factors(scales_);
    for (std::size_t j = 0; j < width * scales_; ++j) {
      factors[j / width][j % width] = factor_for(first + j % width, j / width, observed);
    }
    const std::size_t start = image_.is_against_window ? n_ : 0;
    std::vector<std::array<Bundle, 2>> powers(scales_);
    for (std::size_t i = start; i < places_.size(); ++i) {
      for (std::size_t s = 0; s < scales_; ++s) {
        for (std::size_t c = 0; c < bundle_width; ++c) {
          double& u = rows[i * scales_ + s][c];
          u = (1 - indicators[i][c]) * (u - factors[s][c] * edges_.view().axis(s)[i]);
          powers[s][0][c] += u * u;
          powers[s][1][c] += u * u * u;
        }
      }
    }
    for (std::size_t c = 0; c < width; ++c) {
      const std::size_t pool = start > 0 ? places_.size() - n_ : n_ - image_.counts[first + c];
      for (std::size_t b = 0; b < kinds_; ++b) {
        for (std::size_t s = 0; b != first + c && s < scales_; ++s) {
          ImageSum& sum = sum_of(c, b, s);
          sum = {observed[b * scales_ + s][c], factors[s][c] * edge_totals_(b, s)};
          set_cumulants(real(image_.counts[b]), real(pool), {powers[s][0][c], powers[s][1][c]},
                        start == 0, sum);
        }
      }
    }
    if (take) {
      take(first, places_.view().slice(start, places_.size()),
           std::span(rows).subspan(start * scales_), work.part(0.85));
    }
  }

 private:
  /// λ. `observed` has the totals of u by neighbour and scale, for the label's bundle.
  [[nodiscard]] double factor_for(std::size_t label, std::size_t s,
                                  const std::vector<Bundle>& observed) const {
    if (image_.is_against_window) {
      return edge_totals_(label, s) / means_[s];
    }
    std::array<double, 2> totals{};
    for (std::size_t b = 0; b < kinds_; ++b) {
      totals[0] += b == label ? 0 : observed[b * scales_ + s][label % bundle_width];
      totals[1] += b == label ? 0 : edge_totals_(b, s);
    }
    return totals[1] > 0 ? totals[0] / totals[1] : 0;
  }

  const Image& image_;
  std::size_t n_;
  std::size_t kinds_;
  std::size_t scales_;
  std::vector<double> means_;  ///< c, against the window.
  Columns places_;
  Columns edges_;       ///< g at those, with an axis for each scale.
  Matrix edge_totals_;  ///< Of g, by label and scale.
};

}  // namespace

Columns Image::points_of(std::size_t label) const {
  Columns own(counts[label], points.dim());
  for (std::size_t i = 0, next = 0; next < own.size(); next += labels[i++] == label ? 1 : 0) {
    for (std::size_t k = 0; labels[i] == label && k < own.dim(); ++k) {
      own.axis(k)[next] = points.view().axis(k)[i];
    }
  }
  return own;
}

std::vector<double> scale_excesses(Columns points, const Fading& fading, const FadingMeans& at,
                                   const std::vector<double>& means, Work work) {
  const std::size_t n = points.size();
  Columns edges = means_at_each(at, fading.size(), points.view(), work);
  const std::vector<CompensatedSum> sums = fading_pair_sums(std::move(points), fading, work);
  std::vector<double> excesses(fading.size());
  for (std::size_t s = 0; s < excesses.size(); ++s) {
    excesses[s] = 2 * sums[s].value() / real(n) + real(n + 1) * means[s] -
                  2 * std::accumulate(edges.axis(s), edges.axis(s) + n, 0.0);
  }
  return excesses;
}

Matrix covariances_of_means(const Null& null, const FadingMeans& at, std::size_t scales,
                            Work work) {
  constexpr std::size_t draws = 2048;
  Columns edges = means_at_each(at, scales, null.even_draws(draws).view(), work);
  Matrix covariances(scales, scales);
  for (std::size_t s = 0; s < scales; ++s) {
    const std::span own(edges.axis(s), draws);
    const double mean = std::accumulate(own.begin(), own.end(), 0.0) / draws;
    std::ranges::for_each(own, [mean](double& g) { g -= mean; });
    for (std::size_t t = 0; t <= s; ++t) {
      covariances(s, t) = covariances(t, s) =
          std::inner_product(own.begin(), own.end(), edges.axis(t), 0.0) / draws;
    }
  }
  return covariances;
}

std::vector<ImageSum> neighbour_sums(const Image& image, Work work, const TakeResiduals& take) {
  const std::size_t kinds = image.counts.size();
  std::vector<ImageSum> sums(kinds * kinds * image.fading.size());
  if (kinds < 2) {
    work.advance();
    return sums;
  }
  const Neighbours neighbours(image, work.part(0));
  for (std::size_t first = 0; first < kinds; first += bundle_width) {
    neighbours.add_bundle(first, sums, take, work.part(1 / real(ceil_div(kinds, bundle_width))));
  }
  return sums;
}

}  // namespace cornerstat::detail
