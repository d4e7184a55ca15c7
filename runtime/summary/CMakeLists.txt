add_library(gssm_summary STATIC
  alignment.cpp
  convergence.cpp
  draw_source.cpp
  manifold_summary.cpp
  summary.cpp
  summary_csv.cpp
  summary_table.cpp)
target_link_libraries(gssm_summary PUBLIC gssm_model PRIVATE gssm_lib fmt::fmt Threads::Threads)
