#pragma once

// The calling convention between generated code and the runtime. Like the rest of the header that generated
// code includes, it includes nothing itself: that is what keeps a model's compilation short.

namespace gssm {
class Rng;
}

namespace gssm::abi {

/// Memory that the host owns and that only grows, so evaluations after the first allocate nothing.
struct Buffer {
  void* data = nullptr;
  long bytes = 0;
};

/// A value in a message: a scalar if `rank` is zero, else a container in the layout of `Variable`.
struct Shown {
  const double* values;
  const int* extents;
  int rank;
  bool is_matrix;  ///< Whether the last two extents are a matrix's, which is stored by columns.
};

/// What generated code asks of the runtime. Any call may throw, and generated code holds nothing to release.
/// `variable` and `site` index the lists of `ModelDescription`. `extents` has one entry for each array
/// dimension, then one for a vector or two for a matrix.
class Host {
 public:
  /// Replaces the buffer's memory by at least `bytes`, aligned to 64. The contents are lost.
  virtual void grow(Buffer& buffer, long bytes) = 0;

  /// Another set of scratch buffers, for the calls of recursive functions that are nested this deep, from
  /// zero.
  virtual Buffer* scratch_at(int level) = 0;

  /// Gives a variable's sizes, once for every variable, during `load`. Sizes that its type forbids are a
  /// fault.
  virtual void declare(int variable, const int* extents) = 0;
  /// Copies a declared variable out of the data (in `load`) or the start values (in `initialise`), checked
  /// against its sizes and its `Constraint`.
  virtual void read(int variable, double* values) = 0;
  virtual void read(int variable, int* values) = 0;
  /// For `missing` data, in `load`. Gives for each entry where its coordinates start among the variable's, or
  /// -1 if the data have it, and after those the number of coordinates.
  virtual void find_missing(int variable, int* starts) = 0;
  /// Gives a bound of one entry of a sampled int, in `load`. Bounds that depend on the state are not given.
  virtual void bound(int variable, int offset, double bound, bool is_lower) = 0;
  /// Whether the start values name this parameter.
  virtual bool has(int variable) = 0;
  /// Stops the run: entry `offset` of a variable that was just read lies beyond a bound. It returns if
  /// that entry is `missing` and unread.
  virtual void out_of_bounds(int variable, int offset, double value, double bound, bool is_lower) = 0;

  virtual void print(int site, const Shown* values) = 0;
  /// Records why the calling entry point is about to give up on this point. It returns.
  virtual void reject(int site, const Shown* values) = 0;
  /// Stops the run, as for a bad index.
  virtual void fault(int site, const Shown* values) = 0;
  /// Records that the term at `site` was the first to leave the log density NaN or infinite. It returns.
  virtual void not_finite(int site, double log_density) = 0;

 protected:
  ~Host() = default;
};

/// One chain's view of a model.
struct Context {
  Host* host;
  Buffer* globals;  ///< Shared by all chains, and written only by `load`.
  Buffer* scratch;
  Rng* rng;
  /// Whether `log_density` reports its rejections and its first non-finite term. Sampling leaves this off.
  bool diagnose;
  /// While it diagnoses, `log_density` adds the absolute value of each term to this.
  double magnitude = 0;
};

/// A dense matrix by columns. A scalar is one by one.
struct Operand {
  const double* data;
  int rows;
  int cols;
};

/// A primitive that the log density calls, compiled for this processor and callable without knowing its
/// signature.
struct PrimitiveCode {
  /// A scalar function, at `count` points: `arguments` has one array for each of its formals.
  void (*each)(int count, double* results, const double* const* arguments);
  /// A routine, with a `rows` by `cols` result.
  void (*routine)(double* result, int rows, int cols, const Operand* arguments);
};

/// The entry points of a compiled model. Those that return bool return false after `Host::reject`.
///
/// A state holds the missing data and the parameters in order of declaration, each in the layout of
/// `Variable`: ints and manifold points as they are (all d * d entries of an SPD matrix), and the others in
/// unconstrained coordinates, of which there are `coordinate_count` for each vector or matrix.
struct EntryPoints {
  /// Reads the data, runs `transformed data` and declares every variable.
  bool (*load)(Context& context);
  /// Overwrites the parts of `state` for which the host has start values.
  bool (*initialise)(Context& context, double* state);
  /// Stan's log density with Jacobians, against the uniform measure for frames and Lebesgue's on the free
  /// entries for SPD matrices. Negative infinity after a rejection, and wherever it is not finite.
  double (*log_density)(Context& context, const double* state);
  /// Writes `missing` data, parameters, transformed parameters and generated quantities to `draw`, in order
  /// of declaration.
  bool (*write)(Context& context, const double* state, double* draw);
  /// By the primitives' positions in the compiler's list of them.
  const PrimitiveCode* primitives;
};

/// A compiled model exports one `extern "C" const EntryPoints` under this name.
inline constexpr const char* entry_points_symbol = "gssm_model";

}  // namespace gssm::abi
