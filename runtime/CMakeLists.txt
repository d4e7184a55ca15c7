# The runtime.
add_subdirectory(io)
add_subdirectory(data)
add_subdirectory(model)
add_subdirectory(toolchain)
add_subdirectory(sampler)
add_subdirectory(summary)
add_subdirectory(run)
