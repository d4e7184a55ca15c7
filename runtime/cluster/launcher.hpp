#pragma once

#include "runtime/cluster/mpi_link.hpp"

namespace gssm::runtime {

/// Whether the environment shows this process to be one of several that mpirun or srun started, unless
/// GSSM_MPI is 0.
bool is_launched();

/// Throws `RunError` if this program was built without MPI, or the library is not there.
const MpiLink& load_mpi();

}  // namespace gssm::runtime
