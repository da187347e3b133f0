#pragma once

#include "cornerstat/csr_test.hpp"
#include "geometry/columns.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// Throws `InputError` if the test for a dependent sequence cannot be done with these.
void check_dependent(const Window& window, const TestOptions& options);

/// The p-values of a statistic, from the serial dependence of its points in the unit cube. The
/// `StatisticResult` part is left empty.
TestResult calibrate_dependent(ColumnsView points, double statistic, Alternative alternative,
                               Work work);

}  // namespace cornerstat::detail
