// Prints the simulated tables of docs/scales.md, docs/spots.md and docs/null-law.md.

#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "cornerstat/cornerstat.hpp"
#include "departures.hpp"
#include "inference/compare/ranking.hpp"
#include "inference/scales/calibration.hpp"
#include "rates.hpp"
#include "tables.hpp"

namespace cornerstat::studies {
namespace {

using namespace cornerstat::detail;
using namespace cornerstat::testing;

/// The powers at 5% of `test`, `compare` and `scales`, on shared null patterns as in `power`.
class Rivals {
 public:
  using Powers = std::array<double, 3>;

  Rivals(const Window& window, std::size_t n)
      : null_(null_of({window, window.box()->dim(), 0}, Work(job_))),
        measures_({null_.get(), n}, tests, {}, Work(job_)),
        ranking_(measures_,
                 measures_.null_rows({.seed = 1, .count = default_replicates}, Work(job_))) {}

  Powers powers(const std::function<Points(Random&)>& draw, std::size_t trials,
                std::size_t first_seed = 0) {
    const auto trial = [&](Random& random, std::size_t /*trial*/) {
      std::vector<double> row(measures_.width());
      measures_.measure(draw(random), row, Work(job_));
      const auto p = ranking_.rank(row).p_values;
      std::array<bool, 3> rejects{};
      std::ranges::transform(tests, rejects.begin(),
                             [&](TestKind t) { return p[column_of(t)] <= 0.05; });
      return rejects;
    };
    return rates<3>(trials, trial, first_seed);
  }

  /// At the strength where the best of the three has a power of 0.7, found on other patterns.
  Powers middling(const Departure& departure, std::size_t trials) {
    double octaves = -4;
    const auto draw = [&](Random& random) { return departure.draw(random, std::exp2(octaves)); };
    for (int step = 0; step < 7; ++step) {
      const bool is_weak = std::ranges::max(powers(draw, trials / 4, trials)) < 0.7;
      octaves += std::ldexp(is_weak ? 2.0 : -2.0, -step);
    }
    return powers(draw, trials);
  }

 private:
  static constexpr std::array tests{TestKind::cvm, TestKind::combined, TestKind::scales};

  Job job_{everywhere};
  std::shared_ptr<const Null> null_;
  Measures measures_;
  Ranking ranking_;
};

void power_table(std::size_t trials) {
  std::vector<std::vector<Rivals::Powers>> columns;
  fmt::print("| design |");
  for (const std::size_t dim : {2, 3}) {
    for (const std::size_t n : {100, 600}) {
      fmt::print(" d = {}, n = {} |", dim, n);
      Rivals rivals(Box::unit(dim), n);
      auto& column = columns.emplace_back();
      for (const Departure& departure : departures(n, dim)) {
        column.push_back(rivals.middling(departure, trials));
      }
      Rivals::Powers mean{};
      for (std::size_t k = 0; k < 3 * column.size(); ++k) {
        mean[k % 3] += column[k / 3][k % 3] / real(column.size());
      }
      column.push_back(mean);
    }
  }
  fmt::print("\n|---|---|---|---|---|\n");
  const auto names = departures(100, 2);
  for (std::size_t row = 0; row <= names.size(); ++row) {
    fmt::print("| {} |", row < names.size() ? names[row].name : "mean");
    for (const auto& column : columns) {
      fmt::print(" {:.2f}, {:.2f}, {:.2f} |", column[row][0], column[row][1], column[row][2]);
    }
    fmt::print("\n");
  }
}

/// In a disc, which a turn leaves as it is.
void turn_table(std::size_t trials) {
  constexpr std::size_t n = 200;
  Polygon::Ring ring;
  for (int k = 0; k < 32; ++k) {
    ring.push_back({0.5 + 0.5 * std::cos(k * std::numbers::pi / 16),
                    0.5 + 0.5 * std::sin(k * std::numbers::pi / 16)});
  }
  const Polygon disc(ring);
  using Density = double (*)(double, double);
  const std::vector<std::pair<std::string, Density>> shapes{
      {"linear trend", [](double u, double) { return 0.7 + 0.6 * u; }},
      {"waves", [](double u, double) { return 0.67 + 0.33 * std::sin(6 * std::numbers::pi * u); }},
      {"a crowded line", [](double u, double) { return std::abs(u - 0.1) < 0.01 ? 1 : 0.2; }},
      {"an empty strip", [](double u, double) { return std::abs(u - 0.1) < 0.045 ? 0.0 : 1.0; }},
      {"a round hole",
       [](double u, double v) { return std::hypot(u - 0.2, v) < 0.14 ? 0.0 : 1.0; }}};
  Rivals rivals(disc, n);
  fmt::print("| design | along an axis | turned by 45° |\n|---|---|---|\n");
  for (const auto& shape : shapes) {
    const auto power_at = [&](double angle) {
      const auto density = [&](const Place& x) {
        const double u = (x[0] - 0.5) * std::cos(angle) + (x[1] - 0.5) * std::sin(angle);
        const double v = (x[1] - 0.5) * std::cos(angle) - (x[0] - 0.5) * std::sin(angle);
        return disc.contains(x[0], x[1]) ? shape.second(u, v) : 0;
      };
      return rivals.powers([&](Random& r) { return thinned(r, n, 2, density); }, trials)[2];
    };
    fmt::print("| {} | {:.2f} | {:.2f} |\n", shape.first, power_at(0),
               power_at(std::numbers::pi / 4));
  }
}

/// How often random patterns pass the law's 0.05 and 0.001 points.
void law_row(const std::string& name, const Window& window, std::size_t dim, std::size_t n,
             std::size_t trials, const std::vector<double>& scales = {}) {
  constexpr std::array levels{0.05, 0.001};
  Job job(everywhere);
  const Work work(job);
  const auto null = null_of({window, dim, n}, work);
  const Lengths lengths(*null, {});
  const ScaleMeasures measures(
      {null.get(), n}, scales.empty() ? default_ladder(lengths, n) : lengths.fading_at(scales),
      work);
  std::optional<std::uint64_t> seed;
  const ScaleCalibration calibration(measures, {.method = Method::asymptotic}, seed, nullptr, work);
  const Combination combination(measures, work);
  const std::vector<double> rows = measures.null_rows({.seed = 1, .count = trials}, work);
  const auto row_of = [&](std::size_t t) {
    return std::span(rows).subspan(t * measures.width(), measures.width());
  };
  const auto combined = rates<2>(trials, [&](Random& /*random*/, std::size_t t) {
    // The law is slow, and a quick H below 5 is far from the 5% point, which is past 20.
    const double p =
        combination.quick_total(row_of(t)) < 5
            ? 1
            : calibration.result_of(row_of(t), {null->centre() + row_of(t)[0], row_of(t)[0]})
                  .p_value;
    return std::array{p <= levels[0], p <= levels[1]};
  });
  fmt::print("| {} | {} | {} |", name, dim, n);
  for (std::size_t k = 0; k < levels.size(); ++k) {
    std::vector<double> tails;
    for (std::size_t column = 0; column < measures.width(); ++column) {
      const auto law = column == 0 ? null->law(n) : combination.scale_law(column - 1);
      const double low = law->quantile(Tail::lower, levels[k]).excess;
      const double high = law->quantile(Tail::upper, levels[k]).excess;
      tails.insert(tails.end(), {0, 0});
      for (std::size_t t = 0; t < trials; ++t) {
        tails[2 * column] += row_of(t)[column] <= low ? 1 / real(trials) : 0;
        tails[2 * column + 1] += row_of(t)[column] >= high ? 1 / real(trials) : 0;
      }
    }
    fmt::print(" {0:.{3}f} | {1:.{3}f} to {2:.{3}f} |", combined[k], std::ranges::min(tails),
               std::ranges::max(tails), 3 + k);
  }
  fmt::print("\n");
  static_cast<void>(std::fflush(stdout));
}

void law_table(std::size_t trials) {
  fmt::print(
      "| window | d | n | combined, 0.05 | single tails | combined, 0.001 | single tails "
      "|\n|---|---|---|---|---|---|---|\n");
  for (const std::size_t dim : {1, 2, 3}) {
    law_row("cube", Box::unit(dim), dim, 1000, trials);
    law_row("the data's bounds", Window::data_bounds(), dim, 1000, trials);
  }
  law_row("30 by 1", Box({0, 0}, {30, 1}), 2, 1000, trials);
  law_row("cube, at 0.002, 0.03 and 10", Box::unit(2), 2, 1000, trials, {0.002, 0.03, 10});
  law_row("cube", Box::unit(2), 2, 4000, trials);
}

void lattice_table(std::size_t most_trials) {
  fmt::print(
      "| points | pixels a side | patterns | allowed for by | size, known window | size, data's "
      "bounds |\n|---|---|---|---|---|---|\n");
  for (const auto& [n, side] : std::vector<std::pair<std::size_t, double>>{{1000, 32},
                                                                           {1000, 256},
                                                                           {10'000, 1000},
                                                                           {10'000, 4096},
                                                                           {100'000, 2048},
                                                                           {100'000, 32'768},
                                                                           {1'000'000, 1000}}) {
    const std::size_t trials =
        std::clamp<std::size_t>(40'000 * most_trials / n, most_trials / 10, most_trials);
    const auto found = rates<3>(trials, [&, size = n, pixels = side](Random& random,
                                                                     std::size_t t) {
      const Points points = tabulate(
          size, 2, [&](std::size_t, std::size_t) { return std::floor(pixels * random.uniform()); });
      const auto known =
          scales(points, Box({0, 0}, {pixels, pixels}), {.seed = t, .execution = alone});
      const auto estimated = scales(points, Window::data_bounds(), {.seed = t, .execution = alone});
      return std::array{known.p_value <= 0.05, estimated.p_value <= 0.05, !known.jittered.empty()};
    });
    fmt::print("| {} | {} | {} | {} | {:.3f} | {:.3f} |\n", n, side, trials,
               found[2] > 0.5 ? "jitter" : "leaving out", found[0], found[1]);
    static_cast<void>(std::fflush(stdout));
  }
}

void spots_table(std::size_t trials) {
  const auto spots_in = [](const Points& points, const Window& window, std::size_t seed) {
    return spots(points, window, {.replicates = 99, .seed = seed, .execution = alone}).spots;
  };
  const auto locates = [](const std::vector<Spot>& found, Spot::Kind kind, double centre,
                          double reach) {
    return std::ranges::any_of(found, [&](const Spot& spot) {
      return spot.kind == kind &&
             std::hypot(spot.centre[0] - centre, spot.centre[1] - centre) < reach;
    });
  };
  const auto found = rates<2>(trials / 4, [&](Random& random, std::size_t t) {
    const double centre = 0.15 + 0.7 * random.uniform();
    return std::array{
        locates(spots_in(with_clusters(random, 1000, 2, 1, 25, 0.02, centre), Box::unit(2), t),
                Spot::Kind::hot, centre, 0.04),
        locates(spots_in(with_hole(random, 1000, 2, 0.1, centre), Box::unit(2), t),
                Spot::Kind::cold, centre, 0.1)};
  });
  fmt::print("Of {} patterns, the cluster was located in {:.3f} and the hole in {:.3f}.\n",
             trials / 4, found[0], found[1]);
  const Polygon triangle({{0, 0}, {1, 0}, {0, 1}});
  const auto any = rates<4>(trials, [&](Random& random, std::size_t t) {
    const Points in_triangle =
        thinned(random, 200, 2, [](const Place& x) { return x[0] + x[1] < 1 ? 1 : 0; });
    return std::array{!spots_in(random.points(200, 1), Box::unit(1), t).empty(),
                      !spots_in(random.points(200, 2), Window::data_bounds(), t).empty(),
                      !spots_in(in_triangle, triangle, t).empty(),
                      !spots_in(random.points(200, 3), Box::unit(3), t).empty()};
  });
  fmt::print(
      "Of {} random patterns of 200 points, any spot was found in {:.3f} on a line, {:.3f} in the "
      "data's bounds, "
      "{:.3f} in a triangle and {:.3f} in a cube.\n",
      trials, any[0], any[1], any[2], any[3]);
}

}  // namespace

std::vector<Table> scales_tables() {
  return {{"scales-power", power_table, 1000},
          {"scales-turn", turn_table, 2000},
          {"scales-law", law_table, 100'000},
          {"scales-lattice", lattice_table, 2000},
          {"spots", spots_table, 2000}};
}

}  // namespace cornerstat::studies
