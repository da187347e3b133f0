// The tables of docs/null-law.md and docs/windows.md.

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <numeric>

#include "inference/scales/calibration.hpp"
#include "inference/shared/null_simulation.hpp"
#include "null_shapes.hpp"
#include "tables.hpp"

namespace cornerstat::studies {
namespace {

constexpr std::array tail_levels{0.05, 0.01, 0.001};

/// How often every `stride`-th of the excesses passes the law's point, over its level.
double tail_ratio(const detail::Law& law, detail::Tail tail, double level,
                  std::span<const double> excesses, std::size_t stride = 1) {
  const double critical = law.quantile(tail, level).excess;
  double beyond = 0;
  double count = 0;
  for (std::size_t k = 0; k < excesses.size(); k += stride, ++count) {
    beyond += (excesses[k] >= critical) == (tail == detail::Tail::upper) ? 1 : 0;
  }
  return beyond / count / level;
}

void print_null_row(const std::string& cells) {
  fmt::print("{}\n", cells);
  static_cast<void>(std::fflush(stdout));
}

void paper_laws_table(std::size_t trials) {
  using namespace detail;
  print_null_row(
      "| null | n | upper 0.05 | 0.01 | 0.001 | lower 0.05 | 0.01 "
      "|\n|---|---|---|---|---|---|---|");
  const Execution execution;
  Job job(execution);
  for (const auto& [name, window] : testing::hard_nulls()) {
    const auto null = null_of({window, window.box()->dim(), 0}, Work(job));
    // The least size that is validated, as the hardest.
    std::size_t n = 1;
    while (!null->law_is_validated(n)) {
      ++n;
    }
    std::vector<double> excesses =
        null_values({null.get(), n}, {.seed = 1, .count = trials}, Work(job));
    std::ranges::for_each(excesses, [&](double& value) { value -= null->centre(); });
    const auto ratio = [&](Tail tail, std::size_t k) {
      return tail_ratio(*null->law(n), tail, tail_levels[k], excesses);
    };
    print_null_row(fmt::format("| {} | {} | {:.2f} | {:.2f} | {:.2f} | {:.2f} | {:.2f} |", name, n,
                               ratio(Tail::upper, 0), ratio(Tail::upper, 1), ratio(Tail::upper, 2),
                               ratio(Tail::lower, 0), ratio(Tail::lower, 1)));
  }
}

void scale_laws_table(std::size_t trials) {
  using namespace detail;
  print_null_row(
      "| null | upper 0.05 | 0.01 | 0.001 | size of `scales` at 0.05 | 0.001 "
      "|\n|---|---|---|---|---|---|");
  const Execution execution;
  Job job(execution);
  const Work work(job);
  constexpr std::size_t n = 1000;
  for (const auto& [name, window] : testing::hard_nulls()) {
    const auto null = null_of({window, window.box()->dim(), 0}, work);
    const ScaleMeasures measures({null.get(), n}, default_ladder({*null, {}}, n), work);
    const std::vector<double> rows = measures.null_rows({.seed = 1, .count = trials}, work);
    const Combination combination(measures, work);
    const std::size_t width = measures.width();
    std::string cells =
        "| " + name +
        (ScaleCalibration::method_for(measures, Method::automatic) == Method::asymptotic
             ? ""
             : " (simulated)");
    for (const double level : tail_levels) {
      std::vector<double> ratios;
      for (std::size_t j = 0; j < width; ++j) {
        const auto law = j == 0 ? null->law(n) : combination.scale_law(j - 1);
        ratios.push_back(tail_ratio(*law, Tail::upper, level, std::span(rows).subspan(j), width));
      }
      cells += fmt::format(" | {:.2f} ({:.2f} to {:.2f})",
                           std::reduce(ratios.begin(), ratios.end()) / real(width),
                           std::ranges::min(ratios), std::ranges::max(ratios));
    }
    std::optional<std::uint64_t> seed;
    const ScaleCalibration calibration(measures, {.method = Method::asymptotic}, seed, nullptr,
                                       work);
    std::vector<double> p_values(trials, 1);
    work.parallel_for(trials, [&](std::size_t t) {
      // The law is slow, and a quick H below 5 is far from the 5% point.
      if (const auto row = std::span(rows).subspan(t * width, width);
          combination.quick_total(row) >= 5) {
        p_values[t] = calibration.result_of(row, {null->centre() + row[0], row[0]}).p_value;
      }
    });
    const auto size = [&](double level) {
      return real(std::ranges::count_if(p_values, [level](double p) { return p <= level; })) /
             real(trials);
    };
    print_null_row(fmt::format("{} | {:.3f} | {:.4f} |", cells, size(0.05), size(0.001)));
  }
}

/// Gaussian kernels, each with the mass that it has in the square, on 64 by 64 cells.
Window fitted_to(PointsView points, double bandwidth) {
  constexpr std::size_t m = 64;
  std::vector<double> values(m * m);
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::array<std::array<double, m>, 2> factors{};
    std::array<double, 2> sums{};
    for (std::size_t j = 0; j < 2 * m; ++j) {
      const double gap = (points(i, j / m) - (detail::real(j % m) + 0.5) / m) / bandwidth;
      sums[j / m] += factors[j / m][j % m] = std::exp(-gap * gap / 2);
    }
    for (std::size_t cell = 0; cell < m * m; ++cell) {
      values[cell] += factors[0][cell % m] * factors[1][cell / m] / (sums[0] * sums[1]);
    }
  }
  return Window(Box::unit(2)).with_intensity({Box::unit(2), {m, m}, values});
}

void fitted_table(std::size_t trials) {
  print_null_row(
      "| intensity | `test` | `test`, two-sided | `scales` | `scales`, with 3% doubled "
      "|\n|---|---|---|---|---|");
  const Window truth = testing::unit_intensity(2, 64, [](const auto& at) { return 1 + at[0]; });
  const Execution execution;
  detail::Job job(execution);
  for (const double bandwidth : {0.0, 0.2, 0.1, 0.05}) {
    std::vector<std::array<bool, 4>> rejects(trials);
    detail::Work(job).parallel_for(trials, [&](std::size_t t) {
      const Points points = simulate(process::Uniform{}, truth, {.n = 300, .seed = t}).points;
      std::vector<double> moved = points.coordinates();
      for (std::size_t j = 0; j < 18; ++j) {
        moved[j] = std::abs(moved[18 + j] - 0.002);
      }
      const auto null_for = [&](PointsView own) {
        return bandwidth > 0 ? fitted_to(own, bandwidth) : truth;
      };
      const auto by_scales = [&](PointsView own) {
        return scales(own, null_for(own),
                      {.replicates = 99, .seed = trials + t, .execution = {.threads = 1}})
                   .p_value <= 0.05;
      };
      const TestResult test = csr_test(points, null_for(points),
                                       {.method = Method::asymptotic, .execution = {.threads = 1}});
      rejects[t] = {test.p_upper <= 0.05, std::min(test.p_upper, test.p_lower) <= 0.025,
                    by_scales(points), by_scales(Points(2, moved))};
    });
    std::string cells =
        bandwidth > 0 ? fmt::format("| fitted, bandwidth {} |", bandwidth) : "| true |";
    for (std::size_t k = 0; k < 4; ++k) {
      const auto count = std::ranges::count_if(rejects, [k](const auto& row) { return row[k]; });
      cells += fmt::format(" {:.2f} |", detail::real(count) / detail::real(trials));
    }
    print_null_row(cells);
  }
}

}  // namespace

std::vector<Table> null_tables() {
  return {{"null-laws", paper_laws_table, 1'000'000},
          {"null-scale-laws", scale_laws_table, 100'000},
          {"fitted-intensity", fitted_table, 400}};
}

}  // namespace cornerstat::studies
