add_library(gssm_optimise STATIC cases.cpp factor.cpp routines.cpp tape.cpp trace.cpp)
target_link_libraries(gssm_optimise PUBLIC gssm_emit gssm_terms)
