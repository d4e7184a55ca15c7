add_library(gssm_syntax STATIC
  errors.cpp
  expression_grammar.cpp
  lookahead.cpp
  print.cpp
  statement_grammar.cpp
  token.cpp
  tree_builder.cpp
  vocabulary.cpp)
target_link_libraries(gssm_syntax PUBLIC gssm_source PRIVATE Boost::headers)
# The front end is a small part of any run, and builds much sooner when optimised lightly.
target_compile_options(gssm_syntax PRIVATE $<$<CONFIG:Release>:-O1>)
