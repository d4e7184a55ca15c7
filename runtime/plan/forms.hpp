#pragma once

// The terms that a block's moves can follow in closed form. Each extraction removes its terms from
// `dependents`, which leaves the rest for a restriction. Coefficients are polynomials in the nodes that the
// block leaves alone.

#include <vector>

#include "gssm/model/term_graph.hpp"
#include "runtime/plan/readers.hpp"
#include "runtime/plan/sums.hpp"

namespace gssm::runtime {

/// Columns are padded with zeros to whole vector registers.
constexpr int padded(int rows) { return (rows + 7) / 8 * 8; }

struct Form {
  Sums coefficients;
  std::vector<terms::NodeId> reads;  ///< The nodes, other than inputs, that they read.
  std::size_t term_count = 0;
};

/// tr(CᵀX) + Σ_r Σ_c b_rc x_cᵀ A_r x_c, with symmetric A_r.
/// The coefficients are C's padded columns, if there is a C, and then the b_rc with c running fastest.
/// The last matrices may vary, as with missing data. Those are empty here, and their entries follow the b_rc.
struct FrameForm : Form {
  bool has_linear = false;
  std::vector<std::vector<double>> matrices;  ///< Each n by n, with padded columns.
  std::size_t varying_count = 0;
};
FrameForm extract_frame_form(const terms::Graph& graph, const terms::Part& part, Dependents& dependents);

/// tr(C S) + tr(B S⁻¹) + a log det S. The coefficients are C and B, which are symmetric, and a.
Form extract_spd_form(const terms::Graph& graph, const terms::Part& part, Dependents& dependents);

/// gᵀx + xᵀHx / 2 in the dependents' inputs, which are in order. The coefficients are g and the symmetric H.
Form extract_quadratic_form(const terms::Graph& graph, Dependents& dependents);

}  // namespace gssm::runtime
