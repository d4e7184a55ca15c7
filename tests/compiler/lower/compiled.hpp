#pragma once

#include <limits>
#include <string>
#include <vector>

#include "compiler/compile.hpp"
#include "compiler/optimise/trace.hpp"
#include "gssm/rng.hpp"
#include "runtime/data/data_set.hpp"
#include "runtime/model/model.hpp"
#include "runtime/plan/model_terms.hpp"
#include "runtime/toolchain/cache.hpp"

namespace gssm::test {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

inline runtime::DataSet data_set(const std::string& json) {
  runtime::DataSet data;
  data.add_json(json, "d.json");
  return data;
}

/// A model called "m", from its text to machine code.
class Compiled {
 public:
  explicit Compiled(const std::string& text,
                    const runtime::CxxCompiler& compiler = runtime::CxxCompiler::find())
      : translation_(compiler::Compilation({"m", text}).translate({})),
        code_(runtime::load_or_compile({translation_.cpp, compiler::model_header()}, compiler,
                                       runtime::default_cache_folder(), [] {})) {}

  [[nodiscard]] runtime::Model load(const std::string& json = "{}", std::uint64_t seed = 1) const {
    return {translation_.description, code_.entry_points(), data_set(json), seed};
  }

  [[nodiscard]] runtime::ModelTerms terms(const runtime::Model& model) const {
    auto traced = compiler::trace(
        *translation_.module, {model.globals(), code_.entry_points().primitives, runtime::inputs_of(model)});
    if (auto* graph = std::get_if<terms::Graph>(&traced)) return {std::move(*graph)};
    return {std::nullopt, std::get<compiler::Untraceable>(traced).reason};
  }

 private:
  compiler::Translation translation_;
  runtime::SharedObject code_;
};

inline std::vector<double> draw_at(const runtime::Model& model, const std::vector<double>& state) {
  std::vector<double> draw(model.draw_size());
  Rng rng(1);
  runtime::Evaluator(model).write(state, rng, draw);
  return draw;
}

}  // namespace gssm::test
