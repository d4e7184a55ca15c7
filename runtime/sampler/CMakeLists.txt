# The paper's kernel, and the checks that come before any kernel.
add_library(gssm_geodesic STATIC geodesic_kernel.cpp improper.cpp invariance.cpp start.cpp)
target_link_libraries(gssm_geodesic PUBLIC gssm_runtime_model gssm_lib PRIVATE fmt::fmt)

add_library(gssm_sampler STATIC
  auto_kernel.cpp
  chain.cpp
  crew.cpp
  pilot.cpp
  sampler.cpp
  signs.cpp
  sweeper.cpp)
target_link_libraries(gssm_sampler PUBLIC gssm_geodesic gssm_moves Threads::Threads PRIVATE fmt::fmt)
