cmake_minimum_required(VERSION 3.22)
project(cornerstat_core VERSION 1.0.0 LANGUAGES CXX)

option(CORNERSTAT_BUILD_TESTS "Build the tests" OFF)
option(CORNERSTAT_BUILD_BINDINGS "Build what the Python and R packages link" OFF)
set(CMAKE_CXX_EXTENSIONS OFF)

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
include(cmake/dependencies.cmake)
include(cmake/unity.cmake)
include(cmake/warnings.cmake)

find_package(Threads REQUIRED)
cornerstat_require_fmt()
cornerstat_require_highway()
cornerstat_require(GEOS GEOS::geos_c DEBIAN libgeos-dev
  VERSION 3.10 GITHUB libgeos/geos TAG 3.11.1
  SETTINGS BUILD_TESTING=OFF BUILD_DOCUMENTATION=OFF BUILD_GEOSOP=OFF)
cornerstat_require_headers(random123 Random123/threefry.h DEBIAN librandom123-dev
  SUBDIR include
  URL https://github.com/DEShawResearch/random123/archive/refs/tags/v1.14.0.tar.gz)
cornerstat_require_headers(eigen Eigen/Eigenvalues DEBIAN libeigen3-dev
  SUFFIX eigen3
  URL https://gitlab.com/libeigen/eigen/-/archive/3.4.0/eigen-3.4.0.tar.gz)
cornerstat_require_headers(nanoflann nanoflann.hpp DEBIAN libnanoflann-dev
  SUBDIR include
  URL https://github.com/jlblancoc/nanoflann/archive/refs/tags/v1.4.3.tar.gz)
cornerstat_require_headers(boost boost/math/tools/toms748_solve.hpp DEBIAN libboost-dev
  URL https://archives.boost.io/release/1.81.0/source/boost_1_81_0.tar.bz2)

add_library(cornerstat_objects OBJECT
  src/distance/all_pairs.cpp
  src/distance/close_pairs.cpp
  src/distance/neighbours.cpp
  src/distance/ripley.cpp
  src/geometry/box.cpp
  src/geometry/clip.cpp
  src/geometry/coverage.cpp
  src/geometry/duplicates.cpp
  src/geometry/frame.cpp
  src/geometry/geographic.cpp
  src/geometry/geos.cpp
  src/geometry/lattice.cpp
  src/geometry/outline.cpp
  src/geometry/points.cpp
  src/geometry/polygon.cpp
  src/geometry/slabs.cpp
  src/geometry/window.cpp
  src/inference/asymptotic_power.cpp
  src/inference/battery.cpp
  src/inference/calibrate.cpp
  src/inference/compare.cpp
  src/inference/components.cpp
  src/inference/csr_test.cpp
  src/inference/dependent.cpp
  src/inference/groups.cpp
  src/inference/limit_draws.cpp
  src/inference/long_run.cpp
  src/inference/max_t.cpp
  src/inference/monte_carlo.cpp
  src/inference/multiplicity.cpp
  src/inference/null_simulation.cpp
  src/inference/null_table.cpp
  src/inference/power.cpp
  src/inference/prepared.cpp
  src/inference/regions.cpp
  src/inference/replicates.cpp
  src/inference/series.cpp
  src/inference/tournament.cpp
  src/law/axis_modes.cpp
  src/law/chi_square_sum.cpp
  src/law/cumulants.cpp
  src/law/distribution.cpp
  src/law/finite_law.cpp
  src/law/gaussian_process.cpp
  src/law/limit_law.cpp
  src/law/local_alternative.cpp
  src/law/measure.cpp
  src/law/noncentral.cpp
  src/law/null_distribution.cpp
  src/law/product_basis.cpp
  src/law/products.cpp
  src/law/roots.cpp
  src/law/scale_mixture.cpp
  src/law/spectrum.cpp
  src/law/symmetric.cpp
  src/law/weighted_chi_square.cpp
  src/simulate/clusters.cpp
  src/simulate/generator.cpp
  src/simulate/habitat.cpp
  src/simulate/independent.cpp
  src/simulate/inhibition.cpp
  src/simulate/jitter.cpp
  src/simulate/null_pattern.cpp
  src/simulate/polygon_sampler.cpp
  src/simulate/processes.cpp
  src/simulate/random.cpp
  src/statistic/blocks.cpp
  src/statistic/cell_sums.cpp
  src/statistic/corners.cpp
  src/statistic/cost_model.cpp
  src/statistic/direct.cpp
  src/statistic/evaluate.cpp
  src/statistic/excess_map.cpp
  src/statistic/lanes.cpp
  src/statistic/partition.cpp
  src/statistic/polygon_cells.cpp
  src/statistic/polygon_kernel.cpp
  src/statistic/polygon_mean.cpp
  src/statistic/quadrats.cpp
  src/statistic/recursive.cpp
  src/statistic/regional.cpp
  src/statistic/sort.cpp
  src/statistic/statistic.cpp
  src/statistic/sweep.cpp
  src/support/buffer.cpp
  src/support/version.cpp
  src/support/work.cpp
)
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
add_library(cornerstat_frontend STATIC frontend/column_names.cpp frontend/named_process.cpp)
target_include_directories(cornerstat_frontend PUBLIC .)
target_link_libraries(cornerstat_frontend PUBLIC cornerstat_objects PRIVATE fmt::fmt)
target_compile_options(cornerstat_frontend PRIVATE $<$<CONFIG:Release>:-Og>)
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
