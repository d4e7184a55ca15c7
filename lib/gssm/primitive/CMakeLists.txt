# What generated code calls. The headers include nothing, and are joined in this order into the one that it includes.
set(headers exponential.hpp special.hpp scalar.hpp tails.hpp routines.hpp normalisers.hpp solvers.hpp draws.hpp)
list(TRANSFORM headers PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
set(GSSM_PRIMITIVE_HEADERS ${headers} CACHE INTERNAL "The headers of the primitives, in order")

# An object library, so that a program holds every routine for its models to find, though it calls none itself.
add_library(gssm_primitive OBJECT decompositions.cpp draws.cpp first_passage.cpp log_spectrum.cpp ode.cpp quadrature.cpp
                                  roots.cpp routines.cpp sorting.cpp special.cpp tails.cpp)
target_sources(gssm_primitive PRIVATE bingham_frames.cpp contour_integrals.cpp frame_means.cpp normalisers.cpp spd_normaliser.cpp)
target_link_libraries(gssm_primitive PUBLIC gssm_lib PRIVATE Boost::headers)
# Odeint uses uBLAS, which in Boost 1.74 needs members of std::allocator that C++20 has removed.
set_source_files_properties(ode.cpp PROPERTIES COMPILE_OPTIONS "-std=c++17;-Wno-c++20-attribute-extensions")
