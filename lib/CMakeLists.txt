# The contract between the compiler, generated code and the runtime.
add_library(gssm_model INTERFACE)
target_include_directories(gssm_model INTERFACE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR})
