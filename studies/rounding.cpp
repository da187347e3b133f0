// Prints the table of awkwardly rounded points in docs/null-law.md.

#include <fmt/format.h>

#include "rates.hpp"
#include "rounded.hpp"
#include "tables.hpp"

namespace cornerstat::studies {
namespace {

void rounding_table(std::size_t trials) {
  fmt::print(
      "| random points, recorded as | size | names `--step` | rejects without that | size with "
      "`--step` |\n|---|---|---|---|---|\n");
  for (const testing::Rounded& design : testing::rounded_designs()) {
    const auto found = rates<4>(trials, [&](testing::Random& random, std::size_t trial) {
      const Points points = design.draw(random);
      ScalesOptions options{.replicates = 99, .seed = trial, .execution = alone};
      const ScalesResult plain = scales(points, design.window, options);
      const bool warns = testing::warns_of_ties(plain);
      options.step = {design.step};
      return std::array{plain.p_value <= 0.05, warns, plain.p_value <= 0.05 && !warns,
                        design.is_hidden && scales(points, design.window, options).p_value <= 0.05};
    });
    fmt::print("| {} | {:.3f} | {:.3f} | {:.3f} | {} |\n", design.name, found[0], found[1],
               found[2], design.is_hidden ? fmt::format("{:.3f}", found[3]) : "");
  }
}

}  // namespace

std::vector<Table> rounding_tables() { return {{"rounding", rounding_table, 1000}}; }

}  // namespace cornerstat::studies
