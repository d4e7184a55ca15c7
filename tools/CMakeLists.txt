add_subdirectory(gssc)
