#include <algorithm>

#include "render/page.hpp"

namespace cornerstat::cli {

std::vector<std::string> warning_texts(std::vector<frontend::Notice> notices,
                                       const std::vector<Warning>& warnings) {
  frontend::Wording().add(notices, warnings);
  std::vector<std::string> texts(notices.size());
  std::ranges::transform(notices, texts.begin(), &frontend::Notice::message);
  return texts;
}

std::vector<std::string> warnings_of(const Page& page) {
  std::vector<Warning> all = page.test.result.warnings;
  for (const auto& more :
       {page.regions.result.warnings,
        page.comparison ? page.comparison->result.warnings : std::vector<Warning>()}) {
    std::ranges::copy_if(more, std::back_inserter(all), [&all](const Warning& warning) {
      return std::ranges::count(all, warning.message, &Warning::message) == 0;
    });
  }
  return warning_texts(page.test.source.warnings, all);
}

}  // namespace cornerstat::cli
