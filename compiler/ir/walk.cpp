#include "compiler/ir/walk.hpp"

namespace gssm::compiler::ir {
namespace {

void add_extent_values(const Region& region, Access& access) {
  access.values.push_back(region.offset);
  access.values.insert(access.values.end(), region.extents.begin(), region.extents.end());
}

Access reading(const std::vector<Argument>& arguments) {
  Access access;
  for (const Argument& argument : arguments) {
    if (const auto* region = std::get_if<Region>(&argument)) {
      add_extent_values(*region, access);
      access.reads.push_back(region->buffer);
    } else {
      access.values.push_back(std::get<ValueId>(argument));
    }
  }
  return access;
}

Access calling(const Routine& routine) {
  Access access = reading(routine.arguments);
  add_extent_values(routine.output, access);
  access.writes = routine.output.buffer;
  return access;
}

}  // namespace

Access access_of(const Function& function, const Statement& statement) {
  return std::visit(Overloaded{
                        [&](const Let& let) {
                          const Value& value = function.values[let.value];
                          Access access{value.operands};
                          if (value.op == Op::Load) access.reads.push_back(value.subject);
                          return access;
                        },
                        [](const Allocate& allocate) {
                          return Access{{allocate.size}, {}, allocate.buffer};
                        },
                        [](const Store& store) {
                          return Access{{store.offset, store.value}, {}, store.buffer};
                        },
                        [](const Accumulate& sum) {
                          return Access{{sum.value}, {}, sum.cell};
                        },
                        [&](const AddTerm& term) {
                          return Access{{term.value}, {}, function.target};
                        },
                        [](const Routine& routine) { return calling(routine); },
                        [](const Solve& solve) {
                          Access access = calling(solve.routine);
                          access.reads.push_back(solve.routine.output.buffer);
                          return access;
                        },
                        [](const Recursive& recursive) {
                          return Access{{}, recursive.shared};
                        },
                        [](const For& loop) { return Access{{loop.count}}; },
                        [](const If& branch) { return Access{{branch.condition}}; },
                        [](const Report& report) { return reading(report.shown); },
                        [](const Request& request) {
                          Access access{request.operands, {}, request.buffer};
                          // Reading is done for its checks too, so its buffer is needed even if nothing else
                          // looks at it.
                          if (request.buffer) access.reads.push_back(*request.buffer);
                          return access;
                        },
                        [](const auto&) { return Access{}; },
                    },
                    statement.node);
}

}  // namespace gssm::compiler::ir
