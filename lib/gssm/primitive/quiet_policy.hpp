#pragma once

#include <boost/math/policies/policy.hpp>

namespace gssm::primitive {

namespace policies = boost::math::policies;

/// Boost.Math without exceptions, and without the slow detour through long double.
using Quiet = policies::policy<
    policies::domain_error<policies::ignore_error>, policies::pole_error<policies::ignore_error>,
    policies::overflow_error<policies::ignore_error>, policies::evaluation_error<policies::ignore_error>,
    policies::rounding_error<policies::ignore_error>, policies::promote_double<false>>;

}  // namespace gssm::primitive
