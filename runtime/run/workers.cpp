#include "runtime/run/workers.hpp"

#include <cstddef>
#include <exception>

#include "runtime/summary/parallel_for.hpp"

namespace gssm::runtime {

void run_jobs(int jobs, int threads, const std::function<void(int, const std::stop_token&)>& job) {
  std::stop_source stop;
  std::exception_ptr failure;
  parallel_for(jobs, threads, [&](std::size_t index, std::size_t /*worker*/) {
    try {
      if (!stop.stop_requested()) job(static_cast<int>(index), stop.get_token());
    } catch (...) {
      if (stop.request_stop()) failure = std::current_exception();
    }
  });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace gssm::runtime
