#include "runtime/report/geometry.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>
#include <unordered_map>

#include "gssm/manifolds/grassmann.hpp"
#include "gssm/manifolds/rotations.hpp"
#include "gssm/manifolds/sphere.hpp"
#include "runtime/summary/parallel_for.hpp"

namespace gssm::runtime {
namespace {

constexpr std::size_t max_points_per_variable = 24;
constexpr int max_matrix_rows = 60;
constexpr int max_violins = 30;
constexpr int max_plotted_draws = 1000;
constexpr double degrees_per_radian = 180 / std::numbers::pi;

/// The draws of a point, side by side.
struct Sample {
  ConstMatrixView points;
  int cols;

  [[nodiscard]] int count() const { return points.cols / cols; }
  ConstMatrixView operator[](int draw) const { return points.columns(draw * cols, cols); }
};

/// Those of 4000 draws, unless they would take more than 32 MB, or their decompositions about a second.
std::size_t values_to_read(int rows, int cols) {
  const double size = static_cast<double>(rows) * cols;
  return static_cast<std::size_t>(std::min({4000 * size, 4e6, 4e8 / cols}));
}

/// `measure(draw, values)` gives `count` finite numbers.
template <class Measure>
std::vector<Violin> violins_of(const Sample& sample, int count, const Measure& measure) {
  std::vector<double> values(std::min(count, max_violins));
  std::vector<std::vector<double>> series(values.size());
  for (int draw = 0; draw < sample.count(); ++draw) {
    measure(sample[draw], values);
    for (std::size_t i = 0; i < values.size(); ++i) series[i].push_back(values[i]);
  }
  std::vector<Violin> violins;
  for (std::vector<double>& one : series) {
    std::ranges::sort(one);
    const auto at = [&](double probability) { return quantile_of_sorted(one, probability); };
    violins.push_back({{at(0.05), at(0.25), at(0.5), at(0.75), at(0.95)},
                       sketch_of(one, 1, {.trace_points = 1, .density_points = 64}).densities});
  }
  return violins;
}

template <class M>
std::vector<Violin> angles_to(ConstMatrixView mean, const Sample& sample) {
  return violins_of(sample, 1, [&](ConstMatrixView draw, std::span<double> angle) {
    angle[0] = degrees_per_radian * M::distance(mean, draw);
  });
}

// The sines are the singular values of X - MMᵀX. Cosines would lose small angles.
std::vector<Violin> principal_angles(ConstMatrixView mean, const Sample& sample) {
  const int k = mean.cols;
  dense::Matrix square(k, k);
  dense::Matrix residual(mean.rows, k);
  dense::SymmetricEigen eigen(k);
  return violins_of(sample, std::min(k, mean.rows - k), [&](ConstMatrixView draw, std::span<double> angles) {
    dense::inner_product(mean, draw, square);
    dense::multiply(mean, square, residual);
    dense::add_scaled(residual.entries(), -1, draw.entries());
    dense::inner_product(residual, residual, square);
    eigen.compute_values(square);
    for (std::size_t i = 0; i < angles.size(); ++i) {
      const double squared_sine = std::fmin(std::fmax(eigen.values()[k - 1 - i], 0), 1);
      angles[i] = degrees_per_radian * std::asin(std::sqrt(squared_sine));
    }
  });
}

std::vector<Violin> log_eigenvalues(const Sample& sample) {
  dense::SymmetricEigen eigen(sample.cols);
  return violins_of(sample, sample.cols, [&](ConstMatrixView draw, std::span<double> logs) {
    eigen.compute_values(draw);
    // Smaller ones are rounding error, and may not even be positive.
    const double least = std::fmax(1e-16 * eigen.values().back(), 1e-300);
    for (std::size_t i = 0; i < logs.size(); ++i)
      logs[i] = std::log(std::fmax(eigen.values()[sample.cols - 1 - i], least));
  });
}

std::vector<int> first_indices(int count) {
  std::vector<int> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

Submatrix mean_projector(const Sample& sample) {
  const ConstMatrixView points = sample.points;
  std::vector<double> diagonal(points.rows);
  for (int j = 0; j < points.cols; ++j) {
    for (int i = 0; i < points.rows; ++i) diagonal[i] += points(i, j) * points(i, j);
  }
  std::vector<int> rows = first_indices(points.rows);
  std::ranges::stable_sort(rows, std::greater(), [&](int row) { return diagonal[row]; });
  const int size = std::min(points.rows, max_matrix_rows);
  rows.resize(size);
  std::ranges::sort(rows);

  dense::Matrix chosen(size, points.cols);
  for (int j = 0; j < points.cols; ++j) {
    for (int i = 0; i < size; ++i) chosen(i, j) = points(rows[i], j);
  }
  Submatrix projector{rows, std::vector<double>(rows.size() * rows.size())};
  dense::outer_product(chosen, chosen, {projector.entries.data(), size, size});
  dense::scale(projector.entries, 1.0 / sample.count());
  return projector;
}

template <class Entry>
Submatrix mean_corner(const Sample& sample, const Entry& entry) {
  const int size = std::min(sample.cols, max_matrix_rows);
  Submatrix mean{first_indices(size), std::vector<double>(static_cast<std::size_t>(size) * size)};
  for (int draw = 0; draw < sample.count(); ++draw) {
    for (int j = 0; j < size; ++j) {
      for (int i = 0; i < size; ++i) mean.entries[j * size + i] += entry(sample[draw], i, j) / sample.count();
    }
  }
  return mean;
}

/// `direction(point)` is a unit vector.
template <class Direction>
Directions directions_of(ConstMatrixView mean, const Sample& sample, int plotted, bool is_axis,
                         const Direction& direction) {
  Directions directions{direction(mean)};
  const auto of_draw = [&](int draw) {
    std::vector<double> vector = direction(sample[draw]);
    if (is_axis && dense::dot(vector, directions.mean) < 0) dense::scale(vector, -1);
    return vector;
  };
  for (int i = 0; i < plotted; ++i) {
    const std::vector<double> vector = of_draw(spaced(i, plotted, sample.count()));
    directions.draws.insert(directions.draws.end(), vector.begin(), vector.end());
  }
  std::vector<double> angles;
  for (int draw = 0; draw < sample.count(); ++draw) {
    const std::vector<double> vector = of_draw(draw);
    angles.push_back(degrees_per_radian *
                     Sphere::distance({directions.mean.data(), mean.rows, 1}, {vector.data(), mean.rows, 1}));
  }
  std::ranges::sort(angles);
  directions.radii = {quantile_of_sorted(angles, 0.5), quantile_of_sorted(angles, 0.95)};
  return directions;
}

std::vector<double> normal_of(ConstMatrixView x) {
  return {x(1, 0) * x(2, 1) - x(2, 0) * x(1, 1), x(2, 0) * x(0, 1) - x(0, 0) * x(2, 1),
          x(0, 0) * x(1, 1) - x(1, 0) * x(0, 1)};
}

void add_directions(const Posterior& posterior, ConstMatrixView mean, const Sample& sample,
                    Geometry& geometry) {
  const bool is_subspace = geometry.summary->constraint == Constraint::Grassmann;
  if (mean.rows < 2 || mean.rows > 3 || (is_subspace && mean.cols == mean.rows)) return;
  const int plotted = std::min(sample.count(), max_plotted_draws);
  for (int i = 0; i < plotted; ++i) {
    const int draw =
        spaced(spaced(i, plotted, sample.count()), sample.count(), posterior.reader.draw_count());
    geometry.chains.push_back(draw / static_cast<int>(posterior.summary.draws_per_chain));
  }
  if (is_subspace && mean.cols == 2) {
    geometry.directions.push_back(directions_of(mean, sample, plotted, true, normal_of));
    return;
  }
  for (int j = 0; j < mean.cols; ++j) {
    geometry.directions.push_back(directions_of(mean, sample, plotted, is_subspace, [j](ConstMatrixView x) {
      return std::vector<double>(x.column(j).begin(), x.column(j).end());
    }));
  }
}

void add_span(ConstMatrixView mean, const Sample& sample, Geometry& geometry) {
  if (mean.cols == mean.rows) return;
  geometry.projector = mean_projector(sample);
  // The span of the mean frame will not do, since columns may turn freely within a span that is well known.
  dense::Matrix subspace(mean);
  if (geometry.summary->constraint == Constraint::Stiefel) Grassmann::mean(sample.points, subspace);
  geometry.angles = principal_angles(subspace, sample);
}

void add_spd(const Sample& sample, Geometry& geometry) {
  geometry.covariance = mean_corner(sample, [](ConstMatrixView x, int i, int j) { return x(i, j); });
  geometry.correlation = mean_corner(sample, [](ConstMatrixView x, int i, int j) {
    return x(i, j) / std::sqrt(x(i, i)) / std::sqrt(x(j, j));
  });
  geometry.log_eigenvalues = log_eigenvalues(sample);
}

Geometry geometry_of(const Posterior& posterior, std::size_t index) {
  const ManifoldSummary& summary = posterior.summary.manifolds[index];
  Geometry geometry{&summary};
  if (!std::isfinite(summary.spread)) return geometry;
  const PointDraws draws = read_points(posterior.points[index], posterior.reader, posterior.alignment,
                                       values_to_read(summary.rows, summary.cols));
  const Sample sample{draws.points, summary.cols};
  if (!dense::all_finite(sample.points.entries())) return geometry;
  geometry.draws = sample.count();
  const ConstMatrixView mean{summary.mean.data(), summary.rows, summary.cols};
  switch (summary.constraint) {
    case Constraint::Spd: add_spd(sample, geometry); return geometry;
    case Constraint::UnitVector: geometry.angles = angles_to<Sphere>(mean, sample); break;
    case Constraint::Rotation: geometry.angles = angles_to<Rotations>(mean, sample); break;
    default: add_span(mean, sample, geometry);
  }
  add_directions(posterior, mean, sample, geometry);
  return geometry;
}

}  // namespace

std::vector<Geometry> geometries_of(const Posterior& posterior, std::size_t threads) {
  std::vector<std::size_t> pictured;
  std::unordered_map<const ManifoldParameter*, std::size_t> counts;
  for (std::size_t i = 0; i < posterior.points.size(); ++i) {
    if (++counts[posterior.points[i].parameter] <= max_points_per_variable) pictured.push_back(i);
  }
  std::vector<Geometry> geometries(pictured.size());
  parallel_for(pictured.size(), threads, [&](std::size_t i, std::size_t /*worker*/) {
    geometries[i] = geometry_of(posterior, pictured[i]);
  });
  return geometries;
}

}  // namespace gssm::runtime
