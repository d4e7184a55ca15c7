find_file(GSSM_VEGA NAMES vega.min.js vega-view.min.js PATH_SUFFIXES share/javascript/vega
          DOC "The plotting library of reports: vega.min.js, or vega-view.min.js among Debian's modules of it")

# Writes one script that defines `vega`, or an empty one if the library is absent.
function(gssm_join_vega output)
  set(here ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  cmake_path(GET GSSM_VEGA PARENT_PATH folder)
  set(script "")
  macro(append file)
    file(READ ${file} part)
    string(APPEND script "${part}\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  endmacro()

  if(NOT GSSM_VEGA)
    message(WARNING "Vega was not found, so gssc will write no reports. Install libjs-vega, or set GSSM_VEGA.")
  elseif(GSSM_VEGA MATCHES "vega-view\\.min\\.js$")
    # Debian has no bundle. Each of these modules follows those that it needs.
    append(${here}/notice.js)
    append(${here}/link.js)
    foreach(module util canvas time format statistics loader dataflow expression event-selector scale scenegraph
                   selection functions runtime parser view transforms view-transforms encode projection geo interpreter)
      string(APPEND script "linkVega('vega-${module}', function (define) {\n")
      append(${folder}/vega-${module}.min.js)
      string(APPEND script "});\n")
    endforeach()
  else()
    append(${here}/notice.js)
    append(${GSSM_VEGA})
    if(NOT EXISTS ${folder}/vega-interpreter.min.js)
      message(FATAL_ERROR "GSSM_VEGA needs vega-interpreter.min.js beside it, from the npm package vega-interpreter.")
    endif()
    append(${folder}/vega-interpreter.min.js)
  endif()

  # A browser's debugger would ask for these files.
  string(REGEX REPLACE "//# sourceMappingURL=[^\n]*" "" script "${script}")
  file(WRITE ${output}.new "${script}")
  file(COPY_FILE ${output}.new ${output} ONLY_IF_DIFFERENT)
endfunction()
