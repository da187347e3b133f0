#include "geometry/clip.hpp"
#include "null/null.hpp"
#include "null/polygon/cells.hpp"
#include "null/polygon/fading.hpp"
#include "null/polygon/sampler.hpp"
#include "support/lazy.hpp"

namespace cornerstat::detail {
namespace {

/// Uniform points in a polygon. A long outline makes its integrals and its triangles costly, and
/// many calls need only one of the two.
class PolygonNull final : public Null {
 public:
  PolygonNull(const Frame& frame, const Polygon& polygon, Work work)
      : Null(frame), outline_(Outline::of(polygon)), work_(work) {}

  Extents extents() const override { return {frame(), outline_.fill()}; }
  double mass(std::span<const double> lower, std::span<const double> upper) const override {
    return share_inside(outline_, {lower[0], lower[1]}, {upper[0], upper[1]});
  }
  double centroid(std::size_t axis) const override { return kernel().centroid()[axis]; }

  CompensatedSum kernel_mean() const override { return kernel().mean(); }
  double kernel_mean_at(std::span<const double> place) const override {
    return kernel().mean_at({place[0], place[1]});
  }
  CompensatedSum kernel_sum(ColumnsView points, Work work) const override {
    return kernel().point_sum(points, work);
  }
  std::unique_ptr<CellMeans> cell_means(const Tiling& tiling, Work work) const override {
    return std::make_unique<PolygonCells>(kernel(), tiling, work);
  }
  std::unique_ptr<FadingMeans> fading_means(const Fading& fading) const override {
    return std::make_unique<PolygonFading>(outline_, fading);
  }

  Columns draw(std::size_t n, std::uint64_t seed, std::uint64_t replicate,
               Work work) const override {
    return sampler().draw(n, {seed, Purpose::null_coordinates, 0, replicate}, work);
  }
  void draw_point(Generator& random, double* point) const override {
    point[0] = random.uniform();
    point[1] = random.uniform();
    sampler().place(random.uniform(), point[0], point[1]);
  }
  double draw_cost() const override { return 75; }

 private:
  const PolygonKernel& kernel() const {
    return kernel_.get([this] { return PolygonKernel(outline_, work_); });
  }
  const PolygonSampler& sampler() const {
    return sampler_.get([this] { return PolygonSampler(outline_); });
  }

  const Outline& outline_;
  Work work_;
  Lazy<PolygonKernel> kernel_;
  Lazy<PolygonSampler> sampler_;
};

}  // namespace

std::unique_ptr<const Null> polygon_null(const Frame& frame, const Polygon& polygon, Work work) {
  return std::make_unique<PolygonNull>(frame, polygon, work);
}

}  // namespace cornerstat::detail
