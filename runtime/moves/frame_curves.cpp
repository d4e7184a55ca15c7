#include "runtime/moves/frame_curves.hpp"

#include <algorithm>

namespace gssm::runtime {

Meridian::Meridian(Basis& basis, int c, std::span<double> work, double* point, Rng& rng)
    : basis_(basis),
      c_(c),
      dimension_(basis.rows() - basis.cols()),
      point_(point),
      pole_(work.data()),
      equator_(work.data() + basis.stride()) {
  const int size = basis.stride();
  if (const double* linear = basis.linear(c)) {
    std::copy_n(linear, size, pole_);
    concentration_ = basis.orthonormalise(pole_, basis.cols(), c);
  }
  // With no concentration, any pole will do that the column has no part in choosing.
  if (!(concentration_ > 1e-100)) basis.draw_orthogonal(pole_, basis.cols(), c, nullptr, rng);

  const double cosine = loops::dot(basis.column(c), pole_, size);
  loops::offset(equator_, basis.column(c), -cosine, pole_, size);
  start_ = std::atan2(std::sqrt(loops::dot(equator_, equator_, size)), cosine);
  // A start at the pole itself has no density in this angle.
  constexpr double margin = 1e-12;
  start_ = std::clamp(start_, margin, std::numbers::pi - margin);
  const Turn start(start_);
  start_versine_ = start.versine;
  start_sine_ = start.sine;
  basis.draw_orthogonal(equator_, basis.cols(), c, pole_, rng);
}

void Meridian::accept() const {
  const loops::Mixing mixing = turn_.mixing();
  double* column = basis_.column(c_);
  std::copy_n(pole_, basis_.stride(), column);
  loops::scale(column, mixing.diagonal, basis_.stride());
  loops::add_scaled(column, mixing.upper, equator_, basis_.stride());
}

void RowRotation::place() const {
  const loops::Mixing mixing = turn.mixing();
  for (int c = 0; c < frame.cols; ++c) {
    const double x = start[2 * c];
    const double y = start[2 * c + 1];
    frame(first, c) = mixing.diagonal * x + mixing.upper * y;
    frame(second, c) = mixing.lower * x + mixing.diagonal * y;
  }
}

void AmbientRotation::rotate(double* column) const {
  const loops::Mixing mixing = turn.mixing();
  const double x = loops::dot(column, u, frame.rows);
  const double y = loops::dot(column, v, frame.rows);
  loops::add_scaled(column, (mixing.diagonal - 1) * x + mixing.upper * y, u, frame.rows);
  loops::add_scaled(column, mixing.lower * x + (mixing.diagonal - 1) * y, v, frame.rows);
}

void AmbientRotation::place() const {
  for (int c = 0; c < frame.cols; ++c) {
    std::copy_n(basis.column(c), frame.rows, frame.column(c).data());
    rotate(frame.column(c).data());
  }
}

void AmbientRotation::accept() const {
  for (int j = 0; j < basis.size(); ++j) rotate(basis.column(j));
  basis.update_images();
}

}  // namespace gssm::runtime
