#include "simulate/processes.hpp"

#include <fmt/format.h>

#include <cmath>

#include "cornerstat/error.hpp"

namespace cornerstat {
namespace detail {

double checked_positive(double value, std::string_view name) {
  if (!(value > 0) || std::isinf(value)) {
    throw InputError(fmt::format("the {} is {}, and must be a positive number", name, value));
  }
  return value;
}

double Drawing::length(std::optional<double> given, double share, std::string_view name) const {
  return checked_positive(given.value_or(share * site.scale()), name);
}

Coordinates draw_pattern(const Process& process, const Drawing& drawing) {
  const double count =
      drawing.n ? real(*drawing.n) : checked_positive(drawing.mean_count, "mean count");
  if (count * real(drawing.site.dim()) > max_pattern_coordinates) {
    throw InputError(fmt::format(
        "{} points in dimension {} are past the limit of {:.0f} coordinates; ask for fewer", count,
        drawing.site.dim(), max_pattern_coordinates));
  }
  return std::visit([&](const auto& chosen) { return draw(chosen, drawing); }, process);
}

}  // namespace detail

SimulatedPattern simulate(const Process& process, const Window& window,
                          const SimulateOptions& options) {
  using namespace detail;
  if (!std::holds_alternative<process::Uniform>(process) &&
      !std::holds_alternative<process::Poisson>(process)) {
    require_even(window, "any process but uniform and poisson");
  }
  const std::uint64_t seed = resolve_seed(options.seed);
  Job job(options.execution);
  const Site site(window, Work(job));
  Generator random({.seed = seed, .purpose = Purpose::process, .replicate = options.replicate},
                   Work(job));
  return {Points(site.dim(), draw_pattern(process, {site, options.n, options.mean_count, random})),
          seed};
}

}  // namespace cornerstat
