#pragma once

namespace cornerstat::cli {

enum class Format { text, json, csv };

}  // namespace cornerstat::cli
