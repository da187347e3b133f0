#pragma once

#include "cornerstat/corners.hpp"
#include "cornerstat/csr_test.hpp"
#include "cornerstat/error.hpp"
#include "cornerstat/replicates.hpp"
#include "cornerstat/statistic.hpp"
#include "cornerstat/version.hpp"
