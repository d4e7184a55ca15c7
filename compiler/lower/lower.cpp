// Stan's blocks, arranged into the entry points of `abi::EntryPoints`.

#include "compiler/lower/lower.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "compiler/check/types.hpp"
#include "compiler/lower/constraints.hpp"
#include "compiler/lower/exports.hpp"
#include "compiler/lower/lowerer.hpp"
#include "compiler/source/diagnostic.hpp"

namespace gssm::compiler {
namespace {

using ir::ValueId;

/// Loops this short gain from a constant length. Longer ones gain little, and would recompile for each data
/// set.
constexpr int max_constant_size = 32;

Element element_of(typed::Base base) {
  switch (base) {
    case typed::Base::Int: return Element::Int;
    case typed::Base::Vector: return Element::Vector;
    case typed::Base::RowVector: return Element::RowVector;
    case typed::Base::Matrix: return Element::Matrix;
    default: return Element::Real;
  }
}

/// A variable at the top level of a block, and what `load` leaves of it.
struct TopLevel {
  const typed::Declaration* declaration;
  Span span;
  Role role;
  int index;
  Exported value;  ///< Of data and transformed data, and what is given of `missing` data.
  std::vector<ExportedScalar> extents;  ///< Of the others.
  ExportedScalar offset;                ///< Of the others, in a draw.
  ExportedScalar state_offset;          ///< Of what is sampled.
  Exported starts;                      ///< Of `missing` data, as `abi::Host::find_missing` gives them.

  [[nodiscard]] const typed::Symbol* symbol() const { return declaration->symbol; }
  [[nodiscard]] bool is_data() const { return role == Role::Data || role == Role::TransformedData; }
};

class ProgramLowering {
 public:
  ProgramLowering(typed::Program& program, const KnownSizes& known, const Estimated& estimated)
      : program_(program), known_(known), estimated_(estimated) {
    list_variables(program.data, Role::Data);
    list_variables(program.transformed_data, Role::TransformedData);
    list_variables(program.parameters, Role::Parameter);
    list_variables(program.transformed_parameters, Role::TransformedParameter);
    list_variables(program.generated_quantities, Role::GeneratedQuantity);
    tables_.find_assignments(program.model);
  }

  ir::Module run() && {
    module_.load = load();
    module_.initialise = initialise();
    module_.log_density = log_density();
    module_.write = write();
    for (const ir::Function* function :
         {&module_.load, &module_.initialise, &module_.log_density, &module_.write}) {
      int& count = module_.description.scratch_count;
      count = std::max(count, static_cast<int>(function->buffers.size()));
    }
    return std::move(module_);
  }

 private:
  /// An entry point that runs after `load`, with the data in scope.
  struct Entry {
    Entry(const std::string& name, ProgramLowering& program) : lowerer(name, program.tables_) {
      for (const TopLevel& variable : program.variables_) {
        if (!variable.is_data()) continue;
        Tensor value = importer.tensor(variable.value);
        value.constraint = variable.declaration->constraint;
        lowerer.bind(variable.symbol(), std::move(value));
      }
    }

    /// The variable's place in a draw.
    ir::Region place(const TopLevel& variable, ir::BufferId buffer) {
      return {buffer, importer.scalar(variable.offset, "offset"), importer.extents(variable.extents),
              variable.symbol()->type.base == typed::Base::Matrix};
    }

    Lowerer lowerer;
    Importer importer{lowerer};
    ir::BufferId state = lowerer.builder().add_buffer({"state", ir::Scalar::Real, ir::Storage::State});
  };

  void list_variables(const typed::Body& block, Role block_role) {
    tables_.find_assignments(block);
    for (const typed::Stmt& statement : block) {
      const auto* declaration = std::get_if<typed::Declaration>(&statement.node);
      if (declaration == nullptr) continue;
      const typed::Symbol& symbol = *declaration->symbol;
      const Role role = declaration->is_missing ? Role::MissingData : block_role;
      if (is_sampled(role)) sampled_.insert(&symbol);
      if (is_sampled(role) && !estimated_.contains(symbol.name)) integrated_.insert(&symbol);
      variables_.push_back({declaration, symbol.span, role, static_cast<int>(variables_.size())});
      module_.description.variables.push_back({symbol.name, role, element_of(symbol.type.base),
                                               symbol.type.array_rank, declaration->constraint,
                                               tables_.place(symbol.span)});
      for (const typed::ExprPtr& extent : declaration->extents) sizes_.insert(indexed_variable(*extent));
    }
  }

  template <class Visit>
  void for_each_variable(Lowerer& lowerer, Role role, const Visit& visit) {
    for (TopLevel& variable : variables_) {
      if (variable.role != role) continue;
      const Lowerer::At at(lowerer, variable.span);
      visit(variable);
    }
  }

  /// Runs a block of statements, then checks its variables. `extents_of` gives the sizes of each.
  template <class Extents>
  void compute(Lowerer& lowerer, const typed::Body& block, Role role, const Extents& extents_of) {
    auto next =
        std::find_if(variables_.begin(), variables_.end(), [&](const TopLevel& v) { return v.role == role; });
    for (const typed::Stmt& statement : block) {
      const auto* declaration = std::get_if<typed::Declaration>(&statement.node);
      if (declaration == nullptr) {
        lowerer.lower(statement);
        continue;
      }
      const Lowerer::At at(lowerer, statement.span);
      const bool is_global = role == Role::TransformedData && !declaration->extents.empty();
      lowerer.declare(*declaration, extents_of(*next++),
                      is_global ? ir::Storage::Global : ir::Storage::Local);
    }
    for_each_variable(lowerer, role, [&](const TopLevel& variable) {
      Tensor value = lowerer.current(variable.symbol());
      Constraints(program_, lowerer, *variable.declaration, value.extents).check(value);
      value.constraint = variable.declaration->constraint;
      lowerer.bind(variable.symbol(), std::move(value));
    });
  }

  static Indices announce(Lowerer& lowerer, const TopLevel& variable) {
    Indices extents = lowerer.scalars(variable.declaration->extents);
    lowerer.builder().append({ir::Request{ir::Request::Kind::Declare, variable.index, extents}});
    return extents;
  }

  Tensor read(Lowerer& lowerer, const TopLevel& variable, const Indices& extents, ir::Storage storage,
              const std::optional<Tensor>& starts = {}) {
    const typed::Symbol& symbol = *variable.symbol();
    const Indices entries = extents.empty() ? Indices{lowerer.builder().integer(1)} : extents;
    ir::Region region = lowerer.allocate(symbol.name, symbol.type, entries, storage);
    region.extents = extents;
    lowerer.builder().append({ir::Request{ir::Request::Kind::Read, variable.index, {}, region.buffer}});
    Tensor value = lowerer.tensors().stored(symbol.type, region);
    if (extents.empty()) value = lowerer.tensors().scalar(value.scalar());
    Constraints(program_, lowerer, *variable.declaration, extents).check_input(variable.index, value, starts);
    value.constraint = variable.declaration->constraint;
    return value;
  }

  [[nodiscard]] std::optional<int> constant_size(const typed::Symbol* symbol) const {
    const auto known = known_.find(symbol->name);
    const bool is_size = sizes_.contains(symbol) && symbol->type == typed::Type{typed::Base::Int};
    if (!is_size || known == known_.end() || known->second < 0 || known->second > max_constant_size)
      return {};
    return known->second;
  }

  static Tensor find_missing(Lowerer& lowerer, const TopLevel& variable, const Indices& extents) {
    const typed::Type type{typed::Base::Int, 1};
    const ValueId size = lowerer.builder().add(lowerer.tensors().size(extents), lowerer.builder().integer(1));
    const ir::Region region = lowerer.allocate("starts", type, {size}, ir::Storage::Global);
    lowerer.builder().append(
        {ir::Request{ir::Request::Kind::FindMissing, variable.index, {}, region.buffer}});
    return lowerer.tensors().stored(type, region);
  }

  [[nodiscard]] static bool reads(const typed::ExprPtr& expression,
                                  const std::set<const typed::Symbol*>& symbols) {
    if (const auto* reference = std::get_if<typed::Reference>(&expression->node))
      return symbols.contains(reference->symbol);
    const std::vector<typed::ExprPtr> operands = operands_of(*expression);
    return std::any_of(operands.begin(), operands.end(),
                       [&](const typed::ExprPtr& each) { return reads(each, symbols); });
  }

  void announce_bounds(Lowerer& lowerer, const TopLevel& variable, const Indices& extents) {
    typed::Declaration fixed = *variable.declaration;
    for (typed::ExprPtr* bound : {&fixed.lower, &fixed.upper}) {
      if (*bound && reads(*bound, sampled_)) bound->reset();
    }
    Constraints(program_, lowerer, fixed, extents).announce_bounds(variable.index);
  }

  /// Reads the data. Returns the starts of the `missing` data, by variable.
  std::map<int, Tensor> read_data(Lowerer& lowerer) {
    std::map<int, Tensor> all_starts;
    for (const TopLevel& variable : variables_) {
      if (variable.role != Role::Data && variable.role != Role::MissingData) break;
      const Lowerer::At at(lowerer, variable.span);
      const Indices extents = announce(lowerer, variable);
      std::optional<Tensor> starts;
      if (variable.role == Role::MissingData)
        starts = all_starts[variable.index] = find_missing(lowerer, variable, extents);
      const Tensor value = read(lowerer, variable, extents, ir::Storage::Global, starts);
      const auto constant = constant_size(variable.symbol());
      lowerer.bind(variable.symbol(),
                   constant ? lowerer.tensors().scalar(lowerer.builder().integer(*constant)) : value);
    }
    return all_starts;
  }

  ir::Function load() {
    Lowerer lowerer("load", tables_);
    ir::Builder& builder = lowerer.builder();
    const std::map<int, Tensor> starts = read_data(lowerer);
    compute(lowerer, program_.transformed_data, Role::TransformedData,
            [&](const TopLevel& variable) { return announce(lowerer, variable); });

    Exporter exporter(lowerer);
    ValueId offset = builder.integer(0);
    ValueId state_offset = offset;
    for (TopLevel& variable : variables_) {
      const Lowerer::At at(lowerer, variable.span);
      const bool is_missing = variable.role == Role::MissingData;
      if (variable.is_data() || is_missing) {
        variable.value = exporter.tensor(lowerer.current(variable.symbol()), variable.symbol()->name);
        if (!is_missing) continue;
      }
      const Indices extents =
          is_missing ? lowerer.current(variable.symbol()).extents : announce(lowerer, variable);
      const ValueId size = lowerer.tensors().size(extents);
      variable.extents = exporter.extents(extents);
      variable.offset = exporter.scalar(offset, "offset");
      offset = builder.add(offset, size);
      if (!is_sampled(variable.role)) continue;
      if (variable.symbol()->type.base == typed::Base::Int) announce_bounds(lowerer, variable, extents);
      if (is_missing) variable.starts = exporter.tensor(starts.at(variable.index), "starts");
      variable.state_offset = exporter.scalar(state_offset, "offset");
      state_offset =
          builder.add(state_offset, is_missing ? starts.at(variable.index).at({size})
                                               : coordinates_of(lowerer, *variable.declaration, extents));
    }
    return std::move(lowerer).finish();
  }

  void bind_sampled(Entry& entry, const TopLevel& variable) {
    Importer& importer = entry.importer;
    const ValueId offset = importer.scalar(variable.state_offset, "offset");
    Constraints constraints(program_, entry.lowerer, *variable.declaration,
                            importer.extents(variable.extents));
    if (variable.role == Role::Parameter)
      return entry.lowerer.bind(variable.symbol(), constraints.constrain(entry.state, offset));
    const Tensor given = importer.tensor(variable.value);
    entry.lowerer.bind(variable.symbol(),
                       constraints.complete(given, importer.tensor(variable.starts), entry.state, offset));
  }

  /// Else holding its coordinates still would not hold its value.
  void require_fixed_transform(const typed::Declaration& declaration) const {
    for (const typed::ExprPtr& limit :
         {declaration.lower, declaration.upper, declaration.offset, declaration.multiplier}) {
      if (!limit || !reads(limit, integrated_)) continue;
      throw CompileError({limit->span,
                          "'" + declaration.symbol->name +
                              "' cannot be estimated, since its declaration depends on a sampled variable",
                          "estimate that one too, or move the constraint to its declaration"});
    }
  }

  void bind_sampled(Entry& entry, Role role) {
    for_each_variable(entry.lowerer, role, [&](const TopLevel& each) {
      const bool is_estimated = !integrated_.contains(each.symbol());
      if (is_estimated) require_fixed_transform(*each.declaration);
      entry.lowerer.omit(is_estimated ? Lowerer::Omitted::Everything : Lowerer::Omitted::Nothing);
      bind_sampled(entry, each);
    });
    const bool is_mode = !estimated_.empty() && integrated_.empty();
    entry.lowerer.omit(is_mode ? Lowerer::Omitted::Jacobians : Lowerer::Omitted::Nothing);
  }

  void compute(Entry& entry, const typed::Body& block, Role role) {
    compute(entry.lowerer, block, role,
            [&](const TopLevel& variable) { return entry.importer.extents(variable.extents); });
  }

  void bind_all_parameters(Entry& entry) {
    bind_sampled(entry, Role::MissingData);
    bind_sampled(entry, Role::Parameter);
    compute(entry, program_.transformed_parameters, Role::TransformedParameter);
  }

  ir::Function initialise() {
    Entry entry("initialise", *this);
    Lowerer& lowerer = entry.lowerer;
    const auto start = [&](const TopLevel& variable) {
      const Indices extents = entry.importer.extents(variable.extents);
      const ValueId offset = entry.importer.scalar(variable.state_offset, "offset");
      const ValueId has_start =
          lowerer.builder().pinned({ir::Op::HasStart, ir::Scalar::Int, {}, variable.index});
      std::optional<Tensor> starts;
      if (variable.role == Role::MissingData) starts = entry.importer.tensor(variable.starts);
      lowerer.builder().branch(has_start, [&] {
        const Tensor value = read(lowerer, variable, extents, ir::Storage::Local);
        Constraints constraints(program_, lowerer, *variable.declaration, extents);
        if (starts) return constraints.free_missing(value, *starts, entry.state, offset);
        constraints.free(value, entry.state, offset);
      });
      // A later parameter's bounds may depend on this one.
      bind_sampled(entry, variable);
    };
    for_each_variable(lowerer, Role::MissingData, start);
    for_each_variable(lowerer, Role::Parameter, start);
    return std::move(lowerer).finish();
  }

  ir::Function log_density() {
    Entry entry("log_density", *this);
    bind_all_parameters(entry);
    entry.lowerer.lower(program_.model);
    return std::move(entry.lowerer).finish();
  }

  ir::Function write() {
    Entry entry("write", *this);
    Lowerer& lowerer = entry.lowerer;
    const ir::BufferId draw = lowerer.builder().add_buffer({"draw", ir::Scalar::Real, ir::Storage::Draw});
    const auto output = [&](const TopLevel& variable) {
      lowerer.tensors().copy(lowerer.current(variable.symbol()), entry.place(variable, draw));
    };
    bind_all_parameters(entry);
    for_each_variable(lowerer, Role::MissingData, output);
    for_each_variable(lowerer, Role::Parameter, output);
    for_each_variable(lowerer, Role::TransformedParameter, output);
    compute(entry, program_.generated_quantities, Role::GeneratedQuantity);
    for_each_variable(lowerer, Role::GeneratedQuantity, output);
    return std::move(lowerer).finish();
  }

  typed::Program& program_;
  const KnownSizes& known_;
  const Estimated& estimated_;
  ir::Module module_;
  Tables tables_{module_};
  std::vector<TopLevel> variables_;
  std::set<const typed::Symbol*> sizes_;
  std::set<const typed::Symbol*> sampled_;
  std::set<const typed::Symbol*> integrated_;  // Those of them that are not estimated.
};

}  // namespace

ir::Module lower(typed::Program& program, const KnownSizes& known, const Estimated& estimated) {
  return ProgramLowering(program, known, estimated).run();
}

}  // namespace gssm::compiler
