gssm_add_test(gssc_test SOURCES build_test.cpp cases_test.cpp cluster_test.cpp command_line_test.cpp examples_test.cpp
                                fit_test.cpp resume_test.cpp stored_draws_test.cpp
              LIBRARIES gssm_lib gssm_run_files gssm_toolchain)
target_compile_definitions(gssc_test PRIVATE GSSM_PROGRAM="$<TARGET_FILE:gssc>")
if(TARGET gssm_mpi)
  target_compile_definitions(gssc_test PRIVATE GSSM_MPIEXEC="${MPIEXEC_EXECUTABLE}")
endif()
add_dependencies(gssc_test gssc)

add_dependencies(gssc_test gssm_comparison)
add_test(NAME Paper.BrieflyRerunsItsTables
         COMMAND ${PROJECT_SOURCE_DIR}/tools/paper --build ${PROJECT_BINARY_DIR} --no-build --no-gssc --fresh
                 --moves 200 --repetitions 1)
set_tests_properties(Paper.BrieflyRerunsItsTables PROPERTIES PASS_REGULAR_EXPRESSION "= 100 . w = 0.1.*m = 10 ")

# The exact mean is 1.42923, and the standard error 0.0007.
add_test(NAME Paper.GeodesicMalaIsExact COMMAND gssm_comparison geodesic-mala 1 1 400000 1 grassmann 3 2 1)
set_tests_properties(Paper.GeodesicMalaIsExact PROPERTIES PASS_REGULAR_EXPRESSION "mean.: 1\\.4(2[7-9]|3[01])")

add_test(NAME benchmark_test COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/benchmark_test.py)
set_tests_properties(benchmark_test PROPERTIES ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/tools)
add_test(NAME guide_test COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/guide_test.py)
set_tests_properties(guide_test PROPERTIES ENVIRONMENT
                     "PYTHONPATH=${PROJECT_SOURCE_DIR}/tools;GSSM_PROGRAM=$<TARGET_FILE:gssc>")

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64 AND CMAKE_BUILD_TYPE STREQUAL Release)
  add_test(NAME hot_loops_test
           COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/hot_loops_test.py $<TARGET_FILE:gssc>)
endif()
