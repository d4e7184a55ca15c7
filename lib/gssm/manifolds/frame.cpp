#include "gssm/manifolds/frame.hpp"

#include <algorithm>
#include <cmath>

#include "gssm/dense.hpp"

namespace gssm::frame {

void draw_uniform(Rng& rng, MatrixView frame) {
  rng.fill_normal(frame.entries());
  dense::orthonormalise(frame);
}

void draw_normal_to(ConstMatrixView frame, Rng& rng, MatrixView result) {
  if (frame.rows == frame.cols) {
    std::ranges::fill(result.entries(), 0.0);
    return;
  }
  rng.fill_normal(result.entries());
  for (int j = 0; j < result.cols; ++j) {
    for (int i = 0; i < frame.cols; ++i) {
      dense::add_scaled(result.column(j), -dense::dot(frame.column(i), result.column(j)), frame.column(i));
    }
  }
}

void project(MatrixView matrix, Determinant determinant) {
  const int k = matrix.cols;
  double largest = 0;
  for (const double entry : matrix.entries()) largest = std::max(largest, std::abs(entry));
  if (largest > 0) {
    for (double& entry : matrix.entries()) entry /= largest;  // So that squares neither overflow nor vanish.
  }

  dense::Matrix gram(k, k);
  dense::inner_product(matrix, matrix, gram);
  dense::scale(gram.entries(), -1);  // Puts the largest singular value first.
  dense::SymmetricEigen right(k);
  right.compute(gram);

  dense::Matrix left(matrix.rows, k);
  dense::multiply(matrix, right.vectors(), left);
  dense::orthonormalise(left);
  if (determinant == Determinant::Positive &&
      dense::determinant(left) * dense::determinant(right.vectors()) < 0) {
    dense::scale(left.column(k - 1), -1);
  }
  dense::outer_product(left, right.vectors(), matrix);
}

double norm_of_arcsines(ConstMatrixView matrix) {
  dense::Matrix gram(matrix.cols, matrix.cols);
  dense::inner_product(matrix, matrix, gram);
  dense::SymmetricEigen squared_sines(matrix.cols);
  squared_sines.compute_values(gram);
  double sum = 0;
  for (const double squared_sine : squared_sines.values()) {
    const double angle = std::asin(std::sqrt(std::clamp(squared_sine, 0.0, 1.0)));
    sum += angle * angle;
  }
  return std::sqrt(sum);
}

Oscillation::Oscillation(double squared_frequency, double angle) : cosine(1), sine_over_frequency(angle) {
  if (squared_frequency <= 0) return;
  const double frequency = std::sqrt(squared_frequency);
  cosine = std::cos(frequency * angle);
  sine_over_frequency = std::sin(frequency * angle) / frequency;
}

bool settle(MatrixView frame) {
  dense::orthonormalise(frame);
  return dense::all_finite(frame.entries());
}

}  // namespace gssm::frame
