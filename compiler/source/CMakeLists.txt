add_library(gssm_source STATIC diagnostic.cpp places.cpp wording.cpp)
target_include_directories(gssm_source PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(gssm_source PUBLIC gssm_model)
