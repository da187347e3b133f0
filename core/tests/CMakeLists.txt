cornerstat_require(GTest GTest::gtest_main GITHUB google/googletest TAG release-1.12.1
  SETTINGS INSTALL_GTEST=OFF)
include(GoogleTest)

# One translation unit per folder: parsing GoogleTest is most of the cost of building and linting.
file(GLOB sources CONFIGURE_DEPENDS */*_test.cpp)
add_executable(cornerstat_tests ${sources})
set_target_properties(cornerstat_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME folder)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
endforeach()
target_include_directories(cornerstat_tests PRIVATE . ../src)
target_link_libraries(cornerstat_tests PRIVATE cornerstat_objects GTest::gtest_main hwy::hwy
  cornerstat_headers::random123)
target_compile_options(cornerstat_tests PRIVATE -O1)
cornerstat_set_warnings(cornerstat_tests)

# Suites named Large... are too big to repeat under the sanitizers.
gtest_discover_tests(cornerstat_tests TEST_FILTER "*:-Large*" PROPERTIES LABELS core)
gtest_discover_tests(cornerstat_tests TEST_FILTER "Large*" PROPERTIES LABELS large)
