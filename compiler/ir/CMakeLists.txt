add_library(gssm_ir STATIC
  builder.cpp drop_constant_terms.cpp implications.cpp passes.cpp print.cpp remove_dead_code.cpp walk.cpp)
target_link_libraries(gssm_ir PUBLIC gssm_model PRIVATE Boost::headers fmt::fmt)
