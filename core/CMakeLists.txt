cmake_minimum_required(VERSION 3.22)
project(cornerstat_core VERSION 1.2.0 LANGUAGES CXX)

option(CORNERSTAT_BUILD_TESTS "Build the tests" OFF)
option(CORNERSTAT_BUILD_BINDINGS "Build what the Python and R packages link" OFF)
set(CMAKE_CXX_EXTENSIONS OFF)

if(CMAKE_CXX_COMPILER_ID STREQUAL "MSVC")
  message(FATAL_ERROR "cornerstat uses vector types that Microsoft's compiler lacks. Build it with "
    "MinGW-w64, as docs/install.md describes.")
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
include(cmake/dependencies.cmake)
include(cmake/mingw.cmake)
include(cmake/unity.cmake)
include(cmake/warnings.cmake)

find_package(Threads REQUIRED)
cornerstat_require_fmt()
cornerstat_require_highway()
cornerstat_require_geos()
cornerstat_require_headers(random123 Random123/threefry.h DEBIAN librandom123-dev SUBDIR include)
cornerstat_require_headers(eigen Eigen/Eigenvalues DEBIAN libeigen3-dev SUFFIX eigen3)
cornerstat_require_headers(nanoflann nanoflann.hpp DEBIAN libnanoflann-dev SUBDIR include)
cornerstat_require_headers(boost boost/math/tools/toms748_solve.hpp DEBIAN libboost-dev
  SUBDIR include PARTS boost_math boost_multiprecision boost_config
  DEFINITIONS BOOST_MATH_STANDALONE BOOST_MP_STANDALONE)
# Boost before 1.81 does not know that libc++ has dropped std::unary_function.
target_compile_definitions(cornerstat_headers::boost INTERFACE
  $<$<CXX_COMPILER_ID:Clang,AppleClang>:BOOST_NO_CXX98_FUNCTION_BASE=>)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER sources EXCLUDE REGEX "/support/system/[a-z]+[.]cpp$")
string(TOLOWER ${CMAKE_SYSTEM_NAME} system)
if(NOT system MATCHES "^(linux|windows)$")
  set(system other)
endif()
list(APPEND sources ${CMAKE_CURRENT_SOURCE_DIR}/src/support/system/${system}.cpp)
add_library(cornerstat_objects OBJECT ${sources})
target_compile_features(cornerstat_objects PUBLIC cxx_std_20)
target_include_directories(cornerstat_objects PUBLIC include PRIVATE src)
target_link_libraries(cornerstat_objects PRIVATE
  Threads::Threads fmt::fmt hwy::hwy hwy::hwy_contrib GEOS::geos_c cornerstat_headers::random123
  cornerstat_headers::eigen cornerstat_headers::boost cornerstat_headers::nanoflann)
set_target_properties(cornerstat_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_definitions(cornerstat_objects PRIVATE CORNERSTAT_VERSION="${PROJECT_VERSION}")
# Compensated sums need each operation rounded as written; fused ones are asked for by name.
target_compile_options(cornerstat_objects PRIVATE
  $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-ffp-contract=off -fno-math-errno>
  $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
cornerstat_set_warnings(cornerstat_objects)
cornerstat_unite_folders(cornerstat_objects)

# What the command and the language packages share, with the library itself linked in statically.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS frontend/*.cpp)
add_library(cornerstat_frontend STATIC ${sources})
target_include_directories(cornerstat_frontend PUBLIC .)
target_link_libraries(cornerstat_frontend PUBLIC cornerstat_objects PRIVATE fmt::fmt)
# Little time is spent here, and CRAN wants a package under 5 MB. Coordinates are converted here,
# and must round alike on every processor.
target_compile_options(cornerstat_frontend PRIVATE $<$<CONFIG:Release>:-Os> -ffp-contract=off)
set_target_properties(cornerstat_frontend PROPERTIES POSITION_INDEPENDENT_CODE ON)
cornerstat_set_warnings(cornerstat_frontend)
cornerstat_unite_folders(cornerstat_frontend)

if(CORNERSTAT_BUILD_BINDINGS)
  add_subdirectory(bindings)
endif()

# The installed library is shared, so that its users need none of its dependencies' headers.
add_library(cornerstat SHARED)
add_library(cornerstat::cornerstat ALIAS cornerstat)
target_link_libraries(cornerstat PRIVATE cornerstat_objects)
target_compile_features(cornerstat INTERFACE cxx_std_20)
target_include_directories(cornerstat INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
# Programs keep compiling across releases, but structs may grow, so each minor has its own ABI.
set_target_properties(cornerstat PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/cornerstat)
write_basic_package_version_file(cornerstat-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS cornerstat EXPORT cornerstat-targets)
install(DIRECTORY include/cornerstat TYPE INCLUDE)
install(EXPORT cornerstat-targets NAMESPACE cornerstat:: DESTINATION ${package_dir})
install(FILES cmake/cornerstat-config.cmake
  ${CMAKE_CURRENT_BINARY_DIR}/cornerstat-config-version.cmake DESTINATION ${package_dir})

if(CORNERSTAT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
