add_library(gssm_check STATIC
  call_graph.cpp
  calls.cpp
  check.cpp
  data_declarations.cpp
  declarations.cpp
  errors.cpp
  expressions.cpp
  higher_order.cpp
  hints.cpp
  older_forms.cpp
  print.cpp
  reference.cpp
  signature.cpp
  signature_table.cpp
  statements.cpp
  suffix.cpp
  truncation.cpp
  tuples.cpp
  types.cpp
  variables.cpp)
target_link_libraries(gssm_check PUBLIC gssm_syntax PRIVATE gssm_library)
# The front end is a small part of any run, and builds much sooner when optimised lightly.
target_compile_options(gssm_check PRIVATE $<$<CONFIG:Release>:-O1>)
