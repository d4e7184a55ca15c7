#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/model/model.hpp"
#include "runtime/sampler/sampler.hpp"
#include "runtime/summary/summary.hpp"

namespace gssm::runtime {

/// What a run keeps of each draw: lp__, then the variables in order of declaration, first index fastest.
class Columns {
 public:
  /// Keeps every variable if `keep` is empty. Throws `RunError` if it holds a name that is none.
  Columns(const Model& model, const std::vector<std::string>& keep);

  /// As the summary spells them: "X[2,1]".
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// Fills `row` with a value for each name.
  void pick(double log_density, std::span<const double> draw, std::span<double> row) const;
  /// The manifolds and symmetries among the kept columns.
  [[nodiscard]] DrawStructure structure(const std::vector<SignSymmetry>& symmetries) const;

 private:
  const Model& model_;
  std::vector<const SizedVariable*> variables_;
  std::vector<std::size_t> positions_;  ///< In a draw, for each name after the first.
  std::vector<std::string> names_;
};

/// Between the summary's "X[2,1]" and a draws file's "X.2.1".
std::string dotted_name(std::string_view bracketed);
std::string bracketed_name(std::string_view dotted);

}  // namespace gssm::runtime
