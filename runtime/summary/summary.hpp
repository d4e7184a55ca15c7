#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "gssm/diagnostics.hpp"
#include "gssm/model/description.hpp"
#include "runtime/summary/draw_source.hpp"

namespace gssm::runtime {

/// A parameter on a manifold, or an array of them. Its columns are found by name: "X[i,r,c]", or "u[i,r]" for
/// a unit vector, whose `cols` is 1.
struct ManifoldParameter {
  std::string name;
  Constraint constraint = Constraint::None;
  std::vector<int> array_extents;
  int rows = 0;
  int cols = 0;
};

/// What is known of the model behind the draws; for bare CSV files, nothing.
/// It may name columns that were not kept.
struct DrawStructure {
  std::vector<ManifoldParameter> manifolds;
  /// Disjoint sets of columns, such as {"W[1,2]", "W[2,2]", "z[2]"}, whose joint change of sign keeps the
  /// density.
  std::vector<std::vector<std::string>> sign_symmetries;
};

/// What makes a quantity the subject of a warning. Of several, the one that is listed last.
enum class Trouble { None, NotFinite, Scarcity, Disagreement };

struct ColumnSummary {
  std::string name;
  Statistics raw;
  /// What the table shows: the same as `raw` unless `is_aligned`.
  Statistics aligned;
  bool is_aligned = false;
  Trouble trouble = Trouble::None;  ///< It means nothing for an entry of a subspace's basis.
};

/// An entry of a subspace's projector XXᵀ, counted from 0.
struct ProjectorEntry {
  int row = 0;
  int col = 0;
  Statistics statistics;
  Trouble trouble = Trouble::None;
};

/// The draws of one point on one manifold.
struct ManifoldSummary {
  std::string name;  ///< "W" or "Gamma[3]"
  Constraint constraint = Constraint::None;
  int rows = 0;
  int cols = 0;
  std::vector<double> mean;  ///< A point on the manifold, by columns.
  double spread = 0;         ///< The root mean square distance of the draws from the mean.
  bool is_aligned = false;
  std::vector<ProjectorEntry> projector;  ///< The entries by which a subspace is judged.
};

/// The extreme of one diagnostic over the quantities whose convergence is checked.
struct Worst {
  std::string name;  ///< Empty if no quantity has the diagnostic.
  double value = 0;
};

struct Summary {
  std::size_t chains = 0;
  std::size_t draws_per_chain = 0;
  /// In the source's order. Of the sampler's columns, whose names end in "__", only lp__ is here.
  std::vector<ColumnSummary> columns;
  std::vector<ManifoldSummary> manifolds;
  /// Each is a few sentences, with no "warning:" before them and no newline after.
  std::vector<std::string> warnings;
  bool wants_more_draws = false;  ///< Whether longer chains might settle one of the warnings.
  Worst least_ess;                ///< In the bulk or a tail.
  Worst greatest_r_hat;
};

/// The result does not depend on `threads`.
Summary summarise(const DrawSource& draws, const DrawStructure& structure = {}, int threads = 1);

/// The text of summary.csv.
std::string summary_csv(const Summary& summary);
/// The text of manifolds.csv, which is only a header if `summary.manifolds` is empty.
std::string manifolds_csv(const Summary& summary);
/// The table for a terminal, without the warnings. It abridges long variables and then points to summary.csv.
std::string summary_table(const Summary& summary);
/// A row of that table without its name: from Mean to R_hat, rounded to the digits that mean something.
std::vector<std::string> summary_cells(const Statistics& statistics, int r_hat_decimals);

}  // namespace gssm::runtime
