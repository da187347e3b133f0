#include <fmt/format.h>

#include <cmath>

#include "render/page.hpp"
#include "render/text.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

constexpr std::string_view style_sheet = R"(
body { font: 16px/1.5 system-ui, Helvetica, Arial, sans-serif; color: #111; background: #fff;
  max-width: 56rem; margin: 0 auto; padding: 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.6rem; line-height: 1.2; margin: .5rem 0 }
h2 { font-size: 1.2rem; margin: 1.8rem 0 .5rem; border-bottom: 1px solid #ccc; break-after: avoid }
.verdict { font-size: 1.1rem; border-left: 4px solid #0072b2; padding-left: .8rem }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0 1rem; color: #333 }
dt { font-weight: 600 } dd { margin: 0 }
.figures { orphans: 1; widows: 1 }
figure { display: inline-block; vertical-align: top; margin: 0; width: 50%; break-inside: avoid }
svg { width: 100%; height: auto; max-width: 480px }
.table { overflow-x: auto; margin: .8rem 0 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: .92rem;
  overflow-wrap: normal }
th, td { text-align: left; vertical-align: top; padding: .2rem .9rem .2rem 0 }
th { border-bottom: 1px solid #111 } td { border-bottom: 1px solid #e4e4e4 }
tr, pre, blockquote { break-inside: avoid }
pre, blockquote { background: #f4f4f4; margin: 0; padding: .7rem; white-space: pre-wrap }
@media screen and (max-width: 44rem) {
  figure { width: 100% }
  table { font-size: .82rem } th, td { padding-right: .5rem }
}
@media print {
  body { font-size: 10pt; max-width: none; padding: 0 }
  svg { max-width: 80mm }
  .table { overflow: visible; break-inside: avoid }
  table { font-size: 9pt; overflow-wrap: anywhere }
}
)";

std::string element(std::string_view name, std::string_view text) {
  return fmt::format("<{0}>{1}</{0}>\n", name, escaped(text));
}

std::string html_table(const Table& rows) {
  std::string html = "<div class=\"table\"><table>\n";
  for (const auto& row : rows) {
    const bool is_heading = &row == rows.data();
    html += is_heading ? "<thead><tr>" : "<tr>";
    for (std::size_t k = 0; k < rows[0].size(); ++k) {
      html += element(is_heading ? "th" : "td", k < row.size() ? row[k] : "");
    }
    html += is_heading ? "</tr></thead>\n" : "</tr>\n";
  }
  return html + "</table></div>\n";
}

/// With no space between them, so that two fit a line.
std::string html_figures(const Figures& figures) {
  std::string html = "<div class=\"figures\">";
  for (const Figure& figure : figures) {
    html += fmt::format("<figure>{}</figure>", svg_element(figure));
  }
  return html + "</div>\n";
}

std::string opening(const Page& page) {
  const TestResult& test = page.test.result;
  const double p = page.comparison ? page.comparison->result.p_combined : test.p_value;
  const bool is_bound =
      test.counts.replicates > 0 && p * static_cast<double>(test.counts.replicates) < 1;
  const std::string words =
      fmt::format("{} The {}p-value is {}{}.",
                  page.comparison ? verdict(page.comparison->result) : verdict(test),
                  page.comparison ? "combined " : "",
                  probability_text(page.comparison ? std::log10(p) : test.log10_p_value),
                  is_bound ? fmt::format(", the least that {} can show",
                                         counted(test.counts.replicates, "random pattern"))
                           : "");
  std::string html = element("h1", p <= 0.05 ? "These points do not look random"
                                             : "No evidence that these points are not random");
  html += fmt::format("<p class=\"verdict\">{}</p>\n<dl>\n", escaped(words));
  for (const auto& [label, value] : input_fields(page.test.source, test.n, test.window)) {
    html += element("dt", label) + element("dd", value);
  }
  if (const std::size_t count = warnings_of(page).size(); count > 0) {
    html += element("dt", "Take care") +
            fmt::format("<dd><a href=\"#warnings\">{}</a></dd>\n", counted(count, "warning"));
  }
  return html + "</dl>\n";
}

std::string tables(const Page& page) {
  constexpr std::size_t most_regions = 10;
  const TestResult& test = page.test.result;
  std::string html = element("h2", "Tests");
  html += page.comparison
              ? html_table(compare_table(*page.comparison)) +
                    element("p",
                            "Quote the combined p-value, which allows for having tried several "
                            "tests.")
              : html_table({{"Test", "Statistic", "p-value", "How"},
                            {"cvm", statistic_text(test.statistic, test.dim),
                             probability_text(test.log10_p_value), "upper tail"}}) +
                    element("p", page.why_not_compared);
  const RegionsReport& where = page.regions;
  html += element("h2", "Regions");
  html += element(
      "p", fmt::format("{} {}{}", regions_verdict(where.result), regions_caveat,
                       where.result.regions.size() > most_regions
                           ? fmt::format(" The table has the {} most significant.", most_regions)
                           : ""));
  html += html_table(region_table(where, most_regions));
  html += element("h2", "Descriptive, with no test") + element("p", excess_summary(where));
  return html + (where.components
                     ? html_table(component_table(where)) + element("p", components_caveat)
                     : element("p", no_components));
}

}  // namespace

std::string render_html(const Page& page) {
  std::string html = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<link rel="icon" href="data:,">
)";
  html += element("title", "Spatial randomness of " + page.test.source.file);
  html += fmt::format("<style>{}</style>\n</head>\n<body>\n", style_sheet) + opening(page);
  html += element("h2", "The pattern and the tests") + html_figures(page.overview);
  html += element("h2", "Where the statistic comes from") + html_figures(page.maps) + tables(page);
  html += "<h2 id=\"warnings\">Warnings</h2>\n";
  std::string items;
  for (const std::string& warning : warnings_of(page)) {
    items += element("li", warning);
  }
  html += items.empty() ? element("p", "None.") : "<ul>\n" + items + "</ul>\n";
  html += element("h2", "Methods") + element("blockquote", methods_paragraph(page));
  html += element("h2", "To reproduce this page") + element("pre", page.command);
  return html + "</body>\n</html>\n";
}

}  // namespace cornerstat::cli
