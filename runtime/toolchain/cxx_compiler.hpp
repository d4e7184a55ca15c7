#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gssm::runtime {

/// Generated C++, and the one header that it includes as "gssm_model.hpp".
struct ModelCode {
  std::string_view cpp;
  std::string_view header;
};

/// The user's C++ compiler, with the flags for models. Only the calls that take a folder start a process.
class CxxCompiler {
 public:
  /// $GSSM_CXX, else $CXX, else the first of g++, clang++ and c++ on the PATH. Throws `RunError` if there is
  /// none.
  static CxxCompiler find();
  /// `command` is a program's name or path, which further words may follow, as in "ccache g++".
  explicit CxxCompiler(const std::string& command);

  /// For a processor as -march names it, in place of this one. An empty name is the compiler's default.
  [[nodiscard]] CxxCompiler for_target(const std::string& name) const;

  [[nodiscard]] const std::string& name() const { return command_.front(); }
  /// Changes with the flags and whenever the compiler is replaced.
  [[nodiscard]] const std::string& identity() const { return identity_; }

  /// Nothing if the compiler refuses its flags.
  [[nodiscard]] std::optional<std::string> predefined_macros(const std::filesystem::path& folder) const;
  /// Works in `folder` and returns the shared object there. On failure, `RunError` names a log in that
  /// folder.
  [[nodiscard]] std::filesystem::path compile(const ModelCode& code,
                                              const std::filesystem::path& folder) const;

 private:
  std::vector<std::string> command_;
  std::string identity_;
};

}  // namespace gssm::runtime
