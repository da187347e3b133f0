#include "frontend/named_process.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"

namespace cornerstat::frontend {
namespace {

/// Hands out the parameters' values, and notices any that are left over.
class Parameters {
 public:
  Parameters(ProcessRequest request, std::string prefix)
      : left_(std::move(request)), prefix_(std::move(prefix)) {
    std::erase_if(left_.parameters, [](const auto& entry) { return entry.second.empty(); });
  }

  void take(const std::string& name, std::vector<double>& values) {
    known_.push_back(prefix_ + name);
    if (auto given = left_.parameters.extract(name)) {
      values = std::move(given.mapped());
    }
  }

  template <class Value>
  void take(const std::string& name, Value& value) {
    std::vector<double> values;
    take(name, values);
    if (values.size() > 1) {
      throw InputError(prefix_ + name + " takes one number.");
    }
    value = values.empty() ? value : values[0];
  }

  process::Poisson poisson() {
    known_.push_back(prefix_ + "restrict");
    process::Poisson made;
    made.restriction.swap(left_.restriction);
    return made;
  }

  process::Beta beta() {
    process::Beta made;
    take("a", made.a);
    take("b", made.b);
    return made;
  }

  template <class Made, class Member>
  Made with(const std::string& name, Member member) {
    Made made;
    if constexpr (std::is_base_of_v<process::Clusters, Made>) {
      take("parents", made.parents);
      take("offspring", made.offspring);
    }
    take(name, made.*member);
    return made;
  }

  process::Strauss strauss() {
    auto made = with<process::Strauss>("radius", &process::Strauss::radius);
    take("gamma", made.gamma);
    auto sweeps = static_cast<double>(made.sweeps);
    take("sweeps", sweeps);
    if (!(sweeps >= 1 && sweeps <= 1e6) || sweeps != std::floor(sweeps)) {
      throw InputError(prefix_ + "sweeps takes a whole number from 1 to a million.");
    }
    made.sweeps = static_cast<std::size_t>(sweeps);
    return made;
  }

  void refuse_the_rest() const {
    if (left_.restriction || !left_.parameters.empty()) {
      throw InputError(fmt::format(
          "the process {} has no {}{}. It has {}.", left_.name, prefix_,
          left_.restriction ? "restrict" : left_.parameters.begin()->first,
          known_.empty() ? "no parameters" : fmt::format("{}", fmt::join(known_, ", "))));
    }
  }

 private:
  ProcessRequest left_;
  std::string prefix_;
  std::vector<std::string> known_;
};

Process process_from(const std::string& name, Parameters& given) {
  using namespace process;
  switch (std::ranges::find(process_names, name) - process_names.begin()) {
    case 0:
      return Uniform{};
    case 1:
      return given.poisson();
    case 2:
      return given.beta();
    case 3:
      return given.with<Trend>("slope", &Trend::slopes);
    case 4:
      return given.with<Matern>("radius", &Matern::radius);
    case 5:
      return given.with<Thomas>("sigma", &Thomas::sigma);
    case 6:
      return given.with<HardCore>("radius", &HardCore::radius);
    case 7:
      return given.strauss();
    case 8:
      return given.with<Ar1>("rho", &Ar1::rho);
    default:
      throw InputError(fmt::format("there is no process '{}'. Choose from {}.", name,
                                   fmt::join(process_names, ", ")));
  }
}

}  // namespace

Process named_process(ProcessRequest request, const std::string& prefix) {
  const std::string name = request.name;
  Parameters given(std::move(request), prefix);
  Process process = process_from(name, given);
  given.refuse_the_rest();
  return process;
}

double checked_mean_count(const Process& process, double mean_count, const std::string& prefix) {
  if (std::holds_alternative<process::Matern>(process) ||
      std::holds_alternative<process::Thomas>(process)) {
    throw InputError(
        fmt::format("the mean count of clusters is {0}parents times {0}offspring. Give those, and "
                    "leave the mean "
                    "count out.",
                    prefix));
  }
  return mean_count;
}

}  // namespace cornerstat::frontend
