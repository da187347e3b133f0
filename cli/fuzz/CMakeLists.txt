# One program per parser. Each hands arbitrary bytes to it, and only InputError may come back.
if(CORNERSTAT_BUILD_FUZZERS)
  foreach(parser table npy geojson window)
    add_executable(fuzz_${parser} fuzz.cpp)
    target_compile_definitions(fuzz_${parser} PRIVATE CORNERSTAT_FUZZ_TARGET=fuzz_${parser})
    target_link_libraries(fuzz_${parser} PRIVATE cornerstat_readers cornerstat_objects)
    target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
  endforeach()
elseif(CORNERSTAT_BUILD_TESTS)
  # Compiled, so that the source keeps up with the readers and is linted.
  add_library(fuzz_source OBJECT fuzz.cpp)
  target_compile_definitions(fuzz_source PRIVATE CORNERSTAT_FUZZ_TARGET=fuzz_table)
  target_link_libraries(fuzz_source PRIVATE cornerstat_readers)
endif()
