#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "compiler/check/data_declarations.hpp"
#include "compiler/emit/emit.hpp"
#include "compiler/ir/ir.hpp"
#include "compiler/lower/lower.hpp"
#include "compiler/source/source.hpp"

namespace gssm::compiler {

namespace syntax {
struct Program;
}

enum class Stage : std::uint8_t { Syntax, Typed, Ir, Cpp };

struct Translation {
  std::string cpp;
  ModelDescription description;
  std::shared_ptr<const ir::Module> module;
};

/// Reads the file that an `#include` in `from` names, if there is one.
using FileReader = std::function<std::optional<Source>(std::string_view name, const Source& from)>;

/// A model on its way through the compiler: text, syntax tree, checked tree, IR, C++.
class Compilation {
 public:
  /// Parses and checks. Here and below, a fault in the model throws `CompileError`.
  explicit Compilation(Source source, const FileReader& reader = {});

  /// The model's file, then each that was included.
  [[nodiscard]] const std::deque<Source>& sources() const { return sources_; }

  [[nodiscard]] std::vector<std::string> warnings() const;
  /// The names of the scalar int data, whose values `translate` can use.
  [[nodiscard]] std::vector<std::string> integer_data() const;
  [[nodiscard]] std::vector<DataDeclaration> declared_data() const { return data_declarations(program_); }

  std::string print(Stage stage, const KnownSizes& known = {});
  Translation translate(const KnownSizes& known, const Estimated& estimated = {});

 private:
  ir::Module lower_and_simplify(const KnownSizes& known, const Estimated& estimated = {});

  std::deque<Source> sources_;
  std::shared_ptr<const syntax::Program> syntax_;
  typed::Program program_;
};

}  // namespace gssm::compiler
