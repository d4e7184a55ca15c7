#include "tools/comparison/geodesic_mala.hpp"

#include "gssm/manifolds/frame.hpp"

namespace gssm::tools {

GeodesicMala::GeodesicMala(const GrassmannTarget& target)
    : target_(target),
      candidate_(target.manifold.rows(), target.manifold.cols()),
      velocity_(candidate_),
      tall_(candidate_),
      turned_(candidate_),
      square_(target.manifold.cols(), target.manifold.cols()),
      modes_(target.manifold.cols()) {}

MetropolisStep GeodesicMala::operator()(MatrixView point, double current_log_density, double step, Rng& rng) {
  dense::copy(point, candidate_);
  frame::draw_normal_to(point, rng, velocity_);
  const double energy = kinetic_energy() - current_log_density;
  kick(candidate_, step / 2);
  drift(step);
  kick(candidate_, step / 2);
  const double proposed = target_.log_density(candidate_);
  if (!(kinetic_energy() - proposed - energy <= rng.exponential() && frame::settle(candidate_)))
    return {false, current_log_density};
  dense::copy(candidate_, point);
  return {true, proposed};
}

double GeodesicMala::kinetic_energy() { return dense::dot(velocity_.entries(), velocity_.entries()) / 2; }

void GeodesicMala::kick(ConstMatrixView point, double time) {
  target_.gradient(point, tall_);
  dense::add_scaled(velocity_.entries(), time, tall_.entries());
  dense::inner_product(point, velocity_, square_);
  dense::multiply(point, square_, tall_);
  dense::add_scaled(velocity_.entries(), -1, tall_.entries());
}

// In the basis that makes the velocity's columns orthogonal, each column turns in a plane of its own. The
// subspace is the same in any basis, so the point stays in that one.
void GeodesicMala::drift(double time) {
  dense::inner_product(velocity_, velocity_, square_);
  modes_.compute(square_);
  dense::multiply(candidate_, modes_.vectors(), turned_);
  dense::multiply(velocity_, modes_.vectors(), tall_);
  for (int j = 0; j < target_.manifold.cols(); ++j) {
    const double squared_speed = modes_.values()[j];
    const frame::Oscillation turn(squared_speed, time);
    for (int i = 0; i < target_.manifold.rows(); ++i) {
      candidate_(i, j) = turn.cosine * turned_(i, j) + turn.sine_over_frequency * tall_(i, j);
      velocity_(i, j) = turn.cosine * tall_(i, j) - squared_speed * turn.sine_over_frequency * turned_(i, j);
    }
  }
}

}  // namespace gssm::tools
