#pragma once

#include <cstddef>
#include <filesystem>
#include <fstream>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace gssm::runtime {

/// One pass over a file in CmdStan's format, which may be too large for memory. Throws `RunError`.
class DrawsFile {
 public:
  /// Reads up to the header.
  explicit DrawsFile(std::filesystem::path path);

  /// As the summary spells them.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// Fills `draw` with a value for each name, unless the file has ended.
  bool next_draw(std::span<double> draw);

 private:
  /// The next that is not blank. It is valid until the one after.
  std::optional<std::string_view> next_line();
  void read_names(std::string_view header);
  [[nodiscard]] double parse_field(std::string_view field) const;
  [[noreturn]] void fail(std::string_view text) const;

  std::filesystem::path path_;
  std::ifstream stream_;
  std::string text_;
  std::size_t line_ = 0;
  std::vector<std::string> names_;
  std::size_t warmup_rows_ = 0;  ///< Still to be skipped.
};

}  // namespace gssm::runtime
