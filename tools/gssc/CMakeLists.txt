find_package(CLI11 2.1 REQUIRED)

add_executable(gssc
  build_command.cpp command_line.cpp commands.cpp completions.cpp examples.cpp fit_command.cpp main.cpp man_page.cpp
  model_files.cpp report_command.cpp run_command.cpp)
target_compile_definitions(gssc PRIVATE GSSM_VERSION="${PROJECT_VERSION}")
target_link_libraries(gssc PRIVATE gssm_compiler gssm_fit gssm_launcher gssm_report gssm_run gssm_toolchain
                                   Boost::headers CLI11::CLI11 fmt::fmt)

set(models ${PROJECT_SOURCE_DIR}/models)
file(GLOB examples CONFIGURE_DEPENDS LIST_DIRECTORIES false RELATIVE ${models} ${models}/*/[A-Za-z]*[a-z])
gssm_embed_files(gssc example_files ${models} ${examples})

# Compiled models call the primitives in this program, so all of them are linked in and exported.
target_link_libraries(gssc PRIVATE gssm_primitive)
set_target_properties(gssc PROPERTIES ENABLE_EXPORTS ON)

# Loading the shared C++ library takes as long as the rest of start-up together. It can be linked in only if the shared
# fmt, which would load it again, is not needed; what stands in for that depends on fmt's version.
include(CheckLinkerFlag)
check_linker_flag(CXX -static-libstdc++ GSSM_HAS_STATIC_LIBSTDCXX)
if(GSSM_HAS_STATIC_LIBSTDCXX AND fmt_VERSION MATCHES "^9\\.")
  target_sources(gssc PRIVATE fmt_library.cpp)
  target_link_options(gssc PRIVATE -static-libstdc++ LINKER:--as-needed)
endif()

# CLI11 is slow to optimise and runs once.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O1)
