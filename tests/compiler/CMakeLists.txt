add_subdirectory(source)
add_subdirectory(syntax)
add_subdirectory(check)
