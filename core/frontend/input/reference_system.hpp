#pragma once

#include <string>

namespace cornerstat::frontend {

/// A coordinate reference system.
struct Crs {
  enum class Kind {
    unstated,
    named,       ///< Only the `definition` is known so far.
    planar,      ///< Stated to be plain numbers, or a projection if there is a `definition`.
    geographic,  ///< Degrees of longitude and latitude.
    presumed,    ///< Those by GeoJSON's default, which files from images do not follow.
  };
  Kind kind = Kind::unstated;
  std::string definition{};  ///< What the front end knows the system by. Empty for WGS 84.
};

}  // namespace cornerstat::frontend
