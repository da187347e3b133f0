#pragma once

#include "render/plot/plots.hpp"

namespace cornerstat::cli {

/// All that `report` shows.
struct Page {
  TestReport test{};
  RegionsReport regions{};

  /// If absent, `why_not_compared` is a sentence that says why.
  std::optional<CompareReport> comparison{};
  std::string why_not_compared{};

  Figures overview{};
  Figures maps{};
  std::string command{};
};

std::vector<std::string> warnings_of(const Page& page);

/// A paragraph for a paper's methods section.
std::string methods_paragraph(const Page& page);

/// One file, with no script and nothing to fetch.
std::string render_html(const Page& page);

}  // namespace cornerstat::cli
