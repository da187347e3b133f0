#include "inference/shared/scale_measures.hpp"

#include <algorithm>
#include <cmath>

#include "inference/shared/effort.hpp"
#include "statistic/partition.hpp"

namespace cornerstat::detail {

/// The points whose means are added in plain doubles.
constexpr std::size_t run_length = 2048;

/// Halvings of the longest side. They start where the kernel's mean is 3/8, as the paper's
/// statistic sees what is broader. They end at 1/16 of the spacing, or where a point has 1/64 of a
/// neighbour, which in the plane is the same.
Fading default_ladder(const Lengths& lengths, std::size_t n) {
  const auto mean_at = [&](double scale) {
    double mean = 1;
    for (const double side : lengths.sides()) {
      mean *= uniform_fading_mean(side / scale);
    }
    return mean;
  };
  double scale = 64 * lengths.longest();
  while (mean_at(scale) > 0.38) {
    scale /= 2;
  }
  Fading fading{lengths.sides(), {scale}};
  while (scale /= 2, fading.size() < max_scales && scale >= lengths.spacing(n) / 16 &&
                         real(n) * mean_at(scale) >= lengths.fill() / 64) {
    fading.scales.push_back(scale);
  }
  return fading;
}

ScaleMeasures::ScaleMeasures(const NullModel& model, Fading fading, Work work)
    : model_(model),
      fading_(std::move(fading)),
      null_means_(model.null->fading_means(fading_)),
      cost_(scales_cost(model, fading_, *null_means_)) {
  // The null keeps its centre, which each thread of the replicates would otherwise find.
  work.parallel_for(2, [&](std::size_t task) {
    if (task == 0) {
      means_ = null_means_->means(work);
    } else {
      static_cast<void>(model.null->centre());
    }
  });
}

std::size_t ScaleMeasures::batch_size() const {
  return std::max<std::size_t>(1, null_means_->block() / model_.n);
}

std::vector<double> ScaleMeasures::single_sums(const std::vector<Columns>& patterns,
                                               Work work) const {
  std::vector<ColumnsView> runs;
  for (const Columns& pattern : patterns) {
    for (std::size_t first = 0; first < model_.n; first += run_length) {
      runs.push_back(pattern.view().slice(first, run_length));
    }
  }
  const std::size_t step =
      std::max<std::size_t>(1, null_means_->block() / std::min(model_.n, run_length));
  const std::size_t tasks = ceil_div(runs.size(), step);
  std::vector<double> sums(runs.size() * fading_.size());
  work.parallel_for(tasks, [&](std::size_t task) {
    const auto own =
        std::span(runs).subspan(task * step, std::min(step, runs.size() - task * step));
    Grid starts{0};
    std::ranges::for_each(own,
                          [&](ColumnsView run) { starts.push_back(starts.back() + run.size); });
    Columns joined(starts.back(), model_.dim());
    for (std::size_t r = 0; r < own.size(); ++r) {
      for (std::size_t k = 0; k < model_.dim(); ++k) {
        std::copy_n(own[r].axis(k), own[r].size, joined.axis(k) + starts[r]);
      }
    }
    const Columns means = null_means_->means_at(joined.view(), work);
    for (std::size_t r = 0; r < own.size(); ++r) {
      for (std::size_t j = 0; j < fading_.size(); ++j) {
        sums[(task * step + r) * fading_.size() + j] =
            summarise_axis(means.view().slice(starts[r], own[r].size), j).sum;
      }
    }
    work.advance(1 / real(tasks));
  });
  return sums;
}

std::vector<Centred> ScaleMeasures::measure(std::vector<Columns> patterns, std::span<double> rows,
                                            Work work) const {
  const std::size_t n = model_.n;
  const std::size_t runs = ceil_div(n, run_length);
  const double of_means = is_box(model_.null->frame().window()) ? 0.1 : 0.7;
  const std::vector<double> singles = single_sums(patterns, work.part(of_means));
  std::vector<Centred> papers(patterns.size());
  const Work each = work.part((1 - of_means) / real(patterns.size()));
  work.parallel_for(patterns.size(), [&](std::size_t p) {
    papers[p] = model_.statistic(Columns(patterns[p].view()), each.part(0.33));
    rows[p * width()] = papers[p].excess;
    const std::vector<CompensatedSum> pairs =
        fading_pair_sums(std::move(patterns[p]), fading_, each.part(0.67));
    for (std::size_t j = 0; j < fading_.size(); ++j) {
      CompensatedSum excess = pairs[j] / (real(n) / 2);
      excess += CompensatedSum(means_[j]) * real(n + 1);
      for (std::size_t run = p * runs; run < (p + 1) * runs; ++run) {
        excess += -2 * singles[run * fading_.size() + j];
      }
      rows[p * width() + j + 1] = excess.value() + (1 - means_[j]) * (1 - left(j + 1));
    }
  });
  return papers;
}

std::vector<double> ScaleMeasures::null_rows(const ReplicateRange& range, Work work) const {
  const auto draw = [this](ReplicateRange batch, std::span<double> rows, Work share) {
    std::vector<Columns> patterns;
    std::vector<double> gains;
    for (std::size_t r = 0; r < batch.count; ++r) {
      patterns.push_back(model_.draw(batch.seed, batch.first + r, share));
      if (model_.absorbed != nullptr) {
        std::ranges::copy(model_.absorbed->refit(patterns.back().view()),
                          std::back_inserter(gains));
      }
    }
    measure(std::move(patterns), rows, share);
    std::ranges::transform(gains, rows, rows.begin(), std::plus());
  };
  return keep_replicates({draw, batch_size(), width()}, range, work);
}

}  // namespace cornerstat::detail
