#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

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

/// A model on its way through the compiler: text, syntax tree, checked tree, IR, C++.
class Compilation {
 public:
  /// Parses and checks. Here and below, a fault in the model throws `CompileError`.
  explicit Compilation(Source source);

  [[nodiscard]] std::vector<std::string> warnings() const;
  /// The names of the scalar int data, whose values `translate` can use.
  [[nodiscard]] std::vector<std::string> integer_data() const;

  std::string print(Stage stage, const KnownSizes& known = {});
  Translation translate(const KnownSizes& known);

 private:
  ir::Module lower_and_simplify(const KnownSizes& known);

  std::unique_ptr<const Source> source_;
  std::shared_ptr<const syntax::Program> syntax_;
  typed::Program program_;
};

}  // namespace gssm::compiler
