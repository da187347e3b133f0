#include "inference/marks/invariants.hpp"

#include <algorithm>
#include <cmath>

#include "inference/marks/triangles.hpp"
#include "law/shuffle_moments.hpp"
#include "law/symmetric.hpp"
#include "statistic/weighted.hpp"

// In a group of n, let B be the kernel off the diagonal, r its row sums and λ its mean. Then
//
//     a_ij = b_ij - u_i - u_j + λ δ_ij,      u_i = (r_i - mean r)/n + λ/2
//
// has rows and a diagonal that sum to 0, and for centred marks y'Ay is y'Ky less its mean.

namespace cornerstat::detail {
namespace {

/// One group's row sums, and from them its `constants`: directly if it is small.
class GroupSums {
 public:
  /// `rows` is the kernels' row sums, and has room for those at the scales of `halves` as in
  /// `add_row_sums`.
  GroupSums(MarkLayout& layout, std::size_t group, const Fading& halves, Matrix& rows)
      : layout_(layout),
        group_(group),
        n_(layout.size_of(group)),
        halves_(halves),
        width_(rows.columns),
        rows_(&rows(layout.starts[group], 0)),
        points_(layout.points_of(group)) {}

  /// Where a kernel's sums are in a row. `halved` gives those of its square.
  static std::size_t column_of(const MarkLayout& layout, const Fading& halves, std::size_t kernel,
                               bool halved) {
    if (kernel == 0) {
      return halved ? 1 : 0;
    }
    const double scale = layout.fading.scales[kernel - 1] / (halved ? 2 : 1);
    return 2 + (std::ranges::find(halves.scales, scale) - halves.scales.begin());
  }

  void compute(Work work) {
    const double paper_cubes = add_row_sums(points_.view(), halves_, rows_, work.part(0.7));
    // Cells help less in higher dimension, and errors in several groups tend to cancel.
    const double share = std::min(1.0, 4 * real(n_) / real(layout_.starts.back()));
    const auto draws = static_cast<std::size_t>(
        std::max(96.0, 1024 * std::min(16.0, real(points_.dim())) * std::sqrt(share)));
    std::optional<TriangleSampler> sampler;
    std::vector<CompensatedSum> cubes;
    const bool is_sampled = real(n_) > 30 * std::cbrt(real(draws));
    work.parallel_for(is_sampled ? 2 : 1, [&](std::size_t task) {
      if (task == 1) {
        Fading thirds = layout_.fading;
        std::ranges::for_each(thirds.scales, [](double& scale) { scale /= 3; });
        cubes = fading_pair_sums(Columns(points_.view()), thirds, work.part(0.15));
        return;
      }
      add_up_columns();
      if (is_sampled) {
        sampler.emplace(points_.view(), layout_.fading.sides, group_);
      }
    });
    const auto for_kernel = [&](std::size_t kernel) {
      const CentredKernel a = centred(kernel);
      const MatrixInvariants found =
          sampler ? by_sums(kernel, a, kernel == 0 ? paper_cubes : 2 * cubes[kernel - 1].value(),
                            *sampler, draws, work)
                  : densely(a);
      double* constants = &layout_.constants(group_ * layout_.kernels() + kernel, 0);
      constants[0] = a.mean * real(n_) * real(n_ - 1);
      std::ranges::copy(shuffle_weights(found, n_), constants + 1);
      work.advance((sampler ? 0.15 : 0.3) / real(layout_.kernels()));
    };
    work.parallel_for(layout_.kernels(), for_kernel);
  }

 private:
  [[nodiscard]] double sum(std::size_t point, std::size_t column) const {
    return rows_[point * width_ + column];
  }

  void add_up_columns() {
    totals_.resize(width_);
    for (std::size_t i = 0; i < n_; ++i) {
      for (std::size_t column = 0; column < width_; ++column) {
        totals_[column] += sum(i, column);
      }
    }
  }

  [[nodiscard]] CentredKernel centred(std::size_t kernel) const {
    const std::size_t column = column_of(layout_, halves_, kernel, false);
    const double mean_row = totals_[column].value() / real(n_);
    CentredKernel a{points_.view(), layout_.fading.sides,
                    kernel == 0 ? 0 : 1 / layout_.fading.scales[kernel - 1],
                    mean_row / real(n_ - 1), std::vector<double>(n_)};
    for (std::size_t i = 0; i < n_; ++i) {
      a.shifts[i] = (sum(i, column) - mean_row) / real(n_) + a.mean / 2;
    }
    return a;
  }

  [[nodiscard]] MatrixInvariants densely(const CentredKernel& kernel) const {
    Matrix a(n_, n_);
    for (std::size_t i = 0; i < n_; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        a(i, j) = a(j, i) = kernel(i, j);
      }
    }
    MatrixInvariants found;
    for (std::size_t i = 0; i < n_; ++i) {
      const double d = a(i, i);
      add_diagonal(d, found);
      for (std::size_t j = 0; j < n_; ++j) {
        const double square = a(i, j) * a(i, j);
        found.second[1] += square;
        found.third[1] += square * a(i, j);
        found.third[2] += d * square;
        found.third[3] += d * a(i, j) * a(j, j);
        found.fourth[1] += i == j ? 0 : square * square;
      }
    }
    found.third[4] = trace_of_cube(a);
    return found;
  }

  static void add_diagonal(double d, MatrixInvariants& found) {
    found.second[0] += d * d;
    found.third[0] += d * d * d;
    found.fourth[0] += d * d * d * d;
  }

  /// The same invariants without the matrix. Off the diagonal a = b - u - u', so its powers expand
  /// into sums over single points of the row sums r = Σ_j b and r2 = Σ_j b², of the shifts u and of
  /// the diagonal d = λ - 2u. Two things are left over: ΣΣ b³, which is given as `cubes`, and u'Bu.
  /// The sampler estimates that through d'Ad, along with tr A³ and ΣΣ a⁴. The variance needs none
  /// of its estimates, and so is exact.
  [[nodiscard]] MatrixInvariants by_sums(std::size_t kernel, const CentredKernel& a, double cubes,
                                         const TriangleSampler& sampler, std::size_t draws,
                                         Work work) const {
    const std::size_t first = column_of(layout_, halves_, kernel, false);
    const std::size_t second = column_of(layout_, halves_, kernel, true);
    const double n = real(n_);
    const double u1 = n * a.mean / 2;  // Σ u
    CompensatedSum shifts;
    std::ranges::for_each(a.shifts, [&](double u) { shifts += u * u; });
    const double u2 = shifts.value();  // Σ u²
    MatrixInvariants found;
    // The single sums in ΣΣ a², ΣΣ a³ and Σ d (A²)_ii.
    std::array<CompensatedSum, 3> totals;
    std::vector<double> importance(n_);  // Roughly a point's part in tr A³.
    for (std::size_t i = 0; i < n_; ++i) {
      const double u = a.shifts[i];
      const double d = a.mean - 2 * u;
      const double r = sum(i, first);
      const double r2 = sum(i, second);
      add_diagonal(d, found);
      // (A²)_ii, but for -2 (Bu)_i.
      const double square = r2 - 2 * u * r + (n - 4) * u * u + 2 * u * u1 + u2 + d * d;
      totals[0] += square - 2 * r * u;
      totals[1] += 6 * u * (r * u - r2) + (8 - 2 * n) * u * u * u + d * d * d;
      totals[2] += d * square - 2 * a.mean * r * u;
      importance[i] = r * r2;
    }
    const auto [triangles, diagonal_form, fourths] =
        sampler.estimate(a, std::move(importance), draws, work);
    const double form = diagonal_form / 4 + 2 * u1 * u2 - a.mean * u2;  // u'Bu
    found.second[1] = totals[0].value();
    found.third[1] = cubes + totals[1].value() + 6 * form - 6 * u1 * u2;
    found.third[2] = totals[2].value() + 4 * form;
    found.third[3] = diagonal_form;
    found.third[4] = triangles;
    found.fourth[1] = fourths;
    return found;
  }

  MarkLayout& layout_;
  std::size_t group_;
  std::size_t n_;
  const Fading& halves_;
  std::size_t width_;
  double* rows_;
  Columns points_;
  std::vector<CompensatedSum> totals_;  ///< Of the rows.
};

}  // namespace

/// A kernel's square is the kernel at half its scale. So one pass of row sums over the scales and
/// their halves gives both Σ_j b_ij and Σ_j b_ij². Only the first are kept.
void add_sums(MarkLayout& layout, Work work) {
  Fading halves = layout.fading;
  for (const double scale : layout.fading.scales) {
    halves.scales.push_back(scale / 2);
  }
  std::ranges::sort(halves.scales, std::greater());
  halves.scales.erase(std::unique(halves.scales.begin(), halves.scales.end()), halves.scales.end());
  const std::size_t n = layout.starts.back();
  Matrix rows = large_matrix(n, halves.size() + 2);
  layout.constants = Matrix(layout.groups() * layout.kernels(), 1 + ShuffleWeights().size());
  work.parallel_for(layout.groups(), [&](std::size_t g) {
    GroupSums(layout, g, halves, rows).compute(work.part(real(layout.size_of(g)) / real(n)));
  });
  // In place, as these are most of the memory.
  std::vector<std::size_t> kept(layout.kernels());
  for (std::size_t kernel = 0; kernel < kept.size(); ++kernel) {
    kept[kernel] = GroupSums::column_of(layout, halves, kernel, false);
  }
  for (std::size_t i = 0; i < n; ++i) {
    std::ranges::transform(kept, &rows.values[i * kept.size()],
                           [&](std::size_t c) { return rows(i, c); });
  }
  rows.columns = kept.size();
  rows.values.resize(n * kept.size());
  layout.row_sums = std::move(rows);
}

}  // namespace cornerstat::detail
