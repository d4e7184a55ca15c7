#pragma once

namespace gssm::primitive {

inline double exp(double x) { return __builtin_exp(x); }
inline double log(double x) { return __builtin_log(x); }
inline double log1p(double x) { return __builtin_log1p(x); }
inline double log1p_exp(double x) { return (x > 0 ? x : 0) + log1p(exp(-__builtin_fabs(x))); }
inline double inv_logit(double x) { return (x > 0 ? 1 : exp(x)) / (1 + exp(-__builtin_fabs(x))); }

}  // namespace gssm::primitive
