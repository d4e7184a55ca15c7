#include "runtime/moves/mover.hpp"

#include <fmt/core.h>

#include <cmath>

namespace gssm::runtime {

void Mover::verify(double change, double before, double log_weight) {
  if (!std::isfinite(log_weight)) return;
  // Further down, either side may overflow or turn singular first.
  const double floor = -deepest_slice - log_weight;
  const double whole = visit_->whole_log_density() - before;
  const double tolerance = 1e-5 + 1e-10 * std::abs(before) + 1e-8 * std::abs(std::fmax(whole, floor));
  const double claimed = std::isfinite(change) ? std::max(change, floor) : floor;
  if (std::abs(claimed - std::fmax(whole, floor)) <= tolerance || visit_->discrepancy) return;
  if (is_lost_to_rounding(before + whole, visit_->whole_magnitude())) return;
  visit_->discrepancy = fmt::format(
      "a move of {} changes the whole log density by {}, but its own terms by {}", name_, whole, change);
}

}  // namespace gssm::runtime
