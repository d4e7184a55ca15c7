add_library(gssm_emit STATIC emit.cpp function.cpp placement.cpp spelling.cpp)
target_link_libraries(gssm_emit PUBLIC gssm_ir PRIVATE fmt::fmt)
gssm_embed(gssm_emit model_header_text
           ${PROJECT_SOURCE_DIR}/lib/gssm/model/abi.hpp
           ${PROJECT_SOURCE_DIR}/lib/gssm/model/support.hpp
           ${GSSM_PRIMITIVE_HEADERS})
