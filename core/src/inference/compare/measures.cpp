#include "inference/compare/measures.hpp"

#include "statistic/evaluate.hpp"

#include <algorithm>

namespace cornerstat::detail {

Measures::Measures(const NullModel& model, std::span<const TestKind> tests,
                   const RivalOptions& options, Work work)
    : model_(model),
      extents_(model.null->extents()),
      clark_evans_about_one_(options.clark_evans_about_one),
      quadrats_(options.quadrats, model) {
  for (const TestKind& kind : tests) {
    if (kind == TestKind::scales) {
      scales_.emplace(model, default_ladder(Lengths(*model.null, {}), model.n), work);
      scales_combined_.emplace(*scales_, work);
      continue;
    }
    for (const TestKind single : kind == TestKind::combined
                                     ? std::span<const TestKind>(combined_tests)
                                     : std::span(&kind, 1)) {
      wanted_.at(column_of(single)) = true;
    }
  }
  if (wants_distances()) {
    check_has_pairs(model.n);
  }
  if (wants(TestKind::ripley_l)) {
    ripley_.emplace(options.ripley, model.n, extents_);
  }
}

/// The even corners' mean less the statistic. In the plane the parity kernel has rank four, and
/// what is left of it after centring is a product of the two means, under any null.
double Measures::parity_gap(ColumnsView unit, Work work) const {
  if (unit.dim != 2) {
    return even_corner_gap(Columns(unit), Algorithm::automatic, work);
  }
  std::array<CompensatedSum, 2> offsets;
  for (std::size_t k = 0; k < 2; ++k) {
    const double centroid = model_.null->centroid(k);
    std::for_each_n(unit.axis(k), unit.size, [&](double x) { offsets[k] += x - centroid; });
  }
  return offsets[0].value() * offsets[1].value() / (2 * real(unit.size));
}

void Measures::measure(Columns unit, ColumnsView scaled, std::span<double> row, Work work) const {
  const Work unreported = work.part(0);
  if (wants(TestKind::clark_evans)) {
    row[column_of(TestKind::clark_evans)] =
        clark_evans_ratios(scaled, extents_, unreported).uncorrected;
  }
  if (ripley_) {
    std::ranges::copy((*ripley_)(scaled, unreported).l, &row[single_tests]);
  }
  if (wants(TestKind::quadrat)) {
    row[column_of(TestKind::quadrat)] = quadrats_(unit.view());
  }
  if (scales_) {
    std::vector<double> by_scale(scales_->width());
    std::vector<Columns> one;
    one.emplace_back(unit.view());
    scales_->measure(std::move(one), by_scale, unreported);
    row.back() = std::min(scales_combined_->quick_total(by_scale), 1e300);
  }
  if (wants(TestKind::cvm) || wants(TestKind::even_corners)) {
    const double gap = wants(TestKind::even_corners) ? parity_gap(unit.view(), unreported) : 0;
    const double excess =
        model_.null->statistic(std::move(unit), Algorithm::automatic, unreported).excess;
    row[column_of(TestKind::cvm)] = excess;
    row[column_of(TestKind::even_corners)] = excess + gap;
  }
  work.advance();
}

void Measures::measure(PointsView points, std::span<double> row, Work work) const {
  const Columns scaled =
      wants_distances() ? from_corner(points, model_.null->frame().box().lower()) : Columns();
  measure(model_.null->frame().to_unit_cube(points, work), scaled.view(), row, work);
}

std::vector<double> Measures::null_rows(const ReplicateRange& range, Work work) const {
  return rows(range, work, [&](std::uint64_t replicate, std::span<double> row, Work share) {
    Columns unit = model_.null->draw(model_.n, range.seed, replicate, share);
    Columns scaled(wants_distances() ? model_.n : 0, model_.dim());
    for (std::size_t k = 0; k < model_.dim(); ++k) {
      std::transform(unit.axis(k), unit.axis(k) + scaled.size(), scaled.axis(k),
                     [side = extents_.sides[k]](double x) { return x * side; });
    }
    measure(std::move(unit), scaled.view(), row, share);
  });
}

std::vector<double> Measures::rows(const ReplicateRange& range, Work work,
                                   DrawOne measure_one) const {
  return keep_replicates(one_by_one(width(), 500 * real(model_.n), std::move(measure_one)), range,
                         work);
}

}  // namespace cornerstat::detail
