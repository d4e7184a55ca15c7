#pragma once

#include <functional>
#include <stop_token>

namespace gssm::runtime {

/// Calls `job` for each index below `jobs`, on up to `threads` threads, of which the caller's is one.
/// The first exception asks the other jobs to stop, and is rethrown once they have. Theirs are dropped.
void run_jobs(int jobs, int threads, const std::function<void(int index, const std::stop_token& stop)>& job);

}  // namespace gssm::runtime
