add_library(gssm_lower STATIC
  calls.cpp
  checks.cpp
  constraints.cpp
  exports.cpp
  expressions.cpp
  indexing.cpp
  lower.cpp
  primitives.cpp
  statements.cpp
  storage.cpp
  subroutines.cpp
  tables.cpp
  tensor.cpp)
target_link_libraries(gssm_lower PUBLIC gssm_ir gssm_check)
