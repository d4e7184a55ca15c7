#include "compiler/emit/function.hpp"

#include <algorithm>
#include <set>
#include <string>

#include "compiler/emit/placement.hpp"
#include "compiler/emit/spelling.hpp"
#include "compiler/ir/walk.hpp"

namespace gssm::compiler {
namespace {

/// Below this constant length a loop is better unrolled than vectorised.
constexpr double min_vector_loop = 8;

/// Whether a statement is `if (condition) reject(...)`, with nothing to do but compute the message's values.
bool is_guard(const ir::Statement& statement) {
  const auto* branch = std::get_if<ir::If>(&statement.node);
  if (branch == nullptr || !branch->else_body.empty() || branch->then_body.empty()) return false;
  const auto* report = std::get_if<ir::Report>(&branch->then_body.back().node);
  return report != nullptr && report->kind == ir::Report::Kind::Reject &&
         std::all_of(branch->then_body.begin(), branch->then_body.end() - 1,
                     [](const ir::Statement& inner) { return std::holds_alternative<ir::Let>(inner.node); });
}

class FunctionEmitter {
 public:
  FunctionEmitter(const ir::Module& module, const ir::Function& function, Manner manner, Code& code)
      : module_(module), function_(function), manner_(manner), code_(code) {}

  void run() {
    if (manner_ == Manner::Diagnosing) code_.line("bool finite = true;");
    emit(function_.body);
    code_.line("return {};",
               manner_ == Manner::Reporting ? "true" : "target < infinity ? target : -infinity");
  }

 private:
  void emit(const ir::Block& block) {
    for (const ir::BufferId buffer : placement_.declared_in(block)) declare(buffer);
    for (const ir::Statement& statement : block) {
      if (in_vector_loop_ && is_guard(statement)) {
        code_.line("rejected |= {};", spell_.value(std::get<ir::If>(statement.node).condition));
      } else {
        std::visit([&](const auto& node) { emit(node); }, statement.node);
      }
    }
  }

  void declare(ir::BufferId id) {
    const ir::Buffer& buffer = function_.buffers[id];
    const std::string name = spell_.buffer(id);
    const char* type = Spelling::array_type(buffer.type);
    if (buffer.storage == ir::Storage::Cell) {
      code_.line("{} {} = 0;", Spelling::register_type(buffer.type), name);
    } else if (buffer.storage == ir::Storage::Local && recursion_depth_ > 0) {
      code_.line("{}* {} = nullptr;", type, name);
      code_.line("Buffer& memory{0} = scratch[{0}];", id);
      of_one_call_.insert(id);
    } else if (const auto size = placement_.stack_size(id)) {
      code_.line("{} {}[{}];", type, name, *size);
    } else if (buffer.storage == ir::Storage::Local) {
      code_.line("{}* {} = nullptr;", type, name);
    } else if (buffer.storage == ir::Storage::Global) {
      code_.line("{0}* {1} = static_cast<{0}*>(context.globals[{2}].data);", type, name, buffer.slot);
    }
  }

  void emit(const ir::Let& let) {
    const ir::Value& value = function_.values[let.value];
    code_.line("const {} {} = {};", Spelling::register_type(value.type), spell_.value(let.value),
               spell_.definition(value));
  }

  void emit(const ir::Allocate& allocate) {
    const ir::BufferId id = allocate.buffer;
    const ir::Buffer& buffer = function_.buffers[id];
    std::string memory = fmt::format("context.scratch[{}]", id);
    if (of_one_call_.contains(id)) {
      memory = fmt::format("memory{}", id);
    } else if (placement_.stack_size(id)) {
      return;
    } else if (buffer.storage == ir::Storage::Global) {
      memory = fmt::format("context.globals[{}]", buffer.slot);
    }
    code_.line("{} = reserve<{}>(context, {}, {});", spell_.buffer(id), Spelling::array_type(buffer.type),
               memory, spell_.value(allocate.size));
  }

  void emit(const ir::Store& store) {
    code_.line("{} = {};", spell_.element(store.buffer, store.offset), spell_.value(store.value));
  }

  void emit(const ir::Accumulate& sum) {
    code_.line("{} += {};", spell_.buffer(sum.cell), spell_.value(sum.value));
  }

  void emit(const ir::AddTerm& term) {
    code_.line("target += {};", spell_.value(term.value));
    if (manner_ != Manner::Diagnosing) return;
    code_.line("context.magnitude += __builtin_fabs({});", spell_.value(term.value));
    code_.line("if (finite && !(finite = __builtin_isfinite(target))) context.host->not_finite({}, target);",
               term.site);
  }

  void emit(const ir::Routine& routine) {
    const ir::Primitive& primitive = module_.primitives[routine.primitive];
    std::vector<std::string> arguments;
    if (!primitive.result) arguments.push_back(spell_.argument(routine.output));
    for (const ir::Argument& argument : routine.arguments) arguments.push_back(spell_.argument(argument));
    code_.line("{}primitive::{}({});", primitive.result ? spell_.buffer(routine.output.buffer) + " = " : "",
               primitive.name, fmt::join(arguments, ", "));
  }

  /// Whether the body is straight-line code, once its guards are put off until after the loop.
  [[nodiscard]] bool can_vectorise(const ir::For& loop) const {
    const ir::Value& count = function_.values[loop.count];
    if (manner_ == Manner::Diagnosing || (count.op == ir::Op::Constant && count.constant < min_vector_loop)) {
      return false;
    }
    return loop.independent &&
           std::all_of(loop.body.begin(), loop.body.end(), [&](const ir::Statement& statement) {
             return std::visit(
                 ir::Overloaded{
                     [&](const ir::Let& let) { return function_.values[let.value].op != ir::Op::Draw; },
                     [](const ir::Store&) { return true; },
                     [](const ir::Accumulate&) { return true; },
                     [](const ir::AddTerm&) { return true; },
                     [&](const auto&) { return manner_ == Manner::Fast && is_guard(statement); },
                 },
                 statement.node);
           });
  }

  void emit(const ir::For& loop) {
    const std::string head = fmt::format("for (long {0} = 0; {0} < {1}; ++{0})", spell_.value(loop.index),
                                         spell_.value(loop.count));
    if (!can_vectorise(loop)) return code_.braces(head, [&] { emit(loop.body); });

    std::set<std::string> reductions;
    for (const ir::Statement& statement : loop.body) {
      if (is_guard(statement)) reductions.insert(" reduction(|: rejected)");
      if (std::holds_alternative<ir::AddTerm>(statement.node) ||
          std::holds_alternative<ir::Accumulate>(statement.node)) {
        reductions.insert(
            fmt::format(" reduction(+: {})", spell_.buffer(*ir::access_of(function_, statement).writes)));
      }
    }
    const auto vector_loop = [&] {
      code_.line("#pragma omp simd{}", fmt::join(reductions, ""));
      in_vector_loop_ = true;
      code_.braces(head, [&] { emit(loop.body); });
      in_vector_loop_ = false;
    };
    if (std::none_of(loop.body.begin(), loop.body.end(), is_guard)) return vector_loop();
    code_.braces("", [&] {
      code_.line("long rejected = 0;");
      vector_loop();
      code_.line("if (rejected) return -infinity;");
    });
  }

  void emit(const ir::Loop& loop) {
    code_.braces("for (;;)", [&] { emit(loop.body); });
  }

  void emit(const ir::If& branch) {
    code_.braces(fmt::format("if ({})", spell_.value(branch.condition)), [&] { emit(branch.then_body); });
    if (!branch.else_body.empty()) code_.braces("else", [&] { emit(branch.else_body); });
  }

  void emit(const ir::Labelled& labelled) {
    code_.braces("", [&] { emit(labelled.body); });
    code_.line("after{}:;", labelled.label);
  }

  void emit(const ir::Leave& leave) { code_.line("goto after{};", leave.label); }

  /// What the function returns when it gives up.
  [[nodiscard]] const char* failure() const { return manner_ == Manner::Reporting ? "false" : "-infinity"; }

  /// A lambda gives up as its function would. Otherwise it returns `carry_on`.
  void emit_lambda(const std::string& head, const ir::Block& body, const char* prologue = nullptr) {
    code_.braces(
        head + " -> double",
        [&] {
          if (prologue != nullptr) code_.line("{}", prologue);
          emit(body);
          code_.line("return carry_on;");
        },
        ";");
  }

  void emit(const ir::Solve& solve) {
    const ir::Routine& routine = solve.routine;
    std::vector<std::string> arguments;
    for (const ir::Argument& argument : routine.arguments) arguments.push_back(spell_.argument(argument));
    const ir::BufferId id = routine.output.buffer;
    emit_lambda(fmt::format("auto callback{} = [&]()", id), solve.body);
    code_.line(
        "if (!primitive::{0}({1}, {{{2}, call_back<decltype(callback{3})>, &callback{3}}}, {4})) return {5};",
        module_.primitives[routine.primitive].name, spell_.argument(routine.output), spell_.buffer(id), id,
        fmt::join(arguments, ", "), failure());
  }

  void emit(const ir::Recursive& recursive) {
    ++recursion_depth_;
    emit_lambda(fmt::format("auto function{0} = [&](auto& self{0}, int level)", recursive.label),
                recursive.body, "Buffer* const scratch = context.host->scratch_at(level);");
    --recursion_depth_;
    code_.line("if (function{0}(function{0}, {1}) != carry_on) return {2};", recursive.label,
               recursion_depth_ > 0 ? "level + 1" : "0", failure());
  }

  void emit(const ir::Recur& recur) {
    code_.line("if (self{0}(self{0}, level + 1) != carry_on) return {1};", recur.label, failure());
  }

  void tell_host(const char* method, const ir::Report& report) {
    code_.braces("", [&] {
      std::string shown;
      for (std::size_t i = 0; i < report.shown.size(); ++i) {
        if (const auto* region = std::get_if<ir::Region>(&report.shown[i])) {
          code_.line("const int extents{}[] = {{{}}};", i, spell_.list(region->extents, "int"));
          shown += fmt::format("{{{}, extents{}, {}, {}}}, ", spell_.pointer(*region), i,
                               region->extents.size(), region->is_matrix);
        } else {
          code_.line("const double value{} = {};", i, spell_.value(std::get<ir::ValueId>(report.shown[i])));
          shown += fmt::format("{{&value{}}}, ", i);
        }
      }
      if (!shown.empty()) code_.line("const Shown shown[] = {{{}}};", shown.substr(0, shown.size() - 2));
      code_.line("context.host->{}({}, {});", method, report.site, shown.empty() ? "nullptr" : "shown");
    });
  }

  void emit(const ir::Report& report) {
    const bool is_fault = report.kind == ir::Report::Kind::Fault;
    if (report.kind == ir::Report::Kind::Print) {
      if (manner_ != Manner::Diagnosing) tell_host("print", report);
    } else if (manner_ == Manner::Fast) {
      code_.line("return {};", is_fault ? "diagnose(context, state)" : "-infinity");
    } else {
      tell_host(is_fault ? "fault" : "reject", report);
      code_.line("return {};", failure());
    }
  }

  void emit(const ir::Request& request) {
    if (request.kind == ir::Request::Kind::Read) {
      code_.line("context.host->read({}, {});", request.variable, spell_.buffer(*request.buffer));
    } else if (request.kind == ir::Request::Kind::OutOfBounds) {
      code_.line("context.host->out_of_bounds({}, {});", request.variable,
                 spell_.list(request.operands, "double"));
    } else if (request.kind == ir::Request::Kind::FindMissing) {
      code_.line("context.host->find_missing({}, {});", request.variable, spell_.buffer(*request.buffer));
    } else if (request.kind == ir::Request::Kind::Bound) {
      code_.line("context.host->bound({}, {});", request.variable, spell_.list(request.operands, "double"));
    } else if (request.operands.empty()) {
      code_.line("context.host->declare({}, nullptr);", request.variable);
    } else {
      code_.braces("", [&] {
        code_.line("const int extents[] = {{{}}};", spell_.list(request.operands, "saturated"));
        code_.line("context.host->declare({}, extents);", request.variable);
      });
    }
  }

  const ir::Module& module_;
  const ir::Function& function_;
  Manner manner_;
  Code& code_;
  Spelling spell_{module_, function_};
  Placement placement_{function_};
  bool in_vector_loop_ = false;
  int recursion_depth_ = 0;
  std::set<ir::BufferId>
      of_one_call_;  ///< The arrays of which each call of a recursive function has its own.
};

}  // namespace

void emit_body(const ir::Module& module, const ir::Function& function, Manner manner, Code& code) {
  FunctionEmitter(module, function, manner, code).run();
}

}  // namespace gssm::compiler
