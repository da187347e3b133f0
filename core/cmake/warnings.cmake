include_guard(GLOBAL)

option(CORNERSTAT_WERROR "Treat compiler warnings as errors" OFF)

function(cornerstat_set_warnings target)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
      -Wno-sign-conversion $<$<BOOL:${CORNERSTAT_WERROR}>:-Werror>)
  endif()
  # GCC 12 reports overlapping copies inside std::string that cannot happen.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12")
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
endfunction()
