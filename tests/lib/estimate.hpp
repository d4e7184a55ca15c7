#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <span>

#include "gssm/diagnostics.hpp"

namespace gssm::testing {

/// Whether one chain's mean is within four standard errors of `exact`, and those are small enough to tell.
inline ::testing::AssertionResult estimates(std::span<const double> draws, double exact) {
  constexpr double min_ess = 300;
  const Statistics found = Diagnostics(1, draws.size())(draws);
  if (found.ess_bulk >= min_ess && std::abs(found.mean - exact) <= 4 * found.mcse)
    return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "found " << found.mean << " +- " << found.mcse << " with an ESS of "
                                       << found.ess_bulk << ", but the exact mean is " << exact;
}

}  // namespace gssm::testing
