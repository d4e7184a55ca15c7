// Prints the mean height under the density exp(3 z) on the sphere, and its Monte Carlo error.

#include "gssm/manifolds/sphere.hpp"

#include <cstdio>
#include <vector>

#include "gssm/diagnostics.hpp"
#include "gssm/geodesic_sampler.hpp"

int main() {
  const auto log_density = [](const gssm::Point& x) { return 3 * x(2, 0); };
  gssm::GeodesicSampler sampler(gssm::Sphere(3), log_density, gssm::Rng(1));
  std::vector<double> heights(20000);
  for (double& height : heights) height = sampler.next()(2, 0);
  const gssm::Statistics found = gssm::Diagnostics(1, heights.size())(heights);
  std::printf("%f %f\n", found.mean, found.mcse);
}
