#pragma once

#include <algorithm>
#include <numeric>

#include "random.hpp"

namespace cornerstat::testing {

/// Labelled points in images. Each `add_` gives the current image one label's points, in a cube
/// from 0 to `side`, and owes nothing to the other labels.
struct Tissue {
  std::size_t dim = 2;
  double side = 1;
  std::size_t image = 0;
  std::vector<double> coordinates{};
  std::vector<std::size_t> labels{};
  std::vector<std::size_t> images{};

  [[nodiscard]] PointsView points() const {
    return PointsView::row_major(coordinates.data(), labels.size(), dim);
  }

  [[nodiscard]] std::vector<double> anywhere(Random& random) const {
    std::vector<double> place(dim);
    std::ranges::generate(place, [&] { return side * random.uniform(); });
    return place;
  }

  /// The cube's faces are joined, so that the density is the same everywhere.
  void add_near(Random& random, std::size_t label, const std::vector<double>& centre,
                double spread) {
    for (const double middle : centre) {
      const double x = middle + (spread > 0 ? spread * random.normal() : 0);
      coordinates.push_back(x - side * std::floor(x / side));
    }
    labels.push_back(label);
    images.push_back(image);
  }

  void add_clusters(Random& random, std::size_t label, std::size_t count, std::size_t size,
                    double spread) {
    for (std::size_t cluster = 0; cluster < count; ++cluster) {
      const std::vector<double> centre = anywhere(random);
      for (std::size_t j = 0; j < size; ++j) {
        add_near(random, label, centre, spread);
      }
    }
  }

  void add_uniform(Random& random, std::size_t label, std::size_t n) {
    add_clusters(random, label, n, 1, 0);
  }

  /// With a density in proportion to `chance(place)`, which is at most 1.
  template <class Chance>
  void add_thinned(Random& random, std::size_t label, std::size_t n, Chance chance) {
    for (const std::size_t end = labels.size() + n; labels.size() < end;) {
      if (const std::vector<double> place = anywhere(random); random.uniform() < chance(place)) {
        add_near(random, label, place, 0);
      }
    }
  }

  /// The log of the density is a normal field of variance 1 and that range, cut off at 2.5.
  void add_field(Random& random, std::size_t label, std::size_t n, double range) {
    constexpr std::size_t count = 32;
    std::vector<double> waves(count * (dim + 1));
    for (std::size_t j = 0; j < waves.size(); ++j) {
      waves[j] =
          j % (dim + 1) < dim ? random.normal() / range : 2 * std::numbers::pi * random.uniform();
    }
    add_thinned(random, label, n, [&](const std::vector<double>& place) {
      double field = 0;
      for (std::size_t j = 0; j < waves.size(); j += dim + 1) {
        field +=
            std::cos(std::inner_product(place.begin(), place.end(), &waves[j], waves[j + dim]));
      }
      return std::exp(field * std::sqrt(2.0 / count) - 2.5);
    });
  }

  /// No two points from the `first` on are nearer than `gap`, but for any that were there before.
  void add_apart(Random& random, std::size_t label, std::size_t n, double gap, std::size_t first) {
    add_thinned(random, label, n, [&](const std::vector<double>& place) {
      for (std::size_t i = first; i < labels.size(); ++i) {
        double square = 0;
        for (std::size_t k = 0; k < dim; ++k) {
          square += (place[k] - points()(i, k)) * (place[k] - points()(i, k));
        }
        if (square < gap * gap) {
          return 0.0;
        }
      }
      return 1.0;
    });
  }
};

}  // namespace cornerstat::testing
