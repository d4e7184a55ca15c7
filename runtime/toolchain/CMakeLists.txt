add_library(gssm_toolchain STATIC
  bundle.cpp cache.cpp cxx_compiler.cpp process.cpp processor.cpp shared_object.cpp target.cpp)
target_link_libraries(gssm_toolchain PUBLIC gssm_io PRIVATE fmt::fmt ${CMAKE_DL_LIBS})
