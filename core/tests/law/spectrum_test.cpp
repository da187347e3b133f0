#include <numbers>
#include <numeric>

#include "definitions.hpp"
#include "law/reference.hpp"

namespace cornerstat::testing {

TEST(Spectrum, ReproducesTheReference) {
  for (const auto& reference : limit_references) {
    const auto found = eigenvalues(reference.dim, reference.eigenvalues.size());
    for (std::size_t k = 0; k < reference.eigenvalues.size(); ++k) {
      EXPECT_NEAR(found.at(k).value / reference.eigenvalues[k].value, 1, 1e-9);
      EXPECT_EQ(found.at(k).multiplicity, reference.eigenvalues[k].multiplicity);
    }
  }
}

TEST(LargeSpectrum, IsTheClassicalOneOnALine) {
  const auto found = eigenvalues(1, max_eigenvalues);
  for (std::size_t k = 1; k <= max_eigenvalues; ++k) {
    EXPECT_NEAR(found.at(k - 1).value * std::pow(real(k) * std::numbers::pi, 2), 1, 1e-10);
  }
  const Points points = Random(1).points(20, 1);
  for (const std::size_t k : {1, 2, 3, 4, 9, 10}) {
    const auto values = eigenfunction(points, {.eigenvalue = k - 1});
    for (std::size_t i = 0; i < points.size(); ++i) {
      EXPECT_NEAR(
          std::abs(values[i]),
          std::abs(std::numbers::sqrt2 * std::cos(real(k) * std::numbers::pi * points(i, 0))),
          1e-8);
    }
  }
}

TEST(LargeSpectrum, ItsPowerSumsAreTheTraceAndTheLimitLawsCumulants) {
  for (const std::size_t dim : {1, 2, 3, 10, 64}) {
    const auto found = eigenvalues(dim, max_eigenvalues);
    const auto sum = [&](int power) {
      double total = 0;
      for (const auto& [value, multiplicity] : found) {
        total += std::pow(value, power) * real(multiplicity);
      }
      return total;
    };
    const double unlisted = null_mean(dim) - sum(1);
    EXPECT_GT(unlisted, 0);
    if (dim <= 2) {
      EXPECT_LT(unlisted, 0.005 * null_mean(dim));
    }
    // What the list leaves out of a higher sum is at most the unlisted trace times a power.
    const double fifth = NullDistribution(dim).cumulant(5) / 384;
    EXPECT_NEAR(sum(5), fifth, unlisted * std::pow(found.back().value, 4) + 1e-9 * fifth) << dim;
  }
}

/// The paper's operator on (corner, point) pairs, by the midpoint rule with m cells per axis.
class AllCornersOperator {
 public:
  AllCornersOperator(std::size_t m, std::size_t dim) : size_(midpoint_grid(m, dim).size() << dim) {
    const Points grid = midpoint_grid(m, dim);
    for (std::size_t j = 0; j < size_; ++j) {
      for (std::size_t l = 0; l < size_; ++l) {
        double both = 1;
        double product = 1;
        for (std::size_t k = 0; k < dim; ++k) {
          const auto interval = [&](std::size_t index) {
            const double x = grid(index >> dim, k);
            return is_high(index, k) ? std::pair{x, 1.0} : std::pair{0.0, x};
          };
          const auto [a, b] = interval(j);
          const auto [c, d] = interval(l);
          both *= std::max(0.0, std::min(b, d) - std::max(a, c));
          product *= (b - a) * (d - c);
        }
        matrix_.push_back((both - product) / real(size_));
      }
    }
  }

  /// The next eigenvalue, by power iteration and deflation.
  double next_eigenvalue(Random& random) {
    std::vector<double> v = random.points(size_, 1).coordinates();
    double value = 0;
    for (int iteration = 0; iteration < 200; ++iteration) {
      std::vector<double> w(size_);
      for (std::size_t j = 0; j < size_; ++j) {
        w[j] = std::transform_reduce(v.begin(), v.end(), &matrix_[j * size_], 0.0);
      }
      value = std::sqrt(std::transform_reduce(w.begin(), w.end(), w.begin(), 0.0));
      std::ranges::transform(w, v.begin(), [&](double x) { return x / value; });
    }
    for (std::size_t k = 0; k < matrix_.size(); ++k) {
      matrix_[k] -= value * v[k / size_] * v[k % size_];
    }
    return value;
  }

 private:
  std::size_t size_;
  std::vector<double> matrix_;
};

TEST(LargeSpectrum, MatchesADiscretisationOfThePapersOperator) {
  Random random(2);
  for (const auto& [dim, m, tolerance] : {std::tuple{1, 100, 1e-5}, {2, 8, 2e-3}}) {
    AllCornersOperator coarse(m, dim);
    AllCornersOperator fine(2 * m, dim);
    for (const auto& [value, multiplicity] : eigenvalues(dim, 4)) {
      for (std::uint64_t copy = 0; copy < multiplicity; ++copy) {
        // The midpoint rule's error is of order 1/m², so Richardson's step leaves 1/m⁴.
        const double extrapolated =
            (4 * fine.next_eigenvalue(random) - coarse.next_eigenvalue(random)) / 3;
        EXPECT_NEAR(extrapolated / value, 1, tolerance) << dim;
      }
    }
  }
}

TEST(LargeSpectrum, EigenfunctionsAreOrthonormalAndSolveTheirEquation) {
  for (const std::size_t dim : {2, 3}) {
    // The kernel has kinks at the probe, so the rule breaks there.
    const std::size_t cells = dim == 2 ? 32 : 16;
    std::vector<double> breaks;
    for (std::size_t j = 0; j <= cells; ++j) {
      breaks.push_back(real(j) / real(cells));
    }
    const auto nodes = piecewise_gauss(breaks);
    const Points index = midpoint_grid(nodes.size(), dim);
    const Points grid = tabulate(index.size(), dim, [&](std::size_t i, std::size_t k) {
      return static_cast<double>(
          nodes[static_cast<std::size_t>(index(i, k) * real(nodes.size()))].at);
    });
    const Points probe =
        tabulate(1, dim, [](std::size_t, std::size_t k) { return real(3 + 4 * k) / 16; });
    const auto mean_product = [&](const std::vector<double>& a, const std::vector<double>& b) {
      return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0) / real(grid.size());
    };
    std::vector<double> kernel;  // h(x, y), from the statistics of x, of y and of both.
    for (std::size_t i = 0; i < grid.size(); ++i) {
      const Points y = tabulate(1, dim, [&](std::size_t, std::size_t k) { return grid(i, k); });
      const Points both = tabulate(
          2, dim, [&](std::size_t j, std::size_t k) { return (j == 0 ? probe : y)(0, k); });
      kernel.push_back(statistic_by_axis_averages(both) -
                       (statistic_by_axis_averages(probe) + statistic_by_axis_averages(y)) / 2);
    }
    std::vector<std::vector<double>> basis{std::vector<double>(grid.size(), 1.0)};
    const auto values = eigenvalues(dim, 6);
    for (std::size_t j = 0; j < values.size(); ++j) {
      for (std::uint64_t member = 0; member < values[j].multiplicity; ++member) {
        const auto psi = eigenfunction(grid, {j, member});
        EXPECT_NEAR(mean_product(psi, kernel) / values[j].value,
                    eigenfunction(probe, {j, member})[0], 1e-3);
        EXPECT_NEAR(mean_product(psi, psi), 1, 1e-3);
        for (const auto& other : basis) {
          EXPECT_NEAR(mean_product(psi, other), 0, 1e-3);
        }
        basis.push_back(psi);
      }
    }
  }
}

TEST(LargeSpectrum, EigenfunctionsHaveMeanZeroAndVarianceOneInHighDimension) {
  const Points points = Random(3).points(10000, 64);
  const auto values = eigenvalues(64, 5);
  for (std::size_t j = 0; j < values.size(); ++j) {
    std::array<double, 5> moments{};
    for (const double psi : eigenfunction(points, {j, values[j].multiplicity - 1})) {
      for (const int k : {1, 2, 4}) {
        moments[k] += std::pow(psi, k) / real(points.size());
      }
    }
    EXPECT_NEAR(moments[1], 0, 4 / std::sqrt(real(points.size()))) << j;
    EXPECT_NEAR(moments[2], 1, 4 * std::sqrt((moments[4] - 1) / real(points.size()))) << j;
  }
}

TEST(Spectrum, RefusesWhatDoesNotExist) {
  EXPECT_TRUE(refused([] { return eigenvalues(0, 1); }, "1 to 64"));
  EXPECT_TRUE(refused([] { return eigenvalues(2, max_eigenvalues + 1); }, "1 to 1000"));
  EXPECT_TRUE(refused(
      [] {
        return eigenfunction(Points{{0.5, 0.5}}, {.member = 2});
      },
      "multiplicity 2"));
  EXPECT_TRUE(refused([] { return eigenfunction(Points{{0.5, 1.5}}, {}); }, "outside"));
}

}  // namespace cornerstat::testing
