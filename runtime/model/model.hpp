#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gssm/model/abi.hpp"
#include "gssm/model/description.hpp"
#include "runtime/model/buffers.hpp"
#include "runtime/model/layout.hpp"

namespace gssm::runtime {

class DataSet;
class Host;

/// One point on one manifold: a manifold parameter, or an element of an array of them.
struct ManifoldPart {
  std::string name;  ///< "W" or "Gamma[3]"
  Constraint constraint = Constraint::None;
  std::size_t offset = 0;  ///< In a state.
  int rows = 0;
  int cols = 0;
};

/// A position in a state that holds an integer. Beyond the bounds the density is zero. A bound that is
/// absent, or that depends on the state, is the extreme int here, and the density enforces it.
struct IntegerCoordinate {
  std::size_t position = 0;
  int lower = std::numeric_limits<int>::min();
  int upper = std::numeric_limits<int>::max();

  [[nodiscard]] bool is_bounded() const {
    return lower > std::numeric_limits<int>::min() && upper < std::numeric_limits<int>::max();
  }
};

/// Compiled code bound to its data. It never changes, so all chains share one.
class Model {
 public:
  /// Reads the data and runs `transformed data`, whose random numbers come from `seed`. Throws `RunError`.
  /// `unread` is by the name of the variable.
  Model(ModelDescription description, const abi::EntryPoints& code, const DataSet& data, std::uint64_t seed,
        const std::map<std::string, UnreadUnits>& unread = {});

  [[nodiscard]] const ModelDescription& description() const { return description_; }
  /// `missing` data, parameters, transformed parameters and generated quantities, in order of declaration.
  [[nodiscard]] const std::vector<SizedVariable>& outputs() const { return outputs_; }
  [[nodiscard]] const std::vector<ManifoldPart>& manifold_parts() const { return manifold_parts_; }
  /// The positions in a state that hold reals and belong to no manifold.
  [[nodiscard]] const std::vector<std::size_t>& euclidean_coordinates() const {
    return euclidean_coordinates_;
  }
  [[nodiscard]] const std::vector<IntegerCoordinate>& integer_coordinates() const {
    return integer_coordinates_;
  }
  [[nodiscard]] std::size_t state_size() const { return state_size_; }
  [[nodiscard]] std::size_t draw_size() const { return draw_size_; }
  /// The variable at a position in a state, and the name of that entry, such as "beta[2]".
  [[nodiscard]] const SizedVariable& variable_at(std::size_t position) const;
  [[nodiscard]] std::string entry_name(std::size_t position) const;
  /// The position in a draw that a position in a state gives. There is none where the variable's type has
  /// fewer coordinates than entries.
  [[nodiscard]] std::optional<std::size_t> draw_position(std::size_t position) const;
  /// The variable at a position in a draw.
  [[nodiscard]] const SizedVariable& output_at(std::size_t position) const;
  /// The data and transformed data, as `load` left them.
  [[nodiscard]] std::span<const abi::Buffer> globals() const { return globals_.all(); }

  /// One for each name among the start values that is no parameter.
  [[nodiscard]] std::vector<std::string> start_value_warnings(const DataSet& values) const;

 private:
  friend class Evaluator;

  void add_output(SizedVariable& variable);
  /// `ranges` has one for each entry of an int variable.
  void add_coordinates(const SizedVariable& variable, const std::vector<IntegerCoordinate>& ranges);

  ModelDescription description_;
  abi::EntryPoints code_;
  Buffers globals_;
  std::vector<SizedVariable> variables_;  ///< As in the description.
  std::vector<SizedVariable> outputs_;
  std::vector<ManifoldPart> manifold_parts_;
  std::vector<std::size_t> euclidean_coordinates_;
  std::vector<IntegerCoordinate> integer_coordinates_;
  std::size_t state_size_ = 0;
  std::size_t draw_size_ = 0;
};

/// One thread's means of running a model's code. A fault in that code throws `RunError`.
class Evaluator {
 public:
  explicit Evaluator(const Model& model);
  Evaluator(Evaluator&& other) noexcept;
  Evaluator& operator=(Evaluator&& other) noexcept;
  ~Evaluator();

  /// Negative infinity wherever the model rejects or gives NaN. Allocates nothing after the first calls.
  double log_density(std::span<const double> state);
  /// The sum of the absolute values of its terms. It takes several times as long.
  double magnitude(std::span<const double> state);
  /// Whole lines that name the statement which leaves this state without a finite density.
  std::string why_not_finite(std::span<const double> state);
  /// Overwrites the parts of `state` that `values` names. Throws `RunError` if they break their declarations.
  void restore(const DataSet& values, std::span<double> state);
  /// The same for start values, which may not lie on a bound.
  void initialise(const DataSet& values, std::span<double> state);
  /// Fills a draw. If `generated quantities` rejects, they are NaN, and the result is the message; else it is
  /// empty.
  std::string write(std::span<const double> state, Rng& rng, std::span<double> draw);

 private:
  const Model* model_;
  std::unique_ptr<Host> host_;
  Buffers scratch_;
  abi::Context context_;
};

}  // namespace gssm::runtime
