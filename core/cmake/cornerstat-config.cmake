include("${CMAKE_CURRENT_LIST_DIR}/cornerstat-targets.cmake")
