#pragma once

#include <string_view>

#include "cornerstat/execution.hpp"
#include "frontend/output/value.hpp"

// All that Python and R see of the library: named operations on trees of plain values. Each package
// converts those trees to its own types and back.

namespace cornerstat::bindings {

using namespace frontend;

/// Runs an operation on a record of arguments. Callbacks run on the calling thread only.
Value call(std::string_view operation, const Value& arguments, const Execution& execution);

}  // namespace cornerstat::bindings
