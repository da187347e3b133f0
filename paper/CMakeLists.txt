cornerstat_require_fmt()

add_executable(cornerstat_paper reproduce.cpp)
target_link_libraries(cornerstat_paper PRIVATE cornerstat::cornerstat fmt::fmt)
cornerstat_set_warnings(cornerstat_paper)

add_test(NAME paper COMMAND cornerstat_paper ${PROJECT_SOURCE_DIR}/examples)
