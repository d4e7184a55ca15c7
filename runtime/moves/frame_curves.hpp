#pragma once

// The curves along which a frame moves. All are rotations, and so preserve the uniform measure.

#include <cmath>
#include <limits>
#include <numbers>
#include <span>

#include "gssm/loops.hpp"
#include "runtime/moves/basis.hpp"

namespace gssm::runtime {

/// Column c turns towards column j of the basis: a geodesic, at O(n) a move.
struct PlaneRotation {
  double seek(double angle) {
    turn = Turn(angle);
    return profile.at(turn);
  }
  void place() const { basis.place(c, j, turn, point); }
  void accept() const { basis.rotate(c, j, turn); }

  Basis& basis;
  int c;
  int j;
  double* point;
  Basis::Profile profile = basis.profile(c, j);
  Turn turn{};
};

/// Under a linear form, a column's density given the others depends only on its angle from one pole. This
/// curve changes that angle, on a meridian that is drawn afresh. It is for a sphere of `dimension` two or
/// more.
class Meridian {
 public:
  Meridian(Basis& basis, int c, std::span<double> work, double* point, Rng& rng);

  double seek(double angle) {
    is_inside_ = start_ + angle > 0 && start_ + angle < std::numbers::pi;
    turn_ = Turn(start_ + angle);
    return concentration_ * (start_versine_ - turn_.versine);
  }
  /// The sphere's area at this angle from the pole.
  [[nodiscard]] double log_weight() const {
    return is_inside_ ? (dimension_ - 1) * std::log(turn_.sine / start_sine_)
                      : -std::numeric_limits<double>::infinity();
  }
  void place() const {
    accept();
    basis_.publish(point_, c_, 1);
  }
  void accept() const;

 private:
  Basis& basis_;
  int c_;
  int dimension_;
  double* point_;
  double* pole_;
  double* equator_;
  double concentration_ = 0;
  double start_ = 0;
  double start_versine_ = 0;
  double start_sine_ = 0;
  Turn turn_;
  bool is_inside_ = true;
};

/// Two rows turn into each other, at O(k) a move.
struct RowRotation {
  double seek(double angle) {
    turn = Turn(angle);
    return 0;
  }
  void place() const;
  void accept() const { place(); }

  MatrixView frame;
  int first;
  int second;
  std::span<const double> start;  ///< The two rows' entries, in pairs.
  Turn turn{};
};

/// All columns turn in the plane of two orthonormal vectors of the ambient space.
struct AmbientRotation {
  double seek(double angle) {
    turn = Turn(angle);
    place();
    return basis.form_at(frame.data) - start_form;
  }
  void place() const;
  void accept() const;
  void rotate(double* column) const;

  Basis& basis;
  MatrixView frame;
  const double* u;
  const double* v;
  double start_form = basis.form_at(frame.data);
  Turn turn{};
};

}  // namespace gssm::runtime
