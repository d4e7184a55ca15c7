# gssm_embed_files(TARGET SYMBOL FOLDER [NAME...]) defines `std::span<const gssm::runtime::EmbeddedFile> gssm::SYMBOL`
# in TARGET as the files with those names in FOLDER, which may hold any bytes.

if(CMAKE_SCRIPT_MODE_FILE)
  set(entries "")
  foreach(name IN LISTS NAMES)
    file(READ ${FOLDER}/${name} digits HEX)
    string(REGEX REPLACE ".." "\\\\x\\0" escaped "${digits}")
    string(APPEND entries "{\"${name}\"sv, \"${escaped}\"sv},\n")
  endforeach()
  list(LENGTH NAMES count)
  file(WRITE ${OUTPUT}
       "#include <array>\n#include <span>\n#include \"runtime/io/embedded_file.hpp\"\nnamespace gssm {\n"
       "using namespace std::string_view_literals;\n"
       "constexpr std::array<runtime::EmbeddedFile, ${count}> ${SYMBOL}_files{{\n${entries}}};\n"
       "extern const std::span<const runtime::EmbeddedFile> ${SYMBOL} = ${SYMBOL}_files;\n}\n")
  return()
endif()

function(gssm_embed_files target symbol folder)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${symbol}.cpp)
  list(TRANSFORM ARGN PREPEND ${folder}/ OUTPUT_VARIABLE paths)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DSYMBOL=${symbol} -DFOLDER=${folder} "-DNAMES=${ARGN}"
            -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${paths} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    VERBATIM)
  set_source_files_properties(${output} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
  target_sources(${target} PRIVATE ${output})
endfunction()
