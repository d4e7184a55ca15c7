// The Riemannian normal's normaliser. Over the logarithms r of the eigenvalues it is the integral of
// exp(-|r|² / 2σ²) Π 2 sinh((r_j - r_i) / 2). That product is a determinant, so de Bruijn's formula gives a
// Pfaffian: that of erf(σ (j - i) / 2), with a border of ones if d is odd.

#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

#include "gssm/primitive/normalisers.hpp"
#include "gssm/primitive/routines.hpp"
#include "gssm/primitive/scalar.hpp"

namespace gssm::primitive {
namespace {

using Complex = std::complex<double>;
using std::numbers::pi;

/// Zeros, with room for the border.
View blank_matrix(int d) {
  thread_local std::vector<double> entries;
  const int size = d + d % 2;
  entries.assign(static_cast<std::size_t>(size) * size, 0.0);
  return {entries.data(), size, size};
}

/// Of the skew matrix that has this upper triangle.
double log_pfaffian(View upper) {
  for (int j = 0; j < upper.cols; ++j) {
    for (int i = 0; i < j; ++i) upper(j, i) = -upper(i, j);
  }
  return any_size::log_determinant({upper.data, upper.rows, upper.cols}) / 2;
}

double log_pfaffian_directly(int d, double sigma) {
  const View matrix = blank_matrix(d);
  for (int j = 0; j < matrix.cols; ++j) {
    for (int i = 0; i < j; ++i) matrix(i, j) = j < d ? std::erf(sigma * (j - i) / 2) : 1;
  }
  return log_pfaffian(matrix);
}

/// The polynomials in exp(iω) that are orthonormal under exp(-ω² / σ²), after Rogers and Szegő.
class RogersSzego {
 public:
  void reset(int count, double sigma) {
    root_q_ = std::exp(-sigma * sigma / 4);
    root_q_less_one_ = std::expm1(-sigma * sigma / 4);
    norms_.resize(count);
    values_.resize(count);
    for (int j = 0; j < count; ++j) norms_[j] = std::sqrt(-std::expm1(-j * sigma * sigma / 2));
  }

  /// Their values, all times `scale`.
  const std::vector<Complex>& at(double omega, double scale) {
    const double half_sine = std::sin(omega / 2);
    const Complex rise(-2 * half_sine * half_sine - root_q_less_one_, std::sin(omega));  // exp(iω) - √q
    const Complex turn = root_q_ * (rise + root_q_);
    values_[0] = scale;
    for (std::size_t j = 1; j < values_.size(); ++j) {
      const Complex older = j > 1 ? values_[j - 2] : 0;
      values_[j] = (rise * values_[j - 1] + turn * norms_[j - 1] * older) / norms_[j];
    }
    return values_;
  }

  /// Of the change from the powers of exp(iω) to these polynomials.
  [[nodiscard]] double log_determinant() const {
    double sum = 0;
    for (std::size_t j = 1; j < norms_.size(); ++j)
      sum -= static_cast<double>(norms_.size() - j) * std::log(norms_[j]);
    return sum;
  }

 private:
  double root_q_ = 0;
  double root_q_less_one_ = 0;
  std::vector<double> norms_;
  std::vector<Complex> values_;
};

/// For small σ the Pfaffian cancels down to σ^(d(d-1)/2). But erf(σm/2) = ∫ exp(-ω²/σ²) sin(mω) dω / πω is a
/// form in powers of exp(iω), and in an orthonormal basis of those its matrix is well conditioned.
double log_pfaffian_in_orthonormal_basis(int d, double sigma) {
  thread_local RogersSzego polynomials;
  polynomials.reset(d, sigma);
  const View matrix = blank_matrix(d);
  // The integrand lies within σ reach of zero, and its transform within d + 2 reach / σ.
  const double reach = std::sqrt(2.0 * d) + 6;
  const double step = 2 * pi / (d + 2 * reach / sigma);
  const int nodes = static_cast<int>(sigma * reach / step) + 1;
  for (int node = 0; node < nodes; ++node) {
    const double omega = (node + 0.5) * step;
    const double root_weight = std::exp(-0.5 * (omega / sigma) * (omega / sigma));
    const std::vector<Complex>& p = polynomials.at(omega, root_weight * std::sqrt(2 / (pi * (node + 0.5))));
    for (int j = 0; j < d; ++j) {
      for (int i = 0; i < j; ++i) matrix(i, j) += p[i].real() * p[j].imag() - p[i].imag() * p[j].real();
    }
  }
  if (d % 2 == 1) {
    const std::vector<Complex>& p = polynomials.at(0, 1);
    for (int i = 0; i < d; ++i) matrix(i, d) = p[i].real();
  }
  return log_pfaffian(matrix) - polynomials.log_determinant();
}

double log_pfaffian_of_erfs(int d, double sigma) {
  if (sigma >= 2) return log_pfaffian_directly(d, sigma);
  // Here the manifold is flat to rounding, and σ² is about to underflow.
  constexpr double tiny = 1e-100;
  if (sigma < tiny)
    return log_pfaffian_in_orthonormal_basis(d, tiny) + 0.5 * d * (d - 1) * std::log(sigma / tiny);
  return log_pfaffian_in_orthonormal_basis(d, sigma);
}

}  // namespace

double log_riemannian_normal_normaliser(int d, double sigma) noexcept {
  if (d < 0 || !(sigma > 0) || std::isinf(sigma)) return not_a_number();
  if (d == 0) return 0;
  thread_local struct {
    int d = 0;
    double sigma = 0;
    double result = 0;
  } last;
  if (last.d != d || last.sigma != sigma) {
    const double size = d;
    const double log_eigenvector_volume = size * size / 2 * std::log(pi) - lmgamma(d, size / 2);
    last = {d, sigma,
            log_eigenvector_volume + size * (std::log(2 * pi) / 2 + std::log(sigma)) +
                sigma * sigma * size * (size * size - 1) / 24 + log_pfaffian_of_erfs(d, sigma)};
  }
  return last.result;
}

}  // namespace gssm::primitive
