#include "runtime/cluster/mpi_link.hpp"

#include <mpi.h>

namespace {

MPI_Request gathering;

void start(int* rank, int* size) {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, rank);
  MPI_Comm_size(MPI_COMM_WORLD, size);
}

void gather(const void* own, int bytes, void* all) {
  MPI_Iallgather(own, bytes, MPI_BYTE, all, bytes, MPI_BYTE, MPI_COMM_WORLD, &gathering);
}

bool has_gathered() {
  int is_done = 0;
  MPI_Test(&gathering, &is_done, MPI_STATUS_IGNORE);
  return is_done != 0;
}

}  // namespace

extern "C" const gssm::runtime::MpiLink gssm_mpi_link{start, gather, has_gathered, [] { MPI_Finalize(); },
                                                      [](int status) { MPI_Abort(MPI_COMM_WORLD, status); }};
