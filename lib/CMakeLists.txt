find_path(GSSM_PCG_INCLUDE_DIR pcg_random.hpp REQUIRED)

# Random numbers, slice sampling, manifolds and diagnostics.
add_library(gssm_lib STATIC
  gssm/dense.cpp
  gssm/diagnostics.cpp
  gssm/diagnostics/ranking.cpp
  gssm/diagnostics/split_chains.cpp
  gssm/loops.cpp
  gssm/manifolds/euclidean.cpp
  gssm/manifolds/frame.cpp
  gssm/manifolds/grassmann.cpp
  gssm/manifolds/manifold.cpp
  gssm/manifolds/rotations.cpp
  gssm/manifolds/spd.cpp
  gssm/manifolds/sphere.cpp
  gssm/manifolds/stiefel.cpp
  gssm/rng.cpp)
add_library(gssm::gssm ALIAS gssm_lib)
set_target_properties(gssm_lib PROPERTIES EXPORT_NAME gssm OUTPUT_NAME gssm)
target_compile_features(gssm_lib PUBLIC cxx_std_20)
target_include_directories(gssm_lib PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_include_directories(gssm_lib SYSTEM PUBLIC $<BUILD_INTERFACE:${GSSM_PCG_INCLUDE_DIR}>)
target_link_libraries(gssm_lib PUBLIC Eigen3::Eigen PRIVATE $<BUILD_INTERFACE:Boost::headers>)
# Eigen aligns its memory by the instruction set. Under a name of its own, our copy cannot be merged by the linker
# with that of a program built for another one.
target_compile_definitions(gssm_lib PRIVATE Eigen=gssm_eigen)

if(NOT GSSM_BUILD_PROGRAM)
  return()
endif()

# The contract between the compiler, generated code and the runtime.
add_library(gssm_model INTERFACE)
target_include_directories(gssm_model INTERFACE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR})

add_library(gssm_terms STATIC gssm/model/term_graph.cpp)
target_link_libraries(gssm_terms PUBLIC gssm_model)

add_subdirectory(gssm/primitive)
