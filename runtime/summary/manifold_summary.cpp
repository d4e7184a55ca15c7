#include "runtime/summary/manifold_summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <stdexcept>

#include "gssm/manifolds/grassmann.hpp"
#include "gssm/manifolds/rotations.hpp"
#include "gssm/manifolds/spd.hpp"
#include "gssm/manifolds/sphere.hpp"
#include "gssm/manifolds/stiefel.hpp"

namespace gssm::runtime {
namespace {

/// Where a distance takes an eigendecomposition, the spread comes from this many draws, to within a few per
/// cent.
constexpr int costly_distances = 400;
/// For one point's draws: 256 MB.
constexpr std::size_t max_held_values = std::size_t{1} << 25;
constexpr int batch_size = 8;

/// Steps to the next array index, the last place fastest. False after the last.
bool next_index(std::vector<int>& index, std::span<const int> extents) {
  for (std::size_t place = index.size(); place-- > 0;) {
    if (++index[place] <= extents[place]) return true;
    index[place] = 1;
  }
  return false;
}

std::string indexed(const std::string& name, std::span<const int> index) {
  return index.empty() ? name : fmt::format("{}[{}]", name, fmt::join(index, ","));
}

/// Empty if any is absent.
std::vector<std::size_t> find_entries(const ManifoldParameter& parameter, std::vector<int> index,
                                      const ColumnReader& reader) {
  const std::size_t array_rank = index.size();
  std::vector<std::size_t> columns;
  for (int col = 1; col <= parameter.cols; ++col) {
    for (int row = 1; row <= parameter.rows; ++row) {
      index.resize(array_rank);
      index.push_back(row);
      if (parameter.constraint != Constraint::UnitVector) index.push_back(col);
      const std::optional<std::size_t> column = reader.find(indexed(parameter.name, index));
      if (!column) return {};
      columns.push_back(*column);
    }
  }
  return columns;
}

template <Manifold M>
void find_mean_and_spread(M manifold, ConstMatrixView points, int max_distances, ManifoldSummary& summary) {
  const MatrixView mean{summary.mean.data(), summary.rows, summary.cols};
  manifold.mean(points, mean);
  const int count = points.cols / mean.cols;
  const int used = std::min(count, max_distances);
  double sum = 0;
  for (int i = 0; i < used; ++i) {
    const int draw = spaced(i, used, count);
    const double distance = manifold.distance(mean, points.columns(draw * mean.cols, mean.cols));
    sum += distance * distance;
  }
  summary.spread = std::sqrt(sum / used);
}

/// The draws of some rows of a basis, from which the projector's entries among those rows follow.
class BasisRows {
 public:
  BasisRows(const KeptPoint& point, std::span<const int> rows, const ColumnReader& reader)
      : rank_(point.parameter->cols),
        values_(reader.read(columns_of(point, rows))),
        entry_(reader.draw_count()) {}

  /// For the rows that were listed in the places a and b.
  std::span<const double> projector_entry(int a, int b) {
    std::ranges::fill(entry_, 0.0);
    for (int j = 0; j < rank_; ++j) {
      const std::span<const double> x = values_.column(a * rank_ + j);
      const std::span<const double> y = values_.column(b * rank_ + j);
      for (std::size_t draw = 0; draw < entry_.size(); ++draw) entry_[draw] += x[draw] * y[draw];
    }
    return entry_;
  }

 private:
  static std::vector<std::size_t> columns_of(const KeptPoint& point, std::span<const int> rows) {
    std::vector<std::size_t> columns;
    for (const int row : rows) {
      for (int j = 0; j < point.parameter->cols; ++j) columns.push_back(point.column_of(row, j));
    }
    return columns;
  }

  int rank_;
  dense::Matrix values_;
  std::vector<double> entry_;
};

}  // namespace

std::vector<KeptPoint> kept_points(std::span<const ManifoldParameter> parameters,
                                   const ColumnReader& reader) {
  std::vector<KeptPoint> points;
  for (const ManifoldParameter& parameter : parameters) {
    if (!is_manifold(parameter.constraint) || reader.draw_count() == 0) continue;
    // A variable is kept whole or not at all, so the first absent element ends the search.
    std::vector<int> index(parameter.array_extents.size(), 1);
    do {
      std::vector<std::size_t> columns = find_entries(parameter, index, reader);
      if (columns.empty()) break;
      points.push_back({&parameter, indexed(parameter.name, index), std::move(columns)});
    } while (next_index(index, parameter.array_extents));
  }
  return points;
}

PointDraws read_points(const KeptPoint& point, const ColumnReader& reader, const Alignment& alignment,
                       std::size_t max_values) {
  const std::size_t size = point.columns.size();
  const int taken = static_cast<int>(std::clamp<std::size_t>(max_values / size, 1, reader.draw_count()));
  std::vector<int> rows(taken);
  for (int i = 0; i < taken; ++i) rows[i] = spaced(i, taken, reader.draw_count());

  PointDraws draws{dense::Matrix(point.parameter->rows, point.parameter->cols * taken)};
  for (std::size_t first = 0; first < size; first += batch_size) {
    const auto columns =
        std::span(point.columns).subspan(first, std::min<std::size_t>(batch_size, size - first));
    dense::Matrix batch = reader.read(columns);
    const MatrixView values = batch;
    for (int j = 0; j < values.cols; ++j) draws.is_aligned |= alignment.apply(columns[j], values.column(j));
    for (int i = 0; i < taken; ++i) {
      const std::span<double> entries = draws.points.entries().subspan(i * size + first);
      for (int j = 0; j < values.cols; ++j) entries[j] = values(rows[i], j);
    }
  }
  return draws;
}

ManifoldSummary summarise_point(const KeptPoint& point, const ColumnReader& reader,
                                const Alignment& alignment) {
  const PointDraws draws = read_points(point, reader, alignment, max_held_values);
  const int n = point.parameter->rows;
  const int k = point.parameter->cols;
  ManifoldSummary summary{.name = point.name,
                          .constraint = point.parameter->constraint,
                          .rows = n,
                          .cols = k,
                          .mean = std::vector<double>(point.columns.size(), Statistics::undefined),
                          .spread = Statistics::undefined,
                          .is_aligned = draws.is_aligned};
  const ConstMatrixView points = draws.points;
  if (!dense::all_finite(points.entries())) return summary;
  const int all = points.cols / k;
  switch (summary.constraint) {
    case Constraint::UnitVector: find_mean_and_spread(Sphere(n), points, all, summary); break;
    case Constraint::Stiefel: find_mean_and_spread(Stiefel(n, k), points, all, summary); break;
    case Constraint::Grassmann:
      find_mean_and_spread(Grassmann(n, k), points, costly_distances, summary);
      break;
    case Constraint::Rotation: find_mean_and_spread(Rotations(n), points, costly_distances, summary); break;
    case Constraint::Spd: find_mean_and_spread(Spd(n), points, costly_distances, summary); break;
    default: throw std::invalid_argument(point.name + " lies on no manifold");
  }
  return summary;
}

std::vector<ProjectorEntry> summarise_projector(const KeptPoint& point, const ColumnReader& reader,
                                                Diagnostics& diagnose) {
  constexpr int max_joined = 8;
  const int n = point.parameter->rows;
  std::vector<int> rows(n);
  std::iota(rows.begin(), rows.end(), 0);
  std::vector<ProjectorEntry> entries;
  for (int first = 0; first < n; first += batch_size) {
    const int count = std::min(batch_size, n - first);
    BasisRows batch(point, std::span(rows).subspan(first, count), reader);
    for (int i = 0; i < count; ++i)
      entries.push_back({first + i, first + i, diagnose(batch.projector_entry(i, i))});
  }

  std::ranges::stable_sort(rows, std::greater(),
                           [&](int row) { return std::fmax(entries[row].statistics.sd, 0); });
  const int joined = std::min(n, max_joined);
  BasisRows varied(point, std::span(rows).first(joined), reader);
  for (int i = 0; i < joined; ++i) {
    for (int j = 0; j < i; ++j) entries.push_back({rows[i], rows[j], diagnose(varied.projector_entry(i, j))});
  }
  return entries;
}

std::vector<double> projector_draws(const KeptPoint& point, int row, int col, const ColumnReader& reader) {
  BasisRows pair(point, std::array{row, col}, reader);
  const std::span<const double> draws = pair.projector_entry(0, 1);
  return {draws.begin(), draws.end()};
}

}  // namespace gssm::runtime
