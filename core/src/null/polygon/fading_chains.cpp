#include "null/polygon/fading_chains.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "null/polygon/fading_chains.cpp"
#include <hwy/foreach_target.h>

#include "support/vector-inl.hpp"

// A place needs the edges that the two lines through it cross, and the chains that they miss while
// crossing their parents. The first axis takes those where its line crosses the edge or the parent,
// and the second the rest. Either way the places that need a term lie in one band, so they fill
// vectors. A lane that does not need it adds an exact 0, and so is the same in any company.

HWY_BEFORE_NAMESPACE();
namespace cornerstat::detail::HWY_NAMESPACE {

using LaneMask = hn::Mask<Tag>;

HWY_INLINE Vec mean_between_lanes(Vec first, Vec second, Vec gap) {
  const Vec square = hn::Mul(gap, gap);
  Vec series = splat(near_series.back() / 2);
  for (std::size_t k = near_series.size() - 1; k-- > 0;) {
    series = hn::MulAdd(series, square, splat(near_series[k] / 2));
  }
  return hn::IfThenElse(hn::Gt(hn::Abs(gap), splat(near_gap)), hn::Div(hn::Sub(first, second), gap),
                        hn::Mul(hn::Add(first, second), series));
}

template <std::size_t axis>
class Band {
 public:
  Band(const FadingChains& outline, ColumnsView points, std::span<const std::uint32_t> chosen)
      : outline_(outline),
        count_(outline.fading.size()),
        places_(ceil_div(chosen.size(), lanes) * lanes, 2),
        totals_(places_.size() * count_) {
    for (std::size_t k = 0; k < 2; ++k) {
      for (std::size_t i = 0; i < places_.size(); ++i) {
        places_.axis(k)[i] =
            points.axis(k)[chosen[std::min(i, chosen.size() - 1)]] * outline.fading.sides[k];
      }
    }
    std::fill_n(totals_.data(), places_.size() * count_, 0.0);
  }

  void add_to(std::span<const std::uint32_t> chosen, double* rows) {
    visit(1, Chain{{{{-HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, HUGE_VAL}}}}, 0, places_.size());
    const std::size_t count = count_;
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      const double* own = totals_.data() + i / lanes * lanes * count + i % lanes;
      double* row = rows + chosen[i] * count;
      for (std::size_t j = 0; j < count; ++j) {
        row[j] = (axis == 0 ? 0 : row[j]) + own[j * lanes];
      }
    }
  }

 private:
  using Place = std::array<Vec, 2>;

  static HWY_INLINE LaneMask crosses(const Chain& chain, const Place& place, std::size_t k) {
    return hn::And(hn::Gt(place[k], splat(chain.corners[0][k])),
                   hn::Lt(place[k], splat(chain.corners[1][k])));
  }
  /// The lanes whose terms for a chain, or for its halves, are this axis's.
  static HWY_INLINE LaneMask owns(const Chain& chain, const Place& place) {
    return axis == 0 ? crosses(chain, place, 0)
                     : hn::AndNot(crosses(chain, place, 0), crosses(chain, place, 1));
  }

  void visit(std::size_t index, const Chain& parent, std::size_t first, std::size_t last) {
    const Chain chain{outline_.chains[index].corners};
    const std::size_t edges = outline_.edges.size();
    if (index >= edges && chain.corners[0][1] == chain.corners[1][1]) {
      return;
    }
    std::size_t own_first = last;
    std::size_t own_last = first;
    for (std::size_t i = first; i < last; i += lanes) {
      const Place place{load(places_.axis(0) + i), load(places_.axis(1) + i)};
      double* totals = totals_.data() + i * count_;
      const LaneMask missed = hn::AndNot(hn::Or(crosses(chain, place, 0), crosses(chain, place, 1)),
                                         owns(parent, place));
      const LaneMask before = hn::Le(place[axis], splat(chain.corners[0][axis]));
      for (const std::size_t side : {0, 1}) {
        const LaneMask own = side == 0 ? hn::And(before, missed) : hn::AndNot(before, missed);
        if (!hn::AllFalse(Tag{}, own)) {
          add_chain(index, side, place, own, totals);
        }
      }
      if (hn::AllFalse(Tag{}, crosses(chain, place, axis))) {
        continue;
      }
      own_first = std::min(own_first, i);
      own_last = i + lanes;
      if (const LaneMask own = owns(chain, place); index >= edges && !hn::AllFalse(Tag{}, own)) {
        const Edge& edge = outline_.edges[index - edges];
        axis == 0 && !hn::AllFalse(Tag{}, hn::And(own, crosses(chain, place, 1)))
            ? add_edge<3>(edge, place, own, totals)
            : add_edge<2>(edge, place, own, totals);
      }
    }
    if (index < edges && own_first < own_last) {
      visit(2 * index, chain, own_first, own_last);
      visit(2 * index + 1, chain, own_first, own_last);
    }
  }

  /// For places on one side of the chain along the axis.
  HWY_INLINE void add_chain(std::size_t index, std::size_t side, const Place& place, LaneMask own,
                            double* totals) const {
    constexpr std::size_t other = 1 - axis;
    const auto& corners = outline_.chains[index].corners;
    const LaneMask before = hn::Le(place[other], splat(corners[0][other]));
    Place apart{};
    apart[axis] = hn::Abs(hn::Sub(place[axis], splat(corners[side][axis])));
    apart[other] = hn::Abs(hn::Sub(
        place[other], hn::IfThenElse(before, splat(corners[0][other]), splat(corners[1][other]))));
    const double* low = &outline_.factors[2 * (4 * index + (side << axis)) * count_];
    const double* high = low + (2 * count_ << other);
    for (std::size_t j = 0; j < count_;) {
      const auto kernel = [&](Vec distance) HWY_ATTR {
        return hn::IfThenElseZero(own,
                                  exp_of_negative(hn::Mul(distance, splat(-outline_.rates[j]))));
      };
      Place kernels{kernel(apart[1]), kernel(hn::Add(apart[0], apart[1]))};
      for (const std::size_t end = outline_.squares_end[j]; j < end; ++j) {
        Vec total = load(totals + j * lanes);
        for (std::size_t k = 0; k < 2; ++k) {
          const Vec factor = hn::IfThenElse(before, splat(low[2 * j + k]), splat(high[2 * j + k]));
          total = hn::MulAdd(kernels[k], factor, total);
          kernels[k] = hn::Mul(kernels[k], kernels[k]);
        }
        store(total, totals + j * lanes);
      }
    }
  }

  /// The lines cut the edge into pieces, on each of which the kernel is one exponential. With
  /// three, a lane that needs only two has one of no length.
  template <std::size_t pieces>
  HWY_INLINE void add_edge(const Edge& edge, const Place& place, LaneMask own,
                           double* totals) const {
    const std::array run{edge.to[0] - edge.from[0], edge.to[1] - edge.from[1]};
    const Place start{hn::Sub(splat(edge.from[0]), place[0]),
                      hn::Sub(splat(edge.from[1]), place[1])};
    const auto cut = [&](std::size_t k) HWY_ATTR {
      return hn::Min(hn::Max(hn::Div(start[k], splat(-run[k])), splat(0)), splat(1));
    };
    std::array<Vec, pieces + 1> cuts{};
    cuts.front() = splat(0);
    cuts[1] = pieces == 2 ? cut(axis) : hn::Min(cut(0), cut(1));
    cuts[pieces - 1] = pieces == 2 ? cuts[1] : hn::Max(cut(0), cut(1));
    cuts.back() = splat(1);
    std::array<Vec, pieces + 1> across{};
    std::array<std::array<Vec, pieces + 1>, 2> distances{};
    for (std::size_t c = 0; c <= pieces; ++c) {
      across[c] = hn::MulAdd(cuts[c], splat(run[0]), start[0]);
      distances[0][c] = hn::Abs(hn::MulAdd(cuts[c], splat(run[1]), start[1]));
      distances[1][c] = hn::Add(distances[0][c], hn::Abs(across[c]));
    }
    // The two kernels are taken in turn, so that each fits in the registers.
    for (std::size_t k = 0; k < 2; ++k) {
      std::array<Vec, pieces> rises{};
      for (std::size_t c = 0; c < pieces; ++c) {
        const Vec sign = hn::CopySignToAbs(splat(1), hn::Add(across[c], across[c + 1]));
        const Vec rise =
            hn::Mul(hn::Sub(cuts[c + 1], cuts[c]), splat((k == 0 ? 1 : -1) * run[1] * edge.weight));
        rises[c] = hn::IfThenElseZero(own, hn::Mul(rise, sign));
      }
      add_means<pieces>(distances[k], rises, totals);
    }
  }

  /// Halving the scale multiplies a mean by the average of the kernel at its two ends.
  template <std::size_t pieces>
  HWY_INLINE void add_means(const std::array<Vec, pieces + 1>& distances,
                            const std::array<Vec, pieces>& rises, double* totals) const {
    for (std::size_t j = 0; j < count_;) {
      std::array<Vec, pieces + 1> kernels{};
      for (std::size_t c = 0; c <= pieces; ++c) {
        kernels[c] = exp_of_negative(hn::Mul(distances[c], splat(-outline_.rates[j])));
      }
      std::array<Vec, pieces> means{};
      for (std::size_t c = 0; c < pieces; ++c) {
        const Vec gap = hn::Mul(hn::Sub(distances[c + 1], distances[c]), splat(outline_.rates[j]));
        means[c] = hn::Mul(rises[c], mean_between_lanes(kernels[c], kernels[c + 1], gap));
      }
      Vec halves = splat(1);
      for (const std::size_t end = outline_.squares_end[j]; j < end; ++j) {
        Vec sum = means[0];
        for (std::size_t c = 0; c < pieces; ++c) {
          sum = c == 0 ? sum : hn::Add(sum, means[c]);
          means[c] = hn::Mul(means[c], hn::Add(kernels[c], kernels[c + 1]));
        }
        store(hn::MulAdd(sum, halves, load(totals + j * lanes)), totals + j * lanes);
        halves = hn::Mul(halves, splat(0.5));
        for (Vec& kernel : kernels) {
          kernel = hn::Mul(kernel, kernel);
        }
      }
    }
  }

  const FadingChains& outline_;
  std::size_t count_;
  Columns places_;
  Buffer<double> totals_;  ///< By vector, scale and lane.
};

void add_band(const FadingChains& outline, std::size_t axis, ColumnsView points,
              std::span<const std::uint32_t> chosen, double* rows) {
  if (axis == 0) {
    Band<0>(outline, points, chosen).add_to(chosen, rows);
  } else {
    Band<1>(outline, points, chosen).add_to(chosen, rows);
  }
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cornerstat::detail {

HWY_EXPORT(add_band);

void add_chain_terms(const FadingChains& outline, std::size_t axis, ColumnsView points,
                     std::span<const std::uint32_t> chosen, double* rows) {
  HWY_DYNAMIC_DISPATCH(add_band)(outline, axis, points, chosen, rows);
}

}  // namespace cornerstat::detail
#endif
