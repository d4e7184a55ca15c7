# The compiler.
add_subdirectory(library)
add_subdirectory(source)
add_subdirectory(syntax)
add_subdirectory(check)
