#pragma once

#include <string_view>

namespace gssm::runtime {

/// What `gssm_embed_files` of tools/embed.cmake puts into the program.
struct EmbeddedFile {
  std::string_view name;
  std::string_view bytes;
};

}  // namespace gssm::runtime
