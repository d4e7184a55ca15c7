add_subdirectory(data)
add_subdirectory(run)
add_subdirectory(toolchain)
