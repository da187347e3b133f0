#include "inference/scales/measures.hpp"

#include <algorithm>
#include <cmath>

#include "inference/shared/null_simulation.hpp"
#include "statistic/partition.hpp"

namespace cornerstat::detail {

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
      means_(null_means_->means(work)),
      cost_(model.cost() + fading_cost(model.n, fading_) + null_means_->cost() * real(model.n)) {
  static_cast<void>(model.null->centre());  // Once and on all threads, not in each of them.
}

Centred ScaleMeasures::measure(Columns unit, std::span<double> row, Work work) const {
  const std::size_t n = unit.size();
  constexpr std::size_t block = 2048;
  const std::size_t blocks = ceil_div(n, block);
  std::vector<double> singles(blocks * fading_.size());
  work.parallel_for(blocks, [&](std::size_t b) {
    const Columns means = null_means_->means_at(unit.view().slice(b * block, block));
    for (std::size_t j = 0; j < fading_.size(); ++j) {
      singles[b * fading_.size() + j] = summarise_axis(means.view(), j).sum;
    }
    work.advance(0.1 / real(blocks));
  });
  const Centred paper =
      model_.null->statistic(Columns(unit.view()), Algorithm::automatic, work.part(0.3));
  row[0] = paper.excess;
  const std::vector<CompensatedSum> pairs =
      fading_pair_sums(std::move(unit), fading_, work.part(0.6));
  for (std::size_t j = 0; j < fading_.size(); ++j) {
    CompensatedSum excess = pairs[j] / (real(n) / 2);
    excess += CompensatedSum(means_[j]) * real(n + 1);
    for (std::size_t b = 0; b < blocks; ++b) {
      excess += -2 * singles[b * fading_.size() + j];
    }
    row[j + 1] = excess.value();
  }
  return paper;
}

Simulation ScaleMeasures::simulation(std::uint64_t offset) const {
  return patterns_one_by_one(model_, width(), cost_, offset,
                             [this](Columns unit, std::span<double> row, Work work) {
                               measure(std::move(unit), row, work);
                             });
}

std::vector<double> ScaleMeasures::null_rows(const ReplicateRange& range, Work work) const {
  return keep_replicates(simulation(0), range, work);
}

ScaleMoments ScaleMeasures::moments(Work work) const {
  if (model_.null->has_law()) {
    return model_.null->scale_moments(model_.n, fading_);
  }
  // The mean is known. The rest only puts the scales on one footing, so it need not be precise.
  const double count = std::clamp(std::floor(5e8 / cost_), 100.0, 2000.0);
  const std::vector<double> rows = keep_replicates(
      simulation(max_replicates), {.count = static_cast<std::uint64_t>(count)}, work);
  ScaleMoments moments{std::vector<Cumulants>(width())};
  for (std::size_t k = 0; k < rows.size(); ++k) {
    moments.cumulants[k % width()].variance += rows[k] * rows[k] / count;
    moments.cumulants[k % width()].third += rows[k] * rows[k] * rows[k] / count;
  }
  return moments;
}

}  // namespace cornerstat::detail
