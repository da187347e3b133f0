#pragma once

#include "cornerstat/cohort.hpp"
#include "frontend/ruler.hpp"

namespace cornerstat::frontend {

/// A sample as `pairs` and `cohort` take it: its groups are images, which may have windows of their
/// own. A point that is in two such windows is then taken twice.
class Study {
 public:
  /// Throws `InputError` if an image has points and no window that can be used.
  Study(const Sample& sample, const Wording& say);

  /// From a number for each point as it was given, to one for each that is analysed.
  [[nodiscard]] std::vector<std::size_t> codes(std::vector<double> given) const;
  [[nodiscard]] Mark values(Mark given) const;
  [[nodiscard]] Adjustment adjustment(Adjustment given) const;

  /// Returns `compute(points, options)`, with the images, their windows and the metric filled in.
  template <class Options, class Compute>
  auto analyse(Options options, const Ruler& ruler, Compute compute) const {
    const auto& own = sample_.own_windows();
    const std::span within = own ? std::span(own->labels) : sample_.labels();
    options.within.assign(within.begin(), within.end());
    options.metric = ruler.metric;
    for (std::size_t g = 0; own && g < own->windows.size(); ++g) {
      options.windows.push_back(own->windows[g].value_or(Window::data_bounds()));
    }
    return sample_.analyse([&](PointsView points, const Window& window) {
      options.window = own ? Window::data_bounds() : window;
      try {
        return compute(own ? own->points() : points, options);
      } catch (const MissingWindowError& error) {
        throw InputError(error.what() + window_advice(!within.empty()));
      }
    });
  }

 private:
  [[nodiscard]] std::string window_advice(bool has_images) const;

  const Sample& sample_;
  Wording say_;
};

}  // namespace cornerstat::frontend
