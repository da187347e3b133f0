#include "inference/marks/tester.hpp"

#include <algorithm>
#include <numbers>

#include "inference/marks/residuals.hpp"
#include "inference/shared/effort.hpp"
#include "inference/shared/ranker.hpp"
#include "statistic/products.hpp"

namespace cornerstat::detail {
namespace {

bool has_every_value(const Mark& mark) {
  return std::ranges::all_of(mark.values, [](double x) { return std::isfinite(x); });
}

const Mark no_mark{.points = std::vector<std::size_t>()};

/// Where studies/marks.py has checked the law.
bool mark_law_is_validated(const CentredMark& mark, Alternative alternative) {
  return mark.reach() >= 200 &&
         mark.effective_count() >= (alternative == Alternative::greater ? 5 : 10);
}

std::vector<HarmonicTerm> terms_for(Alternative alternative, std::size_t kernels) {
  std::array<std::vector<HarmonicTerm>, 2> terms;
  for (std::size_t kernel = 0; kernel < kernels; ++kernel) {
    for (const Tail tail : {Tail::upper, Tail::lower}) {
      if (alternative != (tail == Tail::upper ? Alternative::less : Alternative::greater)) {
        terms[kernel == 0 ? 0 : 1].push_back({kernel, tail});
      }
    }
  }
  return weighted_terms(terms[0], terms[1]);
}

/// As for dense marks on uniform points, with the paper's kernel an octave above the broadest. The
/// law of H hardly depends on them.
Matrix correlations_of(const Fading& fading) {
  std::vector<double> scales{2 * fading.scales[0]};
  scales.insert(scales.end(), fading.scales.begin(), fading.scales.end());
  return scale_correlations(scales, fading.sides.size());
}

}  // namespace

/// A mark's law for each kernel that any shuffle can change.
class MarkTester::Scores {
 public:
  Scores(const CentredMark& mark, std::size_t kernels) : kernels_(kernels) {
    for (std::size_t k = 0; k < kernels; ++k) {
      const ShuffleCumulants cumulants = mark.cumulants(k);
      auto& [law, variance, tolerance] = kernels_[k];
      tolerance = mark.tie_tolerance(k);
      if (cumulants.variance > std::max(1e-150, tolerance * tolerance)) {
        law.emplace(cumulants);
        variance = cumulants.variance;
      }
    }
  }

  struct Kernel {
    std::optional<ShuffleLaw> law;
    double variance = 0;
    double tolerance = 0;

    [[nodiscard]] double z(double excess) const { return law ? excess / std::sqrt(variance) : 0; }
    [[nodiscard]] double log_tail(Tail tail, double excess) const {
      return law ? law->log_tail(tail, z(excess)) : 0;
    }
  };

  const Kernel& operator[](std::size_t kernel) const { return kernels_[kernel]; }

  /// log H. With `less_ties`, of a row that is as much less extreme as rounding could make it.
  double quick_log_total(const std::vector<HarmonicTerm>& terms, std::span<const double> row,
                         bool less_ties, std::vector<double>& logs) const {
    logs.resize(terms.size());
    std::ranges::transform(terms, logs.begin(), [&](const HarmonicTerm& term) {
      const Kernel& own = kernels_[term.column];
      const double excess = row[term.column] - (less_ties ? sign_of(term.tail) * own.tolerance : 0);
      return own.law ? own.law->quick_log_tail(term.tail, own.z(excess)) : 0;
    });
    const double total = log_harmonic_total(terms, logs);
    return total - (less_ties ? 1e-12 * (1 + std::abs(total)) : 0);
  }

 private:
  std::vector<Kernel> kernels_;
};

MarkTester::MarkTester(const MarkLayout& layout, const MarkSettings& settings, Work work)
    : layout_(layout),
      settings_(settings),
      terms_(terms_for(settings.alternative, layout.kernels())),
      total_weights_(layout.kernels()) {
  if (settings.method != Method::monte_carlo) {
    law_.emplace(terms_, correlations_of(layout.fading), work.part(0));
  }
  for (std::size_t j = 0; j < layout.constants.rows; ++j) {
    total_weights_[j % layout.kernels()] += layout.constants(j, 0);
  }
  const Matrix& basis = layout.projection.basis;
  running_totals_.resize(basis.rows + 1);
  for (std::size_t i = 0; i < basis.rows; ++i) {
    running_totals_[i + 1] = running_totals_[i] + basis(i, 0) * basis(i, 0);
  }
}

void MarkTester::by_law(const Scores& scores, std::span<const double> row,
                        MarkResult& result) const {
  std::vector<std::array<double, 2>> tails(row.size());
  for (std::size_t k = 0; k < row.size(); ++k) {
    tails[k] = {scores[k].log_tail(Tail::upper, row[k]), scores[k].log_tail(Tail::lower, row[k])};
    MarkScale& own = result.scales[k];
    own.p_upper = std::exp(tails[k][0]);
    own.p_lower = std::exp(tails[k][1]);
    own.log10_p_upper = tails[k][0] / std::numbers::ln10;
    own.log10_p_lower = tails[k][1] / std::numbers::ln10;
  }
  std::vector<double> logs(terms_.size());
  std::ranges::transform(terms_, logs.begin(), [&](const HarmonicTerm& term) {
    return tails[term.column][term.tail == Tail::upper ? 0 : 1];
  });
  const double log_p = law_->log_tail(log_harmonic_total(terms_, logs));
  result.method = Method::asymptotic;
  result.p_value = std::exp(log_p);
  result.log10_p_value = log_p / std::numbers::ln10;
}

/// Stopping at the shuffle that is the h-th to reach the data gives the exact p-value h/shuffles
/// (Besag and Clifford's sequential test), whose standard error is 1/√h of it.
///
/// A row is the statistic for each kernel, less its mean. Shuffles are ranked by the H of their
/// rows. They are drawn in batches that grow by half, on all threads, and then read one at a time
/// in order: so the test stops at the same shuffle however they were batched. Each kernel's own
/// tails are counted on the way, over the same shuffles.
void MarkTester::by_shuffling(const Simulation& simulation, double cost, const Scores& scores,
                              std::span<const double> row, MarkResult& result, Work work) const {
  const bool may_stop = settings_.method == Method::automatic && !settings_.replicates &&
                        (settings_.are_many || cost > slow_replicate_cost);
  const std::uint64_t enough = may_stop ? 30 : max_replicates + 1;
  const std::uint64_t most = settings_.replicates.value_or(most_shuffles(cost, may_stop));
  std::vector<double> logs;
  const double observed = scores.quick_log_total(terms_, row, true, logs);
  std::vector<TailCounts> counts(row.size());
  std::uint64_t reached = 0;  // Shuffles whose H is at least the data's.
  std::uint64_t& done = result.replicates;
  while (done < most && reached < enough) {
    const std::uint64_t count =
        std::min(most - done, may_stop ? std::clamp<std::uint64_t>(done / 2, 40, 16'384) : 16'384);
    const std::vector<double> rows = keep_replicates(simulation, {settings_.seed, done, count},
                                                     work.part(real(count) / real(most)));
    for (std::size_t r = 0; r < count && reached < enough; ++r, ++done) {
      const std::span shuffled = std::span(rows).subspan(r * row.size(), row.size());
      reached += scores.quick_log_total(terms_, shuffled, false, logs) >= observed ? 1 : 0;
      for (std::size_t k = 0; k < row.size(); ++k) {
        const double tolerance = scores[k].law ? scores[k].tolerance : HUGE_VAL;
        counts[k] = counts[k] + TailCounts{1, shuffled[k] >= row[k] - tolerance ? 1U : 0U,
                                           shuffled[k] <= row[k] + tolerance ? 1U : 0U};
      }
    }
  }
  work.advance(1 - std::min(1.0, real(done) / real(most)));
  for (std::size_t k = 0; k < row.size(); ++k) {
    MarkScale& own = result.scales[k];
    own.log10_p_upper = std::log10(own.p_upper = counts[k].p_upper());
    own.log10_p_lower = std::log10(own.p_lower = counts[k].p_lower());
  }
  result.method = Method::monte_carlo;
  result.p_is_bound = reached == 0;
  result.p_value =
      reached == enough ? real(reached) / real(done) : simulated_p_value(reached, done);
  result.log10_p_value = std::log10(result.p_value);
}

MarkResult MarkTester::operator()(const Mark& mark, Work work) const {
  const CentredMark centred(layout_, has_every_value(mark) ? mark : no_mark);
  return alone(mark, centred, work);
}

bool MarkTester::takes_law(const CentredMark& centred) const {
  return settings_.method == Method::asymptotic ||
         (settings_.method == Method::automatic &&
          mark_law_is_validated(centred, settings_.alternative));
}

MarkResult MarkTester::alone(const Mark& mark, const CentredMark& centred, Work work) const {
  const double observing = centred.is_constant() || takes_law(centred) ? 0.95 : 0.05;
  return result_of(mark, centred, centred.observed(work.part(observing)), work.part(1 - observing));
}

MarkResult MarkTester::result_of(const Mark& mark, const CentredMark& centred,
                                 const std::vector<double>& row, Work work) const {
  MarkResult result{.nonzero = mark.values.size()};
  if (centred.is_constant()) {
    result.status =
        has_every_value(mark) ? MarkResult::Status::constant : MarkResult::Status::missing;
    work.advance();
    return result;
  }
  const Scores scores(centred, layout_.kernels());
  for (std::size_t k = 0; k < row.size(); ++k) {
    const double unit = k == 0 ? std::ldexp(1.0, -static_cast<int>(layout_.places.columns)) : 1;
    const double off_diagonal = centred.mean_off_diagonal(k);
    const double points = real(layout_.starts.back());
    const auto correlation_at = [&](double excess) {
      return total_weights_[k] > points * scores[k].tolerance
                 ? (off_diagonal + excess) * points / total_weights_[k]
                 : 0;
    };
    const auto limit = [&](Tail tail) {
      return correlation_at(
          scores[k].law ? scores[k].law->usual_limit(tail) * std::sqrt(scores[k].variance) : 0);
    };
    result.scales.push_back(
        {.scale = k == 0 ? std::nullopt : std::optional(layout_.fading.scales[k - 1]),
         .statistic = unit * (1 + (off_diagonal + row[k])),
         .mean = unit * (1 + off_diagonal),
         .variance = unit * unit * scores[k].variance,
         .skewness = scores[k].law ? scores[k].law->skewness() : 0,
         .z = scores[k].z(row[k]),
         .correlation = correlation_at(row[k]),
         .correlation_lower = limit(Tail::lower),
         .correlation_upper = limit(Tail::upper)});
  }
  const bool is_fitted = layout_.projection.width() > 0;
  if (takes_law(centred)) {
    by_law(scores, row, result);
    work.advance();
  } else if (!is_fitted) {
    by_shuffling(centred.shuffles(), centred.cost(), scores, row, result, work);
  } else if (10 * mark.values.size() <= centred.reach()) {
    by_shuffling(deals_of(layout_, running_totals_, mark, centred), 3 * centred.cost(), scores, row,
                 result, work);
  } else {
    const CentredMark residuals(layout_, centred.residuals(), CentredMark::Fit::none);
    by_shuffling(residuals.shuffles(), residuals.cost(), scores, row, result, work);
  }
  // Shuffles leave many scales with the same p-value, which the law then tells apart.
  std::pair least{HUGE_VAL, HUGE_VAL};
  for (const auto& [kernel, tail, weight] : terms_) {
    const MarkScale& own = result.scales[kernel];
    const std::pair logs{tail == Tail::upper ? own.log10_p_upper : own.log10_p_lower,
                         scores[kernel].law ? scores[kernel].law->quick_log_tail(tail, own.z) : 0};
    if (kernel > 0 && logs < least) {
      least = logs;
      result.scale = *own.scale;
      result.correlation = own.correlation;
    }
  }
  return result;
}

/// The statistic's variance is a sum of k² y_i² y_j². Shuffles take the squares to be unrelated,
/// and if they have the correlation I at the scale of k², it is 1 + I·(kurtosis - 1) times as
/// large.
bool MarkTester::spread_explains(const Mark& mark, Work work) const {
  const CentredMark centred(layout_, mark);
  Mark squares = centred.residuals();
  std::ranges::for_each(squares.values, [](double& y) { y *= y; });
  const CentredMark spread(layout_, squares, CentredMark::Fit::none);
  if (spread.is_constant()) {
    return false;
  }
  const std::vector<double> row = spread.observed(work);
  double widest = 1;
  double least_log_tail = 0;
  const Scores scores(centred, row.size());
  const std::vector<double> own = centred.observed(work);
  for (std::size_t k = 0; k < row.size(); ++k) {
    const std::size_t finer = std::min(k + 1, row.size() - 1);
    const double correlation =
        total_weights_[finer] > 0 ? row[finer] * real(layout_.starts.back()) / total_weights_[finer]
                                  : 0;
    const double gain =
        1 + std::max(0.0, correlation) * (real(centred.reach()) / centred.effective_count() - 1);
    widest = std::max(widest, gain);
    const Tail tail = own[k] > 0 ? Tail::upper : Tail::lower;
    least_log_tail = std::min(least_log_tail, scores[k].log_tail(tail, own[k] / std::sqrt(gain)));
  }
  return widest > 1.5 && std::exp(least_log_tail) * real(row.size()) > 0.01;
}

std::vector<MarkResult> MarkTester::of_each(std::size_t count,
                                            const std::function<Mark(std::size_t)>& mark_at,
                                            Work work) const {
  std::vector<MarkResult> results(count);
  // A mark's way depends on itself alone, and so does its result.
  const std::size_t step = settings_.are_many ? bundle_width : 1;
  work.parallel_for(ceil_div(count, step), [&](std::size_t b) {
    std::vector<Mark> marks(std::min(step, count - b * step));
    work.parallel_for(marks.size(), [&](std::size_t m) { marks[m] = mark_at(b * step + m); });
    test_together(marks, &results[b * step], work.part(real(marks.size()) / real(count)));
  });
  return results;
}

void MarkTester::test_together(std::span<const Mark> marks, MarkResult* results, Work work) const {
  const Work each = work.part(1 / real(marks.size()));
  std::vector<std::optional<CentredMark>> waiting(marks.size());
  work.parallel_for(marks.size(), [&](std::size_t m) {
    const CentredMark& own =
        waiting[m].emplace(layout_, has_every_value(marks[m]) ? marks[m] : no_mark);
    if (!settings_.are_many || own.is_constant() || !own.is_best_bundled()) {
      results[m] = alone(marks[m], own, each);
      waiting[m].reset();
    }
  });
  std::vector<std::size_t> numbers;
  std::vector<const CentredMark*> bundled;
  for (std::size_t m = 0; m < marks.size(); ++m) {
    if (waiting[m]) {
      numbers.push_back(m);
      bundled.push_back(&*waiting[m]);
    }
  }
  if (!bundled.empty()) {
    const auto rows = CentredMark::observed(bundled, each.part(0.9 * real(bundled.size())));
    work.parallel_for(rows.size(), [&](std::size_t c) {
      results[numbers[c]] = result_of(marks[numbers[c]], *bundled[c], rows[c], each.part(0.1));
    });
  }
}

}  // namespace cornerstat::detail
