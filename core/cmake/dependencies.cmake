include_guard(GLOBAL)
include(FetchContent)

option(CORNERSTAT_FETCH "Download the libraries that are not installed" ON)

function(_cornerstat_missing name debian_package)
  set(advice "On Debian and Ubuntu, install the package ${debian_package}.")
  if(NOT CORNERSTAT_FETCH)
    message(FATAL_ERROR "cornerstat needs ${name}, which is not installed. ${advice}")
  endif()
  message(NOTICE "${name} is not installed, so it will be downloaded. ${advice}")
endfunction()

# Makes `target` available: from an installed package if there is one, or else from a pinned tag.
# SETTINGS are NAME=VALUE options for a fetched build.
function(cornerstat_require package target)
  cmake_parse_arguments(arg "" "DEBIAN;VERSION;GITHUB;TAG;BUILT_AS" "SETTINGS" ${ARGN})
  find_package(${package} ${arg_VERSION} CONFIG QUIET)
  if(TARGET ${target})
    return()
  endif()
  _cornerstat_missing(${package} ${arg_DEBIAN})
  foreach(setting IN LISTS arg_SETTINGS)
    string(REPLACE "=" ";" setting "${setting}")
    list(GET setting 0 name)
    list(GET setting 1 value)
    set(${name} ${value} CACHE INTERNAL "")
  endforeach()
  _cornerstat_fetch(${package} "https://github.com/${arg_GITHUB}/archive/refs/tags/${arg_TAG}.tar.gz")
  set(BUILD_SHARED_LIBS OFF)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
  add_subdirectory("${fetched_source}" "${fetched_binary}" EXCLUDE_FROM_ALL)
  foreach(built IN LISTS arg_BUILT_AS)
    if(NOT TARGET ${target})
      add_library(${target} ALIAS ${built})
    endif()
  endforeach()
endfunction()

# The same for a library of headers alone, as the target cornerstat_headers::<name>.
function(cornerstat_require_headers name header)
  cmake_parse_arguments(arg "" "DEBIAN;URL;SUBDIR;SUFFIX" "" ${ARGN})
  find_path(${name}_INCLUDE_DIR ${header} PATH_SUFFIXES ${arg_SUFFIX})
  set(directory "${${name}_INCLUDE_DIR}")
  if(NOT directory)
    _cornerstat_missing(${name} ${arg_DEBIAN})
    _cornerstat_fetch(${name} "${arg_URL}")
    set(directory "${fetched_source}/${arg_SUBDIR}")
  endif()
  add_library(cornerstat_headers::${name} INTERFACE IMPORTED)
  target_include_directories(cornerstat_headers::${name} INTERFACE "${directory}")
endfunction()

# Downloads and unpacks without configuring, and sets fetched_source and fetched_binary.
function(_cornerstat_fetch name url)
  if(POLICY CMP0135)
    cmake_policy(SET CMP0135 NEW)
  endif()
  FetchContent_Declare(${name} URL "${url}" SOURCE_SUBDIR not-configured-here)
  FetchContent_MakeAvailable(${name})
  FetchContent_GetProperties(${name} SOURCE_DIR source BINARY_DIR binary)
  set(fetched_source "${source}" PARENT_SCOPE)
  set(fetched_binary "${binary}" PARENT_SCOPE)
endfunction()

# Macros, so that imported targets appear in the directory that asks for them.
macro(cornerstat_require_fmt)
  cornerstat_require(fmt fmt::fmt DEBIAN libfmt-dev
    VERSION 8 GITHUB fmtlib/fmt TAG 9.1.0)
endmacro()

macro(cornerstat_require_highway)
  cornerstat_require(hwy hwy::hwy DEBIAN libhwy-dev
    VERSION 1.0.3 GITHUB google/highway TAG 1.0.7 BUILT_AS hwy
    SETTINGS HWY_ENABLE_TESTS=OFF HWY_ENABLE_EXAMPLES=OFF HWY_ENABLE_INSTALL=OFF)
  if(NOT TARGET hwy::hwy_contrib)
    add_library(hwy::hwy_contrib ALIAS hwy_contrib)
  endif()
endmacro()
