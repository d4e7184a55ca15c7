add_library(gssm_moves STATIC
  basis.cpp
  frame_block.cpp
  frame_curves.cpp
  integer_block.cpp
  line.cpp
  line_block.cpp
  mover.cpp
  occasional_block.cpp
  scale_block.cpp
  spd_block.cpp
  whitening.cpp)
target_link_libraries(gssm_moves PUBLIC gssm_plan PRIVATE Boost::headers fmt::fmt)
