# Read by find_package(gssm). It defines the target gssm::gssm.

include(CMakeFindDependencyMacro)
find_dependency(Eigen3 3.4 NO_MODULE)

find_path(GSSM_PCG_INCLUDE_DIR pcg_random.hpp DOC "The folder of pcg-cpp's headers")
if(NOT GSSM_PCG_INCLUDE_DIR)
  set(gssm_FOUND FALSE)
  set(gssm_NOT_FOUND_MESSAGE "gssm needs pcg_random.hpp: install libpcg-cpp-dev, or set GSSM_PCG_INCLUDE_DIR")
  return()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/gssm-targets.cmake)
set_property(TARGET gssm::gssm APPEND PROPERTY INTERFACE_INCLUDE_DIRECTORIES ${GSSM_PCG_INCLUDE_DIR})
