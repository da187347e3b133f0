#pragma once

#include "read/source.hpp"
#include "read/table.hpp"

namespace cornerstat::cli {

/// The contents decide the format.
PointTable read_points(Source source, const ReadOptions& options);

inline PointTable read_points(const std::string& path, const ReadOptions& options) {
  return read_points(Source::open(path), options);
}

}  // namespace cornerstat::cli
