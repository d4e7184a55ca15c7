#pragma once

#include "gssm/metropolis.hpp"
#include "tools/comparison/targets.hpp"

namespace gssm::tools {

/// One leapfrog step of geodesic Monte Carlo on subspaces, accepted by the change of energy. Each half kick
/// is projected at the point where it happens, which makes the move exact at any step.
class GeodesicMala {
 public:
  explicit GeodesicMala(const GrassmannTarget& target);

  MetropolisStep operator()(MatrixView point, double current_log_density, double step, Rng& rng);

 private:
  void kick(ConstMatrixView point, double time);
  void drift(double time);
  double kinetic_energy();

  GrassmannTarget target_;
  dense::Matrix candidate_;
  dense::Matrix velocity_;
  dense::Matrix tall_;    ///< Scratch.
  dense::Matrix turned_;  ///< Scratch.
  dense::Matrix square_;  ///< Scratch.
  dense::SymmetricEigen modes_;
};

}  // namespace gssm::tools
