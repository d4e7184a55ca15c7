#include "runtime/sampler/invariance.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "runtime/model/message.hpp"
#include "runtime/run_error.hpp"
#include "runtime/sampler/part_manifold.hpp"
#include "runtime/sampler/start.hpp"

namespace gssm::runtime {
namespace {

constexpr int point_count = 3;

// A value has changed if it moved by more than a fraction of its size, and by far more than it does when the
// bases are jittered at the level of rounding. The second allows for large terms that cancel.
constexpr double relative_tolerance = 1e-11;
constexpr double jitter = 1e-15;
constexpr double noise_factor = 1e4;
constexpr int jitter_count = 2;

using State = std::vector<double>;

/// A `grassmann` parameter, which may be an array.
struct Subspaces {
  const SizedVariable* variable;
  std::vector<ManifoldPart> parts;
};

std::vector<Subspaces> subspaces_of(const Model& model) {
  std::vector<Subspaces> result;
  for (const ManifoldPart& part : model.manifold_parts()) {
    if (part.constraint != Constraint::Grassmann) continue;
    const SizedVariable* variable = &model.variable_at(part.offset);
    if (result.empty() || result.back().variable != variable) result.push_back({variable, {}});
    result.back().parts.push_back(part);
  }
  return result;
}

/// Gives each element a random new basis, of the other orientation if `reflects(index)`.
template <class Choice>
State with_new_bases(State state, const Subspaces& subspaces, const Choice& reflects, Rng& rng) {
  for (std::size_t i = 0; i < subspaces.parts.size(); ++i) {
    const MatrixView basis = point_in(state, subspaces.parts[i]);
    dense::Matrix change(basis.cols, basis.cols);
    Rotations::random_point(rng, change);
    if (reflects(i)) dense::scale(change.column(0), -1);
    dense::multiply(dense::Matrix(basis), change, basis);
  }
  return state;
}

/// All elements rotated; all reflected; and for each bit of an index, those that have it reflected. Thus any
/// two elements are reflected apart at least once, in a logarithmic number of states.
std::vector<State> equivalent_states(const State& state, const Subspaces& subspaces, Rng& rng) {
  std::vector<State> states;
  for (const bool all : {false, true}) {
    states.push_back(with_new_bases(
        state, subspaces, [all](std::size_t /*index*/) { return all; }, rng));
  }
  for (std::size_t bit = 1; bit < subspaces.parts.size(); bit *= 2) {
    states.push_back(with_new_bases(
        state, subspaces, [bit](std::size_t index) { return (index & bit) != 0; }, rng));
  }
  return states;
}

/// What the model computes at one state, held against what it computes at others.
class Baseline {
 public:
  Baseline(const Model& model, Evaluator& evaluator, const State& state, const Subspaces& subspaces, Rng& rng)
      : evaluator_(evaluator),
        draw_size_(model.draw_size()),
        rng_(rng.split()),
        values_(outcome(state)),
        noise_(values_.size()) {
    const SizedVariable& variable = *subspaces.variable;
    for (int trial = 0; trial < jitter_count; ++trial) {
      State jittered = state;
      for (double& entry : std::span(jittered).subspan(variable.state_offset, variable.state_size))
        entry += jitter * rng.normal();
      const std::vector<double> values = outcome(jittered);
      for (std::size_t i = 0; i < values.size(); ++i) {
        const double change = std::abs(values[i] - values_[i]);
        if (std::isfinite(change)) noise_[i] = std::max(noise_[i], change);
      }
    }
  }

  /// The draw, then the log density. Each call gives `generated quantities` the same random numbers.
  std::vector<double> outcome(const State& state) {
    std::vector<double> values(draw_size_ + 1);
    Rng rng = rng_;
    evaluator_.write(state, rng, std::span(values).first(draw_size_));
    values.back() = evaluator_.log_density(state);
    return values;
  }

  [[nodiscard]] bool differs(std::span<const double> values, std::size_t position) const {
    const double before = values_[position];
    const double after = values[position];
    if (!std::isfinite(before) || !std::isfinite(after))
      return before != after && !(std::isnan(before) && std::isnan(after));
    // Rounding noise can vanish by chance, so there is a floor as well.
    const double rounding = noise_factor * std::max(noise_[position], jitter / 10);
    return std::abs(after - before) > relative_tolerance * std::abs(before) + rounding;
  }

 private:
  Evaluator& evaluator_;
  std::size_t draw_size_;
  Rng rng_;
  std::vector<double> values_;
  std::vector<double> noise_;
};

/// Start values fix the point, and are often special: a coefficient of zero hides any dependence. So this
/// tries a random point near by.
State nearby_point(const State& start, const Model& model, Evaluator& evaluator, Rng& rng) {
  constexpr double step = 0.1;
  State state = start;
  for (const std::size_t position : model.euclidean_coordinates()) state[position] += step * rng.normal();
  for (const ManifoldPart& part : model.manifold_parts()) {
    if (!is_frame(part.constraint)) continue;
    const MatrixView point = point_in(state, part);
    for (double& entry : point.entries()) entry += step * rng.normal();
    visit_manifold(part, [&](auto manifold) { manifold.project(point); });
  }
  return std::isfinite(evaluator.log_density(state)) ? state : start;
}

/// For each generated quantity that depends on a basis, by its place in a draw, the warning.
using Findings = std::map<std::size_t, std::string>;

void check_at(const State& state, const Subspaces& subspaces, const Model& model, Evaluator& evaluator,
              Rng& rng, Findings& findings) {
  const std::string& name = subspaces.variable->name;
  Baseline baseline(model, evaluator, state, subspaces, rng);
  for (const State& equivalent : equivalent_states(state, subspaces, rng)) {
    const std::vector<double> values = baseline.outcome(equivalent);
    if (baseline.differs(values, model.draw_size())) {
      throw RunError(error_at(
          subspaces.variable->place,
          fmt::format("the density depends on the basis of '{0}', but a grassmann parameter is only a "
                      "subspace. Use it through {0} * {0}', or declare it stiefel if its columns matter",
                      name)));
    }
    for (std::size_t position = 0; position < model.draw_size(); ++position) {
      if (!baseline.differs(values, position)) continue;
      const SizedVariable& output = model.output_at(position);
      if (output.role != Role::GeneratedQuantity || findings.contains(output.offset)) continue;
      findings[output.offset] = fmt::format(
          "The generated quantity {0} changes with the basis of the subspace {1}, which is arbitrary, so its "
          "draws may mean nothing. Compute it from the projector {1} * {1}'.",
          output.name, name);
    }
  }
}

}  // namespace

std::vector<std::string> check_subspaces(const Model& model, Evaluator& evaluator,
                                         const DataSet* start_values, Rng& rng) {
  const std::vector<Subspaces> parameters = subspaces_of(model);
  if (parameters.empty()) return {};
  Findings findings;
  for (int point = 0; point < point_count; ++point) {
    const State state = nearby_point(find_start(model, evaluator, start_values, rng), model, evaluator, rng);
    for (const Subspaces& subspaces : parameters) check_at(state, subspaces, model, evaluator, rng, findings);
  }
  std::vector<std::string> warnings;
  for (auto& [offset, warning] : findings) warnings.push_back(std::move(warning));
  return warnings;
}

}  // namespace gssm::runtime
