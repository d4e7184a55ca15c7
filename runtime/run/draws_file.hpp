#pragma once

#include <cstddef>
#include <cstdint>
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

  /// As the summary spells them. There are none if the file ends before its header does.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// The seed that `transformed data` had, or zero if the file does not say.
  [[nodiscard]] std::uint64_t data_seed() const { return data_seed_; }
  [[nodiscard]] std::string_view last_line() const { return text_; }

  /// Passes over up to so many draws, and returns how many there were.
  std::size_t skip(std::size_t most = SIZE_MAX);
  /// Fills `draw` with a value for each name. The file must have another draw.
  void read_draw(std::span<double> draw);

 private:
  /// The next that is a draw, not a comment, warm-up or cut off.
  std::optional<std::string_view> next_row();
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
  std::uint64_t data_seed_ = 0;
  std::size_t warmup_rows_ = 0;  ///< Still to be skipped.
};

}  // namespace gssm::runtime
