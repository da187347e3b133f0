#include "geometry/clip.hpp"
#include "null/grid/means.hpp"
#include "null/plane_cells.hpp"
#include "null/polygon/cells.hpp"
#include "null/polygon/fading.hpp"
#include "null/polygon/kernel.hpp"
#include "null/polygon/sampler.hpp"
#include "statistic/evaluate.hpp"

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
    return mean_.get(
        [this] { return pixels_ ? CompensatedSum(grid().mean(work_)) : kernel().mean(work_); });
  }
  double kernel_mean_at(std::span<const double> place) const override {
    return pixels_ && grid().has_table() ? grid().mean_at(place)
                                         : kernel().mean_at({place[0], place[1]});
  }
  CompensatedSum kernel_sum(ColumnsView points, Work work) const override {
    const bool repays =
        pixels_ &&
        (grid().has_table() || 3 * real(points.size) * outline_.crossings() > real(pixel_count()));
    return repays ? grid_point_sum(grid(), points, work) : kernel().point_sum(points, work);
  }
  std::unique_ptr<CellMeans> cell_means(const Tiling& tiling, Work work) const override {
    return std::make_unique<PlaneCells>(*this, tiling,
                                        pixels_ ? grid_cell_means(*pixels_, {}, tiling, work)
                                                : polygon_cell_means(outline_, tiling, work));
  }
  std::unique_ptr<FadingMeans> fading_means(const Fading& fading) const override {
    if (pixels_) {
      return std::make_unique<GridFading>(*pixels_, fading, work_);
    }
    return std::make_unique<PolygonFading>(outline_, fading);
  }

  void place(double pick, double* point) const override {
    sampler().place(pick, point[0], point[1]);
  }
  double draw_cost() const override { return 75; }
  std::size_t simulates_up_to() const override { return 5000; }

  /// Without a table, many patterns share each sweep of the pixels.
  std::size_t batch_step(std::size_t n) const override {
    return pixels_ && !grid().has_table() ? ceil_div(points_per_sweep(*pixels_), n) : 1;
  }
  void replicates(std::size_t n, ReplicateRange batch, std::span<double> excesses,
                  Work work) const override {
    if (batch_step(n) == 1) {
      return Null::replicates(n, batch, excesses, work);
    }
    Columns all(n * batch.count, 2);
    for (std::size_t r = 0; r < batch.count; ++r) {
      Columns own = draw(n, batch.seed, batch.first + r, work);
      std::copy_n(own.axis(0), n, all.axis(0) + r * n);
      std::copy_n(own.axis(1), n, all.axis(1) + r * n);
    }
    const std::vector<double> means = grid().means_at(all.view(), work);
    const Formula formula(n, 2, kernel_mean());
    for (std::size_t r = 0; r < batch.count; ++r) {
      CompensatedSum singles;
      std::for_each_n(&means[r * n], n, [&singles](double mean) { singles += mean; });
      excesses[r] = formula(pair_sum(Columns(all.view().slice(r * n, n)), Kernel::symmetric,
                                     Algorithm::automatic, work.part(1 / real(batch.count))),
                            singles)
                        .excess;
    }
  }

 private:
  std::size_t pixel_count() const { return pixels_->layer_size() * pixels_->layers(); }
  const PaperGrid& grid() const {
    return grid_.get(
        [this] { return paper_grid(*pixels_, Box::unit(2), pixel_count() < 5'000'000, work_); });
  }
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
  Lazy<PaperGrid> grid_;
  Lazy<PolygonKernel> kernel_;
  Lazy<PolygonSampler> sampler_;
};

}  // namespace

std::unique_ptr<const Null> polygon_null(const Frame& frame, const Polygon& polygon, Work work) {
  return std::make_unique<PolygonNull>(frame, polygon, work);
}

}  // namespace cornerstat::detail
