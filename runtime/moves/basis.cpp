#include "runtime/moves/basis.hpp"

#include <algorithm>
#include <cmath>

#include "gssm/loops.hpp"

namespace gssm::runtime {

Basis::Basis(const FramePlan& plan, int columns, const double* point, Rng& rng)
    : part_(plan.part),
      form_(plan.form),
      size_(columns),
      stride_(padded(part_.rows)),
      coefficients_(form_),
      weights_(coefficients_.data() + (form_.has_linear ? static_cast<long>(stride_) * part_.cols : 0)),
      columns_(static_cast<std::size_t>(stride_) * columns),
      quadratics_(form_.matrices.size(), {AlignedVector(columns_.size()), std::vector<double>(columns)}),
      work_(stride_) {
  load(point);
  for (int j = cols(); j < size(); ++j) draw_orthogonal(column(j), j, -1, nullptr, rng);
  update_images();
}

void Basis::load(const double* point) {
  for (int c = 0; c < cols(); ++c)
    std::copy_n(point + part_.first + static_cast<long>(c) * rows(), rows(), column(c));
}

void Basis::publish(double* point, int first, int count) {
  for (int c = first; c < first + count; ++c) {
    std::copy_n(column(c), rows(), point + part_.first + static_cast<long>(c) * rows());
  }
}

void Basis::archive(Archive& archive) {
  archive(std::span(columns_));
  archive.expect(quadratics_.size());
  for (Quadratic& quadratic : quadratics_)
    archive(std::span(quadratic.images), std::span(quadratic.diagonal));
}

const double* Basis::matrix(std::size_t r) const {
  const std::size_t constant_count = form_.matrices.size() - form_.varying_count;
  if (r < constant_count) return form_.matrices[r].data();
  return weights_ + form_.matrices.size() * cols() + (r - constant_count) * stride_ * rows();
}

void Basis::update_images() {
  for (std::size_t r = 0; r < quadratics_.size(); ++r) {
    Quadratic& quadratic = quadratics_[r];
    std::ranges::fill(quadratic.images, 0);
    for (int j = 0; j < size(); ++j) {
      double* image = column_of(quadratic.images, j);
      loops::add_product(image, matrix(r), column(j), stride_, rows(), stride_);
      quadratic.diagonal[j] = loops::dot(image, column(j), stride_);
    }
  }
}

double Basis::form_at(const double* frame) {
  double value = 0;
  for (int c = 0; c < cols(); ++c) {
    const double* x = frame + static_cast<long>(c) * rows();
    if (form_.has_linear) value += loops::dot(linear(c), x, rows());
    for (std::size_t r = 0; r < quadratics_.size(); ++r) {
      std::ranges::fill(work_, 0);
      loops::add_product(work_.data(), matrix(r), x, stride_, rows(), stride_);
      value += weight(r, c) * loops::dot(work_.data(), x, rows());
    }
  }
  return value;
}

Basis::Profile Basis::profile(int c, int j) {
  Profile profile;
  if (const double* first = linear(c)) {
    profile.versine = -loops::dot(first, column(c), stride_);
    profile.sine = loops::dot(first, column(j), stride_);
  }
  if (const double* second = linear(j)) {
    profile.versine -= loops::dot(second, column(j), stride_);
    profile.sine -= loops::dot(second, column(c), stride_);
  }
  for (std::size_t r = 0; r < quadratics_.size(); ++r) {
    Quadratic& quadratic = quadratics_[r];
    quadratic.cross = loops::dot(column_of(quadratic.images, c), column(j), stride_);
    const double gap = weight(r, c) - weight(r, j);
    profile.sine_squared += gap * (quadratic.diagonal[j] - quadratic.diagonal[c]);
    profile.sine_cosine += 2 * gap * quadratic.cross;
  }
  return profile;
}

void Basis::rotate(int c, int j, const Turn& turn) {
  const loops::Mixing mixing = turn.mixing();
  loops::mix(column(c), column(j), mixing, stride_);
  for (Quadratic& quadratic : quadratics_) {
    loops::mix(column_of(quadratic.images, c), column_of(quadratic.images, j), mixing, stride_);
    std::vector<double>& diagonal = quadratic.diagonal;
    const double moved =
        turn.sine * (turn.sine * (diagonal[j] - diagonal[c]) + 2 * turn.cosine() * quadratic.cross);
    diagonal[c] += moved;
    diagonal[j] -= moved;
  }
}

void Basis::place(int c, int j, const Turn& turn, double* point) {
  const loops::Mixing mixing = turn.mixing();
  double* x = point + part_.first + static_cast<long>(c) * rows();
  double* y = j < cols() ? point + part_.first + static_cast<long>(j) * rows() : work_.data();
  std::copy_n(column(c), rows(), x);
  std::copy_n(column(j), rows(), y);
  loops::mix(x, y, mixing, rows());
}

double Basis::negation_change(int c) {
  return form_.has_linear ? -2 * loops::dot(linear(c), column(c), stride_) : 0;
}

void Basis::negate(int c) {
  loops::scale(column(c), -1, stride_);
  for (Quadratic& quadratic : quadratics_) loops::scale(column_of(quadratic.images, c), -1, stride_);
}

double Basis::project(double* vector, int count, int skipped) {
  for (int j = 0; j < count; ++j) {
    if (j != skipped) loops::add_scaled(vector, -loops::dot(vector, column(j), stride_), column(j), stride_);
  }
  return loops::dot(vector, vector, stride_);
}

double Basis::orthonormalise(double* vector, int count, int skipped) {
  const double before = loops::dot(vector, vector, stride_);
  double after = project(vector, count, skipped);
  // A second pass wherever the first has cancelled much keeps the columns' own errors from growing.
  if (2 * after < before) after = project(vector, count, skipped);
  const double length = std::sqrt(after);
  if (length > 0) loops::scale(vector, 1 / length, stride_);
  return length;
}

void Basis::draw_orthogonal(double* vector, int count, int skipped, const double* also, Rng& rng) {
  rng.fill_normal({vector, static_cast<std::size_t>(rows())});
  if (also != nullptr) loops::add_scaled(vector, -loops::dot(vector, also, stride_), also, stride_);
  orthonormalise(vector, count, skipped);
}

void Basis::restore() {
  for (int j = 0; j < size(); ++j) orthonormalise(column(j), j);
  update_images();
}

}  // namespace gssm::runtime
