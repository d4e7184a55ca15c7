#include "compiler/compile.hpp"

#include <utility>

#include "compiler/check/check.hpp"
#include "compiler/check/print.hpp"
#include "compiler/ir/passes.hpp"
#include "compiler/syntax/parse.hpp"
#include "compiler/syntax/print.hpp"

namespace gssm::compiler {

Compilation::Compilation(Source source, const FileReader& reader) {
  const auto includer = [&](std::string_view name, const Source& from) -> const Source* {
    std::optional<Source> included = reader ? reader(name, from) : std::nullopt;
    return included ? &sources_.emplace_back(*std::move(included)) : nullptr;
  };
  syntax_ = std::make_shared<syntax::Program>(parse(sources_.emplace_back(std::move(source)), includer));
  program_ = check(*syntax_);
}

std::vector<std::string> Compilation::warnings() const {
  std::vector<std::string> rendered;
  for (const Diagnostic& warning : program_.warnings) rendered.push_back(render(warning, "warning"));
  return rendered;
}

std::vector<std::string> Compilation::integer_data() const {
  std::vector<std::string> names;
  for (const typed::Stmt& statement : program_.data) {
    const auto& declaration = std::get<typed::Declaration>(statement.node);
    const typed::Symbol& symbol = *declaration.symbol;
    if (symbol.type == typed::Type{typed::Base::Int} && !declaration.is_missing) names.push_back(symbol.name);
  }
  return names;
}

ir::Module Compilation::lower_and_simplify(const KnownSizes& known, const Estimated& estimated) {
  return ir::simplify(lower(program_, known, estimated));
}

Translation Compilation::translate(const KnownSizes& known, const Estimated& estimated) {
  const auto module = std::make_shared<const ir::Module>(lower_and_simplify(known, estimated));
  return {emit(*module), module->description, module};
}

std::string Compilation::print(Stage stage, const KnownSizes& known) {
  switch (stage) {
    case Stage::Syntax: return compiler::print(*syntax_);
    case Stage::Typed: return compiler::print(program_);
    case Stage::Ir: return ir::print(lower_and_simplify(known));
    case Stage::Cpp: break;
  }
  return translate(known).cpp;
}

}  // namespace gssm::compiler
