#pragma once

// The numbers behind the pictures of a manifold parameter. They come from evenly spaced, aligned draws.

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "runtime/report/posterior.hpp"
#include "runtime/report/sketch.hpp"

namespace gssm::runtime {

/// The distribution of a number that is worked out from each draw.
struct Violin {
  std::array<double, 5> quantiles{};  ///< At 5, 25, 50, 75 and 95 per cent.
  Densities density;
};

/// Draws of a unit vector in two or three dimensions.
struct Directions {
  std::vector<double> mean;
  std::vector<double> draws;  ///< One after another.
  /// The angles from the mean, in degrees, within which 50 and 95 per cent of the draws lie.
  std::array<double, 2> radii{};
};

/// Some rows of a symmetric matrix, with the same columns.
struct Submatrix {
  std::vector<int> indices;  ///< From 0.
  std::vector<double> entries;
};

/// A member that does not suit the manifold is empty, and all are if a draw is not finite.
struct Geometry {
  const ManifoldSummary* summary = nullptr;
  int draws = 0;  ///< How many were used.
  /// One for each column of a frame. A subspace has one: its line, or its plane's normal, on the mean's side.
  std::vector<Directions> directions;
  std::vector<int> chains;  ///< That of each draw in `directions`, from 0.
  /// In degrees, the largest first: the principal angles between a draw's span and the mean subspace, without
  /// those that must be zero; for a unit vector its angle to the mean; for a rotation its distance from that.
  std::vector<Violin> angles;
  std::vector<Violin> log_eigenvalues;  ///< The largest first.
  /// The mean of XXᵀ. If that is large, in the coordinates whose diagonal entries are largest.
  Submatrix projector;
  /// The entrywise means of an SPD matrix and of its correlations. If those are large, their first rows.
  Submatrix covariance;
  Submatrix correlation;
};

/// Of a large array of points, only the first are pictured.
std::vector<Geometry> geometries_of(const Posterior& posterior, std::size_t threads);

}  // namespace gssm::runtime
