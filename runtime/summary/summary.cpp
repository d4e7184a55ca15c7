#include "runtime/summary/summary.hpp"

#include <algorithm>
#include <numeric>
#include <string_view>
#include <unordered_set>

#include "runtime/summary/alignment.hpp"
#include "runtime/summary/column_reader.hpp"
#include "runtime/summary/convergence.hpp"
#include "runtime/summary/manifold_summary.hpp"
#include "runtime/summary/parallel_for.hpp"

namespace gssm::runtime {
namespace {

/// Columns read at a time: few enough to stay in the cache and to share out evenly.
constexpr std::size_t columns_per_batch = 8;

bool is_summarised(const std::string& name) { return name == "lp__" || !name.ends_with("__"); }

/// For each column, the one that has its statistics: itself, or for the upper half of an SPD matrix, its
/// mirror image.
std::vector<std::size_t> find_originals(std::size_t count, std::span<const KeptPoint> points) {
  std::vector<std::size_t> originals(count);
  std::iota(originals.begin(), originals.end(), 0);
  for (const KeptPoint& point : points) {
    if (point.parameter->constraint != Constraint::Spd) continue;
    for (int j = 0; j < point.parameter->cols; ++j) {
      for (int i = 0; i < j; ++i) originals[point.column_of(i, j)] = point.column_of(j, i);
    }
  }
  return originals;
}

std::vector<std::size_t> distinct_columns(const std::vector<std::string>& names,
                                          std::span<const std::size_t> originals) {
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (is_summarised(names[i]) && originals[i] == i) columns.push_back(i);
  }
  return columns;
}

/// One summary in the making. Its tasks are independent: each manifold point, and each batch of columns.
class Summariser {
 public:
  Summariser(const DrawSource& source, const DrawStructure& structure, std::size_t threads)
      : source_(source),
        reader_(source),
        alignment_(reader_, structure, threads),
        points_(kept_points(structure.manifolds, reader_)),
        originals_(find_originals(source.names().size(), points_)),
        columns_(distinct_columns(source.names(), originals_)),
        check_(source.chains(), source.draws_per_chain(), columns_.size()),
        results_(source.names().size()),
        summary_{.chains = source.chains(),
                 .draws_per_chain = source.draws_per_chain(),
                 .manifolds = std::vector<ManifoldSummary>(points_.size())} {}

  Summary run(std::size_t threads) && {
    const std::size_t tasks = points_.size() + (columns_.size() + columns_per_batch - 1) / columns_per_batch;
    std::vector<Diagnostics> workers(std::min(threads, tasks),
                                     Diagnostics(summary_.chains, summary_.draws_per_chain));
    parallel_for(tasks, workers.size(), [&](std::size_t task, std::size_t worker) {
      if (task < points_.size()) {
        summarise_manifold(task, workers[worker]);
      } else {
        summarise_batch((task - points_.size()) * columns_per_batch, workers[worker]);
      }
    });
    for (std::size_t i = 0; i < originals_.size(); ++i) {
      const std::string& name = source_.names()[i];
      if (is_summarised(name)) summary_.columns.emplace_back(results_[originals_[i]]).name = name;
    }
    const std::vector<Monitored> quantities = monitored();
    summary_.warnings = check_.warnings(quantities);
    summary_.wants_more_draws = check_.wants_more_draws(quantities);
    summary_.least_ess = least_ess_of(quantities);
    summary_.greatest_r_hat = greatest_r_hat_of(quantities);
    return std::move(summary_);
  }

 private:
  void summarise_batch(std::size_t first, Diagnostics& diagnose) {
    const auto columns =
        std::span(columns_).subspan(first, std::min(columns_per_batch, columns_.size() - first));
    dense::Matrix draws = reader_.read(columns);
    for (std::size_t j = 0; j < columns.size(); ++j) {
      ColumnSummary& result = results_[columns[j]];
      result = summarise_column(columns[j], draws.column(static_cast<int>(j)), diagnose);
      result.trouble = check_.trouble(result.aligned);
    }
  }

  ColumnSummary summarise_column(std::size_t column, std::span<double> draws, Diagnostics& diagnose) const {
    const Statistics raw = diagnose(draws);
    const std::string& name = source_.names()[column];
    if (alignment_.apply(column, draws)) return {name, raw, diagnose(draws), true};
    if (!check_.passes(raw) && alignment_.apply_inherited(draws)) {
      const Statistics aligned = diagnose(draws);
      if (check_.passes(aligned)) return {name, raw, aligned, true};
    }
    return {name, raw, raw, false};
  }

  void summarise_manifold(std::size_t index, Diagnostics& diagnose) {
    const KeptPoint& point = points_[index];
    ManifoldSummary& result = summary_.manifolds[index];
    result = summarise_point(point, reader_, alignment_);
    if (point.parameter->constraint != Constraint::Grassmann) return;
    result.projector = summarise_projector(point, reader_, diagnose);
    for (ProjectorEntry& entry : result.projector) entry.trouble = check_.trouble(entry.statistics);
  }

  /// The aligned columns, except that a subspace's projector stands in for its basis.
  [[nodiscard]] std::vector<Monitored> monitored() const {
    std::vector<Monitored> quantities;
    std::unordered_set<std::string_view> bases;
    for (std::size_t i = 0; i < points_.size(); ++i) {
      const std::string& variable = points_[i].parameter->name;
      const std::vector<ProjectorEntry>& projector = summary_.manifolds[i].projector;
      if (!projector.empty()) bases.insert(variable);
      for (const ProjectorEntry& entry : projector) {
        quantities.push_back({variable, "the subspace " + points_[i].name, entry.statistics});
      }
    }
    for (const ColumnSummary& column : summary_.columns) {
      const std::string_view variable = variable_of(column.name);
      if (!bases.contains(variable))
        quantities.push_back({std::string(variable), column.name, column.aligned});
    }
    return quantities;
  }

  const DrawSource& source_;
  ColumnReader reader_;
  Alignment alignment_;
  std::vector<KeptPoint> points_;
  std::vector<std::size_t> originals_;
  std::vector<std::size_t> columns_;  ///< Those that are worked out.
  ConvergenceCheck check_;
  std::vector<ColumnSummary> results_;  ///< By position in the source.
  Summary summary_;
};

}  // namespace

Summary summarise(const DrawSource& draws, const DrawStructure& structure, int threads) {
  const auto workers = static_cast<std::size_t>(std::max(threads, 1));
  return Summariser(draws, structure, workers).run(workers);
}

}  // namespace gssm::runtime
