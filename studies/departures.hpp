#pragma once

#include <numbers>
#include <string>

#include "cornerstat/simulate.hpp"
#include "designs.hpp"

namespace cornerstat::studies {

/// A kind of pattern in the unit cube. Its strength runs from 0, which is random, to 1.
struct Departure {
  std::string name;
  std::function<Points(testing::Random& random, double strength)> draw;
};

/// In two or three dimensions.
inline std::vector<Departure> departures(std::size_t n, std::size_t dim) {
  using namespace testing;
  const auto count = static_cast<double>(n);
  const auto d = static_cast<double>(dim);
  const double spacing = std::pow(count, -1 / d);
  const auto density = [=](double (*shape)(const Place&)) {
    return [=](Random& r, double strength) {
      return thinned(r, n, dim,
                     [&](const Place& x) { return (1 + strength * shape(x)) / (1 + strength); });
    };
  };
  // Rounded at random, so that power rises smoothly.
  const auto whole = [](Random& r, double x) { return static_cast<std::size_t>(x + r.uniform()); };
  const auto clustered = [=](std::size_t size, double spread) {
    return [=](Random& r, double strength) {
      return with_clusters(r, n, dim, whole(r, strength * count / static_cast<double>(size)), size,
                           spread);
    };
  };
  const auto simulated = [=](Random& r, const Process& process) {
    const auto seed = static_cast<std::uint64_t>(r.uniform() * 1e15);
    return simulate(process, Box::unit(dim), {.n = n, .seed = seed, .execution = {.threads = 1}})
        .points;
  };
  const auto radius = [=](double volume) {
    return std::pow(volume / std::numbers::pi / (dim == 2 ? 1 : 4.0 / 3), 1 / d);
  };
  constexpr double turn = 2 * std::numbers::pi;
  return {
      {"linear trend", density([](const Place& x) { return 2 * x[0] - 1; })},
      {"diagonal trend", density([](const Place& x) { return x[0] + x[1] - 1; })},
      {"more near the edges",
       density([](const Place& x) { return (std::cos(turn * x[0]) + std::cos(turn * x[1])) / 2; })},
      {"three waves along an axis",
       density([](const Place& x) { return std::sin(3 * turn * x[0]); })},
      {"the same, diagonal", density([](const Place& x) {
         return std::sin(3 * turn * (x[0] + x[1]) / std::numbers::sqrt2);
       })},
      {"one hot spot of spread 0.05",
       [=](Random& r, double strength) {
         return with_clusters(r, n, dim, 1, whole(r, strength * count), 0.05, 0.35);
       }},
      {"one round hole",
       [=](Random& r, double strength) { return with_hole(r, n, dim, radius(strength / 4), 0.4); }},
      {"pairs of spread h/20", clustered(2, spacing / 20)},
      {"triples of spread h/5", clustered(3, spacing / 5)},
      {"eights of spread 0.6h", clustered(8, 0.6 * spacing)},
      {"hard core",
       [=](Random& r, double strength) {
         return simulated(r, process::HardCore{radius(strength / count)});
       }},
      {"Strauss", [=](Random& r, double strength) {
         return simulated(r, process::Strauss{radius(1 / count), 1 - strength, 10});
       }}};
}

}  // namespace cornerstat::studies
