#pragma once

namespace cornerstat::cli {

enum class Format { text, json, csv, geojson };

}  // namespace cornerstat::cli
