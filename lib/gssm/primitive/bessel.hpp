#pragma once

namespace gssm::primitive {

/// log(I_order(x) exp(-x) / x^order), for order > -1 and finite x >= 0.
double log_scaled_bessel(double order, double x);

}  // namespace gssm::primitive
