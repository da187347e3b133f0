#include "read/limits.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "cornerstat/error.hpp"

namespace cornerstat::cli {
namespace {

constexpr double copies = 5;  // The coordinates themselves, and the recursion's.

/// The least of the machine's memory, the process's limits and its container's.
double least_limit() {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    }
  }
  for (const char* path :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double limit = 0; std::ifstream(path) >> limit) {
      bytes = std::min(bytes, limit);
    }
  }
  return bytes;
}

double usable_bytes() {
  static const double bytes = least_limit();
  return bytes;
}

}  // namespace

std::size_t most_coordinates() {
  return static_cast<std::size_t>(usable_bytes() / copies) / sizeof(double);
}

void require_memory_for(double points, std::size_t dim, const std::string& place) {
  const double usable = usable_bytes();
  const double needed = points * static_cast<double>(dim) * sizeof(double) * copies;
  if (needed > usable) {
    throw InputError(
        fmt::format("{}: {:.0f} points need about {:.3g} GB of memory, and {:.3g} GB can be had "
                    "here. Use a larger machine, or a random sample of the points.",
                    place, points, needed / 1e9, usable / 1e9));
  }
}

}  // namespace cornerstat::cli
