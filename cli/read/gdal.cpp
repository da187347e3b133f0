#include "read/gdal.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <cstdlib>
#include <unordered_map>
#include <vector>

#include "cornerstat/error.hpp"

namespace cornerstat::cli {
namespace {

std::vector<std::string> library_names() {
  if (const char* chosen = std::getenv("CORNERSTAT_GDAL")) {
    return {chosen};
  }
  // Without its development package only the numbered name exists. GDAL 3.0 is number 26.
  std::vector<std::string> names{"libgdal.so", "libgdal.dylib", "/opt/homebrew/lib/libgdal.dylib"};
  for (int number = 60; number >= 26; --number) {
    names.push_back(fmt::format("libgdal.so.{}", number));
  }
  return names;
}

}  // namespace

const Gdal& Gdal::load(const std::string& need) {
  static const Gdal gdal(need);
  return gdal;
}

Gdal::Gdal(const std::string& need) {
  for (const std::string& name : library_names()) {
    if ((library_ = dlopen(name.c_str(), RTLD_LAZY | RTLD_LOCAL)) != nullptr) {
      break;
    }
  }
  if (library_ == nullptr) {
    throw InputError(
        need +
        " needs the GDAL library, which was not found. Install it (Debian and Ubuntu: apt-get "
        "install gdal-bin; macOS: brew install gdal), or set CORNERSTAT_GDAL to its path.");
  }
  call("CPLSetErrorHandler", find("CPLQuietErrorHandler"));
  // Sheets arrive as rows of text, so that the rules for text tables apply to them too.
  for (const char* driver : {"XLSX", "ODS", "XLS"}) {
    call<void>("CPLSetConfigOption", fmt::format("OGR_{}_HEADERS", driver).c_str(), "DISABLE");
    call<void>("CPLSetConfigOption", fmt::format("OGR_{}_FIELD_TYPES", driver).c_str(), "STRING");
  }
  call<void>("GDALAllRegister");
}

void* Gdal::find(const char* function) const {
  static std::unordered_map<const char*, void*> known;  // The names are literals.
  void*& address = known[function];
  if (address == nullptr && (address = dlsym(library_, function)) == nullptr) {
    throw Error(fmt::format("the GDAL library has no {}. Install GDAL 3.0 or later.", function));
  }
  return address;
}

std::string Gdal::take_failure() const {
  constexpr int failure = 3;
  std::string message =
      call<int>("CPLGetLastErrorType") >= failure ? text("CPLGetLastErrorMsg") : "";
  call<void>("CPLErrorReset");
  return message;
}

}  // namespace cornerstat::cli
