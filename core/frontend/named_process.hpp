#pragma once

#include <array>
#include <map>
#include <string>
#include <string_view>

#include "cornerstat/simulate.hpp"

namespace cornerstat::frontend {

/// In the order of `Process`.
inline constexpr auto process_names = std::to_array<std::string_view>(
    {"uniform", "poisson", "beta", "trend", "matern", "thomas", "hardcore", "strauss", "ar1"});

struct ProcessRequest {
  std::string name{};
  std::map<std::string, std::vector<double>> parameters{};  ///< An empty one counts as not given.
  std::optional<Window> restriction{};
};

/// Throws `InputError` for a parameter that the process does not have. Messages put `prefix` before
/// a parameter's name.
Process named_process(ProcessRequest request, const std::string& prefix);

/// The mean count of a pattern with no fixed size. Throws `InputError` for clusters, which have
/// their own.
double checked_mean_count(const Process& process, double mean_count, const std::string& prefix);

}  // namespace cornerstat::frontend
