cmake_minimum_required(VERSION 3.22)
project(gssm VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "A probabilistic language whose parameters may live on manifolds")

option(GSSM_BUILD_PROGRAM "Build gssc, and not only the C++ library" ${PROJECT_IS_TOP_LEVEL})
option(GSSM_BUILD_TESTS "Build the tests, with the program" ${PROJECT_IS_TOP_LEVEL})
option(GSSM_INSTALL "Install gssm with the project" ${PROJECT_IS_TOP_LEVEL})
option(GSSM_WARNINGS_AS_ERRORS "Fail the build on any compiler warning" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -fno-math-errno -fopenmp-simd)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # Raised wrongly inside std::string: GCC bug 105329.
endif()
# tools/build compiles each target's files as one text, which halves the time. Private names must then differ.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_UNITY_BUILD)
  add_compile_options(-Wno-subobject-linkage)  # It takes the joined files for headers.
endif()
if(GSSM_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()

find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)

include(tools/sanitise.cmake)
add_subdirectory(lib)

if(GSSM_BUILD_PROGRAM)
  find_package(fmt 8 REQUIRED)
  find_package(Threads REQUIRED)
  include(tools/embed.cmake)
  include(tools/embed_files.cmake)

  add_subdirectory(compiler)
  add_subdirectory(runtime)
  add_subdirectory(tools)
  if(GSSM_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()

if(GSSM_INSTALL)
  add_subdirectory(tools/package)
endif()
