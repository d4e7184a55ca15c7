# A project of someone else's. It takes gssm from the git repository GSSM_URL if that is set, and else from a prefix.
cmake_minimum_required(VERSION 3.22)
project(outside LANGUAGES CXX)

if(GSSM_URL)
  include(FetchContent)
  FetchContent_Declare(gssm GIT_REPOSITORY ${GSSM_URL} GIT_TAG main)
  FetchContent_MakeAvailable(gssm)
else()
  find_package(gssm 0.1 REQUIRED)
endif()

add_executable(sphere sphere.cpp)
target_link_libraries(sphere PRIVATE gssm::gssm)
