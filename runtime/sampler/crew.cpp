#include "runtime/sampler/crew.hpp"

namespace gssm::runtime {
namespace {

/// Waking a sleeping thread takes longer than most gaps between jobs, so it first watches for some tens of
/// microseconds.
int wait_for_change(const std::atomic<int>& counter, int old) {
  constexpr int patience = 100'000;
  for (int i = 0; i < patience && counter.load() == old; ++i) {
  }
  counter.wait(old);
  return counter.load();
}

}  // namespace

Crew::Crew(int size) {
  for (int member = 1; member < size; ++member) threads_.emplace_back([this, member] { serve(member); });
}

Crew::~Crew() {
  call_ = nullptr;
  ++started_;
  started_.notify_all();
}

void Crew::serve(int member) {
  for (int seen = wait_for_change(started_, 0); call_ != nullptr; seen = wait_for_change(started_, seen)) {
    call_(job_, member);
    if (--busy_ == 0) busy_.notify_one();
  }
}

void Crew::run_job() {
  busy_ = size() - 1;
  ++started_;
  started_.notify_all();
  call_(job_, 0);
  for (int busy = busy_; busy != 0;) busy = wait_for_change(busy_, busy);
}

}  // namespace gssm::runtime
