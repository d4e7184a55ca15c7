#pragma once

#include <cstddef>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gssm::runtime {

/// One pass over a file in CmdStan's format, which may be too large for memory. Throws `RunError`.
class DrawsFile {
 public:
  struct Row {
    std::string_view text;  ///< Valid until the next row is asked for. It has a field for each name.
    std::size_t line = 0;
    std::size_t offset = 0;
  };

  /// Reads up to the header.
  explicit DrawsFile(std::filesystem::path path);

  /// As the summary spells them.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  std::optional<Row> next_draw();

 private:
  std::optional<Row> next_line();
  void read_names(const Row& header);

  std::filesystem::path path_;
  std::ifstream stream_;
  std::string text_;
  std::size_t line_ = 0;
  std::size_t offset_ = 0;
  std::vector<std::string> names_;
  std::size_t warmup_rows_ = 0;  ///< Still to be skipped.
};

/// The number in a field of a draws file. Throws `RunError` if there is none.
double parse_field(std::string_view field, const std::filesystem::path& path, std::size_t line);

}  // namespace gssm::runtime
