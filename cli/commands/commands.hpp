#pragma once

#include <string>

#include "arguments.hpp"

// Each command returns all of its standard output, so a failure never leaves half a result.
namespace cornerstat::cli {

std::string run(const TestArguments& arguments);
std::string run(const StatisticArguments& arguments);
std::string run(const NullArguments& arguments);
std::string run(const CompareArguments& arguments);
std::string run(const SimulateArguments& arguments);
std::string run(const PowerArguments& arguments);

}  // namespace cornerstat::cli
