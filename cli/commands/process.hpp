#pragma once

#include "cornerstat/simulate.hpp"
#include "usage/arguments.hpp"

namespace cornerstat::cli {

struct Scenario {
  Process process;
  Window window;
};

/// Throws `InputError` for a flag that the process does not have.
Scenario scenario_of(const ProcessArguments& arguments);

}  // namespace cornerstat::cli
