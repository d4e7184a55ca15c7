#include "compiler/optimise/trace.hpp"

#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "compiler/emit/placement.hpp"
#include "compiler/ir/arithmetic.hpp"
#include "compiler/optimise/cases.hpp"
#include "compiler/optimise/factor.hpp"
#include "compiler/optimise/routines.hpp"

namespace gssm::compiler {
namespace {

using ir::Op;
using terms::Kind;

/// A few seconds of tracing.
constexpr std::size_t max_steps = 400'000'000;
constexpr Traced always{1};
constexpr Traced never{0};
/// What a buffer holds before its first store. No path that reads it matters.
constexpr Traced unset{0, -2};

terms::Graph empty_graph(const ir::Module& module, Loaded& loaded) {
  terms::Graph graph{std::move(loaded.inputs)};
  for (std::size_t i = 0; i < module.primitives.size(); ++i) {
    graph.primitives.push_back({module.primitives[i].name, loaded.primitives[i]});
  }
  return graph;
}

class Tracer {
 public:
  Tracer(const ir::Module& module, Loaded loaded)
      : module_(module),
        function_(module.log_density),
        globals_(loaded.globals),
        tape_(empty_graph(module, loaded)),
        values_(function_.values.size()),
        buffers_(function_.buffers.size()) {
    for (std::size_t id = 0; id < values_.size(); ++id) values_[id] = {function_.values[id].constant};
    for (std::size_t id = 0; id < buffers_.size(); ++id) {
      if (function_.buffers[id].storage == ir::Storage::Cell) buffers_[id] = {unset};
    }
  }

  Tape run() && {
    run(function_.body);
    if (path_ == never) throw Untraceable{"the density is zero everywhere"};
    return std::move(tape_);
  }

 private:
  /// The paths that have left for one label.
  struct Exits {
    Traced paths = never;
    int count = 0;
  };

  Traced both(Traced a, Traced b) { return tape_.select(a, b, never); }
  Traced either(Traced a, Traced b) { return b == never ? a : tape_.select(a, always, b); }
  void charge(double cost) { tape_.graph().compiled_cost += cost; }

  [[nodiscard]] std::size_t known(ir::ValueId id, const char* what) const {
    if (!values_[id].is_constant()) throw Untraceable{std::string(what) + " depends on a parameter"};
    return static_cast<std::size_t>(std::max(values_[id].scale, 0.0));
  }

  void run(const ir::Block& block) {
    steps_ += block.size() + 1;
    if (steps_ > max_steps) throw Untraceable{"the density takes too many steps to follow one by one"};
    // What a block declares starts afresh, so that no choice refers to a value from an earlier iteration.
    if (has_branched_) {
      for (const ir::BufferId id : placement_.declared_in(block)) std::ranges::fill(buffers_[id], unset);
    }
    for (const ir::Statement& statement : block) {
      if (path_ == never) return;
      std::visit([&](const auto& node) { run(node); }, statement.node);
    }
  }

  Traced load(ir::BufferId id, std::size_t offset) {
    const ir::Buffer& buffer = function_.buffers[id];
    if (buffer.storage == ir::Storage::State) {
      return state_entry(tape_.graph().inputs, static_cast<terms::NodeId>(offset));
    }
    if (buffer.storage == ir::Storage::Global) {
      const void* data = globals_[buffer.slot].data;
      return {buffer.type == ir::Scalar::Int ? static_cast<const int*>(data)[offset]
                                             : static_cast<const double*>(data)[offset]};
    }
    if (id == function_.target) return target();
    const Traced value = buffers_[id].at(offset);
    return value == unset ? Traced{} : value;
  }

  void store(ir::BufferId id, std::size_t offset, Traced value) {
    Traced& place = buffers_[id].at(offset);
    place = path_ == always || place == unset ? value : tape_.select(path_, value, place);
  }

  /// Each entry that an offset may name, as far as it lies in the buffer. A check has ruled out the rest.
  std::vector<Case> entries_at(ir::BufferId id, Traced offset) {
    const ir::Buffer& buffer = function_.buffers[id];
    std::size_t size = buffers_[id].size();
    if (buffer.storage == ir::Storage::State) size = tape_.graph().inputs.state_size;
    if (buffer.storage == ir::Storage::Global) {
      size = globals_[buffer.slot].bytes / (buffer.type == ir::Scalar::Int ? sizeof(int) : sizeof(double));
    }
    std::vector<Case> cases = cases_of(tape_, offset, "an index");
    std::erase_if(
        cases, [&](const Case& each) { return each.value < 0 || each.value >= static_cast<double>(size); });
    return cases;
  }

  Traced load(ir::BufferId id, Traced offset) {
    if (offset.is_constant()) return load(id, static_cast<std::size_t>(offset.scale));
    std::optional<Traced> chosen;
    for (const Case& each : entries_at(id, offset)) {
      const Traced value = load(id, static_cast<std::size_t>(each.value));
      chosen = chosen ? tape_.select(each.condition, value, *chosen) : value;
    }
    return chosen.value_or(Traced{});
  }

  Traced target() {
    for (; summed_terms_ < tape_.terms().size(); ++summed_terms_) {
      target_ = tape_.add(target_, tape_.terms()[summed_terms_].value);
    }
    return target_;
  }

  Traced binary(const ir::Value& value) {
    const Traced a = values_[value.operands[0]];
    const Traced b = values_[value.operands[1]];
    if (a.is_constant() && b.is_constant()) {
      return {ir::apply(value.op, function_.values[value.operands[0]].type, a.scale, b.scale)};
    }
    switch (value.op) {
      case Op::Add: return tape_.add(a, b);
      case Op::Subtract: return tape_.add(a, {-b.scale, b.entry});
      case Op::Multiply: return tape_.multiply(a, b);
      case Op::Less: return tape_.compare(Kind::Less, a, b);
      case Op::LessEqual: return tape_.compare(Kind::LessEqual, a, b);
      case Op::Equal: return tape_.compare(Kind::Equal, a, b);
      case Op::NotEqual: return tape_.compare(Kind::NotEqual, a, b);
      default: break;
    }
    if (value.type == ir::Scalar::Int) throw Untraceable{"an integer division depends on a parameter"};
    return tape_.multiply(a, tape_.reciprocal(b));
  }

  Traced compute(const ir::Value& value) {
    const auto operand = [&](int i) { return values_[value.operands[i]]; };
    if (value.type == ir::Scalar::Real) charge(terms::cost::compiled_operation);
    switch (value.op) {
      case Op::Load: return load(value.subject, operand(0));
      case Op::ToReal: return operand(0);
      case Op::Negate: return {-operand(0).scale, operand(0).entry};
      case Op::Select: return tape_.select(operand(0), operand(1), operand(2));
      case Op::Call:
        charge(terms::cost::function);
        arguments_.clear();
        for (const ir::ValueId id : value.operands) arguments_.push_back(values_[id]);
        return tape_.call(value.subject, arguments_);
      default:
        if (value.op < Op::Add || value.op > Op::NotEqual)
          throw Untraceable{"it uses an operation that is opaque"};
        return binary(value);
    }
  }

  void run(const ir::Let& let) {
    tape_.set_family(let.value);
    values_[let.value] = compute(function_.values[let.value]);
  }

  void run(const ir::Allocate& allocate) {
    std::vector<Traced>& buffer = buffers_[allocate.buffer];
    const std::size_t size = known(allocate.size, "a size");
    steps_ += size;
    if (size > buffer.size() && steps_ <= max_steps) buffer.resize(size, unset);
    if (size > buffer.size()) throw Untraceable{"a variable is too large to follow entry by entry"};
  }

  void run(const ir::Store& node) {
    const Traced offset = values_[node.offset];
    if (offset.is_constant())
      return store(node.buffer, static_cast<std::size_t>(offset.scale), values_[node.value]);
    for (const Case& each : entries_at(node.buffer, offset)) {
      const auto position = static_cast<std::size_t>(each.value);
      store(node.buffer, position,
            tape_.select(each.condition, values_[node.value], load(node.buffer, position)));
    }
  }

  void run(const ir::Accumulate& sum) {
    // The cell starts inside the same branch, so its sum needs no choice.
    tape_.set_family(-1 - sum.cell);
    buffers_[sum.cell][0] = tape_.add(load(sum.cell, Traced{}), values_[sum.value]);
  }

  void run(const ir::AddTerm& term) {
    const Traced value = values_[term.value];
    if (value.is_constant() && !std::isfinite(value.scale)) return reject(term.site);
    tape_.add_term(tape_.select(path_, value, {0}), term.site);
  }

  void run(const ir::Routine& routine) {
    const auto shape_of = [&](const ir::Region& region) {
      terms::Shape shape;
      if (!region.extents.empty()) shape.rows = static_cast<int>(known(region.extents[0], "a size"));
      if (region.is_matrix) shape.cols = static_cast<int>(known(region.extents[1], "a size"));
      return shape;
    };
    terms::RoutineCall call{routine.primitive, shape_of(routine.output)};
    arguments_.clear();
    for (const ir::Argument& argument : routine.arguments) {
      const auto* region = std::get_if<ir::Region>(&argument);
      call.operands.push_back(region != nullptr ? shape_of(*region) : terms::Shape{});
      for (int i = 0; i < call.operands.back().size(); ++i) {
        arguments_.push_back(region != nullptr ? load(region->buffer, known(region->offset, "an index") + i)
                                               : values_[std::get<ir::ValueId>(argument)]);
      }
    }
    charge(terms::cost::routine(call));
    tape_.set_family(-1 - routine.output.buffer);
    std::size_t offset = known(routine.output.offset, "an index");
    for (const Traced result : trace_routine(tape_, call, arguments_))
      store(routine.output.buffer, offset++, result);
  }

  void run(const ir::For& loop) {
    const std::size_t count = known(loop.count, "the length of a loop");
    for (std::size_t i = 0; i < count && path_ != never; ++i) {
      values_[loop.index] = {static_cast<double>(i)};
      run(loop.body);
    }
  }

  void run(const ir::Loop& loop) {
    const Traced entry = path_;
    while (path_ == entry) run(loop.body);
    if (path_ != never) throw Untraceable{"the length of a while loop depends on a parameter"};
  }

  void run(const ir::If& branch) {
    Traced condition = values_[branch.condition];
    // The checks on an index that is a bounded parameter pass for all of its values.
    if (const auto values = condition.is_constant() ? std::nullopt : possible_values(tape_, condition);
        values && values->size() == 1) {
      condition = {values->front()};
    }
    if (condition.is_constant()) return run(condition.scale != 0 ? branch.then_body : branch.else_body);

    const Traced entry = path_;
    const int pending = pending_exits_;
    note_branch(branch);
    path_ = both(entry, condition);
    run(branch.then_body);
    const Traced after_then = path_;
    // If the first arm only rejects, whatever goes on has taken the second.
    const bool only_rejects = after_then == never && pending_exits_ == pending;
    path_ = only_rejects ? entry : both(entry, tape_.compare(Kind::Equal, condition, never));
    run(branch.else_body);
    join(entry, after_then, pending);
  }

  void note_branch(const ir::If& branch) {
    const auto* last =
        branch.then_body.empty() ? nullptr : std::get_if<ir::Report>(&branch.then_body.back().node);
    has_branched_ = has_branched_ || last == nullptr || !branch.else_body.empty();
  }

  /// Merges `other` into the current path. Unless some path has left for an outer label, they make up
  /// `entry`.
  void join(Traced entry, Traced other, int pending) {
    if (pending_exits_ != pending) {
      path_ = either(path_, other);
    } else if (path_ != never || other != never) {
      path_ = entry;
    }
  }

  void run(const ir::Labelled& labelled) {
    const Traced entry = path_;
    const int pending = pending_exits_;
    run(labelled.body);
    const Exits exits = std::exchange(exits_[labelled.label], {});
    pending_exits_ -= exits.count;
    join(entry, exits.paths, pending);
  }

  void run(const ir::Leave& leave) {
    Exits& exits = exits_[leave.label];
    exits = {either(std::exchange(path_, never), exits.paths), exits.count + 1};
    ++pending_exits_;
  }

  void reject(int site) { tape_.require(std::exchange(path_, never), false, site); }

  void run(const ir::Report& report) {
    if (report.kind == ir::Report::Kind::Reject) return reject(report.site);
    const std::string line = "line " + std::to_string(module_.description.sites[report.site].place.line);
    throw Untraceable{line + (report.kind == ir::Report::Kind::Print
                                  ? " prints at each evaluation"
                                  : " may stop the run, depending on a parameter")};
  }

  static void run(const ir::Solve& /*solve*/) {
    throw Untraceable{"it solves an equation or takes an integral"};
  }
  static void run(const ir::Recursive& /*call*/) { throw Untraceable{"it calls a recursive function"}; }

  template <class Other>
  void run(const Other& /*statement*/) {
    throw Untraceable{"it uses an operation that is opaque"};
  }

  const ir::Module& module_;
  const ir::Function& function_;
  const Placement placement_{function_};
  std::span<const abi::Buffer> globals_;
  Tape tape_;
  std::vector<Traced> values_;
  std::vector<std::vector<Traced>> buffers_;
  std::vector<Traced> arguments_;
  Traced path_ = always;  // The condition under which the current statement runs.
  bool has_branched_ = false;
  std::map<ir::Label, Exits> exits_;
  int pending_exits_ = 0;
  Traced target_;
  std::size_t summed_terms_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace

std::variant<terms::Graph, Untraceable> trace(const ir::Module& module, Loaded loaded) {
  try {
    return factor(Tracer(module, std::move(loaded)).run());
  } catch (const Untraceable& failure) {
    return failure;
  }
}

std::optional<std::vector<bool>> positions_read(const ir::Module& module, Loaded loaded) {
  std::vector<bool> is_ignored;
  for (const Site& site : module.description.sites) {
    is_ignored.push_back(std::ranges::any_of(module.description.variables, [&](const Variable& variable) {
      return variable.role == Role::MissingData && variable.place.position == site.place.position;
    }));
  }
  try {
    return Tracer(module, std::move(loaded)).run().positions_read(is_ignored);
  } catch (const Untraceable&) {
    return std::nullopt;
  }
}

}  // namespace gssm::compiler
