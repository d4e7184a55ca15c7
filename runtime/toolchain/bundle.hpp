#pragma once

// What `gssc build` makes is a copy of gssc with a bundle at its end. The copy still translates the model,
// since the optimiser works on that with the data, and takes only the machine code from the bundle.

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/io/source_text.hpp"
#include "runtime/toolchain/cxx_compiler.hpp"
#include "runtime/toolchain/shared_object.hpp"
#include "runtime/toolchain/target.hpp"

namespace gssm::runtime {

/// A model's text, and its code compiled ahead of time. Every step may throw `RunError`.
class Bundle {
 public:
  explicit Bundle(std::vector<SourceText> sources) : sources_(std::move(sources)) {}
  /// Nothing for gssc itself.
  static std::optional<Bundle> of_this_program();

  [[nodiscard]] const std::vector<SourceText>& sources() const { return sources_; }

  /// `target` is as for `CxxCompiler::for_target`. Of several for one code, the first that can run is loaded.
  void compile(const ModelCode& code, const CxxCompiler& compiler, const std::string& target);
  [[nodiscard]] bool holds(std::string_view cpp) const;
  [[nodiscard]] SharedObject load(std::string_view cpp) const;

  /// It replaces only what `gssc build` made, and that in one step.
  void write_program(const std::filesystem::path& path);
  static void require_replaceable(const std::filesystem::path& path);

  void archive(Archive& archive) { archive(sources_, objects_); }

 private:
  struct Object {
    std::string cpp_digest;
    Target target;
    std::string bytes;

    void archive(Archive& archive) { archive(cpp_digest, target, bytes); }
  };

  std::vector<SourceText> sources_;
  std::vector<Object> objects_;
};

}  // namespace gssm::runtime
