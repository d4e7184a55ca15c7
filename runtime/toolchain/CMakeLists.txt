add_library(gssm_toolchain STATIC cache.cpp cxx_compiler.cpp process.cpp processor.cpp shared_object.cpp)
target_link_libraries(gssm_toolchain PUBLIC gssm_model PRIVATE gssm_io fmt::fmt ${CMAKE_DL_LIBS})
