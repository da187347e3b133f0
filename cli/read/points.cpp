#include "read/points.hpp"

#include <algorithm>

#include "read/dataset.hpp"
#include "read/decode.hpp"
#include "read/formats.hpp"

namespace cornerstat::cli {

Source open_text(Source source, const ReadOptions& options) {
  Source text = decoded(decompressed(std::move(source)), options.encoding);
  const std::string_view head = text.peek(1024).substr(0, 1024);
  const auto controls = std::ranges::count_if(
      head, [](unsigned char c) { return c < '\t' || (c > '\r' && c < '\x1a'); });
  if (controls > 8 && static_cast<std::size_t>(controls) > head.size() / 32) {
    throw InputError(
        text.name() +
        ": is not text, nor a format that cornerstat reads. Unpack it, or export it as CSV.");
  }
  return text;
}

PointTable read_points(Source source, const ReadOptions& options) {
  if (options.layer) {
    throw InputError(source.name() + ": has no layers or sheets. Leave out --layer.");
  }
  source = decompressed(std::move(source));
  if (source.peek(npy_mark.size()).starts_with(npy_mark)) {
    return read_npy(source, options);
  }
  Source text = open_text(std::move(source), options);
  if (is_json(text)) {
    return points_of([&](const FeatureSink& sink) { return read_geojson(text, options, sink); },
                     text.name(), options);
  }
  return options.skipped_lines == 0 && is_spatial_dat(text) ? read_spatial_dat(text, options)
                                                            : read_text_table(text, options);
}

PointTable read_points(const std::string& path, const ReadOptions& options) {
  Source source = Source::open(path);
  if (!needs_gdal(source)) {
    return read_points(std::move(source), options);
  }
  const Dataset dataset(path, options, Dataset::Wanted::points);
  if (dataset.has_geometry()) {
    return points_of([&](const FeatureSink& sink) { return dataset.read_features(sink); }, path,
                     options);
  }
  Source cells = dataset.as_text();
  return read_text_table(cells, Dataset::for_cells(options));
}

}  // namespace cornerstat::cli
