# The paper's kernel, and the checks that come before any kernel.
add_library(gssm_geodesic STATIC geodesic_kernel.cpp invariance.cpp start.cpp)
target_link_libraries(gssm_geodesic PUBLIC gssm_runtime_model gssm_lib PRIVATE fmt::fmt)

add_library(gssm_sampler STATIC chain.cpp pilot.cpp sampler.cpp)
target_link_libraries(gssm_sampler PUBLIC gssm_geodesic PRIVATE fmt::fmt)
