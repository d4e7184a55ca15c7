# gssm_embed(TARGET SYMBOL FILE...) defines `extern const std::string_view gssm::SYMBOL` in TARGET as the text of
# the files, joined. This keeps gssc one relocatable program with nothing to look up at run time.

if(CMAKE_SCRIPT_MODE_FILE)
  set(text "")
  foreach(input IN LISTS INPUTS)
    file(READ ${input} part)
    string(APPEND text "${part}\n")
  endforeach()
  file(WRITE ${OUTPUT} "#include <string_view>\nusing namespace std::string_view_literals;\nnamespace gssm {\n"
                       "extern const std::string_view ${SYMBOL} = R\"embedded(${text})embedded\"sv;\n}\n")
  return()
endif()

function(gssm_embed target symbol)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${symbol}.cpp)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DSYMBOL=${symbol} "-DINPUTS=${ARGN}"
            -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${ARGN} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    VERBATIM)
  set_source_files_properties(${output} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
  target_sources(${target} PRIVATE ${output})
endfunction()
