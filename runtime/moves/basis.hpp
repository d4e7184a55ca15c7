#pragma once

#include <span>
#include <vector>

#include "gssm/matrix_view.hpp"
#include "gssm/rng.hpp"
#include "runtime/moves/residual.hpp"
#include "runtime/moves/turn.hpp"

namespace gssm::runtime {

/// A frame's k columns, followed by any further orthonormal columns for them to turn towards, with the
/// frame's form.
///
/// For each matrix A of the form it carries A q beside each column q, so a rotation's density and the
/// rotation itself each cost O(n).
class Basis {
 public:
  /// The form along a rotation: four coefficients.
  struct Profile {
    double versine = 0;
    double sine = 0;
    double sine_squared = 0;
    double sine_cosine = 0;

    [[nodiscard]] double at(const Turn& turn) const {
      return versine * turn.versine +
             turn.sine * (sine + sine_squared * turn.sine + sine_cosine * turn.cosine());
    }
  };

  /// Any columns beyond the frame's are uniform given those.
  Basis(const FramePlan& plan, int columns, const double* point, Rng& rng);

  [[nodiscard]] int rows() const { return part_.rows; }
  [[nodiscard]] int cols() const { return part_.cols; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int stride() const { return stride_; }
  double* column(int c) { return column_of(columns_, c); }
  /// Column c of the linear form, or null.
  [[nodiscard]] const double* linear(int c) const {
    return form_.has_linear && c < cols() ? coefficients_.data() + static_cast<long>(c) * stride_ : nullptr;
  }

  void update_form(const double* point) {
    coefficients_.update(point);
    if (form_.varying_count > 0) update_images();
  }
  /// The form's value at any frame.
  double form_at(const double* frame);

  /// Of turning column c of the frame towards any later column j. `rotate` must follow before the next.
  Profile profile(int c, int j);
  void rotate(int c, int j, const Turn& turn);
  /// Writes the frame's columns among c and j to the point, as they would be after `rotate`.
  void place(int c, int j, const Turn& turn, double* point);

  double negation_change(int c);
  void negate(int c);

  /// Makes a vector a unit one, orthogonal to the first `count` columns other than `skipped`.
  /// Returns its length before it is scaled.
  double orthonormalise(double* vector, int count, int skipped = -1);
  /// Makes a vector uniform among those, and orthogonal to `also` if that is not null.
  void draw_orthogonal(double* vector, int count, int skipped, const double* also, Rng& rng);
  /// Clears the rounding that rotations leave.
  void restore();
  /// After the columns have been changed from outside.
  void update_images();

  void load(const double* point);
  void publish(double* point, int first, int count);
  void archive(Archive& archive);

 private:
  [[nodiscard]] double weight(std::size_t r, int c) const {
    return c < cols() ? weights_[r * cols() + c] : 0;
  }
  [[nodiscard]] const double* matrix(std::size_t r) const;
  double* column_of(AlignedVector& matrix, int c) const {
    return matrix.data() + static_cast<long>(c) * stride_;
  }
  double project(double* vector, int count, int skipped);

  /// What goes with one matrix A of the form.
  struct Quadratic {
    AlignedVector images;          // A q
    std::vector<double> diagonal;  // qᵀ A q
    double cross = 0;              // q_cᵀ A q_j, from the last profile.
  };

  const terms::Part& part_;
  const FrameForm& form_;
  int size_;
  int stride_;
  Coefficients coefficients_;
  const double* weights_;
  AlignedVector columns_;
  std::vector<Quadratic> quadratics_;
  AlignedVector work_;
};

}  // namespace gssm::runtime
