#pragma once

#include <atomic>
#include <cstddef>
#include <thread>
#include <vector>

namespace gssm::runtime {

/// Threads that stand by to share out short jobs, far shorter than starting a thread would take.
class Crew {
 public:
  /// The caller is one of the `size`.
  explicit Crew(int size);
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew();

  [[nodiscard]] int size() const { return static_cast<int>(threads_.size()) + 1; }

  /// Calls job(member) once on each member, and returns when all have. The job must not throw.
  template <class Job>
  void run(const Job& job) {
    job_ = &job;
    call_ = [](const void* erased, int member) { (*static_cast<const Job*>(erased))(member); };
    run_job();
  }

 private:
  void run_job();
  void serve(int member);

  const void* job_ = nullptr;
  void (*call_)(const void*, int) = nullptr;  // Null tells the threads to end.
  std::atomic<int> started_ = 0;
  std::atomic<int> busy_ = 0;
  std::vector<std::jthread> threads_;
};

}  // namespace gssm::runtime
