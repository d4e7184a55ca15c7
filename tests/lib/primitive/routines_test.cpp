// Each matrix is built from a spectrum and a rotation, so the exact answers are known without a second
// solver.

#include "gssm/primitive/routines.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "gssm/primitive/log_spectrum.hpp"
#include "gssm/rng.hpp"

namespace gssm::primitive {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double quiet_nan = std::numeric_limits<double>::quiet_NaN();

struct Matrix {
  int rows;
  int cols;
  std::vector<double> entries = std::vector<double>(static_cast<std::size_t>(rows) * cols);

  double& operator()(int i, int j) { return entries[i + rows * j]; }
  double operator()(int i, int j) const { return entries[i + rows * j]; }
  operator ConstView() const { return {entries.data(), rows, cols}; }
  operator View() { return {entries.data(), rows, cols}; }
};

Matrix operator*(const Matrix& a, const Matrix& b) {
  Matrix product{a.rows, b.cols};
  for (int j = 0; j < b.cols; ++j) {
    for (int k = 0; k < a.cols; ++k) {
      for (int i = 0; i < a.rows; ++i) product(i, j) += a(i, k) * b(k, j);
    }
  }
  return product;
}

Matrix transposed(const Matrix& a) {
  Matrix result{a.cols, a.rows};
  for (int j = 0; j < a.cols; ++j) {
    for (int i = 0; i < a.rows; ++i) result(j, i) = a(i, j);
  }
  return result;
}

/// The diagonal matrix of exp(logs).
Matrix exponential(const std::vector<double>& logs) {
  const int n = static_cast<int>(logs.size());
  Matrix result{n, n};
  for (int i = 0; i < n; ++i) result(i, i) = std::exp(logs[i]);
  return result;
}

Matrix identity(int n) { return exponential(std::vector<double>(n)); }

bool has_failed(const Matrix& a) {
  return std::all_of(a.entries.begin(), a.entries.end(), [](double x) { return std::isnan(x); });
}

testing::AssertionResult agree(const Matrix& a, const Matrix& b, double tolerance = 1e-11) {
  for (std::size_t k = 0; k < a.entries.size(); ++k) {
    if (!(std::abs(a.entries[k] - b.entries[k]) <= tolerance)) {
      return testing::AssertionFailure()
             << "entry " << k << " is " << a.entries[k] << ", not " << b.entries[k];
    }
  }
  return testing::AssertionSuccess();
}

LogSpectrum sums_of(const std::vector<double>& logs) {
  LogSpectrum sums{0, 0};
  for (const double x : logs) sums = {sums.sum + x, sums.sum_of_squares + x * x};
  return sums;
}

class Routines : public testing::TestWithParam<int> {
 protected:
  Matrix noise(int cols) {
    Matrix result{n, cols};
    rng.fill_normal(result.entries);
    return result;
  }

  Matrix rotation() {
    Matrix q = identity(n);
    for (int a = 0; a < n; ++a) {
      for (int b = 0; b < a; ++b) {
        const double angle = rng.normal();
        for (int i = 0; i < n; ++i) {
          const double first = q(i, a);
          q(i, a) = std::cos(angle) * first - std::sin(angle) * q(i, b);
          q(i, b) = std::sin(angle) * first + std::cos(angle) * q(i, b);
        }
      }
    }
    return q;
  }

  /// Ascending, and within `spread` of `centre`.
  std::vector<double> log_eigenvalues(double centre, double spread) {
    std::vector<double> logs(n);
    for (double& x : logs) x = centre + spread * (2 * rng.uniform() - 1);
    std::sort(logs.begin(), logs.end());
    return logs;
  }

  Matrix spd(const std::vector<double>& logs) {
    const Matrix q = rotation();
    return q * exponential(logs) * transposed(q);
  }

  const int n = GetParam();
  Rng rng{7};
};

TEST_P(Routines, InvertAndSolveAtAnyScale) {
  for (const double centre : {0.0, -400.0, 400.0}) {
    const std::vector<double> logs = log_eigenvalues(centre, 2);
    Matrix a = rotation() * spd(logs);
    for (int j = 0; j < n; ++j) a(0, j) *= -1;
    const double expected = sums_of(logs).sum;
    EXPECT_NEAR(log_determinant(a), expected, 1e-13 * (10 + std::abs(expected)));
    if (centre == 0) {
      EXPECT_NEAR(determinant(a) / std::exp(expected), -1, 1e-12);
    }
    Matrix inverse{n, n};
    inverse_into(inverse, a);
    EXPECT_TRUE(agree(a * inverse, identity(n)));
    const Matrix b = noise(2);
    Matrix x{n, 2};
    solve_into(x, a, b);
    EXPECT_TRUE(agree(a * x, b));
  }
}

TEST_P(Routines, InvertAndSolveSpdAtAnyScale) {
  for (const double centre : {0.0, -400.0, 400.0}) {
    const std::vector<double> logs = log_eigenvalues(centre, 2);
    const Matrix a = spd(logs);
    const double expected = sums_of(logs).sum;
    EXPECT_NEAR(log_determinant_spd(a), expected, 1e-13 * (10 + std::abs(expected)));
    Matrix inverse{n, n};
    inverse_spd_into(inverse, a);
    EXPECT_TRUE(agree(a * inverse, identity(n)));
    EXPECT_TRUE(agree(inverse, transposed(inverse), 0));
    for (const int cols : {0, 1, 5}) {
      const Matrix b = noise(cols);
      Matrix x{n, cols};
      solve_spd_into(x, a, b);
      EXPECT_TRUE(agree(a * x, b));
    }
  }
}

TEST_P(Routines, FactoriseAndSubstitute) {
  for (const Matrix& a : {spd(log_eigenvalues(0, 2)), exponential(log_eigenvalues(0, 2))}) {
    Matrix factor{n, n};
    cholesky_into(factor, a);
    EXPECT_TRUE(agree(factor * transposed(factor), a));
    EXPECT_TRUE(is_diagonal(transposed(factor)));
    Matrix whitener{n, n};
    whitener_into(whitener, a);
    EXPECT_TRUE(agree(whitener * factor, identity(n)));
    const Matrix b = noise(3);
    Matrix x{n, 3};
    solve_lower_into(x, factor, b);
    EXPECT_TRUE(agree(factor * x, b));
    solve_lower_transposed_into(x, factor, b);
    EXPECT_TRUE(agree(transposed(factor) * x, b));
  }
}

TEST_P(Routines, FindTheSpectrum) {
  const std::vector<double> logs = log_eigenvalues(0, 2);
  const Matrix a = spd(logs);
  Matrix values{n, 1};
  eigenvalues_sym_into(values, a);
  for (int i = 0; i < n; ++i) EXPECT_NEAR(values(i, 0), std::exp(logs[i]), 1e-12);
  Matrix vectors{n, n};
  eigenvectors_sym_into(vectors, a);
  EXPECT_TRUE(agree(vectors * exponential(logs) * transposed(vectors), a));
}

TEST_P(Routines, GiveNaNWithoutPositiveDefiniteness) {
  for (const int place : {0, n - 1}) {
    for (const double entry : {0.0, -1.0, quiet_nan, infinity}) {
      for (Matrix a : {spd(log_eigenvalues(0, 1)), identity(n)}) {
        a(place, place) = entry;
        EXPECT_TRUE(std::isnan(log_determinant_spd(a)));
        EXPECT_TRUE(std::isnan(riemannian_normal_kernel(a, identity(n), 1)));
        for (const auto routine :
             std::vector<void (*)(View, ConstView)>{inverse_spd_into, cholesky_into, whitener_into}) {
          Matrix out{n, n};
          routine(out, a);
          EXPECT_TRUE(has_failed(out)) << entry << " at " << place;
        }
        Matrix x{n, 2};
        solve_spd_into(x, a, noise(2));
        EXPECT_TRUE(has_failed(x));
      }
    }
  }
}

TEST_P(Routines, GiveNaNForASingularMatrix) {
  Matrix a = noise(n);
  for (int i = 0; i < n; ++i) a(i, n - 1) = 0;
  EXPECT_EQ(determinant(a), 0);
  EXPECT_EQ(log_determinant(a), -infinity);
  Matrix out{n, n};
  inverse_into(out, a);
  EXPECT_TRUE(has_failed(out));
  for (const auto routine : {solve_into, solve_lower_into, solve_lower_transposed_into}) {
    Matrix x{n, 1};
    routine(x, a, noise(1));
    EXPECT_TRUE(has_failed(x));
  }
}

TEST_P(Routines, RiemannianKernelIsRightNearAndFar) {
  struct Range {
    double centre, spread, tolerance;
  };
  // The tolerance is relative, and allows for the rounding of the matrix itself.
  for (const Range range :
       {Range{0, 2, 1e-11}, {0, 1e-6, 1e-7}, {0, 9, 1e-7}, {30, 1, 1e-11}, {-300, 1, 1e-11}}) {
    const std::vector<double> mean_logs = log_eigenvalues(1, 1);
    for (const Matrix& mean : {exponential(mean_logs), spd(mean_logs)}) {
      Matrix root{n, n};
      cholesky_into(root, mean);
      Matrix whitener{n, n};
      whitener_into(whitener, mean);
      const std::vector<double> logs = log_eigenvalues(range.centre, range.spread);
      const LogSpectrum sums = sums_of(logs);
      const double sigma = 0.1 * range.spread;
      const double distance_term = 0.5 * sums.sum_of_squares / (sigma * sigma);
      const double measure_term = 0.5 * (n + 1) * (sums.sum + sums_of(mean_logs).sum);
      EXPECT_NEAR(riemannian_normal_kernel(root * spd(logs) * transposed(root), whitener, sigma),
                  -distance_term - measure_term, range.tolerance * (distance_term + std::abs(measure_term)))
          << range.centre << ", " << range.spread;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Sizes, Routines, testing::Values(1, 2, 3, 4, 10, 17, 50));

using Quadrature = Routines;

TEST_P(Quadrature, IsRightOnEveryInstructionSet) {
  Matrix whitener{n, n};
  Matrix root{n, n};
  const Matrix mean = spd(log_eigenvalues(0, 1));
  whitener_into(whitener, mean);
  cholesky_into(root, mean);
  const std::vector<double> logs = log_eigenvalues(3, 2);
  for (const Matrix& whitened : {spd(logs), exponential(logs)}) {
    for (const InstructionSet set :
         {InstructionSet::Baseline, InstructionSet::Avx2, InstructionSet::Avx512}) {
      if (set > widest_instruction_set()) continue;
      for (const auto& found :
           {log_spectrum_by_determinants(whitened, identity(n), set),
            log_spectrum_by_determinants(root * whitened * transposed(root), whitener, set)}) {
        ASSERT_TRUE(found.has_value());
        EXPECT_NEAR(found->sum, sums_of(logs).sum, 2e-13 * n);
        EXPECT_NEAR(found->sum_of_squares, sums_of(logs).sum_of_squares, 5e-13 * n);
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Sizes, Quadrature, testing::Values(1, 2, 3, 8, 9, 10, 21, 48));

TEST(SmallRoutines, PivotWhereCramersRuleWouldCancel) {
  // Nearly of rank one, with the determinant gap^2 (3 + gap).
  const double gap = 0x1.00001p-22;
  const Matrix a{3, 3, {1 + gap, 1, 1, 1, 1 + gap, 1, 1, 1, 1 + gap}};
  EXPECT_NEAR(determinant(a) / (gap * gap * (3 + gap)), 1, 1e-8);
}

TEST(EmptyRoutines, HaveDeterminantOne) {
  const Matrix empty{0, 0};
  EXPECT_EQ(determinant(empty), 1);
  EXPECT_EQ(log_determinant(empty), 0);
  EXPECT_EQ(log_determinant_spd(empty), 0);
}

}  // namespace
}  // namespace gssm::primitive
