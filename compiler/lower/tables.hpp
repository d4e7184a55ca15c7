#pragma once

#include <map>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "compiler/check/typed_tree.hpp"
#include "compiler/ir/ir.hpp"
#include "compiler/source/places.hpp"

namespace gssm::compiler {

/// What the entry points of one module share while they are lowered.
class Tables {
 public:
  explicit Tables(ir::Module& module) : module_(module) {}

  Place place(Span span) { return places_.of(span); }
  int site(Span span, std::vector<std::string> pieces);
  int primitive(const typed::Function& function);
  [[nodiscard]] const std::string& primitive_name(int id) const { return module_.primitives[id].name; }
  int new_global() { return module_.description.global_count++; }

  /// Notes the variables that a body assigns to. Any other is just a name for its initial value.
  void find_assignments(const typed::Body& body);
  void find_assignments(const typed::Function& function) {
    if (scanned_.insert(&function).second) find_assignments(*function.body);
  }
  [[nodiscard]] bool is_assigned(const typed::Symbol* symbol) const { return assigned_.contains(symbol); }

 private:
  ir::Module& module_;
  Places places_;
  std::map<std::tuple<const Source*, std::size_t, std::size_t, std::vector<std::string>>, int> sites_;
  std::map<const typed::Function*, int> primitives_;
  std::set<const typed::Symbol*> assigned_;
  std::set<const typed::Function*> scanned_;
};

/// The variable under any number of indexings, or null if the expression is no such thing.
const typed::Symbol* indexed_variable(const typed::Expr& expression);

}  // namespace gssm::compiler
