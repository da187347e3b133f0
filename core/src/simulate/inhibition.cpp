#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"
#include "geometry/extent.hpp"
#include "simulate/processes.hpp"

namespace cornerstat::detail {
namespace {

/// A changing set of points that can count those near a place, through a grid on up to three axes.
class Crowd {
 public:
  Crowd(const Site& site, double radius, double expected)
      : site_(site), dim_(site.dim()), radius_(radius) {
    const std::size_t axes = std::min<std::size_t>(dim_, 3);
    const double most = std::pow(2 * expected + 1, 1 / real(axes));
    for (std::size_t k = 0; k < axes; ++k) {
      cells_[k] = static_cast<int>(std::clamp(site.side(k) / radius, 1.0, most));
    }
    members_.resize(static_cast<std::size_t>(cells_[0]) * cells_[1] * cells_[2]);
  }

  [[nodiscard]] std::size_t size() const { return points_.size() / dim_; }
  [[nodiscard]] const double* point(std::size_t i) const { return &points_[i * dim_]; }
  Coordinates take() { return std::move(points_); }

  /// The points closer than the radius, leaving out point `self`.
  [[nodiscard]] int neighbours(const double* place, std::size_t self) const {
    const auto centre = cell_of(place);
    const auto first = [&](std::size_t k) { return std::max(0, centre[k] - 1); };
    const auto last = [&](std::size_t k) { return std::min(cells_[k] - 1, centre[k] + 1); };
    int count = 0;
    for (int a = first(0); a <= last(0); ++a) {
      for (int b = first(1); b <= last(1); ++b) {
        for (int c = first(2); c <= last(2); ++c) {
          for (const std::size_t i : members_[index_of({a, b, c})]) {
            count += i != self && is_near(place, point(i)) ? 1 : 0;
          }
        }
      }
    }
    return count;
  }

  void add(const double* place) {
    cell_list(place).push_back(size());
    points_.insert(points_.end(), place, place + dim_);
  }

  void move(std::size_t i, const double* place) {
    std::erase(cell_list(point(i)), i);
    cell_list(place).push_back(i);
    std::copy_n(place, dim_, &points_[i * dim_]);
  }

  /// The last point takes its number.
  void remove(std::size_t i) {
    const std::size_t last = size() - 1;
    if (i != last) {
      move(i, point(last));
    }
    std::erase(cell_list(point(last)), last);
    points_.resize(last * dim_);
  }

 private:
  using Cell = std::array<int, 3>;

  [[nodiscard]] Cell cell_of(const double* place) const {
    Cell cell{};
    for (std::size_t k = 0; k < std::min(dim_, cell.size()); ++k) {
      const double share = (place[k] - site_.box().lower()[k]) / site_.side(k);
      cell[k] = std::min(cells_[k] - 1, static_cast<int>(share * cells_[k]));
    }
    return cell;
  }

  [[nodiscard]] std::size_t index_of(Cell cell) const {
    return (static_cast<std::size_t>(cell[0]) * cells_[1] + cell[1]) * cells_[2] + cell[2];
  }

  std::vector<std::size_t>& cell_list(const double* place) {
    return members_[index_of(cell_of(place))];
  }

  [[nodiscard]] bool is_near(const double* a, const double* b) const {
    double squares = 0;
    for (std::size_t k = 0; k < dim_; ++k) {
      squares += (a[k] - b[k]) * (a[k] - b[k]);
    }
    return squares < radius_ * radius_;
  }

  const Site& site_;
  std::size_t dim_;
  double radius_;
  Cell cells_{1, 1, 1};
  std::vector<std::vector<std::size_t>> members_;
  Coordinates points_;
};

/// Metropolis moves of each point in turn to a uniform place, from a uniform start.
Coordinates strauss_of_size(double radius, double gamma, std::size_t sweeps,
                            const Drawing& drawing) {
  Crowd crowd(drawing.site, radius, real(*drawing.n));
  Coordinates place(drawing.site.dim());
  while (crowd.size() < *drawing.n) {
    drawing.site.draw_uniform(drawing.random, place.data());
    crowd.add(place.data());
  }
  for (std::size_t sweep = 0; sweep < sweeps; ++sweep) {
    for (std::size_t i = 0; i < crowd.size(); ++i) {
      drawing.site.draw_uniform(drawing.random, place.data());
      const int more_pairs =
          crowd.neighbours(place.data(), i) - crowd.neighbours(crowd.point(i), i);
      if (more_pairs <= 0 || drawing.random.uniform() < std::pow(gamma, more_pairs)) {
        crowd.move(i, place.data());
      }
    }
  }
  return crowd.take();
}

/// Geyer and Møller's births and deaths, from no points.
Coordinates strauss_of_any_size(double radius, double gamma, std::size_t sweeps,
                                const Drawing& drawing) {
  const double activity = drawing.mean_count;
  Crowd crowd(drawing.site, radius, activity);
  Coordinates place(drawing.site.dim());
  const double steps = 4 * real(sweeps) * (activity + 10);
  for (std::uint64_t step = 0; real(step) < steps; ++step) {
    const std::size_t n = crowd.size();
    if (drawing.random.uniform() < 0.5) {
      drawing.site.draw_uniform(drawing.random, place.data());
      if (drawing.random.uniform() * real(n + 1) <
          activity * std::pow(gamma, crowd.neighbours(place.data(), n))) {
        crowd.add(place.data());
      }
    } else if (n > 0) {
      const std::size_t i = drawing.random.below(n);
      if (drawing.random.uniform() * activity *
              std::pow(gamma, crowd.neighbours(crowd.point(i), i)) <
          real(n)) {
        crowd.remove(i);
      }
    }
  }
  return crowd.take();
}

}  // namespace

Coordinates draw(const process::Strauss& process, const Drawing& drawing) {
  if (!(process.gamma >= 0 && process.gamma <= 1) || process.sweeps == 0) {
    throw InputError(
        fmt::format("gamma is {} with {} sweeps; it must be from 0 to 1, with at least one sweep",
                    process.gamma, process.sweeps));
  }
  const double radius = drawing.length(process.radius, 0.08, "radius");
  return (drawing.n ? strauss_of_size : strauss_of_any_size)(radius, process.gamma, process.sweeps,
                                                             drawing);
}

Coordinates draw(const process::HardCore& process, const Drawing& drawing) {
  const Site& site = drawing.site;
  const double radius = drawing.length(process.radius, 0.045, "radius");
  if (!drawing.n) {
    return draw(process::Strauss{.radius = radius, .gamma = 0}, drawing);
  }
  // Balls of half the radius around the points do not overlap, and lie in the grown bounds.
  const double ball =
      std::pow(radius / 2 / (unit_volume_radius(site.dim()) * site.scale()), real(site.dim()));
  const bool could_fit = real(*drawing.n) * ball <= site.grown_volume(radius / 2);
  constexpr std::size_t most_refusals = 10'000;
  Crowd crowd(site, radius, could_fit ? real(*drawing.n) : 0);
  Coordinates place(site.dim());
  for (std::size_t refusals = 0; crowd.size() < *drawing.n; ++refusals) {
    if (!could_fit || refusals == most_refusals) {
      throw InputError(fmt::format(
          "{} points at least {} apart do not fit in the window{}; ask for fewer, or a smaller "
          "radius",
          *drawing.n, radius,
          could_fit ? fmt::format(" when placed at random: it was full after {}", crowd.size())
                    : ""));
    }
    site.draw_uniform(drawing.random, place.data());
    if (crowd.neighbours(place.data(), crowd.size()) == 0) {
      crowd.add(place.data());
      refusals = 0;
    }
  }
  return crowd.take();
}

}  // namespace cornerstat::detail
