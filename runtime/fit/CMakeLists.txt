add_library(gssm_fit STATIC
  chart.cpp
  estimands.cpp
  expectation.cpp
  fit.cpp
  fit_files.cpp
  maximiser.cpp
  separation.cpp
  starts.cpp
  watch.cpp)
target_link_libraries(gssm_fit PUBLIC gssm_run PRIVATE Boost::headers fmt::fmt)
