#pragma once

namespace gssm::testing {

/// How often the test and the static libraries in it have called `malloc` or `new`.
long allocations();

}  // namespace gssm::testing
