#pragma once

// What the routines that are built on Eigen share. Generated code does not see it.

#include <Eigen/Core>
#include <array>

#include "gssm/primitive/routines.hpp"
#include "gssm/primitive/scalar.hpp"

namespace gssm::primitive {

using Matrix = Eigen::MatrixXd;

inline Eigen::Map<const Matrix> mapped(ConstView a) { return {a.data, a.rows, a.cols}; }
inline Eigen::Map<Matrix> mapped(View a) { return {a.data, a.rows, a.cols}; }

inline void fail(View out) { mapped(out).setConstant(not_a_number()); }

// Eigen's setIdentity tests each entry's place, which takes several times as long.
inline void set_identity(View out) { mapped(out).setZero().diagonal().setOnes(); }

inline void fail_unless_finite(View out) {
  if (!mapped(out).allFinite()) fail(out);
}

/// This thread's workspace for matrices of one size. A model uses few sizes, and the latest few are kept.
template <class Workspace>
Workspace& workspace(int rows, int cols = 0) {
  struct Slot {
    std::array<int, 2> size{-1, -1};
    Workspace contents;
  };
  thread_local std::array<Slot, 8> slots;
  thread_local std::size_t oldest = 0;
  for (Slot& slot : slots) {
    if (slot.size == std::array{rows, cols}) return slot.contents;
  }
  Slot& slot = slots[oldest];
  oldest = (oldest + 1) % slots.size();
  slot.size = {rows, cols};
  return slot.contents;
}

}  // namespace gssm::primitive
