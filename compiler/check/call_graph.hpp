#pragma once

#include <cstdint>
#include <set>
#include <unordered_map>
#include <vector>

#include "compiler/check/typed_tree.hpp"

namespace gssm::compiler {

/// Who calls which of the user's functions. Calls are inlined, so the later stages need to know where cycles
/// close, and need the inlined program to be neither too deep for the stack nor exponentially large. A null
/// function stands for the program's blocks.
class CallGraph {
 public:
  static constexpr int max_depth = 1500;
  static constexpr std::int64_t max_inlined_size = 1'000'000;

  /// A statement or an expression, `depth` levels into its function.
  void add_node(const typed::Function* function, int depth);
  void add_call(const typed::Function* caller, int depth, const typed::Function* callee, Span span);

  /// Throws `CompileError` at a call that passes a limit. Returns functions among which each cycle has one.
  std::set<const typed::Function*> verify(const std::vector<const typed::Function*>& functions);

 private:
  struct Edge {
    const typed::Function* callee;
    int depth;
    Span span;
  };
  struct Vertex {
    enum class State { Unvisited, Open, Inlined };
    State state = State::Unvisited;
    int depth = 0;
    std::int64_t size = 0;
    std::int64_t size_of_callees = 0;
    std::vector<Edge> calls;
  };

  void inline_callees(Vertex& vertex, int depth_above);

  std::unordered_map<const typed::Function*, Vertex> vertices_;
  std::set<const typed::Function*> recursive_;
};

}  // namespace gssm::compiler
