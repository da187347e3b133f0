#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "cornerstat/execution.hpp"
#include "cornerstat/points.hpp"
#include "cornerstat/window.hpp"

// docs/simulate.md gives each rule exactly. Defaults are the paper's designs. Lengths are in the
// window's units; an absent one is the stated share of the side of a cube of the window's volume.
namespace cornerstat {

namespace process {

/// Independent uniform points.
struct Uniform {};

/// The same, keeping only those in a region if one is given.
struct Poisson {
  std::optional<Window> restriction{};
};

/// Independent Beta(a, b) coordinates. One value serves all axes; otherwise give one per axis.
struct Beta {
  std::vector<double> a{0.5};
  std::vector<double> b{};  ///< By default the same as `a`.
};

/// The density 1 + Σ slope_k (u_k - 1/2) in unit coordinates. Axes past the list are flat.
struct Trend {
  std::vector<double> slopes{1};
};

struct Clusters {
  double parents = 10;  ///< Their mean number in the window.

  /// Their mean number per parent: by default 10, or n / parents if that is more.
  std::optional<double> offspring{};
};

/// Clusters uniform in a ball.
struct Matern : Clusters {
  std::optional<double> radius{};  ///< 0.08
};

/// Gaussian clusters.
struct Thomas : Clusters {
  std::optional<double> sigma{};  ///< 0.04
};

/// No two points closer than the radius.
struct HardCore {
  std::optional<double> radius{};  ///< 0.045
};

/// Each pair closer than the radius multiplies the density by gamma.
struct Strauss {
  std::optional<double> radius{};  ///< 0.08
  double gamma = 0.1;
  std::size_t sweeps = 30;
};

/// A sequence of uniform points, each coordinate a Gaussian AR(1) series through its CDF.
struct Ar1 {
  double rho = 0.5;
};

}  // namespace process

using Process =
    std::variant<process::Uniform, process::Poisson, process::Beta, process::Trend, process::Matern,
                 process::Thomas, process::HardCore, process::Strauss, process::Ar1>;

struct SimulateOptions {
  /// The exact number of points. If absent the process has its natural, random count.
  std::optional<std::size_t> n{};

  /// For a natural count: its mean, or for `HardCore` and `Strauss` its mean without interaction.
  /// Cluster processes have their own.
  double mean_count = 100;

  std::optional<std::uint64_t> seed{};

  /// Patterns with different numbers and the same seed are independent.
  std::uint64_t replicate = 0;

  Execution execution{};
};

struct SimulatedPattern {
  Points points;
  std::uint64_t seed{};
};

/// Throws `InputError` for a request that cannot be met, such as a hard core that does not fit.
SimulatedPattern simulate(const Process& process, const Window& window,
                          const SimulateOptions& options = {});

}  // namespace cornerstat
