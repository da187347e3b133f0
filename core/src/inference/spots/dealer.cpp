#include "inference/spots/dealer.hpp"

#include <fmt/format.h>

#include <numeric>

#include "cornerstat/error.hpp"
#include "geometry/dimension.hpp"
#include "inference/shared/sparse_marks.hpp"

namespace cornerstat::detail {
namespace {

void check_value(double value, std::optional<double> total, std::size_t point) {
  const char* fault = !std::isfinite(value + total.value_or(0)) ? "a missing or infinite value"
                      : total && (value < 0 || value != std::floor(value))
                          ? "a count that is negative or not whole"
                      : total && (*total < 0 || (*total == 0 && value > 0))
                          ? "a total that is negative, or 0 with a count that is not"
                          : nullptr;
  if (fault != nullptr) {
    throw InputError(
        fmt::format("point {} has {}; correct it, or leave that point out", point + 1, fault));
  }
}

}  // namespace

Dealer::Dealer(const Columns& unit, const SpotMarks& marks)
    : points_(unit.size(), unit.dim()), values_(unit.size()) {
  const std::size_t n = unit.size();
  for (const std::size_t size : {marks.within.size(), marks.totals.size()}) {
    check_label_count(size == 0 ? n : size, n);
  }
  const auto stratum_of = [&](std::size_t i) { return marks.within.empty() ? 0 : marks.within[i]; };
  std::vector<std::size_t> order(n);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) {
    return std::pair{stratum_of(i), unit.view().axis(0)[i]};
  });
  std::vector<std::size_t> positions(n);
  for (std::size_t j = 0; j < n; ++j) {
    positions[order[j]] = j;
    for (std::size_t k = 0; k < unit.dim(); ++k) {
      points_.axis(k)[j] = unit.view().axis(k)[order[j]];
    }
    if (j == 0 || stratum_of(order[j]) != stratum_of(order[j - 1])) {
      strata_.push_back({j, 0});
    }
    ++strata_.back().size;
    if (!marks.totals.empty()) {
      shares_.push_back(marks.totals[order[j]]);
    }
  }
  const Mark sparse = in_layout_order(marks.mark, positions, 0);
  for (std::size_t j = 0; j < sparse.values.size(); ++j) {
    values_[(*sparse.points)[j]] = sparse.values[j];
  }
  for (std::size_t i = 0; i < n; ++i) {
    check_value(values_[positions[i]],
                marks.totals.empty() ? std::nullopt : std::optional(marks.totals[i]), i);
  }
  const auto [least, most] = std::ranges::minmax(values_);
  is_positive_ = least >= 0;
  is_measured_ =
      shares_.empty() &&
      std::ranges::count(values_, least) + std::ranges::count(values_, most) < std::ssize(values_);
  if (!shares_.empty() && std::reduce(values_.begin(), values_.end()) > max_dealt_count) {
    throw InputError(fmt::format(
        "the counts add up to more than {:.0e}, which is the limit; test the rates as values",
        max_dealt_count));
  }
  std::ranges::for_each(strata_,
                        [&](Stratum& own) { summarise(own, 2 * sparse.values.size() > n); });
  if (std::ranges::none_of(strata_, [this](const Stratum& own) {
        return own.size > 1 && (shares_.empty() ? own.squares : own.total) > 0;
      })) {
    throw InputError(fmt::format("the mark is {}{}, so it is neither high nor low anywhere",
                                 shares_.empty() ? "constant" : "0",
                                 strata_.size() > 1 ? " in every group" : ""));
  }
}

void Dealer::summarise(Stratum& stratum, bool is_dense) {
  const std::span own = std::span(values_).subspan(stratum.start, stratum.size);
  if (!shares_.empty()) {
    const std::span shares = std::span(shares_).subspan(stratum.start, stratum.size);
    std::vector<double> ends(shares.size());
    std::partial_sum(shares.begin(), shares.end(), ends.begin());
    stratum.total = std::accumulate(own.begin(), own.end(), 0.0);
    if (ends.back() > 0) {
      std::ranges::for_each(shares, [all = ends.back()](double& share) { share /= all; });
      stratum.picker = Picker(std::move(ends));
    }
    return;
  }
  // A large mean would drown the rest. A constant is taken out exactly.
  const bool is_constant = std::ranges::adjacent_find(own, std::not_equal_to()) == own.end();
  stratum.shift =
      is_constant
          ? own[0]
          : (is_dense ? std::accumulate(own.begin(), own.end(), 0.0) / real(own.size()) : 0);
  Shuffler::Hand& hand = hands_.emplace_back(Shuffler::Hand{stratum.start, stratum.size, 0});
  for (double& value : own) {
    stratum.total += value -= stratum.shift;
    if (value != 0) {
      ++hand.count;
      dealt_.push_back(value);
    }
  }
  for (const double value : own) {
    const double y = value - stratum.total / real(own.size());
    stratum.squares += y * y;
    stratum.cubes += y * y * y;
  }
}

WeightedPoints Dealer::gathered(const std::vector<double>& values) const {
  WeightedPoints found{Columns(values.size() - std::ranges::count(values, 0), points_.dim())};
  for (std::size_t i = 0; i < values.size(); ++i) {
    for (std::size_t k = 0; values[i] != 0 && k < points_.dim(); ++k) {
      found.points.axis(k)[found.weights.size()] = points_.view().axis(k)[i];
    }
    if (values[i] != 0) {
      found.weights.push_back(values[i]);
    }
  }
  return found;
}

WeightedPoints Dealer::drawn(std::uint64_t seed, std::uint64_t replicate, Work work) const {
  const Stream stream{seed, Purpose::shuffle, 0, replicate};
  std::vector<double> values(values_.size());
  if (shares_.empty()) {
    Shuffler shuffler(hands_);
    for (std::size_t j = 0; const std::size_t position : shuffler.deal(stream)) {
      values[position] = dealt_[j++];
    }
  }
  Generator random(stream, work);
  for (const Stratum& own : strata_) {
    for (auto left = static_cast<std::size_t>(shares_.empty() ? 0 : own.total); left > 0; --left) {
      ++values[own.start + own.picker(random.uniform())];
    }
  }
  return gathered(values);
}

/// Over shuffles, with k̃ and ỹ less their means in a stratum of m, the variance is Σk̃²·Σỹ²/(m - 1)
/// and the third cumulant Σk̃³·Σỹ³·m/((m - 1)(m - 2)).
void Dealer::add_stratum(const Stratum& own, std::array<double, 3> powers,
                         PlaceMoments& moments) const {
  if (!shares_.empty()) {
    return moments.add_draws(own.total, powers[0], powers[1], powers[2]);
  }
  const double m = real(own.size);
  PlaceMoments kernel;
  kernel.add_draws(m, powers[0] / m, powers[1] / m, powers[2] / m);
  moments.mean += kernel.mean * own.total / m;
  moments.omitted += kernel.mean * own.shift;
  moments.variance += m > 1 ? kernel.variance * own.squares / (m - 1) : 0;
  moments.third += m > 2 ? kernel.third * own.cubes * m / (m - 1) / (m - 2) : 0;
}

/// With one stratum the moments of all the places are never held at once.
void Dealer::find_moments(std::size_t places, double least_reach, const Sums& sums,
                          const TakeMoments& take, Work work) const {
  constexpr std::size_t block = 1 << 14;
  std::vector<bool> is_remote(places);
  if (least_reach > 0) {
    Columns reach = sums(points_.view(), nullptr, 1);
    std::transform(reach.axis(0), reach.axis(0) + places, is_remote.begin(),
                   [least_reach](double own) { return own < least_reach; });
  }
  std::vector<std::vector<PlaceMoments>> blocks(ceil_div(places, block));
  for (const Stratum& own : strata_) {
    std::array<Columns, 3> powers;
    work.parallel_for(powers.size(), [&](std::size_t k) {
      powers[k] = sums(points_.view().slice(own.start, own.size),
                       shares_.empty() ? nullptr : &shares_[own.start], real(k + 1));
    });
    work.parallel_for(blocks.size(), [&](std::size_t b) {
      std::vector<PlaceMoments> moments = std::move(blocks[b]);
      moments.resize(std::min(block, places - b * block));
      for (std::size_t j = b * block; PlaceMoments & place : moments) {
        add_stratum(own, {powers[0].axis(0)[j], powers[1].axis(0)[j], powers[2].axis(0)[j]}, place);
        place.variance = is_remote[j++] ? 0 : place.variance;
      }
      if (&own == &strata_.back()) {
        take(b * block, moments);
      } else {
        blocks[b] = std::move(moments);
      }
      work.advance(real(own.size) / real(values_.size() * blocks.size()));
    });
  }
}

/// What is left of a weighted fit of the values on the spot's own kernel, over a wider one.
double Dealer::spread_near(const std::vector<double>& place, const std::vector<double>& sides,
                           double scale, double spacing) const {
  double weight = 0;
  double assumed = 0;
  std::array<double, 2> means{};     // Of the kernel and the value.
  std::array<double, 3> scatters{};  // Of the kernel, both, and the value.
  for (const Stratum& own : strata_) {
    for (std::size_t i = own.start; is_measured_ && i < own.start + own.size; ++i) {
      double distance = 0;
      for (std::size_t k = 0; k < sides.size(); ++k) {
        distance += sides[k] * std::abs(points_.view().axis(k)[i] - place[k]);
      }
      const double w = std::exp(-distance / std::max(scale, 2 * spacing)) + 1e-100;
      const std::array steps{std::exp(-distance / scale) - means[0],
                             values_[i] - own.total / real(own.size) - means[1]};
      const double part = w * weight / (weight + w);
      weight += w;
      assumed += w * own.squares / real(own.size);
      means = {means[0] + steps[0] * w / weight, means[1] + steps[1] * w / weight};
      scatters = {scatters[0] + part * steps[0] * steps[0],
                  scatters[1] + part * steps[0] * steps[1],
                  scatters[2] + part * steps[1] * steps[1]};
    }
  }
  return assumed > 0 && scatters[0] > 0
             ? (scatters[2] - scatters[1] * scatters[1] / scatters[0]) / assumed
             : 1;
}

void warn_of_totals(const SpotMarks& marks, std::vector<Warning>& warnings) {
  const std::vector<double>& counts = marks.mark.values;
  std::array<std::size_t, 2> beyond{};  // Places whose count is above their total, and below it.
  for (std::size_t j = 0; !marks.totals.empty() && j < counts.size(); ++j) {
    const double total = marks.totals[marks.mark.points ? (*marks.mark.points)[j] : j];
    beyond = {beyond[0] + (counts[j] > total ? 1 : 0), beyond[1] + (counts[j] < total ? 1 : 0)};
  }
  const double share = std::reduce(counts.begin(), counts.end()) /
                       std::reduce(marks.totals.begin(), marks.totals.end());
  if (beyond[0] > 0 && beyond[1] == 0 && share > 2) {
    warnings.push_back(
        {Warning::Kind::doubtful_counts,
         "the counts are far above their totals; if those are people, the two were swapped"});
  } else if (beyond[1] > 0 && beyond[0] == 0 && share > 0.2) {
    warnings.push_back({Warning::Kind::doubtful_counts,
                        fmt::format("the counts are {:.0f}% of their totals. If nobody counts "
                                    "twice, the test errs on the safe "
                                    "side and loses power; give {}",
                                    100 * share,
                                    share > 0.5 ? "the rarer outcome instead"
                                                : "a row and a label for each person instead")});
  }
}

}  // namespace cornerstat::detail
