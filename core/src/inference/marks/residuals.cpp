#include "inference/marks/residuals.hpp"

#include <map>

#include "statistic/products.hpp"
#include "statistic/weighted.hpp"
#include "support/generator.hpp"

namespace cornerstat::detail {
namespace {

/// With the basis centred, A = H(K + λI)H needs only its result centred again.
void apply_in_group(MarkLayout& layout, std::size_t group, Work work) {
  const std::size_t start = layout.starts[group];
  const std::size_t n = layout.size_of(group);
  const std::size_t width = layout.projection.width();
  const auto applied = [&](std::size_t i, std::size_t kernel, std::size_t c) -> double& {
    return layout.applied(start + i, kernel * width + c);
  };
  const auto centred = [&](std::size_t i, std::size_t c) -> double& {
    return applied(i, layout.kernels(), c);
  };
  const Columns points = layout.points_of(group);
  const Work each = work.part(0.3 / real(width));
  std::vector<std::size_t> varying;  // Without counts, the first column does not.
  for (std::size_t c = 0; c < width; ++c) {
    std::vector<double> column(n);
    for (std::size_t i = 0; i < n; ++i) {
      centred(i, c) = column[i] =
          layout.projection.basis(start + i, c) - layout.projection.mean(group, c);
    }
    if (std::ranges::adjacent_find(column, std::not_equal_to()) != column.end()) {
      varying.push_back(c);
      const std::vector<double> rows = paper_products(points.view(), column, each);
      for (std::size_t i = 0; i < n; ++i) {
        applied(i, 0, c) = rows[i];
      }
    } else {
      each.advance();
    }
  }
  constexpr std::size_t most_scales = 3;  // At a time, to keep the memory low.
  for (std::size_t first = 0; first < varying.size(); first += bundle_width) {
    const std::span own =
        std::span(varying).subspan(first, std::min(bundle_width, varying.size() - first));
    std::vector<Bundle> columns(n);
    for (std::size_t j = 0; j < n * own.size(); ++j) {
      columns[j / own.size()][j % own.size()] = centred(j / own.size(), own[j % own.size()]);
    }
    for (std::size_t s = 0; s < layout.fading.size(); s += most_scales) {
      const std::span some = std::span(layout.fading.scales)
                                 .subspan(s, std::min(most_scales, layout.fading.size() - s));
      const auto rows =
          kernel_products(points.view(), {layout.fading.sides, {some.begin(), some.end()}}, columns,
                          work.part(0.65 * real(own.size() * some.size()) /
                                    real(varying.size() * layout.fading.size())));
      for (std::size_t at = 0; at < rows.size(); ++at) {
        for (std::size_t lane = 0; lane < own.size(); ++lane) {
          applied(at / some.size(), 1 + s + at % some.size(), own[lane]) = rows[at][lane];
        }
      }
    }
  }
  std::vector<double> means(layout.applied.columns);
  for (std::size_t i = 0; i < n; ++i) {
    std::ranges::transform(means, std::span(&applied(i, 0, 0), means.size()), means.begin(),
                           [n](double sum, double x) { return sum + x / real(n); });
  }
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t kernel = 0; kernel <= layout.kernels(); ++kernel) {
      const double mean_kernel = kernel < layout.kernels()
                                     ? layout.constants_of(group, kernel)[0] / real(n) / real(n - 1)
                                     : 0;
      for (std::size_t c = 0; c < width; ++c) {
        applied(i, kernel, c) += mean_kernel * centred(i, c) - means[kernel * width + c];
        for (std::size_t other = 0; other < width; ++other) {
          layout.forms(group, (kernel * width + c) * width + other) +=
              applied(i, kernel, c) * centred(i, other);
        }
      }
    }
  }
  work.advance(varying.empty() ? 0.7 : 0.05);
}

}  // namespace

void add_projection(MarkLayout& layout, Matrix design, Work work) {
  const std::size_t width = design.columns;
  layout.projection = Projection::of(std::move(design), layout.starts);
  layout.applied = large_matrix(layout.starts.back(), (layout.kernels() + 1) * width);
  layout.forms = Matrix(layout.groups(), layout.applied.columns * width);
  work.parallel_for(layout.groups(), [&](std::size_t g) {
    apply_in_group(layout, g, work.part(real(layout.size_of(g)) / real(layout.starts.back())));
  });
}

Simulation deals_of(const MarkLayout& layout, const std::vector<double>& running_totals,
                    const Mark& mark, const CentredMark& centred) {
  const auto draw_one = [&](Generator& random, std::span<double> row, Work work) {
    const Matrix& basis = layout.projection.basis;
    std::map<std::size_t, double> dealt;
    for (std::size_t j = 0; j < mark.values.size() && (*mark.points)[j] < basis.rows; ++j) {
      const std::size_t from = (*mark.points)[j];
      const auto end = std::ranges::upper_bound(layout.starts, from);
      const std::span totals = std::span(running_totals).subspan(end[-1], *end - end[-1] + 1);
      for (std::size_t tries = 0;; ++tries) {  // A few deep points could take every draw.
        const double pick = std::lerp(totals.front(), totals.back(), random.uniform());
        const std::size_t to =
            end[-1] + (tries < 64
                           ? std::ranges::lower_bound(totals.subspan(1, totals.size() - 2), pick) -
                                 totals.begin() - 1
                           : random.below(totals.size() - 1));
        if (dealt.try_emplace(to, mark.values[j] * basis(from, 0) / basis(to, 0)).second) {
          break;
        }
      }
    }
    Mark moved{.points = std::vector<std::size_t>()};
    for (const auto& [position, value] : dealt) {
      moved.points->push_back(position);
      moved.values.push_back(value);
    }
    if (const CentredMark own(layout, moved, CentredMark::Fit::statistic_only);
        !own.is_constant()) {
      std::ranges::copy(own.observed(work), row.begin());
    }
  };
  const auto draw = [draw_one, stream = centred.stream(), width = layout.kernels()](
                        ReplicateRange batch, std::span<double> rows, Work work) {
    for (std::size_t b = 0; b < batch.count; ++b) {
      Generator random({batch.seed, Purpose::shuffle, stream, batch.first + b}, work.part(0));
      draw_one(random, rows.subspan(b * width, width), work.part(0));
    }
    work.advance();
  };
  return {draw, 1 + static_cast<std::uint64_t>(3e5 / centred.cost()), layout.kernels()};
}

}  // namespace cornerstat::detail
