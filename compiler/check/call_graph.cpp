#include "compiler/check/call_graph.hpp"

#include <algorithm>

#include "compiler/check/errors.hpp"

namespace gssm::compiler {

void CallGraph::add_node(const typed::Function* function, int depth) {
  Vertex& vertex = vertices_[function];
  vertex.depth = std::max(vertex.depth, depth);
  ++vertex.size;
}

void CallGraph::add_call(const typed::Function* caller, int depth, const typed::Function* callee, Span span) {
  vertices_[caller].calls.push_back({callee, depth, span});
}

std::set<const typed::Function*> CallGraph::verify(const std::vector<const typed::Function*>& functions) {
  for (const typed::Function* function : functions) inline_callees(vertices_[function], 0);
  inline_callees(vertices_[nullptr], 0);
  return recursive_;
}

void CallGraph::inline_callees(Vertex& vertex, int depth_above) {
  if (vertex.state == Vertex::State::Inlined) return;
  vertex.state = Vertex::State::Open;
  for (const Edge& call : vertex.calls) {
    Vertex& callee = vertices_[call.callee];
    if (callee.state == Vertex::State::Open) {
      recursive_.insert(call.callee);
      continue;
    }
    if (depth_above + call.depth > max_depth) throw errors::inlined_too_deep(call.span, max_depth);
    inline_callees(callee, depth_above + call.depth);
    vertex.depth = std::max(vertex.depth, call.depth + callee.depth);
    vertex.size_of_callees += callee.size + callee.size_of_callees;
    if (vertex.depth > max_depth) throw errors::inlined_too_deep(call.span, max_depth);
    if (vertex.size_of_callees > max_inlined_size)
      throw errors::inlined_too_large(call.span, max_inlined_size);
  }
  vertex.state = Vertex::State::Inlined;
}

}  // namespace gssm::compiler
