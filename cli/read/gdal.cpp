#include "read/gdal.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <unordered_map>
#include <vector>

#include "cornerstat/error.hpp"
#include "read/formats.hpp"

namespace cornerstat::cli {
namespace {

std::vector<std::string> library_names() {
  if (const char* chosen = std::getenv("CORNERSTAT_GDAL")) {
    return {chosen};
  }
  // Without its development package only the numbered name exists. GDAL 3.0 is number 26.
  std::vector<std::string> names{"libgdal.so", "libgdal.dylib", "/opt/homebrew/lib/libgdal.dylib",
                                 "/usr/local/lib/libgdal.dylib", "/opt/local/lib/libgdal.dylib"};
  for (int number = 60; number >= 26; --number) {
    names.push_back(fmt::format("libgdal.so.{}", number));
  }
  return names;
}

}  // namespace

const Gdal& Gdal::load(const std::string& need, std::string_view other_remedy) {
  static const Gdal gdal(need, other_remedy);
  return gdal;
}

Gdal::Gdal(const std::string& need, std::string_view other_remedy) {
  // A library that is there but fails, for want of another say, tells more than those that are not.
  std::string failure;
  for (const std::string& name : library_names()) {
    if ((library_ = dlopen(name.c_str(), RTLD_LAZY | RTLD_LOCAL)) != nullptr) {
      break;
    }
    const std::string why = dlerror();
    const bool is_absent =
        why.starts_with(name + ": cannot open") || why.ends_with("(no such file)");
    failure = failure.empty() || !is_absent ? why : failure;
  }
  if (library_ == nullptr) {
    throw InputError(
        fmt::format("{} needs the GDAL library, which could not be loaded ({}). {}", need, failure,
                    other_remedy.starts_with("Install")
                        ? other_remedy
                        : "Install it (Debian and Ubuntu: apt-get install gdal-bin; macOS: brew "
                          "install gdal), or set CORNERSTAT_GDAL to its path."));
  }
  call("CPLSetErrorHandler", find("CPLQuietErrorHandler"));
  // Sheets arrive as rows of text, so that the rules for text tables apply to them too.
  for (const char* driver : {"XLSX", "ODS", "XLS"}) {
    call<void>("CPLSetConfigOption", fmt::format("OGR_{}_HEADERS", driver).c_str(), "DISABLE");
    call<void>("CPLSetConfigOption", fmt::format("OGR_{}_FIELD_TYPES", driver).c_str(), "STRING");
  }
  call<void>("CPLSetConfigOption", "CPL_VSIL_GZIP_WRITE_PROPERTIES",
             "NO");  // Beside the user's file.
  forbid_the_network();
  call<void>("GDALAllRegister");
  keep_listed_drivers();
}

/// A driver opens the files beside its own, such as a mask, with any driver that is registered.
/// Some, like VRT, then open whatever the file names. None of those that are listed does.
void Gdal::keep_listed_drivers() const {
  for (int k = call<int>("GDALGetDriverCount"); k-- > 0;) {
    void* driver = call("GDALGetDriver", k);
    const auto is_it = [name = text("GDALGetDriverShortName", driver)](const char* listed) {
      return listed != nullptr && name == listed;
    };
    if (std::ranges::none_of(file_formats, [&](const FileFormat& format) {
          return std::ranges::any_of(format.drivers, is_it);
        })) {
      call<void>("GDALDeregisterDriver", driver);
    }
  }
}

/// The drivers in use are not known to follow addresses in a file, and this keeps it so.
void Gdal::forbid_the_network() const {
  call<void>("CPLSetConfigOption", "LIBKML_EXTERNAL_STYLE", "NO");
  call<void>("CPLSetConfigOption", "CPL_VSIL_CURL_ALLOWED_FILENAME", "none");
  if (dlsym(library_, "CPLHTTPSetFetchCallback") != nullptr) {  // From GDAL 3.2.
    // Returns a CPLHTTPResult, which GDAL frees. It starts with its status, and zeros do for the
    // rest.
    void* (*refuse)(const char*, void*, void*, void*, void*, void*,
                    void*) = [](const char*, void*, void*, void*, void*, void*, void*) {
      void* result = load("").call("CPLCalloc", std::size_t{1}, std::size_t{256});
      *static_cast<int*>(result) = 1;
      return result;
    };
    call<void>("CPLHTTPSetFetchCallback", refuse, nullptr);
  }
}

std::uint64_t Gdal::size_of(const std::string& path) const {
  std::array<struct stat, 2> status{};  // With room for a larger form of the structure.
  return call<int>("VSIStatL", path.c_str(), status.data()) == 0 ? status[0].st_size : 0;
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
