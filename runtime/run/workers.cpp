#include "runtime/run/workers.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

namespace gssm::runtime {

void run_jobs(int jobs, int threads, const std::function<void(int, const std::stop_token&)>& job) {
  std::atomic<int> next = 0;
  std::stop_source stop;
  std::exception_ptr failure;
  const auto work = [&] {
    for (int index = next++; index < jobs && !stop.stop_requested(); index = next++) {
      try {
        job(index, stop.get_token());
      } catch (...) {
        if (stop.request_stop()) failure = std::current_exception();
      }
    }
  };
  std::vector<std::jthread> helpers;
  try {
    for (int i = 1; i < std::min(jobs, threads); ++i) helpers.emplace_back(work);
  } catch (const std::system_error&) {
    // The threads that did start share the jobs.
  }
  work();
  helpers.clear();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace gssm::runtime
