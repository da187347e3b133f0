#include "law/shuffle_moments.hpp"

#include "law/shuffle_table.hpp"
#include "support/numeric.hpp"

namespace cornerstat::detail {
namespace {

template <class Table, class Invariants>
void add_shuffle_weights(const Table& table, const Invariants& invariants, std::size_t n,
                         double* weights) {
  const std::size_t products = table[0].size() / invariants.size();
  double arrangements = 1;
  for (std::size_t k = 0; k < table.size() && k < n; ++k) {
    arrangements *= real(n - k);
    for (std::size_t e = 0; e < table[k].size(); ++e) {
      weights[e % products] += table[k][e] * invariants[e / products] / arrangements;
    }
  }
}

}  // namespace

ShuffleWeights shuffle_weights(const MatrixInvariants& invariants, std::size_t n) {
  ShuffleWeights weights{};
  add_shuffle_weights(second_shuffle_moment, invariants.second, n, weights.data());
  add_shuffle_weights(third_shuffle_moment, invariants.third, n, &weights[2]);
  weights[6] = invariants.fourth[0] / real(n);
  weights[7] = 8 * invariants.fourth[1] / real(n) / real(n - 1);
  return weights;
}

}  // namespace cornerstat::detail
