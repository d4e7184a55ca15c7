find_path(RAPIDJSON_INCLUDE_DIR rapidjson/reader.h REQUIRED)
add_library(gssm_rapidjson INTERFACE)
target_include_directories(gssm_rapidjson SYSTEM INTERFACE ${RAPIDJSON_INCLUDE_DIR})
if(GSSM_SANITISE)
  target_compile_options(gssm_rapidjson INTERFACE -fsanitize-ignorelist=${PROJECT_SOURCE_DIR}/tools/sanitise.ignore)
endif()

add_library(gssm_data STATIC
  coding.cpp data_set.cpp json.cpp load_data.cpp nearest_name.cpp numeral.cpp records.cpp sizes.cpp table.cpp
  table_layout.cpp)
target_link_libraries(gssm_data PUBLIC gssm_model gssm_io PRIVATE fmt::fmt gssm_rapidjson)
