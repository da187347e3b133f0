#include <fmt/format.h>

#include "render/text.hpp"
#include "words.hpp"

namespace cornerstat::cli {

std::string render_text(const NullReport& report) {
  const NullTable& table = report.result;
  const auto& n = report.options.n;
  std::string text = "Law of the statistic under complete spatial randomness\n\n";
  text += field("Dimension", std::to_string(report.dim));
  text += field("Points", n ? with_commas(*n) : "many (the limit law)");
  if (n) {
    text += field("Window",
                  report.options.window == WindowKind::known ? "a known box" : "the data's bounds");
    text += field("Method", method_text(table.method, table.replicates, table.seed));
  }
  text += field("Mean", statistic_text(table.mean, report.dim));
  text += field("Variance", fmt::format("{:.6g}", table.variance));

  const auto add_table = [&](std::vector<std::string> heading, const auto& items, auto cells) {
    Table rows{std::move(heading)};
    for (const auto& item : items) {
      rows.push_back(cells(item));
    }
    text += items.empty() ? "" : "\n" + text_table(rows);
  };
  add_table(
      {"Lower tail", "Upper tail", "Critical value"}, table.quantiles, [&](const auto& quantile) {
        return std::vector{fmt::format("{}", quantile.p), fmt::format("{:.6g}", 1 - quantile.p),
                           statistic_text(quantile.value, report.dim)};
      });
  add_table({"Statistic", "Upper tail", "Lower tail"}, table.tails, [](const auto& tails) {
    return std::vector{fmt::format("{}", tails.at), tail_text(tails.p_upper),
                       tail_text(tails.p_lower)};
  });
  add_table({"Eigenvalue", "Multiplicity"}, report.eigenvalues, [](const Eigenvalue& eigenvalue) {
    return std::vector{fmt::format("{:.10g}", eigenvalue.value),
                       with_commas(eigenvalue.multiplicity)};
  });
  return text;
}

}  // namespace cornerstat::cli
