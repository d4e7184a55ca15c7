#include "runtime/summary/manifold_summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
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
    const auto draw = static_cast<int>(static_cast<std::int64_t>(i) * count / used);
    const double distance = manifold.distance(mean, points.columns(draw * mean.cols, mean.cols));
    sum += distance * distance;
  }
  summary.spread = std::sqrt(sum / used);
}

double projector_entry(ConstMatrixView basis, int row, int col) {
  double sum = 0;
  for (int j = 0; j < basis.cols; ++j) sum += basis(row, j) * basis(col, j);
  return sum;
}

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

PointDraws::PointDraws(const KeptPoint& point, const ColumnReader& reader, const Alignment& alignment)
    : points(point.parameter->rows, point.parameter->cols * reader.draw_count()) {
  constexpr std::size_t batch_size = 16;
  const std::size_t size = point.columns.size();
  for (std::size_t first = 0; first < size; first += batch_size) {
    const auto columns = std::span(point.columns).subspan(first, std::min(batch_size, size - first));
    dense::Matrix batch = reader.read(columns);
    const MatrixView values = batch;
    for (int j = 0; j < values.cols; ++j) is_aligned |= alignment.apply(columns[j], values.column(j));
    for (int draw = 0; draw < values.rows; ++draw) {
      const std::span<double> entries = points.entries().subspan(draw * size + first);
      for (int j = 0; j < values.cols; ++j) entries[j] = values(draw, j);
    }
  }
}

ManifoldSummary summarise_point(const KeptPoint& point, const PointDraws& draws) {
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

dense::Matrix projector_entries(ConstMatrixView bases, int rank) {
  const int n = bases.rows;
  const int count = bases.cols / rank;
  const int joined = std::min(n, 8);
  dense::Matrix entries(count, n + joined * (joined - 1) / 2);
  const auto basis = [&](int draw) { return bases.columns(draw * rank, rank); };
  for (int draw = 0; draw < count; ++draw) {
    for (int i = 0; i < n; ++i) entries(draw, i) = projector_entry(basis(draw), i, i);
  }

  std::vector<double> variation(n);
  for (int i = 0; i < n; ++i) {
    const double sum = dense::sum(entries.column(i));
    const double squares = dense::dot(entries.column(i), entries.column(i)) - sum * sum / count;
    variation[i] = std::isnan(squares) ? 0 : squares;
  }
  std::vector<int> rows(n);
  std::iota(rows.begin(), rows.end(), 0);
  std::ranges::stable_sort(rows, std::greater(), [&](int row) { return variation[row]; });
  for (int draw = 0; draw < count; ++draw) {
    int column = n;
    for (int i = 0; i < joined; ++i) {
      for (int j = 0; j < i; ++j) entries(draw, column++) = projector_entry(basis(draw), rows[i], rows[j]);
    }
  }
  return entries;
}

}  // namespace gssm::runtime
