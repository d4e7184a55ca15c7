#include "compiler/emit/emit.hpp"

#include <set>
#include <vector>

#include "compiler/emit/code.hpp"
#include "compiler/emit/function.hpp"
#include "compiler/ir/walk.hpp"
#include "gssm/model/abi.hpp"

namespace gssm {
extern const std::string_view model_header_text;
}

namespace gssm::compiler {
namespace {

using Formal = ir::Primitive::Formal;

std::set<int> primitives_called_by(const ir::Function& function) {
  std::set<int> called;
  ir::walk(function.body, [&](const ir::Statement& statement) {
    if (const auto* routine = std::get_if<ir::Routine>(&statement.node)) called.insert(routine->primitive);
    if (const auto* let = std::get_if<ir::Let>(&statement.node)) {
      const ir::Value& value = function.values[let->value];
      if (value.op == ir::Op::Call) called.insert(value.subject);
    }
  });
  return called;
}

void emit_each(const ir::Primitive& primitive, int id, Code& code) {
  code.braces(fmt::format("void each{}(int count, double* results, const double* const* arguments)", id),
              [&] {
                std::vector<std::string> arguments;
                for (std::size_t i = 0; i < primitive.formals.size(); ++i) {
                  code.line("const double* x{0} = arguments[{0}];", i);
                  arguments.push_back(fmt::format("x{}[i]", i));
                }
                code.line("#pragma omp simd");
                code.line("for (long i = 0; i < count; ++i) results[i] = primitive::{}({});", primitive.name,
                          fmt::join(arguments, ", "));
              });
}

void emit_routine(const ir::Primitive& primitive, int id, Code& code) {
  code.braces(fmt::format("void routine{}(double* result, int rows, int cols, const Operand* x)", id), [&] {
    std::vector<std::string> arguments;
    if (!primitive.result) arguments.emplace_back("{result, rows, cols}");
    for (std::size_t i = 0; i < primitive.formals.size(); ++i) {
      arguments.push_back(primitive.formals[i] == Formal::View
                              ? fmt::format("{{x[{0}].data, x[{0}].rows, x[{0}].cols}}", i)
                              : fmt::format("*x[{}].data", i));
    }
    code.line("{}primitive::{}({});", primitive.result ? "*result = " : "", primitive.name,
              fmt::join(arguments, ", "));
  });
}

/// The table of `abi::PrimitiveCode`, through which the optimiser evaluates parts of the log density.
void emit_primitives(const ir::Module& module, Code& code) {
  const std::set<int> called = primitives_called_by(module.log_density);
  std::vector<std::string> entries(module.primitives.size() + 1, "{}");
  for (const int id : called) {
    const ir::Primitive& primitive = module.primitives[id];
    if (primitive.is_routine()) {
      emit_routine(primitive, id, code);
      entries[id] = fmt::format("{{nullptr, routine{}}}", id);
    } else {
      emit_each(primitive, id, code);
      entries[id] = fmt::format("{{each{}, nullptr}}", id);
    }
    code.line("");
  }
  code.line("const PrimitiveCode primitives[] = {{{}}};", fmt::join(entries, ", "));
}

}  // namespace

std::string emit(const ir::Module& module) {
  Code code;
  const auto define = [&](const char* head, const ir::Function& function, Manner manner) {
    code.braces(head, [&] {
      if (manner == Manner::Fast) code.line("if (context.diagnose) return diagnose(context, state);");
      emit_body(module, function, manner, code);
    });
    code.line("");
  };
  code.line(
      "#include \"gssm_model.hpp\"\n\nnamespace {{\n\nusing namespace gssm;\nusing namespace gssm::abi;\n");
  define("bool load(Context& context)", module.load, Manner::Reporting);
  define("GSSM_SELDOM_RUN bool initialise(Context& context, double* state)", module.initialise,
         Manner::Reporting);
  define("GSSM_SELDOM_RUN double diagnose(Context& context, const double* state)", module.log_density,
         Manner::Diagnosing);
  define("double log_density(Context& context, const double* state)", module.log_density, Manner::Fast);
  define("bool write(Context& context, const double* state, double* draw)", module.write, Manner::Reporting);
  emit_primitives(module, code);
  code.line("\n}}  // namespace\n");
  code.line("extern \"C\" [[gnu::visibility(\"default\")]] const EntryPoints {}", abi::entry_points_symbol);
  code.line("    = {{load, initialise, log_density, write, primitives}};");
  return std::move(code).finish();
}

std::string_view model_header() { return model_header_text; }

}  // namespace gssm::compiler
