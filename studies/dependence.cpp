// Prints the simulated tables of docs/dependence.md and docs/simulate.md.

#include <fmt/format.h>

#include <functional>
#include <future>
#include <string>

#include "cornerstat/cornerstat.hpp"
#include "sequences.hpp"
#include "tables.hpp"

namespace cornerstat::studies {
namespace {

using namespace cornerstat::testing;

using Sequence = std::function<Points(Random&, std::size_t n, std::size_t dim)>;

Sequence ar1(double rho) {
  return [rho](Random& r, std::size_t n, std::size_t dim) { return ar1_copula(r, n, dim, rho); };
}

Sequence sticky(double stay) {
  return
      [stay](Random& r, std::size_t n, std::size_t dim) { return sticky_chain(r, n, dim, stay); };
}

struct Case {
  std::size_t n;
  std::size_t dim;
  bool in_own_bounds = false;
  bool dependent = true;
};

/// The share of the sequences that the test rejects at 5%, starred if most got a warning.
std::string rejection_rate(const Sequence& sequence, Case design, std::size_t trials) {
  const auto half = [&](std::size_t first) {
    TestOptions options{.method = Method::asymptotic, .dependent = design.dependent};
    options.execution.threads = 1;
    std::array<std::size_t, 2> counts{};
    for (std::size_t trial = first; trial < trials; trial += 2) {
      Random random(trial + 1'000'003 * (design.n + design.dim));
      const TestResult result =
          csr_test(sequence(random, design.n, design.dim),
                   design.in_own_bounds ? Window::data_bounds() : Box::unit(design.dim), options);
      counts[0] += result.p_value <= 0.05 ? 1 : 0;
      counts[1] += static_cast<std::size_t>(
          std::ranges::count(result.warnings, Warning::Kind::too_dependent, &Warning::kind) > 0);
    }
    return counts;
  };
  auto odd = std::async(std::launch::async, half, 1);
  const auto [rejected, warned] = half(0);
  const auto [also_rejected, also_warned] = odd.get();
  return fmt::format("{:.3f}{}",
                     static_cast<double>(rejected + also_rejected) / static_cast<double>(trials),
                     2 * (warned + also_warned) > trials ? "\\*" : "");
}

void print_row(const std::string& name, const Sequence& sequence, const std::vector<Case>& designs,
               std::size_t trials) {
  fmt::print("| {} |", name);
  for (const Case design : designs) {
    fmt::print(" {} |", rejection_rate(sequence, design, trials));
  }
  fmt::print("\n");
  static_cast<void>(std::fflush(stdout));
}

void size(std::size_t trials) {
  fmt::print(
      "n = 500 and d = 1, 2, 3; n = 2,000 and d = 1, 2, 3, 6; then for d = 2 and n = 500 in "
      "the data's bounds, and the test for independent points\n");
  const std::vector<Case> designs{{500, 1},  {500, 2},       {500, 3},
                                  {2000, 1}, {2000, 2},      {2000, 3},
                                  {2000, 6}, {500, 2, true}, {500, 2, false, false}};
  for (const double rho : {0.0, 0.5, 0.8, -0.5, -0.8, 0.95}) {
    print_row(fmt::format("AR(1), ρ = {}", rho), ar1(rho), designs, trials);
  }
  print_row(
      "moving average of 5",
      [](Random& r, std::size_t n, std::size_t dim) { return moving_average(r, n, dim, 5); },
      designs, trials);
  for (const double stay : {0.5, 0.8}) {
    print_row(fmt::format("sticky, stays {}", stay), sticky(stay), designs, trials);
  }
}

/// The largest size in that table without a star, more precisely.
void sticky_on_a_line(std::size_t trials) {
  fmt::print("d = 1: n = 500\n");
  print_row("sticky, stays 0.8", sticky(0.8), {{500, 1}}, trials);
}

void power(std::size_t trials) {
  fmt::print("d = 2: n = 500 and 2,000, and at 500 the test for independent points\n");
  for (const double a : {1.1, 1.3}) {
    for (const double rho : {0.0, 0.5, 0.8}) {
      std::vector<Case> designs{{500, 2}, {2000, 2}, {500, 2, false, false}};
      designs.resize(rho == 0 ? 3 : 2);
      print_row(
          fmt::format("Beta({}, 1), ρ = {}", a, rho),
          [=](Random& r, std::size_t n, std::size_t dim) {
            return with_beta_margins(ar1(rho)(r, n, dim), a);
          },
          designs, trials);
    }
  }
}

void asymptotic(std::size_t trials) {
  fmt::print("asymptotic / simulated, at n = 200 and 1,000\n");
  struct Design {
    std::string name;
    std::size_t dim;
    Process process;
  };
  for (const auto& [name, dim, process] :
       std::vector<Design>{{"trend 0.3", 1, process::Trend{{0.3}}},
                           {"trend 0.6", 2, process::Trend{{0.6}}},
                           {"trend 0.3, −0.3, 0.2", 3, process::Trend{{0.3, -0.3, 0.2}}},
                           {"trend 0.6", 10, process::Trend{{0.6}}},
                           {"Beta(1.1, 1)", 2, process::Beta{{1.1}, {1}}},
                           {"Beta(1.3, 1.3)", 1, process::Beta{{1.3}, {1.3}}},
                           {"Beta(1.2, 1.2)", 2, process::Beta{{1.2}, {1.2}}},
                           {"Beta(0.85, 0.85)", 3, process::Beta{{0.85}, {0.85}}},
                           {"Beta(1.1, 1.1)", 10, process::Beta{{1.1}, {1.1}}}}) {
    PowerOptions options;
    options.sizes = {200, 1000};
    options.patterns = trials;
    options.replicates = 2 * trials - 1;
    options.seed = 1;
    const auto simulated = cornerstat::power(process, Box::unit(dim), options).results;
    options.method = Method::asymptotic;
    const auto limit = cornerstat::power(process, Box::unit(dim), options).results;
    fmt::print("| {} | {} |", name, dim);
    for (std::size_t k = 0; k < limit.size(); ++k) {
      fmt::print(" {:.3f} | {:.3f} ± {:.3f} |", limit[k].power, simulated[k].power,
                 simulated[k].standard_error);
    }
    fmt::print("\n");
  }
}

}  // namespace

std::vector<Table> dependence_tables() {
  return {{"size", size, 2000},
          {"sticky", sticky_on_a_line, 20'000},
          {"power", power, 1000},
          {"asymptotic", asymptotic, 20'000}};
}

}  // namespace cornerstat::studies
