add_library(gssm_plan STATIC
  block_planner.cpp
  centring.cpp
  changing_nodes.cpp
  collapse.cpp
  column_weights.cpp
  expansion.cpp
  explain.cpp
  forms.cpp
  groups.cpp
  model_terms.cpp
  orthonormality.cpp
  partition.cpp
  planner.cpp
  readers.cpp
  residual_planner.cpp
  restriction.cpp
  restrictor.cpp
  sum_loops.cpp
  substitution.cpp
  sums.cpp
  symmetry.cpp)
target_link_libraries(gssm_plan PUBLIC gssm_runtime_model gssm_terms gssm_lib PRIVATE fmt::fmt)
# Lets the compiler vectorise choices between values.
set_source_files_properties(restriction.cpp PROPERTIES COMPILE_OPTIONS -fno-trapping-math)
