# The compiler.
add_subdirectory(library)
