add_subdirectory(gssc)
add_subdirectory(comparison)
