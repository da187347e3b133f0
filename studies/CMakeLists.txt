add_executable(cornerstat_study EXCLUDE_FROM_ALL main.cpp dependence.cpp scales.cpp)
set_target_properties(cornerstat_study PROPERTIES UNITY_BUILD ${CORNERSTAT_UNITY})
target_include_directories(cornerstat_study PRIVATE ../core/tests ../core/src)
cornerstat_require_fmt()
target_link_libraries(cornerstat_study PRIVATE cornerstat_objects fmt::fmt
  cornerstat_headers::random123)
cornerstat_set_warnings(cornerstat_study)
