include_guard(GLOBAL)

option(CORNERSTAT_UNITY "Compile each folder as one unit, which halves a full build" ON)

# Parsing headers is most of the cost of compiling and of linting, so a folder's sources share it.
# Sources that Highway includes once per target, or that have options of their own, stay apart.
function(cornerstat_unite_folders target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${CORNERSTAT_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} per_target REGEX "hwy/foreach_target.h")
    # Subfolders join their parent's unit.
    cmake_path(ABSOLUTE_PATH source OUTPUT_VARIABLE folder)
    cmake_path(RELATIVE_PATH folder)
    string(REGEX REPLACE "^(src/)?([a-z]+)/.*" "\\2" folder ${folder})
    string(REGEX REPLACE ".*[.]cpp" "top" folder ${folder})
    if(NOT per_target)
      # Clang's analyser follows included sources only from a file with this word in its name.
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP UnifiedSource_${folder})
    endif()
  endforeach()
endfunction()
