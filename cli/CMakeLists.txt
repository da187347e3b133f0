cornerstat_require_fmt()
cornerstat_require(CLI11 CLI11::CLI11 VERSION 2.1 GITHUB CLIUtils/CLI11 TAG v2.1.2)
cornerstat_require(nlohmann_json nlohmann_json::nlohmann_json VERSION 3.10 GITHUB nlohmann/json
  TAG v3.11.2)
cornerstat_require_headers(fast_float fast_float/fast_float.h SUBDIR include
  URL https://github.com/fastfloat/fast_float/archive/refs/tags/v3.9.0.tar.gz)

add_executable(cornerstat_command
  arguments.cpp
  commands/input.cpp
  commands/null.cpp
  commands/statistic.cpp
  commands/test.cpp
  main.cpp
  read/columns.cpp
  read/number.cpp
  read/records.cpp
  read/source.cpp
  read/table.cpp
  read/window.cpp
  render/structured.cpp
  render/terminal.cpp
  render/text.cpp
  render/text_groups.cpp
  render/text_null.cpp
  render/text_statistic.cpp
  render/text_test.cpp
  render/warnings.cpp
  render/words.cpp
)
set_target_properties(cornerstat_command PROPERTIES OUTPUT_NAME cornerstat)
target_include_directories(cornerstat_command PRIVATE .)
target_link_libraries(cornerstat_command PRIVATE cornerstat_objects fmt::fmt CLI11::CLI11
  nlohmann_json::nlohmann_json cornerstat_headers::fast_float)
# These two run once and are mostly templates, so optimising them would only slow the build.
set_source_files_properties(arguments.cpp render/structured.cpp PROPERTIES COMPILE_OPTIONS -O0)
cornerstat_set_warnings(cornerstat_command)
install(TARGETS cornerstat_command)

if(CORNERSTAT_BUILD_TESTS)
  find_program(PYTEST NAMES pytest-3 pytest REQUIRED)
  file(GLOB suites CONFIGURE_DEPENDS tests/test_*.py)
  foreach(suite IN LISTS suites)
    get_filename_component(name ${suite} NAME_WE)
    add_test(NAME cli.${name} COMMAND ${PYTEST} -q -p no:cacheprovider ${suite})
    set_tests_properties(cli.${name} PROPERTIES LABELS cli
      ENVIRONMENT "CORNERSTAT_BUILD=${CMAKE_BINARY_DIR};PYTHONDONTWRITEBYTECODE=1")
  endforeach()
endif()
