#include "geometry/clip.hpp"
#include "null/grid/means.hpp"
#include "null/plane_cells.hpp"
#include "null/polygon/cells.hpp"
#include "null/polygon/fading.hpp"
#include "null/polygon/kernel.hpp"
#include "null/polygon/sampler.hpp"

namespace cornerstat::detail {
namespace {

/// A ragged outline of pixels is quicker to integrate over by those than along its edges.
std::optional<Masses> pixels_of(const Outline& outline) {
  const double edges = real(outline.edges().size());
  auto lines = edges > 1000 ? lines_of(outline) : std::nullopt;
  if (!lines || real((*lines)[0].size() * (*lines)[1].size()) >
                    std::min(2e9, 100 * edges * outline.crossings())) {
    return {};
  }
  return masses_of(outline, std::move(*lines));
}

/// Uniform points in a polygon. A long outline makes its integrals and its triangles costly, and
/// many calls need only one of the two.
class PolygonNull final : public Null {
 public:
  PolygonNull(const Frame& frame, const Polygon& polygon, Work work)
      : Null(frame), outline_(Outline::of(polygon)), pixels_(pixels_of(outline_)), work_(work) {}

  Extents extents() const override { return {frame(), outline_.fill()}; }
  double mass(std::span<const double> lower, std::span<const double> upper) const override {
    return share_inside(outline_, {lower[0], lower[1]}, {upper[0], upper[1]});
  }
  double centroid(std::size_t axis) const override { return kernel().centroid()[axis]; }

  CompensatedSum kernel_mean() const override {
    return mean_.get([this] {
      return pixels_ ? CompensatedSum(grid_region_mean(*pixels_, {}, Box::unit(2), work_))
                     : kernel().mean(work_);
    });
  }
  double kernel_mean_at(std::span<const double> place) const override {
    return kernel().mean_at({place[0], place[1]});
  }
  CompensatedSum kernel_sum(ColumnsView points, Work work) const override {
    return kernel().point_sum(points, work);
  }
  std::unique_ptr<CellMeans> cell_means(const Tiling& tiling, Work work) const override {
    return std::make_unique<PlaneCells>(*this, tiling,
                                        pixels_ ? grid_cell_means(*pixels_, {}, tiling, work)
                                                : polygon_cell_means(outline_, tiling, work));
  }
  std::unique_ptr<FadingMeans> fading_means(const Fading& fading) const override {
    if (pixels_) {
      return std::make_unique<GridMeans>(*pixels_, fading, work_);
    }
    return std::make_unique<PolygonFading>(outline_, fading);
  }

  void place(double pick, double* point) const override {
    sampler().place(pick, point[0], point[1]);
  }
  double draw_cost() const override { return 75; }
  std::size_t simulates_up_to() const override { return 5000; }

 private:
  const PolygonKernel& kernel() const {
    return kernel_.get([this] { return PolygonKernel(outline_, work_); });
  }
  const PolygonSampler& sampler() const {
    return sampler_.get([this] { return PolygonSampler(outline_); });
  }

  const Outline& outline_;
  std::optional<Masses> pixels_;
  Work work_;
  Lazy<CompensatedSum> mean_;
  Lazy<PolygonKernel> kernel_;
  Lazy<PolygonSampler> sampler_;
};

}  // namespace

std::unique_ptr<const Null> polygon_null(const Frame& frame, const Polygon& polygon, Work work) {
  return std::make_unique<PolygonNull>(frame, polygon, work);
}

}  // namespace cornerstat::detail
