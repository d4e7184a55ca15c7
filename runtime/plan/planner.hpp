#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gssm/model/term_graph.hpp"
#include "runtime/model/model.hpp"
#include "runtime/plan/model_terms.hpp"
#include "runtime/plan/plan.hpp"

namespace gssm::runtime {

/// How far evaluation is optimised. Each level must agree with the one before.
enum class Level : std::uint8_t {
  Whole,      ///< The compiled density for every move.
  Changing,   ///< Only the terms that a move changes.
  Collapsed,  ///< Those terms, multiplied out where that leaves fewer.
};

/// Chooses a model's blocks once, and makes plans for them.
class Planner {
 public:
  /// `is_held` becomes `Plan::is_held`. The blocks that move none of those inputs then move all the others.
  Planner(const Model& model, ModelTerms terms, std::vector<bool> is_held = {});

  /// Why every plan is at `Level::Whole`. Empty if that is not so.
  [[nodiscard]] const std::string& limitation() const { return terms_.why_absent; }

  /// `centre` may give the inputs at a point near the posterior, to multiply out around.
  [[nodiscard]] Plan plan(Level level = Level::Collapsed, std::span<const double> centre = {}) const;

 private:
  void split_held_blocks();
  void choose_centred_blocks(const Centring& centring, Readers& readers);
  [[nodiscard]] Plan plan_on(const terms::Graph* graph) const;
  void add_centred(Plan& plan, const Centring& centring, Level level, std::span<const double> centre) const;

  const Model& model_;
  ModelTerms terms_;
  std::vector<bool> is_held_;
  std::vector<Coordinates> blocks_;
  std::vector<Coordinates> shifts_;  // The basis of the block that shifts groups.
  std::vector<ScaleGroup> scale_groups_;
  std::optional<Centring> centring_;
  std::vector<Coordinates> centred_blocks_;
};

}  // namespace gssm::runtime
