#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <future>
#include <vector>

namespace gssm::runtime {

/// Calls `work(index, worker)` for each index below `count`, on at most `workers` threads, the caller's among
/// them. No two calls with one `worker` overlap. An exception reaches the caller.
template <class Work>
void parallel_for(std::size_t count, std::size_t workers, const Work& work) {
  std::atomic<std::size_t> next = 0;
  const auto drain = [&](std::size_t worker) {
    for (std::size_t index = next++; index < count; index = next++) work(index, worker);
  };
  std::vector<std::future<void>> others;
  for (std::size_t worker = 1; worker < std::min(workers, count); ++worker) {
    others.push_back(std::async(std::launch::async, drain, worker));
  }
  drain(0);
  for (std::future<void>& other : others) other.get();
}

}  // namespace gssm::runtime
