add_library(gssm_summary STATIC
  draw_source.cpp)
target_link_libraries(gssm_summary PUBLIC gssm_model PRIVATE gssm_lib fmt::fmt Threads::Threads)
