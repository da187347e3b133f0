#pragma once

#include <array>
#include <vector>

#include "geometry/outline.hpp"
#include "null/null.hpp"

namespace cornerstat::detail {

/// The fading kernel's means under the uniform law on an outline, which must outlive this.
class PolygonFading final : public FadingMeans {
 public:
  PolygonFading(const Outline& outline, Fading fading);

  [[nodiscard]] std::vector<double> means(Work work) const override;
  [[nodiscard]] Columns means_at(ColumnsView points) const override;
  [[nodiscard]] double cost() const override;

 private:
  using Vertex = Polygon::Vertex;
  using ByScale = std::array<double, max_scales>;

  /// Consecutive edges. Stretch k is made of 2k and 2k + 1, and the last half are single edges.
  struct Stretch {
    std::array<Vertex, 2> corners{Vertex{HUGE_VAL, HUGE_VAL}, Vertex{-HUGE_VAL, -HUGE_VAL}};
    double rise = 0;
  };

  /// ∫ f dy along a stretch, for f the kernel on x alone, on y alone and on both, from a corner of
  /// its bounds.
  struct FromCorner {
    double x = 0;
    double y = 0;
    double both = 0;
  };

  void add_stretch(std::size_t stretch);
  [[nodiscard]] std::array<ByScale, 3> along(Vertex from, Vertex to, Vertex place,
                                             bool needs_x) const;
  template <bool for_mean>
  void add_edge(const Edge& edge, Vertex place, ByScale& totals) const;
  template <bool for_mean>
  void integrate(std::size_t stretch, Vertex place, ByScale& totals) const;
  [[nodiscard]] ByScale mean_along(Vertex from, Vertex to, int depth) const;

  Fading fading_;
  double area_;
  std::vector<Edge> edges_;  ///< In the scales' units.
  std::vector<Stretch> stretches_;
  std::vector<FromCorner> integrals_;  ///< By stretch, corner and scale.
};

}  // namespace cornerstat::detail
