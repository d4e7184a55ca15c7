#include "compiler/check/variables.hpp"

#include "compiler/check/errors.hpp"

namespace gssm::compiler {

void Variables::add(const Entry& entry) {
  const auto [place, is_new] = entries_.try_emplace(entry.symbol->name, entry);
  if (!is_new) throw errors::redeclared(*entry.symbol, *place->second.symbol);
  names_.push_back(place->first);
}

const Variables::Entry* Variables::find(std::string_view name) const {
  const auto found = entries_.find(name);
  return found == entries_.end() ? nullptr : &found->second;
}

void Variables::close_scope() {
  for (; names_.size() > scope_starts_.back(); names_.pop_back()) entries_.erase(names_.back());
  scope_starts_.pop_back();
}

}  // namespace gssm::compiler
