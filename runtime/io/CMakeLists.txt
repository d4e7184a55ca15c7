find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

add_library(gssm_io STATIC archive.cpp console.cpp digest.cpp encoding.cpp memory_file.cpp number.cpp output_file.cpp
                            text_file.cpp)
target_include_directories(gssm_io SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_link_libraries(gssm_io PUBLIC gssm_model PRIVATE fmt::fmt Threads::Threads)
