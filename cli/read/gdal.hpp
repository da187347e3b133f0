#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace cornerstat::cli {

/// GDAL's C interface, loaded when first needed: linking it would slow every start, and make it a
/// requirement. That interface is stable, so functions are called by name and no header is needed.
class Gdal {
 public:
  /// Throws `InputError`, which starts with `need` and says what to install, if it cannot be
  /// loaded.
  static const Gdal& load(const std::string& need, std::string_view other_remedy = {});

  /// The arguments must have exactly the C function's types, with `void*` for handles.
  template <class Result = void*, class... Arguments>
  Result call(const char* function, Arguments... arguments) const {
    return reinterpret_cast<Result (*)(Arguments...)>(find(function))(arguments...);
  }

  /// A string that GDAL owns, or "".
  template <class... Arguments>
  std::string text(const char* function, Arguments... arguments) const {
    const char* result = call<const char*>(function, arguments...);
    return result == nullptr ? "" : result;
  }

  /// A list of strings that the caller is to free.
  template <class... Arguments>
  std::vector<std::string> texts(const char* function, Arguments... arguments) const {
    const Owned list = own(call(function, arguments...), "CSLDestroy");
    std::vector<std::string> items;
    for (auto** item = static_cast<char**>(list.get()); item != nullptr && *item != nullptr;
         ++item) {
      items.emplace_back(*item);
    }
    return items;
  }

  struct Release {
    const Gdal* gdal;
    const char* function;
    void operator()(void* handle) const { gdal->call<void>(function, handle); }
  };
  using Owned = std::unique_ptr<void, Release>;

  [[nodiscard]] Owned own(void* handle, const char* release) const {
    return {handle, {this, release}};
  }

  /// The length of a file, perhaps in an archive, without reading it.
  [[nodiscard]] std::uint64_t size_of(const std::string& path) const;

  /// The message of a failure since the last call of this, or "".
  [[nodiscard]] std::string take_failure() const;

 private:
  Gdal(const std::string& need, std::string_view other_remedy);
  void forbid_the_network() const;
  void keep_listed_drivers() const;
  [[nodiscard]] void* find(const char* function) const;

  void* library_ = nullptr;
};

}  // namespace cornerstat::cli
