add_library(gssm_report STATIC
  geometry.cpp page.cpp page_data.cpp page_json.cpp quantities.cpp report.cpp run_facts.cpp sketch.cpp verdict.cpp)
target_link_libraries(gssm_report PUBLIC gssm_summary gssm_rapidjson
                                  PRIVATE gssm_run_files gssm_data gssm_lib Boost::headers fmt::fmt Threads::Threads)

include(vega/vega.cmake)
set(library ${CMAKE_CURRENT_BINARY_DIR}/vega.js)
gssm_join_vega(${library})

# A module follows those that it imports.
set(modules dom data chart figure chain_plots array_plots violin_plots sphere_plots
            verdict table quantity arrays manifolds run main)
list(TRANSFORM modules REPLACE ".+" "page/\\0.js")
set(template ${CMAKE_CURRENT_BINARY_DIR}/template.html)
add_custom_command(
  OUTPUT ${template}
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${template} -DLIBRARY=${library} "-DMODULES=${modules}" -P assemble.cmake
  DEPENDS assemble.cmake page/page.html page/page.css ${modules} ${library}
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  VERBATIM)
gssm_embed(gssm_report report_template ${template})
