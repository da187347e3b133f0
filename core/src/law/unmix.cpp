#include "law/unmix.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

namespace cornerstat::detail {
namespace {

/// Lawson and Hanson's method. The unknown that would gain most is freed; then the free ones go
/// towards their best values, and any that reaches 0 on the way is held there again.
Eigen::VectorXd least_without_negatives(const Eigen::MatrixXd& form,
                                        const Eigen::VectorXd& target) {
  const Eigen::Index size = target.size();
  Eigen::VectorXd weights = Eigen::VectorXd::Zero(size);
  std::vector<Eigen::Index> free;
  for (Eigen::Index round = 0; round < 10 * size; ++round) {
    Eigen::VectorXd gains = target - form * weights;
    std::ranges::for_each(free, [&](Eigen::Index j) { gains[j] = 0; });
    if (!(gains.maxCoeff(&free.emplace_back()) > 1e-12 * target.cwiseAbs().maxCoeff())) {
      break;
    }
    for (double way = 0; way < 1;) {
      Eigen::MatrixXd among = Eigen::MatrixXd::Identity(size, size);
      Eigen::VectorXd best = Eigen::VectorXd::Zero(size);
      for (const Eigen::Index j : free) {
        best[j] = target[j];
        std::ranges::for_each(free, [&](Eigen::Index k) { among(j, k) = form(j, k); });
      }
      best = among.llt().solve(best).eval();
      way = 1;
      Eigen::Index stopped = -1;
      for (const Eigen::Index j : free) {
        if (best[j] < 0 && weights[j] / (weights[j] - best[j]) < way) {
          way = weights[j] / (weights[j] - best[j]);
          stopped = j;
        }
      }
      weights = (weights + way * (best - weights)).cwiseMax(0);
      if (std::erase(free, stopped) > 0) {
        weights[stopped] = 0;
      }
    }
  }
  return weights;
}

}  // namespace

Unmixer::Unmixer(const Matrix& inner_products) {
  const auto size = static_cast<Eigen::Index>(inner_products.rows);
  const Eigen::Map<const Eigen::MatrixXd> given(inner_products.values.data(), size, size);
  const Eigen::VectorXd units = given.diagonal().unaryExpr(
      [](double square) { return square > 0 ? 1 / std::sqrt(square) : 0; });
  // G is nearly singular, and small errors in it could make it indefinite.
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> spectrum(
      Eigen::MatrixXd(units.asDiagonal() * given * units.asDiagonal()));
  const Eigen::VectorXd values = spectrum.eigenvalues().array().max(0) + 1e-6;
  const Eigen::MatrixXd scaled = spectrum.eigenvectors() * values.asDiagonal();
  const Eigen::MatrixXd form = scaled.lazyProduct(spectrum.eigenvectors().transpose());
  units_.assign(units.data(), units.data() + size);
  form_.assign(form.data(), form.data() + form.size());
}

std::vector<double> Unmixer::operator()(const std::vector<double>& profile) const {
  const auto size = static_cast<Eigen::Index>(profile.size());
  const Eigen::Map<const Eigen::VectorXd> units(units_.data(), size);
  const Eigen::VectorXd weights = units.cwiseProduct(least_without_negatives(
      Eigen::Map<const Eigen::MatrixXd>(form_.data(), size, size),
      units.cwiseProduct(Eigen::Map<const Eigen::VectorXd>(profile.data(), size))));
  return {weights.data(), weights.data() + size};
}

}  // namespace cornerstat::detail
