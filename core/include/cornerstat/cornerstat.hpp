#pragma once

#include "cornerstat/corners.hpp"
#include "cornerstat/csr_test.hpp"
#include "cornerstat/error.hpp"
#include "cornerstat/groups.hpp"
#include "cornerstat/null_distribution.hpp"
#include "cornerstat/null_table.hpp"
#include "cornerstat/replicates.hpp"
#include "cornerstat/spectrum.hpp"
#include "cornerstat/statistic.hpp"
#include "cornerstat/version.hpp"
#include "cornerstat/weighted_chi_square.hpp"
