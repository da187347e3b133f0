#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "geometry/outline.hpp"
#include "null/null.hpp"
#include "null/polygon/fading_chains.hpp"

namespace cornerstat::detail {

/// The fading kernel's means under an outline's law, from exact integrals along its edges.
class PolygonFading final : public FadingMeans {
 public:
  /// Throws `InputError` for an outline that would take minutes.
  PolygonFading(const Outline& outline, Fading fading);

  [[nodiscard]] std::vector<double> means(Work work) const override;
  [[nodiscard]] Columns means_at(ColumnsView points, Work work) const override;
  [[nodiscard]] double cost() const override { return cost_; }
  /// Enough to fill the vectors in the band of one edge.
  [[nodiscard]] std::size_t block() const override {
    return std::clamp<std::size_t>(32 * path_.edges.size(), 2048, 65536);
  }

 private:
  using Vertex = Polygon::Vertex;

  /// Integrals along a chain of the kernel on x alone, on y alone and on both, from a corner of
  /// its bounds.
  template <class Real>
  struct FromCorner {
    Real x = 0;
    Real y = 0;
    Real both = 0;
  };
  /// By chain, corner and scale.
  template <class Real>
  using Integrals = std::vector<FromCorner<Real>>;
  template <class Real>
  using Totals = std::array<Real, max_scales>;

  /// With the differential of that axis.
  template <class Real>
  [[nodiscard]] Integrals<Real> integrals_along(std::size_t axis) const;
  /// Calls visit(scale, values) with the kernel at each of the distances.
  template <class Real, std::size_t count, class Visit>
  void for_each_scale(const std::array<double, count>& distances, Visit visit) const;
  template <class Real>
  void add_edge_pair(const Edge& a, const Edge& b, Totals<Real>& totals) const;
  template <class Real>
  void add_chain_pair(std::size_t a, std::size_t b, const Integrals<Real>& by_run,
                      const Integrals<Real>& by_rise, Totals<Real>& totals, Work work) const;
  template <class Real>
  [[nodiscard]] std::vector<double> means_in(Work work) const;

  FadingChains path_;
  double area_;
  double cost_;
};

}  // namespace cornerstat::detail
