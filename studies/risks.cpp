// Prints the tables of the spots of marks in docs/spots.md.

#include <fmt/format.h>

#include <functional>

#include "cornerstat/spots.hpp"
#include "rates.hpp"
#include "tables.hpp"
#include "tissues.hpp"

namespace cornerstat::studies {
namespace {

using Where = std::array<double, 2>;

/// Half of them are in ten towns.
testing::Tissue homes_of(testing::Random& random, std::size_t n) {
  testing::Tissue homes;
  homes.add_clusters(random, 0, 10, n / 20, 0.05);
  homes.add_uniform(random, 0, n / 2);
  return homes;
}

/// `count` of the homes, each taken with a chance in proportion to risk(home), which is at most 1.
std::vector<double> cases_among(testing::Random& random, std::size_t n, std::size_t count,
                                const std::function<double(std::size_t)>& risk) {
  std::vector<double> cases(n);
  while (count > 0) {
    if (const std::size_t i = random.below(n); cases[i] == 0 && random.uniform() < risk(i)) {
      cases[i] = 1;
      --count;
    }
  }
  return cases;
}

void risk_size_table(std::size_t trials) {
  fmt::print("| marks with no pattern | any spot |\n|---|---|\n");
  for (const std::string_view design :
       {"50 cases among 500 homes", "5 cases among them", "50 cases, at about 200 addresses",
        "lognormal values", "300 cases in 100 unequal villages"}) {
    const auto found = rates<1>(trials, [&](testing::Random& random, std::size_t trial) {
      const bool are_villages = design.ends_with("villages");
      testing::Tissue homes = homes_of(random, are_villages ? 100 : 500);
      SpotMarks marks{{cases_among(random, homes.labels.size(),
                                   are_villages ? 0 : (design.starts_with("5 ") ? 5 : 50),
                                   [](std::size_t) { return 1; })}};
      std::ranges::for_each(homes.coordinates, [&](double& x) {
        x = design.ends_with("addresses") ? std::round(16 * x) / 16 : x;
      });
      if (design.ends_with("values")) {
        std::ranges::generate(marks.mark.values, [&] { return std::exp(random.normal()); });
      }
      std::generate_n(std::back_inserter(marks.totals), are_villages ? 100 : 0,
                      [&] { return std::exp(5 * random.uniform()); });
      for (std::size_t dealt = 0; are_villages && dealt < 300;) {
        if (const std::size_t i = random.below(100);
            random.uniform() < marks.totals[i] / std::exp(5)) {
          ++marks.mark.values[i];
          ++dealt;
        }
      }
      return std::array{!mark_spots(homes.points(), marks, Box::unit(2),
                                    {.replicates = 39, .seed = trial, .execution = alone})
                             .spots.empty()};
    });
    fmt::print("| {} | {:.3f} |\n", design, found[0]);
  }
}

/// Kulldorff's scan for high rates in Bernoulli data: circles around each home, of up to half of
/// them.
class CircularScan {
 public:
  explicit CircularScan(PointsView homes, std::size_t cases)
      : n_(homes.size()), cases_(cases), ranks_(n_ * n_), ratios_((cases + 1) * n_) {
    std::vector<std::pair<double, std::size_t>> order(n_);
    for (std::size_t centre = 0; centre < n_; ++centre) {
      for (std::size_t i = 0; i < n_; ++i) {
        order[i] = {std::hypot(homes(i, 0) - homes(centre, 0), homes(i, 1) - homes(centre, 1)), i};
      }
      std::ranges::sort(order);
      for (std::size_t rank = 0; rank < n_; ++rank) {
        ranks_[centre * n_ + order[rank].second] = rank;
      }
    }
    const auto likelihood = [](double c, double m) {
      return (c > 0 ? c * std::log(c / m) : 0) + (c < m ? (m - c) * std::log1p(-c / m) : 0);
    };
    for (std::size_t j = 0; j < ratios_.size(); ++j) {
      const auto [c, m, all, n] = std::array{detail::real(j / n_), detail::real(j % n_ + 1),
                                             detail::real(cases), detail::real(n_)};
      ratios_[j] = c <= m && 2 * m <= n && c / m > all / n
                       ? likelihood(c, m) + likelihood(all - c, n - m) - likelihood(all, n)
                       : 0;
    }
  }

  /// The largest log likelihood ratio, and its centre. The best circle has a case on its rim.
  [[nodiscard]] std::pair<double, std::size_t> operator()(
      const std::vector<std::size_t>& cases) const {
    std::pair<double, std::size_t> best{};
    std::vector<std::size_t> own(cases_);
    for (std::size_t centre = 0; centre < n_; ++centre) {
      std::ranges::transform(cases, own.begin(),
                             [&](std::size_t i) { return ranks_[centre * n_ + i]; });
      std::ranges::sort(own);
      for (std::size_t c = 0; c < cases_; ++c) {
        best = std::max(best, {ratios_[(c + 1) * n_ + own[c]], centre});
      }
    }
    return best;
  }

 private:
  std::size_t n_;
  std::size_t cases_;
  std::vector<std::size_t> ranks_;  ///< Of each home's distance from each centre.
  std::vector<double> ratios_;      ///< By the cases and the homes in a circle.
};

struct RaisedRisk {
  std::string name;
  double height;                    ///< The risk where the shape is 1, over that where it is 0.
  double (*shape)(double, double);  ///< Of the offsets from its centre, along and across it.
};

void risk_power_table(std::size_t trials) {
  constexpr std::size_t n = 600;
  constexpr std::size_t count = 50;
  fmt::print("| raised risk | `spots` | circular scan |\n|---|---|---|\n");
  for (const RaisedRisk& design :
       {RaisedRisk{"a small disc", 10,
                   [](double x, double y) { return std::hypot(x, y) < 0.06 ? 1.0 : 0; }},
        {"a large disc", 4.5, [](double x, double y) { return std::hypot(x, y) < 0.18 ? 1.0 : 0; }},
        {"fading from a source", 16,
         [](double x, double y) { return std::exp(-std::hypot(x, y) / 0.06); }},
        {"a plume", 8,
         [](double x, double y) { return std::hypot(x / 0.22, y / 0.05) < 1 ? 1.0 : 0; }},
        {"along a road", 8, [](double /*x*/, double y) { return std::abs(y) < 0.04 ? 1.0 : 0; }}}) {
    const auto found = rates<4>(trials, [&](testing::Random& random, std::size_t trial) {
      const testing::Tissue homes = homes_of(random, n);
      const std::size_t middle = random.below(n);
      const double angle = std::numbers::pi * random.uniform();
      const auto shape_at = [&](Where place) {
        const Where gap{place[0] - homes.points()(middle, 0), place[1] - homes.points()(middle, 1)};
        return design.shape(gap[0] * std::cos(angle) + gap[1] * std::sin(angle),
                            gap[1] * std::cos(angle) - gap[0] * std::sin(angle));
      };
      const auto home = [&](std::size_t i) {
        return Where{homes.points()(i, 0), homes.points()(i, 1)};
      };
      const SpotMarks marks{{cases_among(random, n, count, [&](std::size_t i) {
        return std::lerp(1 / design.height, 1.0, shape_at(home(i)));
      })}};
      const SpotsResult ours = mark_spots(homes.points(), marks, Box::unit(2),
                                          {.replicates = 99, .seed = trial, .execution = alone});
      const auto hot = std::ranges::find(ours.spots, Spot::Kind::hot, &Spot::kind);

      const CircularScan scan(homes.points(), count);
      std::vector<std::size_t> cases;
      for (std::size_t i = 0; i < n; ++i) {
        cases.insert(cases.end(), marks.mark.values[i] > 0 ? 1 : 0, i);
      }
      const auto [ratio, centre] = scan(cases);
      std::size_t reached = 1;
      for (std::size_t r = 0; r < 99 && reached <= 5; ++r) {
        std::copy_n(random.permutation(n).begin(), count, cases.begin());
        reached += scan(cases).first >= ratio ? 1 : 0;
      }
      return std::array{hot != ours.spots.end(),
                        hot != ours.spots.end() && shape_at({hot->centre[0], hot->centre[1]}) > 0.2,
                        reached <= 5, reached <= 5 && shape_at(home(centre)) > 0.2};
    });
    fmt::print("| {} | {:.2f} ({:.2f}) | {:.2f} ({:.2f}) |\n", design.name, found[0], found[1],
               found[2], found[3]);
  }
}

}  // namespace

std::vector<Table> risk_tables() {
  return {{"risk-size", risk_size_table, 2000}, {"risk-power", risk_power_table, 200}};
}

}  // namespace cornerstat::studies
