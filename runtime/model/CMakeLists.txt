add_library(gssm_runtime_model STATIC
  buffers.cpp constraints.cpp evaluator.cpp host.cpp layout.cpp message.cpp model.cpp reading.cpp unread.cpp)
target_link_libraries(gssm_runtime_model PUBLIC gssm_model gssm_data PRIVATE gssm_lib fmt::fmt)
