#pragma once

#include "read/source.hpp"

namespace cornerstat::cli {

/// The bytes inside gzip, if they are in it.
Source decompressed(Source source);

}  // namespace cornerstat::cli
