#include "inference/shared/node_weights.hpp"

#include <cmath>

#include "support/highway.hpp"
#include "support/numeric.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "inference/shared/node_weights.cpp"
#include <hwy/foreach_target.h>

#include "support/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cornerstat::detail::HWY_NAMESPACE {

void weigh_nodes(std::span<const double> places, double steps, double kappa, NodeWeights& weights) {
  // The series of sinh(κf)/sinh κ in odd powers of f. The next term is below 3e-15.
  std::array<double, 8> series{kappa / std::sinh(kappa)};
  for (std::size_t k = 1; k < series.size(); ++k) {
    series[k] = series[k - 1] * kappa * kappa / real(2 * k * (2 * k + 1));
  }
  const auto weight = [&](Vec share) HWY_ATTR {
    const Vec square = hn::Mul(share, share);
    Vec sum = splat(series.back());
    for (std::size_t k = series.size() - 1; k-- > 0;) {
      sum = hn::MulAdd(sum, square, splat(series[k]));
    }
    return hn::Mul(sum, share);
  };
  const hn::Rebind<std::int32_t, Tag> integers;
  for (std::size_t i = 0; i < places.size(); i += lanes) {
    const Vec position = hn::Mul(load(places.data() + i), splat(steps));
    const Vec below = hn::Min(hn::Floor(position), splat(steps - 1));
    const Vec share = hn::Sub(position, below);
    hn::StoreU(hn::DemoteTo(integers, below), integers, &weights.below[i]);
    store(weight(hn::Sub(splat(1), share)), &weights.by_side[0][i]);
    store(weight(share), &weights.by_side[1][i]);
  }
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cornerstat::detail {

HWY_EXPORT(weigh_nodes);

void NodeWeights::find(std::span<const double> places, std::size_t steps, double kappa) {
  HWY_DYNAMIC_DISPATCH(weigh_nodes)(places, real(steps), kappa, *this);
}

}  // namespace cornerstat::detail
#endif
