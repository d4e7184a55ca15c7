#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string_view>

namespace gssm::runtime {

/// An unbuffered file, whose every failure is a `RunError` that names it.
class OutputFile {
 public:
  enum class IfPresent { Refuse, Replace, Append };

  OutputFile(std::filesystem::path path, IfPresent if_present);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// If there is no room for all of the bytes, none of them stays in the file.
  void write(std::string_view bytes);
  /// For whoever may read it.
  void make_executable();
  /// Waits until what has been written is on the disk.
  void sync();
  /// Network file systems may report a full disk only now.
  void close();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  int descriptor_;
  std::size_t size_ = 0;
};

/// On failure it returns false, and errno says why.
bool write_all(int descriptor, std::string_view bytes);

void write_file(const std::filesystem::path& path, std::string_view bytes,
                OutputFile::IfPresent if_present = OutputFile::IfPresent::Replace);

/// At every moment the file is either the old one or the whole new one, which `write` fills.
void replace_file(const std::filesystem::path& path, const std::function<void(OutputFile&)>& write);
void replace_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace gssm::runtime
