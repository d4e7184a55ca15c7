#pragma once

namespace gssm::runtime {

/// All that gssc asks of MPI. It comes from a module that is loaded only under a launcher, so that any other
/// run neither needs the MPI library nor waits for it to load. A fault in MPI ends the job.
struct MpiLink {
  void (*start)(int* rank, int* size);
  /// Starts to fill `all` with `bytes` from each rank in turn. Both buffers must last until it
  /// `has_gathered`.
  void (*gather)(const void* own, int bytes, void* all);
  bool (*has_gathered)();
  void (*finish)();
  /// Ends every rank.
  void (*abort)(int status);
};

inline constexpr const char* mpi_link_symbol = "gssm_mpi_link";

}  // namespace gssm::runtime
