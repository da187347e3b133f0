#include "commands/process.hpp"

#include <fmt/core.h>

#include "read/crs.hpp"
#include "read/window.hpp"

namespace cornerstat::cli {
namespace {

Window planar_window(const std::string& flag, const std::string& text, std::size_t dim) {
  const WindowRequest request = parse_window(text, {});
  if (const auto* ranges = std::get_if<Ranges>(&request)) {
    return in_place(flag + " " + text, [&] { return Box(ranges->lower, ranges->upper); });
  }
  if (const auto* region = std::get_if<Region>(&request)) {
    if (resolved(region->crs, text).kind == Crs::Kind::geographic) {
      throw InputError(text +
                       ": is in longitude and latitude, and processes are planar. Reproject it "
                       "first, to its UTM zone for instance.");
    }
    return region->polygon;
  }
  if (std::holds_alternative<DataBounds>(request)) {
    throw InputError(flag +
                     " bounds: a simulation has no data to take bounds from. Give ranges, unit or "
                     "a polygon's file.");
  }
  return Box::unit(dim);
}

/// Hands out the values of the process's flags, and notices any that are left over.
class Parameters {
 public:
  explicit Parameters(const ProcessArguments& arguments)
      : name_(arguments.name), left_(arguments.parameters) {
    std::erase_if(left_, [](const auto& entry) { return entry.second.empty(); });
  }

  void take(const std::string& flag, std::vector<double>& values) {
    if (auto given = left_.extract(flag)) {
      values = std::move(given.mapped());
    }
  }

  template <class Value>
  void take(const std::string& flag, Value& value) {
    std::vector<double> values;
    take(flag, values);
    if (values.size() > 1) {
      throw InputError(flag + " takes one number.");
    }
    value = values.empty() ? value : values[0];
  }

  void take_clusters(process::Clusters& clusters) {
    take("--parents", clusters.parents);
    take("--offspring", clusters.offspring);
  }

  void refuse_if(bool given, const std::string& flag) const {
    if (given) {
      throw InputError(fmt::format(
          "the process {} has no {}. 'cornerstat simulate --help' says which flags go with which.",
          name_, flag));
    }
  }

  void refuse_the_rest() const {
    for (const auto& entry : left_) {
      refuse_if(true, entry.first);
    }
  }

 private:
  std::string name_;
  std::map<std::string, std::vector<double>> left_;
};

}  // namespace

Scenario scenario_of(const ProcessArguments& arguments) {
  Scenario scenario{arguments.process,
                    planar_window("--window", arguments.window, arguments.dim.value_or(2))};
  const std::size_t dim = scenario.window.box()->dim();
  if (arguments.dim.value_or(dim) != dim) {
    throw InputError(fmt::format("--dim is {}, and --window has dimension {}. Leave --dim out.",
                                 *arguments.dim, dim));
  }
  Parameters given(arguments);
  Process* chosen = &scenario.process;
  if (auto* poisson = std::get_if<process::Poisson>(chosen);
      poisson != nullptr && arguments.restriction) {
    poisson->restriction = planar_window("--restrict", *arguments.restriction, dim);
  } else if (auto* beta = std::get_if<process::Beta>(chosen)) {
    given.take("--a", beta->a);
    beta->b = beta->a;
    given.take("--b", beta->b);
  } else if (auto* trend = std::get_if<process::Trend>(chosen)) {
    given.take("--slope", trend->slopes);
  } else if (auto* matern = std::get_if<process::Matern>(chosen)) {
    given.take_clusters(*matern);
    given.take("--radius", matern->radius);
  } else if (auto* thomas = std::get_if<process::Thomas>(chosen)) {
    given.take_clusters(*thomas);
    given.take("--sigma", thomas->sigma);
  } else if (auto* hard_core = std::get_if<process::HardCore>(chosen)) {
    given.take("--radius", hard_core->radius);
  } else if (auto* strauss = std::get_if<process::Strauss>(chosen)) {
    given.take("--radius", strauss->radius);
    given.take("--gamma", strauss->gamma);
    strauss->sweeps = arguments.sweeps.value_or(strauss->sweeps);
  } else if (auto* ar1 = std::get_if<process::Ar1>(chosen)) {
    given.take("--rho", ar1->rho);
  }
  given.refuse_the_rest();
  given.refuse_if(arguments.restriction && !std::holds_alternative<process::Poisson>(*chosen),
                  "--restrict");
  given.refuse_if(arguments.sweeps && !std::holds_alternative<process::Strauss>(*chosen),
                  "--sweeps");
  return scenario;
}

}  // namespace cornerstat::cli
