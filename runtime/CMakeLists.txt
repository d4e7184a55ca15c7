# The runtime.
add_subdirectory(summary)
