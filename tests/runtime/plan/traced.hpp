#pragma once

#include <limits>
#include <string>

#include "runtime/plan/explain.hpp"
#include "runtime/plan/planner.hpp"
#include "tests/compiler/lower/compiled.hpp"

namespace gssm::test {

/// Whether the planner may use the compiled density where that is cheaper, as it is in most small models.
enum class Compiledness { WhereCheaper, Never };

inline runtime::ModelTerms traced_terms(const Compiled& compiled, const runtime::Model& model,
                                        Compiledness use) {
  runtime::ModelTerms found = compiled.terms(model);
  if (found.graph && use == Compiledness::Never)
    found.graph->compiled_cost = std::numeric_limits<float>::max();
  return found;
}

/// A model, from its text to a planner.
struct Traced {
  explicit Traced(const std::string& text, const std::string& json = "{}",
                  Compiledness use = Compiledness::Never)
      : compiled(text), model(compiled.load(json)), planner(model, terms(use)) {}

  [[nodiscard]] runtime::ModelTerms terms(Compiledness use) const {
    return traced_terms(compiled, model, use);
  }

  [[nodiscard]] std::string explain() const {
    return runtime::explain(model, planner.plan(), planner.limitation());
  }

  Compiled compiled;
  runtime::Model model;
  runtime::Planner planner;
};

}  // namespace gssm::test
