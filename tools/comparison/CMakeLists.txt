# The chains behind tools/paper, which builds this program when it needs it.
add_executable(gssm_comparison EXCLUDE_FROM_ALL geodesic_mala.cpp main.cpp)
target_include_directories(gssm_comparison PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(gssm_comparison PRIVATE gssm::gssm)
