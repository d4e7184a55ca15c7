# The compiler.
add_subdirectory(library)
add_subdirectory(source)
add_subdirectory(syntax)
add_subdirectory(check)
add_subdirectory(ir)
add_subdirectory(lower)
add_subdirectory(emit)
add_subdirectory(optimise)

add_library(gssm_compiler STATIC compile.cpp)
target_link_libraries(gssm_compiler PUBLIC gssm_lower gssm_emit gssm_optimise)
