#include "read/formats.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "read/limits.hpp"
#include "read/points.hpp"
#include "read/text/encoding.hpp"
#include "read/window.hpp"

namespace cornerstat::cli {
namespace {

/// Leaves the source as that format's readers take it.
const FileFormat& recognise(Source& source, const ReadOptions& options) {
  source = decompressed(std::move(source));
  for (const FileFormat& format : file_formats) {
    if (!format.mark.empty() && source.peek(format.mark.size()).starts_with(format.mark)) {
      return format;
    }
  }
  source = open_text(std::move(source), options.encoding);
  return *std::ranges::find_if(file_formats, [&](const FileFormat& format) {
    return format.is_text != nullptr && format.is_text(source, options);
  });
}

}  // namespace

PointTable read_points(Source source, const ReadOptions& options) {
  const FileFormat& format = recognise(source, options);
  if (options.layer && format.points != read_layer_points) {
    throw InputError(source.name() + ": has no layers or sheets. Leave out --layer.");
  }
  return format.points(source, options);
}

Region read_region(Source source, const ReadOptions& options) {
  const FileFormat& format = recognise(source, options);
  if (format.window == nullptr) {
    throw InputError(
        fmt::format("{}: is {}, which holds no polygon. Give --window well-known text, GeoJSON or "
                    "a table of vertices.",
                    source.name(), format.name));
  }
  if (format.is_text != nullptr) {
    source.rest(max_window_bytes);
  }
  return format.window(source, options);
}

}  // namespace cornerstat::cli
