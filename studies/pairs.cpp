// Prints the simulated tables of docs/pairs.md.

#include "cornerstat/pairs.hpp"

#include <fmt/format.h>

#include <functional>

#include "law/normal.hpp"
#include "rates.hpp"
#include "tables.hpp"
#include "tissues.hpp"

namespace cornerstat::studies {
namespace {

using detail::real;
using testing::Random;
using testing::Tissue;

struct Unrelated {
  std::string name;
  std::function<void(Random&, Tissue&, std::size_t label)> add;
  std::size_t images = 1;
  std::size_t dim = 2;
  /// If so only label 0 is spread evenly, and only its pairs are counted.
  bool has_middle = false;
};

std::vector<Unrelated> unrelated_designs() {
  const auto clusters = [](std::size_t count, std::size_t size, double spread) {
    return [=](Random& random, Tissue& tissue, std::size_t label) {
      tissue.add_clusters(random, label, count, size, spread);
    };
  };
  const auto field = [](double range) {
    return [=](Random& random, Tissue& tissue, std::size_t label) {
      tissue.add_field(random, label, 250, range);
    };
  };
  const auto middles = [](Random& random, Tissue& tissue, std::size_t label) {
    label == 0 ? tissue.add_uniform(random, 0, 40)
               : tissue.add_clusters(random, label, label > 1 ? 8 : 0, 5, 0.04);
    for (std::size_t j = 0; label == 1 && j < 60; ++j) {
      tissue.add_near(random, 1, {0.5, 0.5}, 0.08);
    }
  };
  return {
      {"uniform", clusters(250, 1, 0)},
      {"50 clusters of 5, spread 0.01", clusters(50, 5, 0.01)},
      {"25 clusters of 10, spread 0.03", clusters(25, 10, 0.03)},
      {"5 clusters of 50, spread 0.05", clusters(5, 50, 0.05)},
      {"smooth fields, range 0.05", field(0.05)},
      {"smooth fields, range 0.2", field(0.2)},
      {"a hard core in each label",
       [](Random& random, Tissue& tissue, std::size_t label) {
         tissue.add_apart(random, label, 100, 0.06, tissue.labels.size());
       }},
      {"one hard core for all",
       [](Random& random, Tissue& tissue, std::size_t label) {
         tissue.add_apart(random, label, 100, 0.025, 0);
         const std::vector<std::size_t> before = tissue.labels;
         std::ranges::transform(random.permutation(before.size()), tissue.labels.begin(),
                                [&](std::size_t i) { return before[i]; });
       }},
      {"rare labels: 5, 6 and 12 points",
       [](Random& random, Tissue& tissue, std::size_t label) {
         tissue.add_clusters(random, label, std::array{5, 2, 3, 40, 40, 40}[label],
                             std::array{1, 3, 4, 10, 10, 10}[label], 0.02);
       }},
      {"from 30 to 960 points",
       [](Random& random, Tissue& tissue, std::size_t label) {
         tissue.add_clusters(random, label, 5U << label, 6, 0.02);
       }},
      {"clusters, rounded to 1/40",
       [](Random& random, Tissue& tissue, std::size_t label) {
         tissue.add_clusters(random, label, 25, 10, 0.03);
         std::ranges::for_each(tissue.coordinates,
                               [](double& x) { x = (std::floor(40 * x) + 0.5) / 40; });
       }},
      {"clusters in three dimensions", clusters(25, 10, 0.05), 1, 3},
      {"a label in the middle, 1 image", middles, 1, 2, true},
      {"the same, 10 images", middles, 10, 2, true},
      {"the same, 50 images", middles, 50, 2, true},
  };
}

/// The shares of the pairs that are found at 0.05 and 0.001, and then by `z_shuffled` with
/// Bonferroni's bound over the scales.
std::array<double, 4> false_findings(const Unrelated& design, Against against, std::size_t trials) {
  std::vector<std::array<double, 5>> counts(trials);
  rates<1>(trials, [&](Random& random, std::size_t trial) {
    Tissue tissue{design.dim};
    for (std::size_t j = 0; j < 6 * design.images; ++j) {
      tissue.image = j / 6;
      design.add(random, tissue, j % 6);
    }
    const Window window =
        against == Against::window ? Box::unit(design.dim) : Window::data_bounds();
    for (const PairResult& pair :
         pairs(tissue.points(), tissue.labels,
               {.within = tissue.images, .window = window, .against = against, .execution = alone})
             .pairs) {
      double shuffled = 1;
      for (const PairScale& own : pair.scales) {
        shuffled = std::min(
            shuffled, 2 * real(pair.scales.size()) * detail::normal_tail(std::abs(own.z_shuffled)));
      }
      const std::array found{pair.p_value <= 0.05, pair.p_value <= 0.001, shuffled <= 0.05,
                             shuffled <= 0.001, true};
      for (std::size_t k = 0;
           k < found.size() && pair.rank > 0 && (!design.has_middle || pair.label == 0); ++k) {
        counts[trial][k] += found[k] ? 1 : 0;
      }
    }
    return std::array{true};
  });
  std::array<double, 5> all{};
  std::ranges::for_each(
      counts, [&](const auto& own) { std::ranges::transform(all, own, all.begin(), std::plus()); });
  return {all[0] / all[4], all[1] / all[4], all[2] / all[4], all[3] / all[4]};
}

void pairs_size_table(std::size_t trials) {
  fmt::print(
      "| six unrelated labels | against the others | against the window | shuffles "
      "|\n|---|---|---|---|\n");
  for (const Unrelated& design : unrelated_designs()) {
    const std::size_t own = design.images > 10 ? trials / 2 : trials;
    const auto others = false_findings(design, Against::others, own);
    const auto window = false_findings(design, Against::window, own / 2);
    fmt::print("| {} | {:.3f}, {:.4f} | {:.3f}, {:.4f} | {:.2f}, {:.3f} |\n", design.name,
               others[0], others[1], window[0], window[1], others[2], others[3]);
    static_cast<void>(std::fflush(stdout));
  }
}

/// Shifts label 0 on the torus 99 times, and ranks the largest |z| of its sum with label 1 over the
/// scales, which double.
bool shifts_reject(Random& random, const Tissue& tissue, const std::vector<double>& scales) {
  constexpr std::size_t count = 100;
  std::array<std::vector<std::size_t>, 3> members;
  for (std::size_t i = 0; i < tissue.labels.size(); ++i) {
    members[tissue.labels[i]].push_back(i);
  }
  std::vector sums(scales.size(), std::array<double, count>());
  for (std::size_t r = 0; r < count; ++r) {
    const std::vector<double> shift = r == 0 ? std::vector(2, 0.0) : tissue.anywhere(random);
    for (const std::size_t i : members[0]) {
      for (const std::size_t j : members[1]) {
        const auto gap = [&](std::size_t k) {
          const double x = tissue.points()(i, k) + shift[k] - tissue.points()(j, k);
          return std::abs(x - std::floor(x + 0.5));
        };
        double kernel = std::exp(-(gap(0) + gap(1)) / scales.back());
        for (auto& own : sums) {
          own[r] += std::exchange(kernel, kernel * kernel);
        }
      }
    }
  }
  std::array<double, count> largest{};
  for (auto& own : sums) {
    std::ranges::for_each(
        own, [mean = std::reduce(own.begin(), own.end()) / count](double& x) { x -= mean; });
    const double spread = std::sqrt(std::inner_product(own.begin(), own.end(), own.begin(), 0.0));
    std::ranges::transform(largest, own, largest.begin(), [spread](double most, double x) {
      return std::max(most, std::abs(x) / spread);
    });
  }
  return std::ranges::count_if(largest, [&](double x) { return x >= largest[0]; }) <= 5;
}

struct Planted {
  std::string name;
  std::size_t size;  ///< Of the clusters of labels 0 and 1.
  double spread;
  std::size_t shared;  ///< How many of label 1's are put at one of label 0's.
  double gap;          ///< How far the others keep from those.
  double avoidance;    ///< The chance that they do.
};

Tissue planted_tissue(Random& random, const Planted& design) {
  Tissue centres;
  const std::size_t count = 200 / design.size;
  centres.add_uniform(random, 0, count);
  for (std::size_t k = 0; k < design.shared; ++k) {
    centres.add_near(random, 1, {centres.points()(k, 0), centres.points()(k, 1)},
                     design.size > 1 ? 0 : design.spread);
  }
  centres.add_thinned(random, 1, count - design.shared, [&](const std::vector<double>& place) {
    for (std::size_t k = 0; k < count; ++k) {
      if (std::hypot(std::remainder(place[0] - centres.points()(k, 0), 1),
                     std::remainder(place[1] - centres.points()(k, 1), 1)) < design.gap) {
        return 1 - design.avoidance;
      }
    }
    return 1.0;
  });
  Tissue tissue;
  for (std::size_t j = 0; j < 2 * count * design.size; ++j) {
    const std::size_t k = j / design.size;
    tissue.add_near(random, centres.labels[k], {centres.points()(k, 0), centres.points()(k, 1)},
                    design.size > 1 ? design.spread : 0);
  }
  tissue.add_uniform(random, 2, 1000);
  return tissue;
}

void pairs_power_table(std::size_t trials) {
  fmt::print("| planted | against the others | against the window | shifts |\n|---|---|---|---|\n");
  for (const Planted& design : {Planted{"30 of 200 points have a partner", 1, 0.007, 30, 0, 0},
                                {"10 of 40 clusters are shared", 5, 0.015, 10, 0, 0},
                                {"7 of 20 clusters are shared", 10, 0.03, 7, 0, 0},
                                {"points partly avoid the others", 1, 0, 0, 0.025, 0.6},
                                {"40 clusters keep 0.06 apart", 5, 0.015, 0, 0.06, 1},
                                {"20 clusters keep 0.11 apart", 10, 0.03, 0, 0.11, 1}}) {
    const auto found = rates<3>(trials, [&](Random& random, std::size_t /*trial*/) {
      const Tissue tissue = planted_tissue(random, design);
      const auto test = [&](Against against) {
        return pairs(tissue.points(), tissue.labels,
                     {.window = Box::unit(2), .against = against, .execution = alone});
      };
      const PairsResult others = test(Against::others);
      return std::array{others.pairs[0].p_value <= 0.05,
                        test(Against::window).pairs[0].p_value <= 0.05,
                        shifts_reject(random, tissue, others.scales)};
    });
    fmt::print("| {} | {:.2f} | {:.2f} | {:.2f} |\n", design.name, found[0], found[1], found[2]);
  }
}

}  // namespace

std::vector<Table> pair_tables() {
  return {{"pairs-size", pairs_size_table, 600}, {"pairs-power", pairs_power_table, 300}};
}

}  // namespace cornerstat::studies
