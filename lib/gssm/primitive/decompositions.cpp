#include <Eigen/QR>
#include <Eigen/SVD>
#include <algorithm>
#include <unsupported/Eigen/MatrixFunctions>

#include "gssm/primitive/routines.hpp"
#include "gssm/primitive/workspace.hpp"

namespace gssm::primitive {
namespace {

struct QrWorkspace {
  Eigen::HouseholderQR<Matrix> qr;
  Matrix q;
  Eigen::RowVectorXd scratch;

  /// Whether column i of Q and row i of R must change sign.
  [[nodiscard]] bool is_flipped(int i) const { return i < qr.hCoeffs().size() && qr.matrixQR()(i, i) < 0; }
};

/// The parts of one decomposition are asked for in separate calls, which share it.
struct SvdWorkspace {
  Matrix input;
  Eigen::JacobiSVD<Matrix, Eigen::HouseholderQRPreconditioner> svd;
};

const auto& svd(ConstView a) {
  auto& last = workspace<SvdWorkspace>(a.rows, a.cols);
  if (last.input.rows() != a.rows || last.input.cols() != a.cols || last.input != mapped(a)) {
    last.input = mapped(a);
    last.svd.compute(last.input, Eigen::ComputeThinU | Eigen::ComputeThinV);
  }
  return last.svd;
}

/// Whether there is work to do. If `a` is not finite, `out` is made to say so.
bool can_decompose(View out, ConstView a) {
  const bool is_finite = mapped(a).allFinite();
  if (!is_finite) fail(out);
  return is_finite && a.rows > 0 && a.cols > 0;
}

}  // namespace

void qr_q_into(View out, ConstView a) noexcept {
  set_identity(out);
  if (!can_decompose(out, a)) return;
  auto& work = workspace<QrWorkspace>(a.rows, a.cols);
  work.q = mapped(out);
  work.qr.compute(mapped(a)).householderQ().applyThisOnTheLeft(work.q, work.scratch);
  for (int j = 0; j < out.cols; ++j) mapped(out).col(j) = work.q.col(j) * (work.is_flipped(j) ? -1 : 1);
}

void qr_r_into(View out, ConstView a) noexcept {
  mapped(out).setZero();
  if (!can_decompose(out, a)) return;
  auto& work = workspace<QrWorkspace>(a.rows, a.cols);
  const Matrix& packed = work.qr.compute(mapped(a)).matrixQR();
  for (int j = 0; j < out.cols; ++j) {
    for (int i = 0; i < std::min(j + 1, out.rows); ++i)
      out(i, j) = work.is_flipped(i) ? -packed(i, j) : packed(i, j);
  }
}

void singular_values_into(View out, ConstView a) noexcept {
  if (can_decompose(out, a)) mapped(out) = svd(a).singularValues();
}

void svd_u_into(View out, ConstView a) noexcept {
  if (can_decompose(out, a)) mapped(out) = svd(a).matrixU();
}

void svd_v_into(View out, ConstView a) noexcept {
  if (can_decompose(out, a)) mapped(out) = svd(a).matrixV();
}

void matrix_exp_into(View out, ConstView a) noexcept {
  if (!can_decompose(out, a)) return;
  const Matrix input = mapped(a);
  const Matrix result = input.exp();
  mapped(out) = result;
  fail_unless_finite(out);
}

}  // namespace gssm::primitive
