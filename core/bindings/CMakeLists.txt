file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(cornerstat_bindings STATIC ${sources})
target_include_directories(cornerstat_bindings PRIVATE ../src)
target_link_libraries(cornerstat_bindings PUBLIC cornerstat_frontend PRIVATE fmt::fmt)
target_compile_options(cornerstat_bindings PRIVATE $<$<CONFIG:Release>:-Os>)
set_target_properties(cornerstat_bindings PROPERTIES POSITION_INDEPENDENT_CODE ON)
cornerstat_set_warnings(cornerstat_bindings)
cornerstat_unite_folders(cornerstat_bindings)

# For R, which links its packages itself.
set(libraries cornerstat_bindings cornerstat_frontend fmt::fmt hwy::hwy_contrib hwy::hwy GEOS::geos_c)
list(TRANSFORM libraries REPLACE "(.+)" "'$<TARGET_LINKER_FILE:\\1>'")
list(JOIN libraries " " libraries)
file(GENERATE OUTPUT libraries.txt CONTENT "${libraries} -pthread\n")
